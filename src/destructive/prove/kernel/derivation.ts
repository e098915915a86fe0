// Follows a derivation from its first program to its last, and has each step checked.
import { type Limit, limitMet, type Meter } from "../../../core/limits.js";
import type { Definition, Derivation, Equation } from "../../syntax/tree.js";
import { firstState, functionOf, type State, stateAfter } from "../../translate/stages.js";
import { type Proposer, Refused, StepChecker } from "./steps.js";
import type { Claim } from "./theory.js";

/** `states` are the first, and the one after each step that passed. */
export type Followed = { readonly states: readonly State[] } & (
  | { readonly end: "passed"; readonly usedLemmas: readonly number[] }
  | { readonly end: "refused"; readonly refusal: Refused }
  | { readonly end: "limit"; readonly limit: Limit }
  | { readonly end: "incomplete"; readonly procedure: Equation }
);

/** `lemmas` must have been proved of the program that is `written`. `propose` need not be trusted. */
export function followDerivation(
  derivation: Derivation,
  written: readonly Definition[],
  lemmas: readonly Claim[],
  propose: Proposer,
  meter: Meter,
): Followed {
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
      if (error instanceof Refused) return { states, end: "refused", refusal: error };
      return { states, end: "limit", limit: limitMet(error) };
    }
    state = next;
    states.push(state);
  }
  const procedure = [...state.values()].find((equation) => !functionOf(equation));
  return procedure ? { states, end: "incomplete", procedure } : { states, end: "passed", usedLemmas };
}
