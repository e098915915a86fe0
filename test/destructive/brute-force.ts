// Mason's three relations, straight from their definitions (3.1, 3.2), tried on one concrete memory after another.
// It has its own terms, memories and interpreter, and imports nothing, so that it can be a check on the product.

/** A cell is its number, a symbol is a string, and an integer is a bigint. */
export type Value = number | string | bigint;
/** Cell n has its car, cdr, mark and field bit at 4n and after. */
export type Heap = Value[];
export interface Memory {
  readonly variables: Readonly<Record<string, Value>>;
  readonly heap: Heap;
}

/** `["let", name, value, body]`, `["quote", text]`, `[operation, …arguments]`, a lower-case variable, or an atom. */
export type Term = string | bigint | readonly [string, ...Term[]];
export interface Pair {
  readonly left: Term;
  readonly right: Term;
  readonly assumption?: Term;
}

export const RELATIONS = ["equal", "isomorphic", "strong"] as const;
const FIELDS = ["car", "cdr", "m", "f"];

export const isVariable = (term: Term): term is string => typeof term === "string" && /^[a-z]/.test(term);
const isCell = (value: Value | undefined): value is number => typeof value === "number";
const truth = (holds: boolean): Value => (holds ? "T" : "NIL");
const cons = (heap: Heap, car: Value, cdr: Value): number => heap.push(car, cdr, 0n, 0n) / 4 - 1;

/** Builds the datum that `text` prints. */
function build(text: string, heap: Heap, labels = new Map<string, Value>()): Value {
  const tokens = text.match(/#\d+[=#]|[()]|[^\s()]+/g) ?? [];
  function datum(): Value {
    const token = tokens.shift();
    if (token.endsWith("#")) return labels.get(token.slice(0, -1));
    if (token.endsWith("=")) labels.set(token.slice(0, -1), heap.length / 4);
    if (token.endsWith("=")) return datum();
    return token === "(" ? rest() : /^-?\d+$/.test(token) ? BigInt(token) : token;
  }
  function rest(): Value {
    if (tokens[0] === ")") return tokens.shift() && "NIL";
    if (tokens[0] === ".") return [tokens.shift(), datum(), tokens.shift()][1];
    const cell = cons(heap, "NIL", "NIL");
    heap[4 * cell] = datum();
    heap[4 * cell + 1] = rest();
    return cell;
  }
  return datum();
}

type Operation = (heap: Heap, x: Value, y: Value) => Value | undefined;
const get =
  (field: number): Operation =>
  (heap, x) =>
    isCell(x) ? heap[4 * x + field] : undefined;
const set =
  (field: number): Operation =>
  (heap, x, y) => {
    if (!isCell(x) || (field > 1 && y !== 0n && y !== 1n)) return undefined;
    heap[4 * x + field] = y;
    return x;
  };

export const OPERATIONS: Record<string, Operation> = {
  int: (_, x) => truth(typeof x === "bigint"),
  atom: (_, x) => truth(!isCell(x)),
  add1: (_, x) => (typeof x === "bigint" ? x + 1n : undefined),
  sub1: (_, x) => (typeof x === "bigint" ? x - 1n : undefined),
  eq: (_, x, y) => truth(x === y),
  "atom:eq": (_, x, y) => truth(x === y && !isCell(x)),
  not: (_, x) => truth(x === "NIL"),
  seq: (_heap, _x, y) => y,
  cons,
  ...{ car: get(0), cdr: get(1), m: get(2), f: get(3) },
  ...{ rplaca: set(0), rplacd: set(1), setm: set(2), setf: set(3) },
};

export type Run = (heap: Heap, variables: Record<string, Value>) => Value | undefined;

function prepare(term: Term): Run {
  if (isVariable(term)) return (_, variables) => variables[term];
  if (typeof term !== "object") return () => term;
  const [head, ...args] = term;
  if (head === "quote") return (heap) => build(String(args[0]), heap);
  const [a, b = () => "NIL", c] = args.map(prepare);
  if (head === "let") {
    const name = String(args[0]);
    return (heap, variables) => {
      const outer = variables[name];
      variables[name] = b(heap, variables);
      const value = variables[name] === undefined ? undefined : c(heap, variables);
      variables[name] = outer;
      return value;
    };
  }
  const operation = OPERATIONS[head];
  // Of a test that is not NIL and one that is, what comes next; or nothing, if the test is itself the value.
  const [yes, no] = { if: [b, c], and: [b], or: [undefined, b] }[head] ?? [];
  return (heap, variables) => {
    const x = a(heap, variables);
    if (x === undefined) return undefined;
    const next = operation ? b : x === "NIL" ? no : yes;
    const y = next ? next(heap, variables) : x;
    return operation && y !== undefined ? operation(heap, x, y) : y;
  };
}

/** The graph below `roots`. Cells from `firstFree` on are renumbered as they are met, and the others are not opened. */
function picture(roots: readonly Value[], heap: Heap, firstFree: number): Value[] {
  const met: number[] = [];
  const drawn = [...roots];
  for (let i = 0; i < drawn.length; i++) {
    const value = drawn[i];
    if (!isCell(value) || value < firstFree) continue;
    if (!met.includes(value)) {
      met.push(value);
      for (let field = 0; field < 4; field++) drawn.push(heap[4 * value + field]);
    }
    drawn[i] = firstFree + met.indexOf(value);
  }
  return drawn;
}

const areSame = (a: Value[], b: Value[]): boolean => a.length === b.length && a.every((value, i) => value === b[i]);

function unfoldAlike(x: Value, left: Heap, y: Value, right: Heap, met = new Set<number>()): boolean {
  if (!isCell(x) || !isCell(y)) return x === y;
  if (met.has(x * right.length + y)) return true;
  met.add(x * right.length + y);
  return FIELDS.every((_, field) => unfoldAlike(left[4 * x + field], left, right[4 * y + field], right, met));
}

const [ALL, NONE] = [RELATIONS.map(() => true), RELATIONS.map(() => false)];

/** For a memory, whether each relation is met in it. */
export const judge = ({ left, right, assumption }: Pair) =>
  judgeRuns(prepare(left), prepare(right), assumption === undefined ? undefined : prepare(assumption));

export function judgeRuns(runLeft: Run, runRight: Run, assume?: Run): (memory: Memory) => readonly boolean[] {
  const variables: Record<string, Value> = {};
  return ({ variables: given, heap }) => {
    Object.assign(variables, given);
    if (assume && (assume(heap.slice(), variables) ?? "NIL") === "NIL") return ALL;
    const left = heap.slice();
    const right = heap.slice();
    const x = runLeft(left, variables);
    const y = runRight(right, variables);
    if (x === undefined || y === undefined) return x === y ? ALL : NONE;
    const effect = (value: Value, after: Heap) =>
      picture([value, ...after.slice(0, heap.length)], after, heap.length / 4);
    if (areSame(effect(x, left), effect(y, right))) return ALL;
    return [unfoldAlike(x, left, y, right), areSame(picture([x], left, 0), picture([y], right, 0)), false];
  };
}

/** Every memory with exactly this many cells, all within reach of the variables. `bits` are the fields that may be 1. */
export function allMemories(names: string[], cells: number, atoms: Value[], bits: string[]): Memory[] {
  const memories: Memory[] = [];
  // The slots are the variables and then the heap. A cell's number is its place in the order of first mention.
  function fill(slots: Value[], mentioned: number): void {
    const place = slots.length - names.length;
    if (place === 4 * mentioned) {
      const variables = Object.fromEntries(names.map((name, i) => [name, slots[i]]));
      if (mentioned === cells) memories.push({ variables, heap: slots.slice(names.length) });
    } else if (place >= 0 && place % 4 > 1) {
      for (const bit of bits.includes(FIELDS[place % 4]) ? [0n, 1n] : [0n]) fill([...slots, bit], mentioned);
    } else {
      for (const atom of atoms) fill([...slots, atom], mentioned);
      for (let cell = 0; cell <= mentioned && cell < cells; cell++)
        fill([...slots, cell], Math.max(mentioned, cell + 1));
    }
  }
  fill([], 0);
  return memories;
}

/** How many cells the variables reach. */
export function sizeOf({ variables, heap }: Memory): number {
  const reached = new Set(Object.values(variables).filter(isCell));
  for (const cell of reached) for (const part of heap.slice(4 * cell, 4 * cell + 2).filter(isCell)) reached.add(part);
  return reached.size;
}

/** The memory that a counterexample prints: variables, and then bits such as `m(cdr(x))`. */
export function readMemory(bindings: Readonly<Record<string, string>>): Memory {
  const [heap, labels, variables] = [[] as Heap, new Map<string, Value>(), {} as Record<string, Value>];
  for (const [key, text] of Object.entries(bindings)) {
    const [name, ...path] = key.replaceAll(")", "").split("(").reverse();
    const placeOf = (cell: Value, field: string): number => 4 * Number(cell) + FIELDS.indexOf(field);
    const bit = path.pop();
    const owner = path.reduce((cell, field) => heap[placeOf(cell, field)], variables[name]);
    if (bit) heap[placeOf(owner, bit)] = BigInt(text);
    else variables[name] = build(text, heap, labels);
  }
  return { variables, heap };
}
