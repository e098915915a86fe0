// Checks a derivation (a program transformation, step by step) from its first program to its last. steps.ts has the
// rules.
import { type Limit, limitMet, type Meter } from "../../../core/limits.js";
import type { Definition, Derivation, Equation } from "../../syntax/tree.js";
import { type DerivationState, firstState, functionOf, stateAfter } from "../../translate/stages.js";
import type { Claim } from "./claims.js";
import { type Proposer, StepChecker, StepRejection } from "./steps.js";

/**
 * How a derivation ended. `states` holds the first state, and the state after each step that passed. A derivation is
 * incomplete if an expression procedure is left at its end.
 */
export type DerivationOutcome = { readonly states: readonly DerivationState[] } & (
  | { readonly end: "passed"; readonly usedLemmas: readonly number[] }
  | { readonly end: "rejected"; readonly rejection: StepRejection }
  | { readonly end: "limit"; readonly limit: Limit }
  | { readonly end: "incomplete"; readonly procedure: Equation }
);

/** Checks each step in turn. `lemmas` must have been proved of the program `written`. `propose` need not be trusted. */
export function followDerivation(
  derivation: Derivation,
  written: readonly Definition[],
  lemmas: readonly Claim[],
  propose: Proposer,
  meter: Meter,
): DerivationOutcome {
  let state = firstState(derivation, written);
  const states = [state];
  const usedLemmas: number[] = [];
  for (const step of derivation.steps) {
    const next = stateAfter(state, step);
    try {
      meter.poll();
      const checker = new StepChecker(derivation.name, written, state, next, lemmas, propose, meter);
      checker[step.rule](step);
      usedLemmas.push(...checker.used);
    } catch (error) {
      if (error instanceof StepRejection) return { states, end: "rejected", rejection: error };
      return { states, end: "limit", limit: limitMet(error) };
    }
    state = next;
    states.push(state);
  }
  const procedure = [...state.values()].find((equation) => !functionOf(equation));
  return procedure ? { states, end: "incomplete", procedure } : { states, end: "passed", usedLemmas };
}
