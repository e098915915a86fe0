// Theorem 5 says that eval computes the semantics, under hypotheses. This file finds those that a form fails.
import type { Caveat } from "../../core/agreement.js";
import { atomsOf } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { namesIn, type Usage, usedBothWays } from "./usage.js";

export function caveatsOf(usages: readonly Usage[], dialect: Dialect): Caveat[] {
  const caveats: Caveat[] = [];
  const called = namesIn(usages, "called");
  for (const name of ["QUOTE", "COND", ...(dialect.funarg ? ["FUNCTION"] : [])].filter((word) => called.has(word))) {
    caveats.push({
      allows: "anything",
      why: `The name ${spell(name)} is captured: a call of it is coded (${name} …), which eval takes for its own ${name} form. Theorem 5 needs that no function has this name, so rename it.`,
    });
  }
  const both = usedBothWays(usages);
  if (dialect.funarg) caveats.push(...funargCaveats(usages));
  else if (both !== undefined) {
    caveats.push({
      allows: "more-defined",
      why: `The program is not nice: ${spell(both)} is used both as a variable and as a function name. The semantics keeps functions and S-expressions apart, but on eval's alist a function is just a list, so eval can go on where the semantics is undefined. Theorem 5 covers only nice programs.`,
    });
  }
  if (namesIn(usages, "fixedPoints").size > 0) {
    caveats.push({
      allows: "steps",
      why: "A μ is coded as a LABEL, which takes one step less for each recursive call.",
    });
  }
  return caveats;
}

/** Niceness would forbid every functional argument, so the funarg dialect has hypotheses of its own. */
function funargCaveats(usages: readonly Usage[]): Caveat[] {
  const caveats: Caveat[] = [];
  const defined = namesIn(usages, "defined");
  const hidden = [...namesIn(usages, "freeVariables")].find((name) => defined.has(name));
  if (hidden !== undefined) {
    caveats.push({
      allows: "anything",
      why: `The variable ${spell(hidden)} may find a function that is bound out of its sight. The semantics then makes a closure, but the variable is coded without FUNCTION, so eval gives the bare function. Write function[${spell(hidden)}].`,
    });
  }
  const mentions = (value: Usage["constants"][number]): boolean => [...atomsOf(value)].includes("FUNARG");
  if (usages.some(({ constants }) => constants.some(mentions))) {
    caveats.push({
      allows: "anything",
      why: "A constant holds the atom FUNARG, and eval takes any list that starts with it for a closure.",
    });
  }
  const why =
    "The semantics keeps functions and S-expressions apart. To eval a function is a list, which car can open, and any list may be applied; so eval can go on here.";
  return [...caveats, { allows: "confusion", why }];
}
