// One case of a proof: a partial memory, and what the premises say of it as it was at the start.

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
import { type Environment, SymbolicRun } from "../../equivalence/symbolic.js";
import type { Expr } from "../../syntax/tree.js";
import { readsOrPrints, usageOf } from "../../translate/usage.js";
import { type Claim, type Domain, expressionsOf, type Theory } from "./theory.js";

const MOST_CASES = 3000;

export const FIELDS_OF = { list: ["cdr"], "well-founded": ["car", "cdr"] } as const;

type Fact = { readonly kind: Domain; readonly of: Symbolic; readonly other: Symbolic };

/**
 * The values that are known to lie at the end of paths from a value, at the start: the paths that a kind of premise speaks of.
 * With `steps` 1, the value itself is left out.
 */
export function below(root: Symbolic, kind: Domain, steps: 0 | 1 = 0): Symbolic[] {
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

export class Ground {
  readonly environment: Environment;
  private readonly facts: Fact[] = [];
  private isFalse = false;

  constructor(
    readonly memory: PartialMemory,
    readonly theory: Theory,
    { variables, premises }: Pick<Claim, "variables" | "premises">,
    readonly meter: Meter,
  ) {
    this.environment = new Map(variables.map((name) => [name, memory.unknown()]));
    const run = new SymbolicRun(memory, theory.definitions, () => meter.tick());
    for (const premise of premises) {
      if (premise.kind === "recursive test") continue;
      const [of = NIL, other = NIL] = expressionsOf(premise).map(
        (e) => run.evaluate(e, this.environment) ?? this.fail(),
      );
      if (this.isFalse) break;
      if (premise.kind === "test") this.isFalse = memory.eq(of, NIL);
      else this.facts.push({ kind: premise.kind, of, other });
    }
  }

  private fail(): Symbolic {
    this.isFalse = true;
    return NIL;
  }

  /** Whether the premises said this of a value, or of one that it lies below. */
  says(kind: Domain, value: Symbolic, other: Symbolic = NIL): boolean {
    const covers = (fact: Fact, a: Symbolic, b: Symbolic): boolean =>
      isAmong(a, below(fact.of, kind)) && isAmong(b, kind === "separate" ? below(fact.other, kind) : [fact.other]);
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
      (this.says("list", cell) && isAmong(list, below(cell, "list", 1)))
    );
  }

  /** Whether what has been learnt of the memory contradicts the premises. */
  isImpossible(): boolean {
    return this.isFalse || this.facts.some((fact) => this.contradicts(fact));
  }

  private contradicts({ kind, of, other }: Fact): boolean {
    const parts = below(of, kind);
    const cells = parts.filter((part) => part instanceof Location);
    switch (kind) {
      case "avoids":
        return isAmong(other, cells);
      case "separate":
        return below(other, kind).some((part) => isAmong(part, cells));
      case "clear":
        return cells.some(({ first }) => areIdentical(first.m, 0n) && areIdentical(first.f, 1n));
      case "list":
      case "well-founded":
        return (
          cells.some((cell) => below(cell, kind, 1).includes(cell)) ||
          (kind === "list" && parts.some((part) => (kindsOf(part) & ~ATOM) === 0 && !this.memory.eq(part, NIL)))
        );
    }
  }
}

/**
 * Does some work in every case that it gives rise to. `exprs` are all that it may evaluate.
 * Each case starts again and repeats earlier answers, so the work must ask the same questions when given the same answers.
 */
export function inEveryCase(
  theory: Theory,
  claim: Pick<Claim, "variables" | "premises"> & Partial<Claim>,
  exprs: readonly Expr[],
  meter: Meter,
  work: (ground: Ground) => void,
): void {
  const usage = usageOf([...exprs, ...claim.premises.flatMap(expressionsOf)], theory.definitions);
  if (usage.parts.some(readsOrPrints)) reject("read and print are refused");
  // ≡ is claimed only in the language without bits. ≃ holds with them too, or a `when` about them could be had for nothing.
  const bits: Field[] = claim.isWeak ? [] : ["m", "f"];
  const choices = new Choices(meter);
  let cases = 0;
  do {
    meter.poll();
    if (++cases > MOST_CASES) reject("there are too many cases");
    const ground = new Ground(new PartialMemory(choices, Infinity, bits, true), theory, claim, meter);
    try {
      if (!ground.isImpossible()) work(ground);
    } catch (error) {
      // A case that the premises rule out needs no proof, even if that came to light only during the work.
      if (!(error instanceof Rejection) || !ground.isImpossible()) throw error;
    }
  } while (choices.advance());
}
