// An answer of equiv in words, for the terminal and the page.

import type { Reasoning } from "../../core/laws.js";
import type { Advice } from "../../core/text/hints.js";
import { counted } from "../../core/text/words.js";
import { raising } from "../../core/unfinished.js";
import type { Memory, Side } from "../equivalence/counterexample.js";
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

/** A summary that starts with the answer, and then the details. */
export function answerLines(result: Equivalence): [string, ...Advice[]] {
  if (result.answer === "holds") return ["holds"];
  if (result.answer === "unknown") {
    const { bound, unfinished, limit } = result;
    return [
      bound < 0 ? "unknown" : `unknown: no counterexample has ${counted(bound, "cell")} or fewer`,
      ...(unfinished > 0 ? [`that leaves out ${counted(unfinished, "case")} in which a run went on too long`] : []),
      limit === "cells" ? "a search that finds nothing is no proof" : `the ${limit} limit was reached`,
      raising(limit),
    ];
  }
  const { counterexample } = result;
  const memory = bindingsText(counterexample);
  return [
    memory ? `fails when ${memory}` : "fails",
    `left  ${sideText(counterexample.left, counterexample)}`,
    `right ${sideText(counterexample.right, counterexample)}`,
    counterexample.difference,
  ];
}

/** The same words, as the outline of an answer to `prove`. */
export const answerOutline = (result: Equivalence): Reasoning[] =>
  answerLines(result).flatMap((line) => (typeof line === "string" ? [{ text: line.trim() }] : []));
