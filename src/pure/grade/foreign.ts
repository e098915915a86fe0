// What an eval with a convention of its own sets out to implement, and so what it is judged on.
import { allOf } from "../../core/text/words.js";
import {
  type Construct,
  type Convention,
  ESSENTIAL_IN_WORDS,
  type Essential,
  type FileConvention,
  lacksOf,
  SPELLINGS,
} from "../conventions/convention.js";
import { atomsQuotedIn } from "../conventions/file-evaluator.js";
import type { Foreign } from "../conventions/foreign.js";
import { type Dialect, STRICT } from "../syntax/dialect.js";
import type { Interpreter } from "../translate/interpreter.js";
import type { Fault } from "./report.js";

/** A construct that the eval's text names and that no probe found is broken, and not absent. So it is tested. */
export function examined(foreign: Foreign): Foreign {
  const { convention, atoms } = foreign;
  const wanted: Construct[] = [...convention.lacks, "cond", "if"];
  if (convention.lacks.includes("atom")) wanted.push("pair");
  const broken = wanted.flatMap((construct) => {
    const word = SPELLINGS[construct].find((each) => atoms.has(each.toUpperCase()) && each !== "=");
    return word ? [[construct, word]] : [];
  });
  const spelling = { true: "'t", ...Object.fromEntries(broken), ...convention.spelling };
  return { ...foreign, isExamined: true, convention: { ...convention, spelling, lacks: lacksOf(spelling) } };
}

/** The dialect of the programs that it is given. Without `eq`, a test can only ask for NIL, as lenient programs do. */
export const dialectFor = ({ scope, gordon, lacks }: FileConvention): Dialect => ({
  ...STRICT,
  lenient: lacks.includes("eq"),
  funarg: scope === "lexical" && !gordon,
});

/** Completes the sentence "It passes, as …". */
export function implementedBy({ gordon, scope, lacks }: Convention & { readonly gordon?: boolean }): string {
  if (gordon) return "pure LISP in a convention of its own";
  const without = lacks.length > 0 ? `, without ${allOf(lacks.map((each) => ESSENTIAL_IN_WORDS[each]))}` : "";
  return `a Lisp of its own with ${scope} scope${without}`;
}

export const tooLittle = (lacks: readonly Essential[]): Fault => ({
  feature: "too little to judge",
  advice: `it has too little to be judged, since it lacks ${allOf(lacks.map((each) => ESSENTIAL_IN_WORDS[each]))}`,
});

/** What every test program needs, since its data is quoted and made of pairs. */
export const FOR_DATA: readonly Essential[] = ["quote", "car", "cdr", "cons"];

/** Whether an eval's text names functions and nothing to do with data, as an eval of the bare λ-calculus does. */
export function isForLambdaCalculus(interpreter: Interpreter): boolean {
  const atoms = atomsQuotedIn(interpreter);
  const names = (construct: Construct): boolean => SPELLINGS[construct].some((word) => atoms.has(word.toUpperCase()));
  return names("lambda") && !FOR_DATA.some(names);
}

/** The faults that show before any program is run. */
export function faultsOfConvention({ lacks, spelling, scope }: FileConvention): Fault[] {
  const hasSomeTest = spelling.eq !== undefined || spelling.null !== undefined;
  const needed = lacks.filter((each) => each !== "atom" && (each !== "eq" || !hasSomeTest));
  if (needed.length > 0) return [tooLittle(needed)];
  const advice =
    "a function should see the variables of the place where it is made, or of the place where it is called";
  return scope === "unknown"
    ? [{ feature: "scope", advice: `${advice}, and the describe command shows that it sees neither` }]
    : [];
}
