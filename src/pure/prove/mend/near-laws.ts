// The laws near to one that fails, by generate and test: ⊑ in place of ≡, and a test on some of the variables.
import { equal, type SExpr } from "../../../core/data/sexpr.js";
import type { Observation } from "./observations.js";

/** Something that a `when` can ask of one variable. */
export interface VariableTest {
  isMetBy(value: SExpr): boolean;
  /** Its text, given the text of the variable. */
  written(variable: string): string;
}

export interface Condition {
  /** The variable's position among those of the law. */
  readonly variable: number;
  readonly test: VariableTest;
}

export interface NearLaw {
  /** Whether ⊑ takes the place of ≡. */
  readonly isWeakened: boolean;
  readonly conditions: readonly Condition[];
  /** The observations that meet the conditions and give both sides a value. There is at least one. */
  readonly witnesses: readonly Observation[];
}

/** A law with more changes than this is no longer near. */
const MOST_CHANGES = 3;
/** Only this many variables get conditions, since the near laws grow as the cube of their number. */
const MOST_VARIABLES = 6;

const changesIn = ({ isWeakened, conditions }: NearLaw): number => conditions.length + Number(isWeakened);

/** A condition that leaves its variable one value, as `atom[x] ∧ proper-list[x]` does, makes an example and not a law. */
const leavesOneValue = ({ conditions, witnesses }: NearLaw): boolean =>
  conditions.some(({ variable }) => {
    const [first, ...others] = witnesses.map(({ values }) => values[variable] as SExpr);
    return others.every((value) => equal(value, first as SExpr));
  });

/**
 * The near laws that no observation refutes. The strongest, which speaks of the most observations, comes first.
 * Among equals the one with the fewest changes does, then one that keeps ≡, and then the one whose tests come earlier.
 */
export function nearLawsFor(
  observations: readonly Observation[],
  tests: readonly VariableTest[],
  isBothWays: boolean,
): NearLaw[] {
  const variables = Math.min(observations[0]?.values.length ?? 0, MOST_VARIABLES);
  const found: NearLaw[] = [];
  const extend = (isWeakened: boolean, conditions: readonly Condition[], met: readonly Observation[]): void => {
    const nearLaw = { isWeakened, conditions, witnesses: met.filter(({ result }) => result === "same value") };
    if (nearLaw.witnesses.length === 0 || leavesOneValue(nearLaw)) return;
    if (nearLaw.witnesses.length === met.length && changesIn(nearLaw) > 0) {
      found.push(nearLaw);
      return;
    }
    if (changesIn(nearLaw) === MOST_CHANGES) return;
    for (let variable = (conditions.at(-1)?.variable ?? -1) + 1; variable < variables; variable++) {
      for (const test of tests) {
        const fewer = met.filter(({ values }) => test.isMetBy(values[variable] as SExpr));
        if (fewer.length < met.length) extend(isWeakened, [...conditions, { variable, test }], fewer);
      }
    }
  };
  const oneWay = observations.filter(({ result }) => result !== "only right");
  if (isBothWays) extend(false, [], observations);
  extend(isBothWays, [], oneWay);
  return found.sort((a, b) => b.witnesses.length - a.witnesses.length || changesIn(a) - changesIn(b));
}
