// One case of a proof: a partial memory, and what the premises say of it as it was at the start.

import type { Meter } from "../../../core/limits.js";
import { NIL } from "../../data/memory.js";
import { Choices } from "../../equivalence/choices.js";
import {
  ATOM,
  areIdentical,
  type Field,
  kindsOf,
  known,
  Location,
  PartialMemory,
  type Symbolic,
} from "../../equivalence/partial-memory.js";
import { type Environment, SymbolicRun } from "../../equivalence/symbolic.js";
import type { Expr } from "../../syntax/tree.js";
import { usageOf } from "../../translate/usage.js";
import { type Claim, type Theory, Unproved, unproved } from "./theory.js";

const MOST_CASES = 3000;

/** The values that are known to lie at the end of paths from a value, at the start. With `steps` 1, the value itself is left out. */
export function below(root: Symbolic, fields: readonly Field[], steps: 0 | 1 = 0): Symbolic[] {
  const partsOf = (value: Symbolic): Symbolic[] =>
    value instanceof Location ? fields.map((field) => known(value.first[field])) : [];
  const found = new Set(steps === 0 ? [known(root)] : partsOf(known(root)));
  for (const value of found) for (const part of partsOf(value)) found.add(part);
  return [...found];
}

export const FIELDS_OF = { list: ["cdr"], "well-founded": ["car", "cdr"], avoids: ["car", "cdr"] } as const;

export class Ground {
  readonly environment: Environment;
  private readonly facts: { kind: keyof typeof FIELDS_OF; of: Symbolic; cell?: Symbolic }[] = [];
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
      const [of, cell] = [premise.of, ...(premise.kind === "avoids" ? [premise.cell] : [])].map(
        (e) => run.evaluate(e, this.environment) ?? this.fail(),
      );
      if (this.isFalse) break;
      if (premise.kind === "test") this.isFalse = memory.eq(of ?? NIL, NIL);
      else this.facts.push({ kind: premise.kind, of: of ?? NIL, ...(cell !== undefined && { cell }) });
    }
  }

  private fail(): Symbolic {
    this.isFalse = true;
    return NIL;
  }

  /** Whether the premises said this of a value, or of one that it lies below. */
  says(kind: keyof typeof FIELDS_OF, value: Symbolic, cell?: Symbolic): boolean {
    return this.facts.some(
      (fact) =>
        fact.kind === kind &&
        (cell === undefined || areIdentical(fact.cell ?? NIL, cell)) &&
        below(fact.of, FIELDS_OF[kind]).some((part) => areIdentical(part, value)),
    );
  }

  /** Whether what has been learnt of the memory contradicts the premises. */
  isImpossible(): boolean {
    const isCell = (value: Symbolic | undefined): value is Location =>
      value !== undefined && known(value) instanceof Location;
    return (
      this.isFalse ||
      this.facts.some(({ kind, of, cell }) => {
        const parts = below(of, FIELDS_OF[kind]);
        if (kind === "avoids") return isCell(cell) && parts.includes(known(cell));
        const loops = parts.some((part) => below(part, FIELDS_OF[kind], 1).includes(part));
        return (
          loops ||
          (kind === "list" && parts.some((part) => (kindsOf(part) & ~ATOM) === 0 && !this.memory.eq(part, NIL)))
        );
      })
    );
  }
}

/** Does some work in every case that it gives rise to. `exprs` are all that it may evaluate. */
export function inEveryCase(
  theory: Theory,
  claim: Pick<Claim, "variables" | "premises">,
  exprs: readonly Expr[],
  meter: Meter,
  work: (ground: Ground) => void,
): void {
  const { parts } = usageOf([...exprs, ...claim.premises.map(({ of }) => of)], theory.definitions);
  const uses = (...names: string[]): boolean => parts.some((e) => e.kind === "operation" && names.includes(e.name));
  if (uses("READ", "PRINT")) unproved("read and print are refused");
  const bits: Field[] = uses("M", "SETM", "F", "SETF") ? ["m", "f"] : [];
  const choices = new Choices(meter);
  let cases = 0;
  do {
    if (++cases > MOST_CASES) unproved("there are too many cases");
    const ground = new Ground(new PartialMemory(choices, Infinity, bits, true), theory, claim, meter);
    try {
      if (!ground.isImpossible()) work(ground);
    } catch (error) {
      if (!(error instanceof Unproved) || !ground.isImpossible()) throw error;
    }
  } while (choices.advance());
}
