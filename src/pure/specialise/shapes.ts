// The shape of a call's arguments: what a residual function is made for, with a hole for each of its parameters.
import { isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Meter } from "../../core/limits.js";
import type { Name } from "../syntax/tree.js";
import {
  entriesIn,
  GaveUp,
  hasCode,
  isData,
  keyOf,
  type Procedure,
  type Table,
  Touched,
  type Value,
} from "./values.js";

export type Shape = { readonly path: string; readonly value: Value; readonly parts: readonly Shape[] } & (
  | { readonly kind: "hole" | "fixed" | "pair" | "closure" | "alist" }
  /** Its parts are the end, and then the entry of each of `keys`. */
  | {
      readonly kind: "table";
      readonly keys: readonly Name[];
      readonly kept: Table["entries"];
      readonly wanted: Set<Name>;
    }
);

/** What has been learnt of one point of the program. A path says where in the arguments. */
export interface Lessons {
  /** The places that hold data, whatever they may look like. */
  readonly widened: Set<string>;
  /** For each alist, the keys that are looked up through it. */
  readonly wanted: Map<string, Set<Name>>;
}

/** An alist is left out, or cut down to a table, or taken as any other list is. */
export type AlistsAs = "nothing" | "tables" | "lists";

const DEEPEST = 2000;
const numbers = new WeakMap<object, number>();
let count = 0;

/** Code is the same only if it is the same piece of the text. */
export function identityOf(thing: object | string): string {
  if (typeof thing === "string") return JSON.stringify(thing);
  if (!numbers.has(thing)) numbers.set(thing, count++);
  return `@${numbers.get(thing)}`;
}

const isAlist = (value: Value): boolean => value.kind === "table" || entriesIn(value) > 0;

/** The pieces of the program's code in a value, outside its alists. They say which point of the program a call is at. */
export function codeIn(values: readonly Value[], meter: Meter): SExpr[] {
  return values.flatMap((value) => {
    // The halves of a pair may be shared, so a few conses can make a tree of any size.
    meter.tick();
    if (!hasCode(value) || isAlist(value)) return [];
    if (value.kind === "pair") return codeIn([value.car, value.cdr], meter);
    if (value.kind === "closure") return codeIn(value.held, meter);
    return value.kind === "known" ? [value.value] : [];
  });
}

/** The first entry for each key. */
function asTable(alist: Value): Table {
  const front: [Name, Value][] = [];
  let rest = alist;
  for (; rest.kind === "pair" && rest.entries > 0; rest = rest.cdr) front.unshift([keyOf(rest.car) as Name, rest.car]);
  const table: Table = rest.kind === "table" ? rest : { kind: "table", entries: new Map(), end: rest };
  return { ...table, entries: new Map([...table.entries, ...front]) };
}

export function shaper(
  { widened, wanted }: Lessons,
  alistsAs: AlistsAs,
  find: (table: Table, key: Name) => Value | undefined,
  globals: ReadonlySet<Value>,
  meter: Meter,
) {
  function shapeOf(value: Value, path: string): Shape {
    meter.tick();
    const leaf = (kind: "hole" | "fixed" | "alist"): Shape => ({ kind, path, value, parts: [] });
    if (path.length > DEEPEST) throw new GaveUp("the interpreter builds a structure that grows without end");
    if (isData(value) || (!hasCode(value) && widened.has(path))) return leaf("hole");
    if (isAlist(value) && alistsAs !== "lists") return alistsAs === "nothing" ? leaf("alist") : tableOf(value, path);
    if (value.kind === "sealed" || value.kind === "stranger") throw new Touched(value);
    if (value.kind === "pair")
      return { kind: "pair", path, value, parts: [shapeOf(value.car, `${path}a`), shapeOf(value.cdr, `${path}d`)] };
    if (value.kind !== "closure") return leaf("fixed");
    return { kind: "closure", path, value, parts: value.held.map((held, i) => shapeOf(held, `${path}.${i}`)) };
  }

  /** The program's own functions are kept unasked, since they cost no parameter. */
  function tableOf(value: Value, path: string): Shape {
    const table = asTable(value);
    const asked = wanted.get(path) ?? new Set();
    wanted.set(path, asked);
    const kept = new Map([...table.entries].filter(([, entry]) => entry && globals.has(entry)));
    for (const key of asked) if (!find(table, key)) kept.set(key, undefined);
    const keys = [...asked].filter((key) => !kept.has(key));
    const parts = keys.map((key) => shapeOf(find(table, key) as Value, `${path}${identityOf(key)}`));
    return { kind: "table", path, value, keys, kept, wanted: asked, parts: [shapeOf(table.end, `${path}$`), ...parts] };
  }

  return (values: readonly Value[]): Shape[] => values.map((value, i) => shapeOf(value, `${i}`));
}

function headOf(shape: Shape): string {
  const { value } = shape;
  if (shape.kind === "table")
    return JSON.stringify([shape.keys, [...shape.kept].map(([key, entry]) => (entry ? key : [key])).sort()]);
  if (shape.kind !== "fixed" && shape.kind !== "closure") return shape.kind;
  return value.kind === "known" ? identityOf(value.value) : value.kind + identityOf((value as Procedure).fn ?? "");
}

/** Two lists of shapes have one text just when one residual function serves both. */
export const textOf = (shapes: readonly Shape[]): string =>
  shapes.map((shape) => headOf(shape) + (shape.parts.length > 0 ? `(${textOf(shape.parts)})` : "")).join(" ");

export const partsIn = (shapes: readonly Shape[]): Shape[] =>
  shapes.flatMap((shape) => [shape, ...partsIn(shape.parts)]);

function cellsIn(value: SExpr): number {
  let cells = 0;
  for (let rest = value; !isAtom(rest); rest = rest.cdr) cells += 1 + cellsIn(rest.car);
  return cells;
}

/** The interpreter's own constants count in full, so that walking down one is not taken for growth. */
export const sizeOf = (shapes: readonly Shape[]): number =>
  shapes.reduce(
    (sum, { kind, value, parts }) =>
      sum +
      1 +
      sizeOf(parts) +
      (kind === "fixed" && value.kind === "known" && value.origin === "own" ? 2 * cellsIn(value.value) : 0),
    0,
  );

/** The outermost places at which two lists of shapes differ, and neither has code. */
export function differences(these: readonly Shape[], those: readonly Shape[]): (readonly [Shape, Shape])[] {
  return these.flatMap((one) => {
    const other = those.find(({ path }) => path === one.path);
    if (!other) return [];
    if (one.kind === other.kind && one.parts.length > 0) return differences(one.parts, other.parts);
    return hasCode(one.value) || hasCode(other.value) || headOf(one) === headOf(other) ? [] : [[one, other] as const];
  });
}
