// Decides a relation between two expressions, or searches for a memory that refutes it.
//
// One method does both. It goes through all cases of a memory with no cells, then with at most one, and so on, so the
// first counterexample is a smallest. Without recursion an expression can ask about only so many cells. Once no case
// wants more than it may have, every memory has been covered, and the relation holds.
//
// Past the first few sizes the memory is lazy. Then only a case in which the sides may differ has its cells counted.
import { isStackOverflow, type Limit, type Meter, Unfinished } from "../../core/limits.js";
import { fail } from "../../core/text/diagnostic.js";
import { cellsOf, NIL, T, type Value } from "../data/memory.js";
import { type Comparison, type Definitions, type Expr, type Name, type Relation, spell } from "../syntax/tree.js";
import { isRecursive, readsOrPrints, type Usage, usageOfComparison } from "../translate/usage.js";
import { Choices } from "./choices.js";
import { instanceOf } from "./instance.js";
import { PartialMemory, TooManyCells } from "./partial-memory.js";
import { areRelated } from "./relate.js";
import { Endless, SymbolicRun } from "./symbolic.js";

/** A comparison in the core language, with all that it needs. */
export interface Problem extends Comparison {
  readonly variables: readonly Name[];
  readonly definitions: Definitions;
}

export type EquivalenceFinding =
  // It is vacuous if no memory meets the assumption.
  | { readonly answer: "holds"; readonly isVacuous: boolean }
  // The values are those of the variables.
  | { readonly answer: "fails"; readonly values: readonly Value[] }
  | {
      readonly answer: "unknown";
      readonly limit: Limit | "cells";
      /** No memory of at most this many cells is a counterexample; -1 if not even that is known of 0. */
      readonly bound: number;
      /** The cases within the bound that were passed over, because a run did not end in time. */
      readonly unfinished: number;
    };

export interface Search {
  /** With recursion, the most cells in a memory. */
  readonly cells: number;
  /** Without recursion, the size from which the memory is lazy. The answer is the same, but not the time it takes. */
  readonly lazyFrom?: number | undefined;
  /** With recursion, whether to stop before a size of memory that would take more cases than the fuel has left. */
  readonly stopsEarly?: boolean;
  /** Called with each number of cells, as the search comes to memories of that size. */
  readonly onBound?: ((cells: number) => void) | undefined;
}

/** Most counterexamples are smaller than this, and the bound on cells finds them soonest. */
const LAZY_FROM = 3;
/** With recursion, a run may make this many calls for each cell that the memory may have, and one more. */
const CALLS_PER_CELL = 300;
/** A run that has asked nothing about the memory yet is the same in all cases, and may go on for longer. */
const CALLS_UNASKED = 50_000;
/** With recursion, a case may split this often for each cell that it may have, and one more. Integers need that bound. */
const SPLITS_PER_CELL = 24;

function usageIn(problem: Problem): Usage {
  const usage = usageOfComparison(problem, problem.definitions);
  for (const e of usage.parts) {
    if (readsOrPrints(e)) {
      fail(
        e.span,
        `${spell(e.name)} cannot be compared`,
        "the relations speak of values and memory, not of input and output",
      );
    }
  }
  return usage;
}

/** Guesses the number of cases of the next size of memory: it grows by the same factor as it last did. */
function casesExpected(casesBySize: readonly number[]): number {
  const [before, last] = casesBySize.slice(-2);
  return before && last ? last * (last / before) : 0;
}

/** Each case is a step of `meter`. */
export function decide(
  problem: Problem,
  relation: Relation,
  meter: Meter,
  { cells: mostCells, lazyFrom = LAZY_FROM, stopsEarly, onBound }: Search,
): EquivalenceFinding {
  const usage = usageIn(problem);
  const recursive = isRecursive(usage);
  const bits = bitsIn(usage);
  const inUse = atomsIn(usage);

  /** The values of the variables in a counterexample; or whether the case meets the assumption. */
  function tryCase(choices: Choices, cells: number): Value[] | boolean {
    const memory = new PartialMemory(choices, cells, bits, !recursive && cells >= lazyFrom);
    const environment = new Map(problem.variables.map((name) => [name, memory.unknown()]));
    const start = (expr: Expr) => {
      let calls = 0;
      const run = new SymbolicRun(memory, problem.definitions, () => {
        meter.tick();
        if (!recursive) return;
        const most = choices.made === 0 ? CALLS_UNASKED : CALLS_PER_CELL * (cells + 1);
        if (++calls > most || choices.made > SPLITS_PER_CELL * (cells + 1)) throw new Endless();
      });
      return { run, value: run.evaluate(expr, environment) };
    };
    if (problem.assumption && memory.eq(start(problem.assumption).value ?? NIL, NIL)) return false;
    const left = start(problem.left);
    const right = start(problem.right);
    const agree =
      left.value === undefined || right.value === undefined
        ? left.value === right.value
        : areRelated(relation, memory, [left.run, right.run], [left.value, right.value], meter);
    return agree || instanceOf(memory, [...environment.values()], inUse);
  }

  let covered = { bound: -1, unfinished: 0 };
  const casesBySize: number[] = [];
  try {
    for (let cells = 0; !recursive || cells <= mostCells; cells++) {
      const casesBefore = meter.steps;
      if (recursive && stopsEarly && casesBefore + casesExpected(casesBySize) > meter.limits.fuel)
        return { answer: "unknown", limit: "fuel", ...covered };
      onBound?.(cells);
      const choices = new Choices(meter);
      let [wantsMore, isVacuous, unfinished] = [false, true, 0];
      do {
        meter.step();
        try {
          const result = tryCase(choices, cells);
          if (typeof result !== "boolean") return { answer: "fails", values: result };
          isVacuous &&= !result;
        } catch (error) {
          if (error instanceof TooManyCells) wantsMore = true;
          else if (error instanceof Endless || (recursive && isStackOverflow(error))) unfinished++;
          else throw error;
        }
      } while (choices.advance());
      if (!recursive && !wantsMore) return { answer: "holds", isVacuous };
      covered = { bound: cells, unfinished };
      casesBySize.push(meter.steps - casesBefore);
    }
    return { answer: "unknown", limit: "cells", ...covered };
  } catch (error) {
    if (!(error instanceof Unfinished) && !isStackOverflow(error)) throw error;
    return { answer: "unknown", limit: error instanceof Unfinished ? error.limit : "depth", ...covered };
  }
}

/** The bits that count as part of a cell's contents: a bit counts if the expressions reach an operation on it. */
export function bitsIn({ parts }: Usage): ("m" | "f")[] {
  const uses = (...names: string[]): boolean => parts.some((e) => e.kind === "operation" && names.includes(e.name));
  return [...(uses("M", "SETM") ? ["m" as const] : []), ...(uses("F", "SETF") ? ["f" as const] : [])];
}

export function atomsIn({ parts }: Usage): Set<Value> {
  const data = parts.flatMap((e) => {
    if (e.kind === "quote") return [e.datum];
    return e.kind === "constant" ? [e.value] : [];
  });
  return new Set([T, ...data, ...[...cellsOf(data)].flatMap(({ car, cdr }) => [car, cdr])]);
}
