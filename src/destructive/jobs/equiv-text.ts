// An answer of equiv in words, for the terminal and the page.

import type { Reasoning } from "../../core/proof/answer.js";
import type { Advice } from "../../core/text/hints.js";
import { counted } from "../../core/text/words.js";
import { raising } from "../../core/unfinished.js";
import type { Counterexample, Memory, Side } from "../equivalence/counterexample.js";
import type { Equivalence } from "./equiv.js";

export const bindingsText = ({ bindings }: Memory): string =>
  Object.entries(bindings)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

function sideText(side: Side, before: Memory): string {
  if (side.outcome === "undefined") return `is undefined: ${side.reason}`;
  const after = bindingsText(side);
  return `gives ${side.value}${after === bindingsText(before) ? "" : `, and leaves ${after}`}`;
}

const upTo = (bound: number): string => `${counted(bound, "cell")} or fewer`;

/** A summary that starts with the answer, and then the details. */
export function answerLines(result: Equivalence): [string, ...Advice[]] {
  if (result.answer === "holds") return ["holds"];
  if (result.answer === "unknown") {
    const { bound, unfinished, limit } = result;
    return [
      bound < 0 ? "unknown" : `unknown: no counterexample has ${upTo(bound)}`,
      ...(unfinished > 0 ? [`that leaves out ${counted(unfinished, "case")} in which a run went on too long`] : []),
      limit === "cells" ? "a search that finds nothing is no proof" : `the ${limit} limit was reached`,
      raising(limit),
    ];
  }
  return differenceLines("fails", result.counterexample);
}

function differenceLines(verdict: string, counterexample: Counterexample): [string, ...string[]] {
  const memory = bindingsText(counterexample);
  return [
    memory ? `${verdict} when ${memory}` : verdict,
    `left  ${sideText(counterexample.left, counterexample)}`,
    `right ${sideText(counterexample.right, counterexample)}`,
    counterexample.difference,
  ];
}

/** A counterexample, as the outline of an answer to `prove`. */
export const differenceOutline = (verdict: string, counterexample: Counterexample): Reasoning[] =>
  differenceLines(verdict, counterexample).map((line) => ({ text: line.trim() }));

const NO_PROOF = "No proof was found; a more general law, stated before it, may serve as a lemma.";

/** The outline for a law that has no proof by induction. If it is not `isClaimed`, it is a denial. */
export function lawOutline(result: Equivalence, isClaimed: boolean): Reasoning[] {
  switch (result.answer) {
    case "fails":
      return differenceOutline("The sides differ", result.counterexample);
    case "holds": {
      const decided = `By the decision procedure, in ${counted(result.cases, "case")}.`;
      return [{ text: result.vacuous ? "Its when is true in no memory, so anything holds." : decided }];
    }
    case "unknown": {
      const searched = result.bound < 0 ? "was found" : `has ${upTo(result.bound)}`;
      return [{ text: `${isClaimed ? NO_PROOF : "It is not borne out."} No counterexample ${searched}.` }];
    }
  }
}
