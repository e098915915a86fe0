// Replays a counterexample on the ordinary evaluator, and says what it shows.
import type { Diagram } from "../../core/data/diagram.js";
import type { Meter } from "../../core/limits.js";
import { areEqual, areIsomorphic } from "../data/compare.js";
import { cellNamer, diagramOf } from "../data/diagram.js";
import { bitsSetIn, type Cell, cellsOf, copyAll, isCell, NIL, type Value } from "../data/memory.js";
import { brief, showTogether } from "../data/print.js";
import { compile, type Evaluate } from "../engines/evaluator.js";
import { Stuck, sealed } from "../engines/operations.js";
import { type Expr, type Relation, spell } from "../syntax/tree.js";
import type { Problem } from "./decide.js";
import { FIELDS } from "./partial-memory.js";

/** A memory as text. A label means the same cell in all of its bindings, and in the value beside them. */
export interface Memory {
  /** Each variable's value; and each bit that is 1, such as `m(cdr(x))`. */
  readonly bindings: Readonly<Record<string, string>>;
  readonly diagram?: Diagram;
}

export type Side = Memory &
  ({ readonly outcome: "value"; readonly value: string } | { readonly outcome: "undefined"; readonly reason: string });

export interface Counterexample extends Memory {
  readonly cells: number;
  /** What each side gives, and the memory that it leaves. */
  readonly left: Side;
  readonly right: Side;
  readonly difference: string;
}

/** One side's own copy of the memory, after its run. */
interface Replay {
  readonly variables: readonly Value[];
  /** The old cells, in the same order on both sides. */
  readonly cells: readonly Cell[];
  readonly result: Value | Stuck;
}

type Root = readonly [name: string, value: Value];

/** A longer chain of car and cdr is not worth reading. */
const MOST_DEPTH = 8;

/** For each cell, a shortest expression that reaches it. */
function pathsFrom(roots: readonly Root[]): Map<Cell, string> {
  const paths = new Map<Cell, string>();
  const reach = (path: string, value: Value): unknown => isCell(value) && !paths.has(value) && paths.set(value, path);
  for (const root of roots) reach(...root);
  for (const [cell, path] of paths)
    for (const field of ["car", "cdr"] as const) reach(`${field}(${path})`, cell[field]);
  return paths;
}

/** Runs in a copy of the memory. `old` are its cells. */
function replayOf(evaluate: Evaluate, values: readonly Value[], old: readonly Cell[], meter: Meter): Replay {
  const copies = copyAll([...values, ...old]);
  const memory = { variables: copies.slice(0, values.length), cells: copies.slice(values.length).filter(isCell) };
  try {
    return { ...memory, result: evaluate(memory.variables, sealed(meter)) };
  } catch (error) {
    if (error instanceof Stuck) return { ...memory, result: error };
    throw error;
  }
}

/** A test of whether some values of the variables are a counterexample. It compiles the expressions only once. */
export function refereeOf(problem: Problem, relation: Relation): (values: readonly Value[], meter: Meter) => boolean {
  const compiled = (expr: Expr): Evaluate => compile(expr, problem.definitions, problem.variables);
  const left = compiled(problem.left);
  const right = compiled(problem.right);
  const assumption = problem.assumption && compiled(problem.assumption);
  return (values, meter) => {
    const old = [...cellsOf(values)];
    const replay = (evaluate: Evaluate): Replay => replayOf(evaluate, values, old, meter);
    const assumed = assumption && replay(assumption).result;
    if (assumed === NIL || assumed instanceof Stuck) return false;
    return differenceBetween(replay(left), replay(right), relation, []) !== undefined;
  };
}

export function counterexampleOf(
  problem: Problem,
  relation: Relation,
  values: readonly Value[],
  meter: Meter,
  withDiagrams = false,
): Counterexample {
  const named = (variables: readonly Value[]): Root[] =>
    variables.map((v, i) => [spell(problem.variables[i] ?? ""), v]);
  const paths = pathsFrom(named(values));
  const old = [...paths.keys()];

  const replay = (expr: Expr): Replay =>
    replayOf(compile(expr, problem.definitions, problem.variables), values, old, meter);

  function describe({ variables, cells }: Omit<Replay, "result">, value?: Value): Memory & { value: string } {
    const roots = [...named(variables), ...(value === undefined ? [] : [["the value", value] as const])];
    // The value is read first, so it is printed first, and defines the labels that it needs.
    const [text = "", ...texts] = showTogether([value ?? NIL, ...variables]);
    const bits = [...pathsFrom(roots)].flatMap(([cell, path]) =>
      bitsSetIn(cell).map((bit) => [`${bit}(${path})`, "1"]),
    );
    const bindings = Object.fromEntries([...named(variables).map(([name], i) => [name, texts[i]]), ...bits]);
    // An old cell has one name in all three pictures.
    const nameOf = cellNamer();
    cells.forEach(nameOf);
    const place = (content: Value): Value | number => (isCell(content) ? cells.indexOf(content) : content);
    const before = (content: Value): Value | number => (isCell(content) ? old.indexOf(content) : content);
    const changesIn = (cell: Cell) => {
      const original = old[cells.indexOf(cell)];
      return original ? FIELDS.filter((field) => place(cell[field]) !== before(original[field])) : [];
    };
    const diagram = withDiagrams && diagramOf(roots, { others: cells, most: 200, nameOf, changesIn });
    return { value: text, bindings, ...(diagram && { diagram }) };
  }

  function sideOf(side: Replay): Side {
    if (!(side.result instanceof Stuck)) return { outcome: "value", ...describe(side, side.result) };
    const { value: _, ...memory } = describe(side);
    return { outcome: "undefined", reason: side.result.describe().reason, ...memory };
  }

  const left = replay(problem.left);
  const right = replay(problem.right);
  const assumed = problem.assumption && replay(problem.assumption).result;
  const difference = differenceBetween(left, right, relation, [...paths.values()]);
  if (!difference || assumed === NIL || assumed instanceof Stuck) throw new Error("a counterexample did not replay");
  const { value: _, ...memory } = describe({ variables: values, cells: old });
  return { ...memory, cells: old.length, left: sideOf(left), right: sideOf(right), difference };
}

/** Where two values that are not Lisp equal first differ, breadth first. */
function nearestDifference(name: string, left: Value, right: Value): string {
  const met = new Map<Cell, Set<Cell>>();
  const places = [{ x: left, y: right, path: name, depth: 0 }];
  for (const { x, y, path, depth } of places) {
    if (x === y) continue;
    if (!isCell(x) || !isCell(y)) {
      const place = depth > MOST_DEPTH ? `a part ${depth} cells down` : path;
      return `${place} is ${brief(x)} on the left, but ${brief(y)} on the right`;
    }
    const partners = met.get(x) ?? new Set();
    if (partners.has(y)) continue;
    met.set(x, partners.add(y));
    for (const field of FIELDS) places.push({ x: x[field], y: y[field], path: `${field}(${path})`, depth: depth + 1 });
  }
  throw new Error("the values are equal");
}

/** One sentence on how the two runs differ, or `undefined` if they are related. `paths` name the old cells. */
function differenceBetween(
  left: Replay,
  right: Replay,
  relation: Relation,
  paths: readonly string[],
): string | undefined {
  const x = left.result;
  const y = right.result;
  if (x instanceof Stuck || y instanceof Stuck) {
    if (x instanceof Stuck && y instanceof Stuck) return undefined;
    return `The ${x instanceof Stuck ? "left" : "right"} side is undefined, but the other has a value.`;
  }
  if (!areEqual(x, y)) {
    if (!isCell(x) || !isCell(y)) return `The left side gives ${brief(x)}, but the right gives ${brief(y)}.`;
    return `The values are different trees: ${nearestDifference("the value", x, y)}.`;
  }
  if (relation === "equal") return undefined;
  if (!areIsomorphic([[x, y]])) return "The values unfold to the same tree, but share their cells in different ways.";
  const olds = left.cells.map((cell, i) => [cell, right.cells[i] ?? NIL] as const);
  if (relation === "isomorphic" || areIsomorphic([[x, y], ...olds])) return undefined;

  const identity = (value: Value, { cells }: Replay): string => {
    if (!isCell(value)) return String(value);
    const path = paths[cells.indexOf(value)];
    return path ? `the old cell ${path}` : "a new cell";
  };
  const contrast = (what: string, a: Value, b: Value): string[] => {
    const onLeft = identity(a, left);
    const onRight = identity(b, right);
    return onLeft === onRight ? [] : [`${what} is ${onLeft} on the left, but ${onRight} on the right.`];
  };
  const inFields = olds.flatMap(([a, b], i) =>
    FIELDS.flatMap((field) =>
      isCell(b) ? contrast(`Afterwards the ${field} of ${paths[i]}`, a[field], b[field]) : [],
    ),
  );
  const [plainest] = [...contrast("The value", x, y), ...inFields];
  if (plainest) return plainest;
  const i = olds.findIndex(([a, b]) => !areEqual(a, b));
  const [a, b = NIL] = olds[i] ?? [];
  if (a) return `Afterwards ${nearestDifference(`the old cell ${paths[i]}`, a, b)}.`;
  return "Afterwards the memories unfold to the same trees, but share their cells in different ways.";
}
