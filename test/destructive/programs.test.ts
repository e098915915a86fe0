// Holds each clever program of corpus/programs against its specification, on random graphs of the domain that Mason states.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Meter } from "../../src/core/limits.js";
import { NOWHERE } from "../../src/core/text/source.js";
import { areEqual, areIsomorphic } from "../../src/destructive/data/compare.js";
import {
  Cell,
  cellsOf,
  copyAll,
  elementsOf,
  isCell,
  list,
  NIL,
  type Value,
} from "../../src/destructive/data/memory.js";
import { showTogether } from "../../src/destructive/data/print.js";
import { compile } from "../../src/destructive/engines/evaluator.js";
import { sealed } from "../../src/destructive/engines/operations.js";
import { call, type Expr } from "../../src/destructive/syntax/tree.js";
import { readItems } from "../../src/destructive/translate/program.js";
import { packageFile } from "../../src/host/package.js";

type Program = (...args: Value[]) => Value;

/** A function of a corpus file. It throws if it is undefined, or makes more than `fuel` calls. */
function programsOf(file: string): (name: string, fuel?: number) => Program {
  const { definitions } = readItems([packageFile(`corpus/programs/${file}`)]);
  return (name, fuel = 100_000) => {
    const params = definitions.get(name.toUpperCase())?.params.map(({ name }) => name);
    if (!params) throw new Error(`${file} does not define ${name}`);
    const variables = params.map((name): Expr => ({ kind: "variable", name, span: NOWHERE }));
    const evaluate = compile(call(name.toUpperCase(), variables), definitions, params);
    return (...args) => evaluate(args, sealed(new Meter({ fuel, seconds: Infinity, megabytes: Infinity })));
  };
}

// Random memories

const ATOMS: Value[] = [NIL, "A", "B", 7n];
const MOST_CELLS = 10;

/** A number that chooses among several values. */
const choice = fc.nat(9999);
const plan = fc.array(fc.tuple(choice, choice), { minLength: 1, maxLength: MOST_CELLS });
const pick = (n: number, values: readonly Value[]): Value => values[n % values.length] ?? NIL;

/** One of these cells three times in four, and otherwise an atom. */
const pointer = (n: number, cells: readonly Cell[]): Value =>
  pick(n >> 2, n % 4 === 0 || cells.length === 0 ? ATOMS : cells);

/** The cells of a memory. `wire` fills in each, given its two choices. */
const memories = (wire: (choices: [number, number], cells: Cell[], index: number) => [Value, Value]) =>
  plan.map((choices) => {
    const cells = choices.map(() => new Cell(NIL, NIL));
    cells.forEach((cell, i) => {
      [cell.car, cell.cdr] = wire(choices[i] ?? [0, 0], cells, i);
    });
    return cells;
  });

const anyMemory = memories(([a, d], cells) => [pointer(a, cells), pointer(d, cells)]);
const wellFoundedMemory = memories(([a, d], cells, i) => [
  pointer(a, cells.slice(i + 1)),
  pointer(d, cells.slice(i + 1)),
]);
/** One list of all the cells, whose elements may lead anywhere. */
const listMemory = memories(([a], cells, i) => [pointer(a, cells), cells[i + 1] ?? NIL]);

/** The first cell of a memory, and some other values in it. */
const rooted = (memory: fc.Arbitrary<Cell[]>, others = 0): fc.Arbitrary<Value[]> =>
  fc
    .tuple(memory, fc.array(choice, { minLength: others, maxLength: others }))
    .map(([cells, choices]) => [cells[0] ?? NIL, ...choices.map((n) => pointer(n, cells))]);

/** A list whose elements may share and loop among themselves, but do not lead to its spine. */
const pureList = fc
  .tuple(anyMemory, fc.array(choice, { maxLength: 8 }))
  .map(([cells, choices]) => list(choices.map((n) => pointer(n, cells))));

/** Lists of lists, with no cell shared. */
const hereditaryList = fc.letrec<{ list: Value }>((tie) => ({
  list: fc
    .array(fc.oneof({ maxDepth: 4 }, fc.constantFrom(...ATOMS), tie("list")), { maxLength: 4 })
    .map((items) => list(items)),
})).list;

/** Each trial gets fresh cells, and a failure is shown with its sharing. */
function forAll(values: fc.Arbitrary<Value[]>, check: (...values: Value[]) => void): void {
  const shown = values.map((roots) => ({ roots, [fc.toStringMethod]: () => showTogether(roots).join(", ") }));
  fc.assert(
    fc.property(shown, ({ roots }) => {
      check(...copyAll(roots));
    }),
    { seed: 1986, numRuns: 300, unbiased: true },
  );
}

// What a run does to a memory

function spineOf(value: Value): Cell[] {
  const spine = new Set<Cell>();
  for (let rest = value; isCell(rest) && !spine.has(rest); rest = rest.cdr) spine.add(rest);
  return [...spine];
}

const areIdentical = (left: readonly Value[] | undefined, right: readonly Value[]): boolean =>
  left?.length === right.length && left.every((value, i) => value === right[i]);

const shareCells = (left: Value, right: Value): boolean =>
  cellsOf([left, right]).size < cellsOf([left]).size + cellsOf([right]).size;

/** The value of a run, which must leave every pointer and bit of its arguments as it was. */
function gently(program: Program, ...args: Value[]): Value {
  const cells = [...cellsOf(args)];
  const contents = () => cells.flatMap(({ car, cdr, m, f }) => [car, cdr, m, f]);
  const before = contents();
  const value = program(...args);
  expect(areIdentical(contents(), before), "the arguments are as they were").toBe(true);
  return value;
}

/** ≃: on two copies of a memory, the values and all the old cells end up isomorphic together. */
function expectStronglyIsomorphic(left: Program, right: Program, args: Value[]): void {
  const outcomeOf = (program: Program): Value => {
    const fresh = copyAll(args);
    const old = [...cellsOf(fresh)];
    return list([program(...fresh), ...old]);
  };
  expect(areIsomorphic([[outcomeOf(left), outcomeOf(right)]]), "strongly isomorphic").toBe(true);
}

describe("reversing", () => {
  const program = programsOf("reverse.dl");
  const [slow, reverse, inPlace] = [program("slow:reverse"), program("reverse"), program("inplace:reverse")];

  test("reverse and slow:reverse give the same elements backwards, on a new spine", () => {
    forAll(rooted(listMemory), (u) => {
      expect(areIdentical(elementsOf(gently(reverse, u))?.reverse(), elementsOf(u) ?? [])).toBe(true);
      expectStronglyIsomorphic(reverse, slow, [u]);
    });
  });

  test("inplace:reverse is isomorphic to reverse on a pure list", () => {
    forAll(fc.tuple(pureList), (u) => {
      const [expected = NIL] = copyAll([reverse(u)]);
      expect(areIsomorphic([[inPlace(u), expected]])).toBe(true);
    });
  });

  test("inplace:reverse turns the spine of any list round, and doing it twice changes nothing", () => {
    forAll(rooted(listMemory), (u) => {
      expect(gently((x) => inPlace(inPlace(x)), u)).toBe(u);
      const backwards = spineOf(u).reverse();
      expect(areIdentical(spineOf(inPlace(u)), backwards)).toBe(true);
    });
  });
});

describe("copying", () => {
  const program = programsOf("copy.dl");

  test("recursive:copy unfolds a well-founded graph into a tree of new cells", () => {
    const copy = program("recursive:copy");
    const paths = (x: Value): number => (isCell(x) ? 1 + paths(x.car) + paths(x.cdr) : 0);
    forAll(rooted(wellFoundedMemory), (x) => {
      const copied = gently(copy, x);
      expect(areEqual(copied, x)).toBe(true);
      expect(shareCells(copied, x)).toBe(false);
      expect(cellsOf([copied]).size).toBe(paths(x));
    });
  });

  test("copy:list is rec:copy:list wherever the cdrs come to an end", () => {
    const [clever, simple] = [program("copy:list"), program("rec:copy:list")];
    forAll(rooted(fc.oneof(listMemory, wellFoundedMemory)), (u) => expectStronglyIsomorphic(clever, simple, [u]));
  });
});

describe("substitution", () => {
  const program = programsOf("subst.dl");
  const [subst, lazy] = [program("subst"), program("lazy:subst")];

  test("lazy:subst is Lisp equal to subst on well-founded graphs", () => {
    forAll(rooted(wellFoundedMemory, 2), (tree, fresh, old) => {
      expect(areEqual(gently(lazy, fresh, old, tree), gently(subst, fresh, old, tree))).toBe(true);
    });
  });

  test("lazy:subst replaces every occurrence, and keeps every part that has none", () => {
    const occurs = (old: Value, x: Value): boolean =>
      x === old || (isCell(x) && (occurs(old, x.car) || occurs(old, x.cdr)));
    forAll(rooted(wellFoundedMemory, 2), (tree, fresh, old) => {
      const isRight = (before: Value, after: Value): boolean => {
        if (before === old) return after === fresh;
        if (!isCell(before) || !occurs(old, before)) return after === before;
        return isCell(after) && isRight(before.car, after.car) && isRight(before.cdr, after.cdr);
      };
      expect(isRight(tree, lazy(fresh, old, tree))).toBe(true);
    });
  });
});

describe("length", () => {
  const program = programsOf("length.dl");

  test("elength is length on a list", () => {
    const [clever, simple] = [program("elength"), program("length")];
    forAll(rooted(listMemory), (u) => {
      expect(simple(u)).toBe(BigInt(spineOf(u).length));
      expect(gently(clever, u)).toBe(simple(u));
    });
  });

  test("elength finds any cycle, in no more rounds than the spine has cells", () => {
    const rings = memories(([a, d], cells, i) => [pointer(a, cells), cells[i + 1] ?? pick(d, cells)]);
    forAll(rooted(rings), (u) => expect(gently(program("elength", 1 + spineOf(u).length), u)).toBe("INFINITY"));
  });
});

describe("joining", () => {
  test("iterative:append is append, however the two lists overlap", () => {
    const program = programsOf("append.dl");
    const [clever, simple] = [program("iterative:append"), program("append")];
    const lists = fc.oneof(rooted(listMemory, 1), fc.tuple(pureList, pureList));
    forAll(lists, (u, v) => expectStronglyIsomorphic(clever, simple, [u, v]));
  });

  const program = programsOf("nconc.dl");
  const [nconc, append] = [program("nconc"), program("append")];

  test("nconc is isomorphic to append on pure lists that share nothing, and makes no cell", () => {
    forAll(fc.tuple(pureList, pureList), (u, v) => {
      const [[expected = NIL], spine] = [copyAll([append(u, v)]), [...spineOf(u), ...spineOf(v)]];
      const joined = nconc(u, v);
      expect(areIsomorphic([[joined, expected]])).toBe(true);
      expect(areIdentical(spineOf(joined), spine)).toBe(true);
    });
  });

  test("nconc onto a copy is append, however the two lists overlap", () => {
    forAll(rooted(listMemory, 1), (u, v) =>
      expectStronglyIsomorphic((x, y) => nconc(append(x, NIL), y), append, [u, v]),
    );
  });
});

describe("queues", () => {
  const program = programsOf("queue.dl");
  const [queueOf, copyQueue] = [program("queue:of"), program("copy:queue")];
  const models: Record<string, (items: Value[], item: Value) => Value[]> = {
    pop: (items) => items.slice(1),
    rotate: (items) => [...items.slice(1), ...items.slice(0, 1)],
    "push:front": (items, item) => [item, ...items],
    "push:rear": (items, item) => [...items, item],
  };

  function expectQueueOf(queue: Value, items: Value[]): void {
    const { car, cdr } = queue as Cell;
    expect(areIdentical(elementsOf(car), items), "the elements").toBe(true);
    expect(cdr === (spineOf(car).at(-1) ?? NIL), "the cdr is the last cell").toBe(true);
  }

  test.each(Object.entries(models))("%s does to a queue what its pure version describes", (name, model) => {
    const [clever, simple] = [program(name), program(`pure:${name}`)];
    forAll(fc.tuple(pureList, pureList), (u, item) => {
      const [queue, expected] = [queueOf(u), model(elementsOf(u) ?? [], item)];
      const args = name.startsWith("push") ? [item, queue] : [queue];
      expectQueueOf(gently(simple, ...args), expected);
      expect(clever(...args)).toBe(queue);
      expectQueueOf(queue, expected);
    });
  });

  test("copy:queue is pure:copy:queue", () => {
    const simple = program("pure:copy:queue");
    forAll(fc.tuple(pureList), (u) => expectStronglyIsomorphic(copyQueue, simple, [queueOf(u)]));
  });

  test("as many rotations as there are elements put every cell back", () => {
    const rotate = program("rotate");
    forAll(fc.tuple(pureList), (u) => {
      const queue = queueOf(u);
      expect(gently(() => spineOf(u).reduce((turned: Value) => rotate(turned), queue), queue)).toBe(queue);
    });
  });
});

describe("Deutsch-Schorr-Waite marking", () => {
  const program = programsOf("schorr-waite.dl");

  test("it marks every cell of a clean graph, and changes nothing else", () => {
    const mark = program("dsw:mark");
    forAll(rooted(anyMemory), (x) => {
      const cells = [...cellsOf([x])];
      const markAndWipe = (): Value => {
        const value = mark(x);
        expect(cells.map(({ m }) => m)).toEqual(cells.map(() => 1n));
        for (const cell of cells) cell.m = 0n;
        return value;
      };
      expect(gently(markAndWipe, x)).toBe(x);
    });
  });

  // A marked cell may have either field bit.
  const partlyMarked = fc.tuple(anyMemory, fc.array(choice, { maxLength: 3 })).map(([cells, choices]) => {
    for (const n of choices) Object.assign(pick(n >> 1, cells), { m: 1n, f: BigInt(n % 2) });
    return cells;
  });

  test.each(["dsw:mark", "r2:dsw:mark"])("%s is r1:dsw:mark when no unmarked cell has its field bit set", (name) => {
    const [clever, simple] = [program(name), program("r1:dsw:mark")];
    forAll(rooted(partlyMarked), (x) => expectStronglyIsomorphic(clever, simple, [x]));
  });
});

test.each(["traverse", "rec:traverse"])("%s visits a hereditary list in preorder, and leaves it whole", (name) => {
  const traverse = programsOf("morris.dl")(name);
  forAll(fc.tuple(hereditaryList), (tree) => {
    const log = new Cell(NIL, NIL);
    expect(gently((x) => traverse(x, log), tree)).toBe(NIL);
    expect(areIdentical(elementsOf(log.car)?.reverse(), [...cellsOf([tree])])).toBe(true);
  });
});

describe("Robson's algorithms", () => {
  const program = programsOf("robson.dl");
  const rmark = program("rmark");

  test("rmark is rec:rmark on any graph", () => {
    const simple = program("rec:rmark");
    forAll(rooted(anyMemory), (x) => expectStronglyIsomorphic(rmark, simple, [x]));
  });

  test.each(["copy", "rec:copy"])("%s of any graph is isomorphic, shares no cell, and leaves it as it was", (name) => {
    const copy = program(name);
    forAll(rooted(anyMemory), (x) => {
      const copied = gently(copy, x);
      expect(areIsomorphic([[copied, x]])).toBe(true);
      expect(shareCells(copied, x)).toBe(false);
    });
  });

  test("peeling makes the copy out of the images that marking made", () => {
    const peel = program("peel");
    forAll(rooted(anyMemory), (x) => {
      const cells = [...cellsOf([x])];
      rmark(x);
      const images = cells.map(({ cdr }) => cdr);
      expect(areIdentical([...cellsOf([peel(x, NIL)])], images)).toBe(true);
    });
  });
});

// Each would overflow the stack if one of its loops were not made of tail calls.
test.each([
  ["reverse.dl", "inplace:reverse"],
  ["copy.dl", "copy:list"],
  ["append.dl", "iterative:append"],
  ["nconc.dl", "nconc"],
  ["schorr-waite.dl", "dsw:mark"],
  ["robson.dl", "copy"],
])("in %s, %s needs no stack for a long list", (file, name) => {
  const items = Array<Value>(50_000).fill("A");
  expect(areIdentical(elementsOf(programsOf(file)(name, 10_000_000)(list(items), NIL)), items)).toBe(true);
});
