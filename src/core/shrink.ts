// Greedy shrinking of a counterexample, as in QuickCheck: move to the first simpler candidate that still fails, and
// repeat. The result is a local minimum, which need not be the smallest counterexample of all.

export interface Shrinking<Candidate, Counterexample> {
  /** The candidates that are one step simpler than a counterexample, in the order in which to try them. */
  simpler(counterexample: Counterexample): Iterable<Candidate>;
  /** The counterexample that a candidate gives, or `undefined` if the candidate does not fail. */
  test(candidate: Candidate): Counterexample | undefined;
  /** Asked before each test. Once it is false, the simplest counterexample so far is the result. */
  hasBudget(): boolean;
}

/** Simplifies a counterexample until no simpler candidate fails, or the budget is spent. */
export function shrinkGreedily<Candidate, Counterexample>(
  first: Counterexample,
  shrinking: Shrinking<Candidate, Counterexample>,
): Counterexample {
  function stepFrom(counterexample: Counterexample): Counterexample | undefined {
    for (const candidate of shrinking.simpler(counterexample)) {
      if (!shrinking.hasBudget()) return undefined;
      const found = shrinking.test(candidate);
      if (found !== undefined) return found;
    }
    return undefined;
  }
  let simplest = first;
  for (let next = stepFrom(first); next !== undefined; next = stepFrom(next)) simplest = next;
  return simplest;
}
