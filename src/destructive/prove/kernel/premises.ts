// What a `when` is known to imply. A function counts as a domain by what it does, or by its definition up to renaming; never by its name.

import { lazy } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { NIL } from "../../data/memory.js";
import { shapeOf } from "../../syntax/shape.js";
import { type Definitions, type Expr, type Name, substituted } from "../../syntax/tree.js";
import { readItems } from "../../translate/program.js";
import type { Premise, Theory } from "./theory.js";
import { walks } from "./walks.js";

/** The tests of corpus/laws/programs.dl that end on any graph. */
const STANDARD = lazy(
  () =>
    readItems([
      {
        name: "<domains>",
        text: `memq(x, u) <- and(u, or(eq(x, car(u)), memq(x, cdr(u))))
disjoint(u, v) <- or(not(u), and(not(memq(car(u), v)), disjoint(cdr(u), v)))
spine(x, seen) <- if(or(atom(x), memq(x, seen)), seen, spine(cdr(x), cons(x, seen)))
cells(x, seen) <- if(or(atom(x), memq(x, seen)), seen, cells(cdr(x), cells(car(x), cons(x, seen))))
ending(x) <- if(atom(x), x, cdar(spine(x, NIL)))
is:list(x) <- not(ending(x))
are:separate(u, v) <- and(is:list(u), is:list(v), disjoint(spine(u, NIL), spine(v, NIL)))
avoids(x, those) <- disjoint(cells(x, NIL), those)
terminal(x) <- or(atom(x), eq(m(x), 1))
is:clear(x) <- or(terminal(x), and(eq(f(x), 0), is:clear(car(setm(x, 1))), is:clear(cdr(x))))`,
      },
    ]).definitions,
);

/** A function and all that it calls, with numbers for names. */
function skeletonOf(name: Name, definitions: Definitions): string {
  const functions = [name];
  const numberOf = (callee: Name): number => {
    if (!functions.includes(callee)) functions.push(callee);
    return functions.indexOf(callee);
  };
  const shapes: unknown[] = [];
  for (const each of functions) {
    const { params = [], body } = definitions.get(each) ?? {};
    const scope = params.map((param) => param.name);
    shapes.push([scope.length, body && shapeOf(body, scope, numberOf)]);
  }
  return JSON.stringify(shapes);
}

const isPath = (e: Expr): boolean =>
  e.kind === "variable" ||
  e.kind === "constant" ||
  (e.kind === "operation" && /^C[AD]R$/.test(e.name) && e.args.every(isPath));

/** The paths that some new pairs hold. With `isList`, only the elements of a list. */
function heldBy(e: Expr, isList = false): Expr[] | undefined {
  if (isPath(e)) return isList ? (e.kind === "constant" && e.value === NIL ? [] : undefined) : [e];
  const [car, cdr] = e.kind === "operation" && e.name === "CONS" ? e.args : [];
  const [first, rest] = [car && (isList ? (isPath(car) ? [car] : undefined) : heldBy(car)), cdr && heldBy(cdr, isList)];
  return first && rest && [...first, ...rest];
}

/** `isExact` says that they imply the condition too, as they must if it is to be shown, and not only assumed. */
export function premisesOf(
  theory: Theory,
  condition: Expr | undefined,
  meter: Meter,
): { premises: Premise[]; isExact: boolean } {
  let isExact = true;
  const dropped = (some: Premise[] = []): Premise[] => {
    isExact = false;
    return some;
  };
  function within(e: Expr): Premise[] {
    meter.poll();
    const writes = theory.writes([e]);
    if (!writes && theory.isFinite(e)) return [{ kind: "test", of: e }];
    if (e.kind === "if" && e.args[2].kind === "constant" && e.args[2].value === NIL)
      // What follows a write is not about the memory at the start.
      return [...within(e.args[0]), ...(theory.writes([e.args[0]]) ? dropped() : within(e.args[1]))];
    const rest = (): Premise[] => dropped(writes ? [] : [{ kind: "recursive test", of: e }]);
    if (e.kind !== "call" || theory.unsettled.has(e.name)) return rest();
    const [first = e, second = e] = e.args;
    const is = (name: Name): boolean => skeletonOf(e.name, theory.definitions) === skeletonOf(name, STANDARD());
    if (is("IS:CLEAR") && isPath(first)) return dropped([{ kind: "clear", of: first }]);
    if (writes) return rest();
    const list = (of: Expr): Premise => ({ kind: "list", of });
    if (is("IS:LIST") && isPath(first)) return [list(first)];
    if (is("ARE:SEPARATE") && e.args.every(isPath))
      return [...e.args.map(list), { kind: "separate", of: first, other: second }];
    const [roots, cells] = [heldBy(first), heldBy(second, true)];
    if (is("AVOIDS") && roots && cells)
      return roots.flatMap((of) => cells.map((other): Premise => ({ kind: "avoids", of, other })));
    // A test that walks one value, as equal does, may say something of the others too.
    const more = (): Premise[] => (e.args.slice(1).some(({ kind }) => kind !== "constant") ? rest() : dropped());
    if (roots && walks(theory, e.name, 0, "well-founded", true, meter))
      return [...roots.map((of): Premise => ({ kind: "well-founded", of })), ...more()];
    if (isPath(first) && walks(theory, e.name, 0, "list", true, meter)) return [list(first), ...more()];
    const { params = [], body = e } = theory.definitions.get(e.name) ?? {};
    if (theory.recurs(e.name) || !e.args.every(isPath)) return rest();
    return dropped(within(substituted(body, new Map(params.map(({ name }, i) => [name, e.args[i] as Expr])))));
  }
  const premises = condition ? within(condition) : [];
  return { premises, isExact };
}
