// Which options each function of the library takes, so that one which is meant for another brings a warning.
import { type Diagnostic, diagnostic } from "../core/text/diagnostic.js";
import { didYouMean } from "../core/text/misspelling.js";
import { NOWHERE } from "../core/text/source.js";
import { allOf } from "../core/text/words.js";

const EVERYWHERE = ["signal", "onDiagnostic"];
const LIMITS = ["fuel", "timeout", "memory", "stack", "size"];
const INTERPRETING = [...LIMITS, "dialect", "interpreter", "entry", "convention", "borrow"];
const READING = [...INTERPRETING, "language", "from", "library"];
const PROGRAM = [...READING, "under"];

const OPTIONS = {
  translate: [...PROGRAM, "to", "level"],
  specialise: [...PROGRAM, "level"],
  run: [...PROGRAM, "engine", "level", "clock", "approximant", "sharing", "collapse"],
  check: [...PROGRAM, "levels", "corpus", "collapse"],
  tower: [...PROGRAM, "engine", "levels", "corpus", "collapse"],
  trace: [...PROGRAM, "engine", "level", "clock", "depth", "length", "full"],
  calls: [...PROGRAM, "level", "only", "depth", "length"],
  profile: [...PROGRAM, "level"],
  search: [...INTERPRETING, "theorem", "seed", "count", "dropHypotheses", "corpus", "collapse"],
  grade: [...LIMITS, "dialect", "entry", "convention", "borrow", "given", "repairs", "seed", "count"],
  gradeCommand: ["timeout", "convention", "seed", "count", "path"],
  describe: [...LIMITS, "dialect", "entry", "borrow"],
  describeCommand: ["timeout"],
  runCommand: [...PROGRAM, "level"],
  checkCommand: [...PROGRAM, "levels"],
  prove: [...READING, "replay"],
  equiv: [...LIMITS, "relation", "cells", "assume", "defs"],
  listRecords: ["verdict", "program", "text"],
  verifyRecords: LIMITS,
  site: ["corpus", "lessons"],
};

export type FunctionName = keyof typeof OPTIONS;

/** A warning for each option that is set, and that the function does not take. */
export function strayOptions(fn: FunctionName, options: object): Diagnostic[] {
  const taken = [...EVERYWHERE, ...OPTIONS[fn]];
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || taken.includes(name)) return [];
    const owners = Object.entries(OPTIONS).flatMap(([other, names]) => (names.includes(name) ? other : []));
    const belongs = owners.length > 0 ? [`it is an option of ${allOf(owners)}`] : [];
    return diagnostic(
      "warning",
      NOWHERE,
      `${fn} has no option ${name}`,
      ...belongs,
      ...didYouMean(name, taken, String),
    );
  });
}
