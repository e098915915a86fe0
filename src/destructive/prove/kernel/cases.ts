// Case analysis. One case of a proof is a partly known memory, with what the premises say of that memory at the start.
// A cell is old if it existed at the start, and new if a run allocated it. `cell.first` holds an old cell's fields as
// they were at the start.

import type { Meter } from "../../../core/limits.js";
import { Rejection, reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { Choices } from "../../equivalence/choices.js";
import {
  ATOM,
  areIdentical,
  CELL,
  type Field,
  kindsOf,
  known,
  Location,
  PartialMemory,
  type Symbolic,
} from "../../equivalence/partial-memory.js";
import { type SymbolicEnvironment, SymbolicRun } from "../../equivalence/symbolic.js";
import type { Expr } from "../../syntax/tree.js";
import { readsOrPrints, usageOf } from "../../translate/usage.js";
import type { ProgramAnalysis } from "./analysis.js";
import { type Claim, type Domain, expressionsOf } from "./claims.js";

/** Bounds the work on one plan. A plan with more cases is rejected, so the bound cannot make a false law pass. */
const MOST_CASES = 3000;

/** The fields along which every path must end, for a value to be in each of these domains. */
export const FIELDS_OF = { list: ["cdr"], "well-founded": ["car", "cdr"] } as const;

/** A premise about a domain, with its expressions evaluated. `other` is NIL if the domain is of one value. */
type DomainFact = { readonly kind: Domain; readonly of: Symbolic; readonly other: Symbolic };

/**
 * The values that are known to be reachable from `root` at the start, along the paths that a domain is about: cdrs for
 * "list" and "separate", and otherwise cars and cdrs (for "clear", only those of unmarked cells). `steps` is the least
 * length of a path, so with 1 the root is included only if it lies on a cycle.
 */
export function reachableFrom(root: Symbolic, kind: Domain, steps: 0 | 1 = 0): Symbolic[] {
  const fields = FIELDS_OF[kind === "list" || kind === "separate" ? "list" : "well-founded"];
  const partsOf = (value: Symbolic): Symbolic[] =>
    value instanceof Location && (kind !== "clear" || areIdentical(value.first.m, 0n))
      ? fields.map((field) => known(value.first[field]))
      : [];
  const found = new Set(steps === 0 ? [known(root)] : partsOf(known(root)));
  for (const value of found) for (const part of partsOf(value)) found.add(part);
  return [...found];
}

export const isAmong = (value: Symbolic, values: readonly Symbolic[]): boolean =>
  values.some((each) => areIdentical(each, value));

export const mayBeCell = (value: Symbolic): boolean => (kindsOf(known(value)) & CELL) !== 0;

/** One case: the claim's variables as unknowns in a partial memory, and the facts that the premises give. */
export class ProofCase {
  readonly environment: SymbolicEnvironment;
  private readonly facts: DomainFact[] = [];
  private hasFalsePremise = false;

  constructor(
    readonly memory: PartialMemory,
    readonly analysis: ProgramAnalysis,
    { variables, premises }: Pick<Claim, "variables" | "premises">,
    readonly meter: Meter,
  ) {
    this.environment = new Map(variables.map((name) => [name, memory.unknown()]));
    const run = new SymbolicRun(memory, analysis.definitions, () => meter.tick());
    for (const premise of premises) {
      if (premise.kind === "recursive test") continue;
      const [of = NIL, other = NIL] = expressionsOf(premise).map(
        (e) => run.evaluate(e, this.environment) ?? this.stuckPremise(),
      );
      if (this.hasFalsePremise) break;
      if (premise.kind === "test") this.hasFalsePremise = memory.eq(of, NIL);
      else this.facts.push({ kind: premise.kind, of, other });
    }
  }

  /** A premise that sticks is not true, so the case is impossible. The value returned is only a placeholder. */
  private stuckPremise(): Symbolic {
    this.hasFalsePremise = true;
    return NIL;
  }

  /**
   * Whether the premises put a value in a domain at the start. What holds of a value holds of all that is reachable
   * from it along the domain's paths: the cdr of a list is a list.
   */
  says(kind: Domain, value: Symbolic, other: Symbolic = NIL): boolean {
    const covers = (fact: DomainFact, a: Symbolic, b: Symbolic): boolean =>
      isAmong(a, reachableFrom(fact.of, kind)) &&
      isAmong(b, kind === "separate" ? reachableFrom(fact.other, kind) : [fact.other]);
    return this.facts.some(
      (fact) =>
        fact.kind === kind && (covers(fact, value, other) || (kind === "separate" && covers(fact, other, value))),
    );
  }

  /** Whether an old cell was not on the spine of an old list, at the start. */
  isOffSpine(cell: Location, list: Symbolic): boolean {
    return (
      !mayBeCell(list) ||
      this.says("avoids", list, cell) ||
      this.says("separate", list, cell) ||
      (this.says("list", cell) && isAmong(list, reachableFrom(cell, "list", 1)))
    );
  }

  /** Whether what has been learnt of the memory contradicts the premises. */
  isImpossible(): boolean {
    return this.hasFalsePremise || this.facts.some((fact) => this.contradicts(fact));
  }

  private contradicts({ kind, of, other }: DomainFact): boolean {
    const parts = reachableFrom(of, kind);
    const cells = parts.filter((part) => part instanceof Location);
    switch (kind) {
      case "avoids":
        return isAmong(other, cells);
      case "separate":
        return reachableFrom(other, kind).some((part) => isAmong(part, cells));
      case "clear":
        return cells.some(({ first }) => areIdentical(first.m, 0n) && areIdentical(first.f, 1n));
      case "list":
      case "well-founded":
        return (
          cells.some((cell) => reachableFrom(cell, kind, 1).includes(cell)) ||
          (kind === "list" && parts.some((part) => (kindsOf(part) & ~ATOM) === 0 && !this.memory.eq(part, NIL)))
        );
    }
  }
}

/**
 * Runs `work` in every case, by backtracking over the questions that it asks of the memory. Invariant: every real
 * memory that meets the premises falls in one of the cases. Each case starts again and repeats earlier answers, so
 * `work` must ask the same questions when given the same answers. `exprs` must include all that `work` may evaluate.
 */
export function inEveryCase(
  analysis: ProgramAnalysis,
  claim: Pick<Claim, "variables" | "premises"> & Partial<Claim>,
  exprs: readonly Expr[],
  meter: Meter,
  work: (proofCase: ProofCase) => void,
): void {
  const usage = usageOf([...exprs, ...claim.premises.flatMap(expressionsOf)], analysis.definitions);
  if (usage.parts.some(readsOrPrints)) reject("read and print are refused");
  // ≡ is claimed only of memories without bits. ≃ is claimed of memories with bits too: otherwise a `when` about bits
  // would hold vacuously.
  const bits: Field[] = claim.isWeak ? [] : ["m", "f"];
  const choices = new Choices(meter);
  let cases = 0;
  do {
    meter.poll();
    cases++;
    if (cases > MOST_CASES) reject("there are too many cases");
    const proofCase = new ProofCase(new PartialMemory(choices, Infinity, bits, true), analysis, claim, meter);
    try {
      if (!proofCase.isImpossible()) work(proofCase);
    } catch (error) {
      // A case that the premises rule out needs no proof, even if that came to light only during the work.
      if (!(error instanceof Rejection) || !proofCase.isImpossible()) throw error;
    }
  } while (choices.advance());
}
