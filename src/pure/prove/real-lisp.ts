// Says where Scheme or Common Lisp would not run a law as pure LISP does. The evidence is differential testing: the law's
// parts are run on a few small values, by the referee and by the shadow evaluator of audit/. Nothing here is trusted.
import { NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { textOf } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import { type Difference, Differences, RealError } from "../audit/differences.js";
import { evaluate } from "../audit/evaluate.js";
import { printsAs } from "../audit/values.js";
import { denotational } from "../engines/denotational.js";
import { runEngine } from "../engines/run.js";
import { call, type Form, lambda, type RealLisp } from "../syntax/tree.js";
import { readProgram, type Term } from "../translate/program.js";
import type { Statement } from "./kernel/statement.js";
import { atPlace } from "./wording.js";

/** The values that are tried. They are read from text, since the shadow evaluator goes by how a constant is spelt. */
const SAMPLES = "'() '(a) 'a '(a b) '((a) b) '(()) 1 '((a . b))";
/** Enough for every choice of the samples for three variables. */
const MOST_TUPLES = 512;
/** A run on such small values that needs more than this is not likely to end. */
const LIMITS = { fuel: 2000, seconds: 1, megabytes: 256 };

/** Tuples of samples: those of the first sample, then those that need the second, and so on. */
function* tuplesOf(samples: readonly Form[], length: number): Generator<Form[]> {
  for (let base = 1; base <= samples.length; base++) {
    for (let n = 0; n < base ** length; n++) {
      const digits = Array.from({ length }, (_, i) => Math.floor(n / base ** i) % base);
      if (base === 1 || digits.includes(base - 1)) yield digits.map((digit) => samples[digit] as Form);
    }
  }
}

/** Where the real language goes another way, if it then ends otherwise than with `ours`, which is undefined for ⊥. */
function differenceIn(term: Term, ours: SExpr | undefined, lisp: RealLisp): Difference | undefined {
  const real = new Differences(lisp);
  try {
    const theirs = evaluate(term, real);
    return ours !== undefined && printsAs(theirs, ours) ? undefined : real.first;
  } catch (error) {
    if (ours === undefined) return undefined;
    return error instanceof RealError ? error.difference : real.first;
  }
}

/** A remark on the first difference that is found, if any is. */
export function realLispRemarks(law: Statement, program: Omit<Term, "form">, lisp: RealLisp): Reasoning[] {
  const read = readProgram([{ name: "<values>", text: SAMPLES }], { from: "s", dialect: program.dialect });
  const samples = read.queries.map(({ form }) => form);
  let tried = 0;
  for (const tuple of tuplesOf(samples, law.variables.length)) {
    tried++;
    if (tried > MOST_TUPLES) break;
    for (const part of [law.when, law.left, law.right]) {
      const term = { ...program, form: call(lambda(law.variables, part), tuple, part.span) };
      const { outcome } = runEngine(denotational, term, LIMITS);
      if (outcome.kind === "unfinished") break;
      const ours = outcome.kind === "value" ? outcome.value : undefined;
      const difference = differenceIn(term, ours, lisp);
      if (difference) {
        const settings = law.variables.map((name, i) => `${name.toLowerCase()} = ${textOf((tuple[i] as Form).span)}`);
        const example = settings.length > 0 ? `, as with ${allOf(settings)}` : "";
        const where = `In ${lisp} ${difference.what}, which matters${atPlace(difference.span)}${example}.`;
        return [{ text: `The answer in ${lisp} may differ. ${where}` }];
      }
      if (part === law.when && (ours ?? NIL) === NIL) break;
    }
  }
  return [];
}
