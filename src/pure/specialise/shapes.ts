// The binding times of a call's arguments. An argument's shape is its static part, with a hole for each dynamic part.
// A residual function is made for one list of shapes, and has a parameter for each hole.
// For example, eval[(CAR X); ((Y . v) (X . w))] has the shapes (CAR X) and {X: (X . hole)}, if only X is looked up.
import { isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Meter } from "../../core/limits.js";
import type { Name } from "../syntax/tree.js";
import {
  type AlistTable,
  alistLengthOf,
  GaveUp,
  hasCode,
  isData,
  keyOf,
  OpaqueValueUsed,
  type PartialValue,
  type Procedure,
} from "./values.js";

interface ShapeFields {
  /** The place in the arguments. "1da" is the car of the cdr of argument 1. */
  readonly path: string;
  /** The value that was at this place. */
  readonly value: PartialValue;
  readonly parts: readonly ArgumentShape[];
}

/** A `hole` is dynamic, a `fixed` value is static, and an `alist` is ignored. A pair or a closure has parts. */
interface PlainShape extends ShapeFields {
  readonly kind: "hole" | "fixed" | "pair" | "closure" | "alist";
}

/** The parts of a table are its end, and then the entry for each of `keys`. */
interface TableShape extends ShapeFields {
  readonly kind: "table";
  readonly keys: readonly Name[];
  /** What needs no parameter: the entries of the program's functions, and the keys that have no entry. */
  readonly fixedEntries: AlistTable["entries"];
  readonly requestedKeys: Set<Name>;
}

export type ArgumentShape = PlainShape | TableShape;

/** What earlier passes have decided about the arguments at one program point. */
export interface PointDecisions {
  /** The paths that are generalised: a value there is a hole, unless it has code in it. */
  readonly generalised: Set<string>;
  /** For the path of each alist, the keys that are looked up in that alist. */
  readonly lookedUp: Map<string, Set<Name>>;
}

/** In a shape, an alist is ignored, or cut down to a table, or treated as any other list is. */
export type AlistTreatment = "ignored" | "tables" | "lists";

/** Bounds how deeply an argument may nest, since a path gains at least one character at each level. */
const MAX_PATH_LENGTH = 2000;

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** A string that identifies an atom by its spelling, and an object by reference. Equal code at two places is two pieces. */
export function identityOf(thing: object | string): string {
  if (typeof thing === "string") return JSON.stringify(thing);
  if (!identities.has(thing)) identities.set(thing, nextIdentity++);
  return `@${identities.get(thing)}`;
}

const isAlist = (value: PartialValue): boolean => value.kind === "table" || alistLengthOf(value) > 0;

/** The pieces of the program's code in some values, outside alists. The pieces say which program point a call is at. */
export function codeIn(values: readonly PartialValue[], meter: Meter): SExpr[] {
  return values.flatMap((value) => {
    // The halves of a pair may be shared, so a few conses can make a tree of any size. The time limit must be polled.
    meter.tick();
    if (!hasCode(value) || isAlist(value)) return [];
    if (value.kind === "pair") return codeIn([value.car, value.cdr], meter);
    if (value.kind === "closure") return codeIn(value.captured, meter);
    return value.kind === "static" ? [value.value] : [];
  });
}

/** An alist as a table of the first entry for each key. The alist may itself end in a table. */
function asTable(alist: PartialValue): AlistTable {
  const oldestFirst: [Name, PartialValue][] = [];
  let rest = alist;
  while (rest.kind === "pair" && rest.alistLength > 0) {
    oldestFirst.unshift([keyOf(rest.car) as Name, rest.car]);
    rest = rest.cdr;
  }
  const table: AlistTable = rest.kind === "table" ? rest : { kind: "table", entries: new Map(), end: rest };
  return { ...table, entries: new Map([...table.entries, ...oldestFirst]) };
}

/** Gives the function that works out the shapes of a call's arguments, under the decisions for the call's point. */
export function shaper(
  { generalised, lookedUp }: PointDecisions,
  alists: AlistTreatment,
  entryFor: (table: AlistTable, key: Name) => PartialValue | undefined,
  functionEntries: ReadonlySet<PartialValue>,
  meter: Meter,
): (values: readonly PartialValue[]) => ArgumentShape[] {
  function shapeOf(value: PartialValue, path: string): ArgumentShape {
    meter.tick();
    const leaf = (kind: "hole" | "fixed" | "alist"): ArgumentShape => ({ kind, path, value, parts: [] });
    if (path.length > MAX_PATH_LENGTH) throw new GaveUp("the interpreter builds a structure that grows without end");
    if (isData(value) || (!hasCode(value) && generalised.has(path))) return leaf("hole");
    if (isAlist(value) && alists === "ignored") return leaf("alist");
    if (isAlist(value) && alists === "tables") return tableShapeOf(value, path);
    if (value.kind === "opaque" || value.kind === "unmatched-key") throw new OpaqueValueUsed(value);
    if (value.kind === "pair")
      return { kind: "pair", path, value, parts: [shapeOf(value.car, `${path}a`), shapeOf(value.cdr, `${path}d`)] };
    if (value.kind !== "closure") return leaf("fixed");
    return { kind: "closure", path, value, parts: value.captured.map((part, i) => shapeOf(part, `${path}.${i}`)) };
  }

  /** Keeps the keys that are looked up. It keeps all the program's functions too, since they cost no parameter. */
  function tableShapeOf(value: PartialValue, path: string): TableShape {
    const table = asTable(value);
    const requestedKeys = lookedUp.get(path) ?? new Set();
    lookedUp.set(path, requestedKeys);
    const fixedEntries = new Map([...table.entries].filter(([, entry]) => entry && functionEntries.has(entry)));
    for (const key of requestedKeys) if (!entryFor(table, key)) fixedEntries.set(key, undefined);
    const keys = [...requestedKeys].filter((key) => !fixedEntries.has(key));
    const entries = keys.map((key) => shapeOf(entryFor(table, key) as PartialValue, `${path}${identityOf(key)}`));
    const parts = [shapeOf(table.end, `${path}$`), ...entries];
    return { kind: "table", path, value, keys, fixedEntries, requestedKeys, parts };
  }

  return (values) => values.map((value, i) => shapeOf(value, `${i}`));
}

/** A string for a shape without its parts. */
function labelOf(shape: ArgumentShape): string {
  const { value } = shape;
  if (shape.kind === "table") {
    // A key with no entry is put in brackets, to tell it from the name of a function.
    const fixedKeys = [...shape.fixedEntries].map(([key, entry]) => (entry ? key : [key]));
    return JSON.stringify([shape.keys, fixedKeys.sort()]);
  }
  if (shape.kind !== "fixed" && shape.kind !== "closure") return shape.kind;
  return value.kind === "static" ? identityOf(value.value) : value.kind + identityOf((value as Procedure).fn ?? "");
}

/** A string that two lists of shapes share exactly when one residual function serves both. */
export const signatureOf = (shapes: readonly ArgumentShape[]): string =>
  shapes.map((shape) => labelOf(shape) + (shape.parts.length > 0 ? `(${signatureOf(shape.parts)})` : "")).join(" ");

/** The shapes and all their parts, in preorder. The holes come in the order of the residual function's parameters. */
export const allShapesIn = (shapes: readonly ArgumentShape[]): ArgumentShape[] =>
  shapes.flatMap((shape) => [shape, ...allShapesIn(shape.parts)]);

function pairsIn(value: SExpr): number {
  let pairs = 0;
  for (let rest = value; !isAtom(rest); rest = rest.cdr) pairs += 1 + pairsIn(rest.car);
  return pairs;
}

/**
 * The number of nodes in some shapes. A constant of the interpreter counts in full, so that a recursion which moves
 * its elements to another argument does not seem to grow.
 */
export function sizeOf(shapes: readonly ArgumentShape[]): number {
  let size = 0;
  for (const { kind, value, parts } of shapes) {
    size += 1 + sizeOf(parts);
    // A tree of n pairs has 2n nodes below its root.
    if (kind === "fixed" && value.kind === "static" && value.origin === "interpreter") size += 2 * pairsIn(value.value);
  }
  return size;
}

/** The shapes that two calls have at the same path. */
export type ShapeDifference = readonly [ArgumentShape, ArgumentShape];

/** The places that could be generalised: the outermost at which two lists of shapes differ and neither has code. */
export function differences(earlier: readonly ArgumentShape[], later: readonly ArgumentShape[]): ShapeDifference[] {
  return earlier.flatMap((before): ShapeDifference[] => {
    const after = later.find(({ path }) => path === before.path);
    if (!after) return [];
    if (before.kind === after.kind && before.parts.length > 0) return differences(before.parts, after.parts);
    if (hasCode(before.value) || hasCode(after.value)) return [];
    return labelOf(before) === labelOf(after) ? [] : [[before, after]];
  });
}
