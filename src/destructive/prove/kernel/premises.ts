// Turns a law's `when` into premises that follow from it: and(is:list(x), y) gives "x is a list" and "y is true".
// Whatever is not understood is inexact, which only makes the claim stronger. A function is recognised as the test for
// a domain by what it does, or by its definition up to renaming; never by its name.

import { lazy } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { NIL } from "../../data/memory.js";
import { shapeOf } from "../../syntax/shape.js";
import { type Definitions, type Expr, type Name, substituted } from "../../syntax/tree.js";
import { readItems } from "../../translate/program.js";
import type { ProgramAnalysis } from "./analysis.js";
import type { Premise } from "./claims.js";
import { recursDown } from "./recursion.js";

/** The tests of corpus/laws/programs.dl that end on any graph, and its function that copies a spine. */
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
all:avoid(u, those) <- or(not(u), and(avoids(car(u), those), all:avoid(cdr(u), those)))
is:pure(u) <- and(is:list(u), all:avoid(u, spine(u, NIL)))
rec:copy:list(u) <- if(atom(u), u, cons(car(u), rec:copy:list(cdr(u))))
terminal(x) <- or(atom(x), eq(m(x), 1))
is:clear(x) <- or(terminal(x), and(eq(f(x), 0), is:clear(car(setm(x, 1))), is:clear(cdr(x))))`,
      },
    ]).definitions,
);

/** A key for a function and all that it calls. Two functions have one key if they differ only in their names. */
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

/** Whether a function of the program is defined as a standard one is, up to renaming. */
export const hasStandardDefinition = ({ definitions }: ProgramAnalysis, name: Name, standard: Name): boolean =>
  skeletonOf(name, definitions) === skeletonOf(standard, STANDARD());

/** Whether an expression is a variable or a constant, or cars and cdrs of one. */
const isPath = (e: Expr): boolean =>
  e.kind === "variable" ||
  e.kind === "constant" ||
  (e.kind === "operation" && /^C[AD]R$/.test(e.name) && e.args.every(isPath));

const argsOfCons = (e: Expr): readonly Expr[] => (e.kind === "operation" && e.name === "CONS" ? e.args : []);

/** The leaves of a tree of conses, if all are paths: cons(x, cdr(y)) gives x and cdr(y). */
function leavesOf(e: Expr): Expr[] | undefined {
  if (isPath(e)) return [e];
  const [car, cdr] = argsOfCons(e);
  const first = car && leavesOf(car);
  const rest = cdr && leavesOf(cdr);
  return first && rest && [...first, ...rest];
}

/** The elements of a list that is built by conses, if all are paths: cons(x, cons(y, NIL)) gives x and y. */
function elementsOf(e: Expr): Expr[] | undefined {
  if (e.kind === "constant" && e.value === NIL) return [];
  const [car, cdr] = argsOfCons(e);
  if (!car || !cdr || !isPath(car)) return undefined;
  const rest = elementsOf(cdr);
  return rest && [car, ...rest];
}

/**
 * The premises that follow from a condition. `isExact` says that they also imply the condition, which is needed
 * wherever the condition is to be proved and not only assumed.
 */
export function premisesOf(
  analysis: ProgramAnalysis,
  condition: Expr | undefined,
  meter: Meter,
): { premises: Premise[]; isExact: boolean } {
  let isExact = true;
  // Passes premises through, and notes that they may say less than the condition does.
  const inexact = (some: Premise[] = []): Premise[] => {
    isExact = false;
    return some;
  };
  function premisesIn(e: Expr): Premise[] {
    meter.poll();
    const writes = analysis.writes([e]);
    if (!writes && analysis.isFinite(e)) return [{ kind: "test", of: e }];
    if (e.kind === "if" && e.args[2].kind === "constant" && e.args[2].value === NIL)
      // This is and(a, b). If a writes, then b is not about the memory at the start, and is dropped.
      return [...premisesIn(e.args[0]), ...(analysis.writes([e.args[0]]) ? inexact() : premisesIn(e.args[1]))];
    const asRecursiveTest = (): Premise[] => inexact(writes ? [] : [{ kind: "recursive test", of: e }]);
    if (e.kind !== "call" || analysis.changeable.has(e.name)) return asRecursiveTest();
    const [first = e, second = e] = e.args;
    const isStandard = (name: Name): boolean => hasStandardDefinition(analysis, e.name, name);
    if (isStandard("IS:CLEAR") && isPath(first)) return inexact([{ kind: "clear", of: first }]);
    if (writes) return asRecursiveTest();
    const list = (of: Expr): Premise => ({ kind: "list", of });
    if (isStandard("IS:LIST") && isPath(first)) return [list(first)];
    if (isStandard("ARE:SEPARATE") && e.args.every(isPath))
      return [...e.args.map(list), { kind: "separate", of: first, other: second }];
    const roots = leavesOf(first);
    const cells = elementsOf(second);
    if (isStandard("AVOIDS") && roots && cells)
      return roots.flatMap((of) => cells.map((other): Premise => ({ kind: "avoids", of, other })));
    // A test that walks one value, as equal does, may say something of the others too.
    const ofOtherArguments = (): Premise[] =>
      e.args.slice(1).some(({ kind }) => kind !== "constant") ? asRecursiveTest() : inexact();
    if (roots && recursDown(analysis, e.name, 0, "well-founded", true, meter))
      return [...roots.map((of): Premise => ({ kind: "well-founded", of })), ...ofOtherArguments()];
    if (isPath(first) && recursDown(analysis, e.name, 0, "list", true, meter))
      return [list(first), ...ofOtherArguments()];
    const { params = [], body = e } = analysis.definitions.get(e.name) ?? {};
    if (analysis.recurs(e.name) || !e.args.every(isPath)) return asRecursiveTest();
    return inexact(premisesIn(substituted(body, new Map(params.map(({ name }, i) => [name, e.args[i] as Expr])))));
  }
  const premises = condition ? premisesIn(condition) : [];
  return { premises, isExact };
}
