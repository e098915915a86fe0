// Tries a comparison on the ordinary evaluator, in generated memories (random testing, with a fixed seed).
// It shares nothing with the symbolic runs, and reaches memories that are too large for the exhaustive search.
import { isStackOverflow, type Limits, Meter, Unfinished } from "../../core/limits.js";
import { type Atom, Cell, cellsOf, isCell, list, NIL, type Value } from "../data/memory.js";
import type { Relation } from "../syntax/tree.js";
import { usageOfComparison } from "../translate/usage.js";
import { type Counterexample, counterexampleOf, refereeOf } from "./counterexample.js";
import { atomsIn, bitsIn, type Problem } from "./decide.js";

/** Every size up to this is tried. It is twice the bound of the exhaustive search. */
const USUAL_SIZE = 12;
/** An integer of the program is tried as a size too, unless it is larger than this. */
const LARGEST_SIZE = 100n;
const MEMORIES_PER_SIZE = 12;
const MOST_SIZES = 24;
/** The calls that the assumption and both sides may make in one memory, for each cell of the size, and one more. */
const CALLS_PER_CELL = 150;

/** Whole numbers below a bound, from the Park–Miller generator. */
function seededDice(): (bound: number) => number {
  let state = 1986;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

/** The variables' values in one memory after another, with the size that each was made to. Small ones come first. */
function* memoriesFor(problem: Problem): Generator<{ values: Value[]; size: number }> {
  const usage = usageOfComparison(problem, problem.definitions);
  const own = [...atomsIn(usage)].filter((value): value is Atom => !isCell(value));
  const integers = own.filter((atom) => typeof atom === "bigint").flatMap((n) => [n, n - 1n, n + 1n]);
  const atoms = [...new Set<Atom>([NIL, "A", "B", 0n, 1n, ...own, ...integers])];
  const larger = integers.filter((n) => n > USUAL_SIZE && n <= LARGEST_SIZE).map(Number);
  const sizes = [...new Set([...Array(USUAL_SIZE + 1).keys(), ...larger])].slice(0, MOST_SIZES);
  const bits = bitsIn(usage);

  const below = seededDice();
  const pick = <T>(choices: readonly T[]): T => choices[below(choices.length)] as T;
  const flatList = (length: number): Value => list(Array.from({ length }, () => pick(atoms)));
  function tree(cells: number): Value {
    if (cells === 0) return pick(atoms);
    const inCar = below(cells);
    return new Cell(tree(inCar), tree(cells - 1 - inCar));
  }
  const shapes = [flatList, tree, () => pick(atoms), BigInt, (size: number) => flatList(below(size + 1))];

  for (const size of sizes.sort((a, b) => a - b))
    for (let round = 0; round < MEMORIES_PER_SIZE; round++) {
      // The first rounds give every variable the same shape, and the later ones mix the shapes.
      const values = problem.variables.map(() => (shapes[round] ?? pick(shapes))(size));
      const cells = [...cellsOf(values)];
      if (round >= shapes.length && cells.length > 0) {
        // Sharing between variables, or a pointer that may close a cycle.
        if (below(3) === 0) values[below(values.length)] = pick(cells);
        if (below(3) === 0) pick(cells)[pick(["car", "cdr"] as const)] = pick(cells);
        for (const bit of bits) if (below(2) === 0) pick(cells)[bit] = 1n;
      }
      yield { values, size };
      if (values.length === 0) return;
    }
}

/** A memory in which the sides are not so related, if one is met in time. A run that meets a limit shows nothing. */
export function sampledCounterexample(
  problem: Problem,
  relation: Relation,
  limits: Limits,
): Counterexample | undefined {
  const clock = new Meter(limits);
  const differsIn = refereeOf(problem, relation);
  for (const { values, size } of memoriesFor(problem)) {
    const forOneMemory = () => new Meter({ ...limits, seconds: Infinity, fuel: CALLS_PER_CELL * (size + 1) });
    try {
      clock.poll();
      if (differsIn(values, forOneMemory())) return counterexampleOf(problem, relation, values, forOneMemory());
    } catch (error) {
      if (!(error instanceof Unfinished) && !isStackOverflow(error)) throw error;
      if (error instanceof Unfinished && error.limit !== "fuel") return undefined;
    }
  }
  return undefined;
}
