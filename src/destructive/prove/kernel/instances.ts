// Subexpressions with their contexts, and first-order matching, for the steps of a derivation. For example, the pattern
// f(x) matches the part f(cdr(u)) of g(f(cdr(u))), with cdr(u) for x.
import { keyOf } from "../../syntax/shape.js";
import { type Expr, type Name, variable, withArgs } from "../../syntax/tree.js";
import { freeVariables } from "../../translate/resolve.js";

/** A part of an expression. `filledWith` gives the whole expression with something else in the place of that part. */
export interface Subexpression {
  readonly part: Expr;
  /** Whether evaluating the whole must evaluate this part: it is in no branch of an `if`. */
  readonly isStrict: boolean;
  filledWith(other: Expr): Expr;
}

/** Every part of an expression, each before its own parts. */
export function placesIn(whole: Expr): Subexpression[] {
  const within = (part: Expr, isStrict: boolean, rebuilt: (other: Expr) => Expr): Subexpression[] =>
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

/** A `let` that binds these variables around `body`. Unlike substitution, it evaluates each value exactly once. */
export function bound(values: ReadonlyMap<Name, Expr>, body: Expr): Expr {
  return {
    kind: "let",
    names: [...values.keys()].map((name) => variable(name)),
    args: [...values.values()],
    body,
    span: body.span,
  };
}

/**
 * What to put for a pattern's variables to get an expression. This only finds candidates, and ignores the values of a
 * repeated variable after the first: steps.ts then proves that the instance is equivalent to the expression.
 */
export function matchOf(pattern: Expr, expr: Expr): Map<Name, Expr> | undefined {
  const values = new Map<Name, Expr>();
  function matches(p: Expr, e: Expr | undefined, renamed: ReadonlyMap<Name, Name>): boolean {
    if (!e) return false;
    if (p.kind === "variable") {
      if (renamed.has(p.name)) return e.kind === "variable" && e.name === renamed.get(p.name);
      // The value must not mention a variable that a `let` inside the pattern binds.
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
