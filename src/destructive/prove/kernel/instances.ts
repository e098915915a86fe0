// The places in an expression, and the instances of a pattern that stand at them.
import { keyOf } from "../../syntax/shape.js";
import { type Expr, type Name, variable, withArgs } from "../../syntax/tree.js";
import { freeVariables } from "../../translate/resolve.js";

/** A part of an expression, and the whole with something else in its place. */
export interface Place {
  readonly part: Expr;
  /** Whether evaluating the whole must evaluate it. */
  readonly isStrict: boolean;
  filledWith(other: Expr): Expr;
}

export function placesIn(whole: Expr): Place[] {
  const within = (part: Expr, isStrict: boolean, rebuilt: (other: Expr) => Expr): Place[] =>
    placesIn(part).map((place) => ({
      part: place.part,
      isStrict: isStrict && place.isStrict,
      filledWith: (other) => rebuilt(place.filledWith(other)),
    }));
  const args: readonly Expr[] = "args" in whole ? whole.args : [];
  return [
    { part: whole, isStrict: true, filledWith: (other) => other },
    ...args.flatMap((arg, i) =>
      within(arg, whole.kind !== "if" || i === 0, (other) =>
        "args" in whole ? withArgs(whole, args.with(i, other)) : whole,
      ),
    ),
    ...(whole.kind === "let" ? within(whole.body, true, (body) => ({ ...whole, body })) : []),
  ];
}

/** The expression with its variables bound to others. */
export function bound(values: ReadonlyMap<Name, Expr>, body: Expr): Expr {
  return {
    kind: "let",
    names: [...values.keys()].map((name) => variable(name)),
    args: [...values.values()],
    body,
    span: body.span,
  };
}

/** What to put for a pattern's variables to get an expression. This only finds candidates: each is then checked. */
export function matchOf(pattern: Expr, expr: Expr): Map<Name, Expr> | undefined {
  const values = new Map<Name, Expr>();
  function matches(p: Expr, e: Expr | undefined, renamed: ReadonlyMap<Name, Name>): boolean {
    if (!e) return false;
    if (p.kind === "variable") {
      if (renamed.has(p.name)) return e.kind === "variable" && e.name === renamed.get(p.name);
      const isFree = !freeVariables([e]).some((name) => [...renamed.values()].includes(name));
      if (!values.has(p.name)) values.set(p.name, e);
      return isFree;
    }
    if (!("args" in p) || !("args" in e)) return keyOf([p]) === keyOf([e]);
    const isAlike =
      p.kind === e.kind && p.args.length === e.args.length && ("name" in p && p.name) === ("name" in e && e.name);
    if (!isAlike || !p.args.every((arg, i) => matches(arg, e.args[i], renamed))) return false;
    if (p.kind !== "let" || e.kind !== "let") return true;
    return matches(
      p.body,
      e.body,
      new Map([...renamed, ...p.names.map(({ name }, i) => [name, e.names[i]?.name ?? ""] as const)]),
    );
  }
  return matches(pattern, expr, new Map()) ? values : undefined;
}
