// Mends a law that fails. Testing picks the likeliest near law, whose text is then put in the law's place. The program
// is read again, and the new law goes through the pipeline like any other. So what is offered is what was proved.
import type { Mender } from "../../core/language.js";
import { lazy } from "../../core/lazy.js";
import { limitMet } from "../../core/limits.js";
import type { Answer } from "../../core/proof/answer.js";
import { Rejection } from "../../core/proof/rejection.js";
import type { Request, RunLimits } from "../../core/request.js";
import { InputError, orRefusal } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import type { Source, Span } from "../../core/text/source.js";
import { statementOf } from "../prove/kernel/statement.js";
import { type NearLaw, nearLawsFor, type VariableTest } from "../prove/mend/near-laws.js";
import { FUEL, Observer, partsIfSmall } from "../prove/mend/observations.js";
import { Wording } from "../prove/mend/wording.js";
import { counterexampleIn } from "../prove/steps.js";
import { loadPure, readPure } from "./load.js";

/** The law has its answer already, so its user is not kept waiting for longer than this, whatever the timeout. */
const MOST_SECONDS = 8;
/** A law that fails only at large values is seldom mended by a test of their kind, so it gets less time still. */
const MOST_SECONDS_IF_RARELY_FALSE = 0.5;
/** The share of the time that the first observations may take. */
const SHARE_FOR_OBSERVING = 0.2;
/** The share of the remaining time that one near law gets. The rest is for its replay, and for the next near law. */
const SHARE_FOR_PROOF = 0.7;
/** How many near laws may go through the pipeline, and how many of those may stay open, which is the slow case. */
const MOST_TRIED = 5;
const MOST_OPEN = 2;
/** How many of the program's own tests may become conditions. */
const MOST_OWN_TESTS = 10;

/** The request with some text in place of a span. */
function pasted(request: Request, { source, start, end }: Span, text: string): Request {
  const edited = (each: Source): Source =>
    each.name === source.name && tidy(each).text === source.text
      ? { ...each, text: source.text.slice(0, start) + text + source.text.slice(end) }
      : each;
  return { ...request, files: request.files.map(edited), expressions: request.expressions.map(edited) };
}

/** The answer to the law at an index, unless no witness meets its `when` and gives its sides a value. */
function answerTo(request: Request, index: number, { witnesses }: NearLaw, limits: RunLimits): Answer | undefined {
  const deadline = performance.now() + 1000 * limits.seconds;
  const { program, context } = readPure(request);
  const law = program.laws[index];
  if (!law) return undefined;
  const observer = new Observer(statementOf(law, context.bindings, context.dialect), context, deadline);
  if (!witnesses.some(({ values }) => observer.at(values, FUEL.small)?.result === "same value")) return undefined;
  const subject = loadPure(request).laws?.[index];
  return subject?.settle({ ...limits, seconds: Math.max(0, deadline - performance.now()) / 1000 });
}

export function menderOf(request: Request): Mender {
  const read = lazy(() => readPure(request));
  const mend: Mender = (index, failure, limits) => {
    const start = performance.now();
    const { program, context } = read();
    const law = program.laws[index];
    if (!law) return undefined;
    const statement = statementOf(law, context.bindings, context.dialect);
    const valuesIn = ({ evidence }: Answer) => counterexampleIn(evidence, statement.variables.length, context.dialect);
    const parts = partsIfSmall(valuesIn(failure) ?? []);
    const seconds = Math.min(limits.seconds, parts ? MOST_SECONDS : MOST_SECONDS_IF_RARELY_FALSE);
    const secondsLeft = (): number => seconds - (performance.now() - start) / 1000;
    const wording = new Wording(law, statement.variables, context);
    const observer = new Observer(statement, context, start + 1000 * seconds);
    const known = new Observer(statement, context, start + 1000 * SHARE_FOR_OBSERVING * seconds).small(parts ?? []);
    const learnFrom = (answer: Answer): void => {
      const values = valuesIn(answer);
      const observation = values && observer.at(values, FUEL.large);
      if (observation) known.push(observation);
    };
    if (!known.some(({ result }) => result === "same value") || statement.variables.length === 0) return undefined;
    learnFrom(failure);

    const ownTests = context.bindings.flatMap(({ name, value }): VariableTest[] => {
      const isMetBy = value.kind === "lambda" && value.params.length === 1 && observer.predicate(name);
      return isMetBy ? [{ isMetBy, written: (variable) => wording.call(name, variable) }] : [];
    });
    const tests = [...ownTests.slice(0, MOST_OWN_TESTS), ...wording.shapeTests()];
    const tried = new Set<string>();
    let open = 0;
    while (tried.size < MOST_TRIED && open < MOST_OPEN && secondsLeft() > 0) {
      const best = nearLawsFor(known, tests, statement.isBothWays).find((each) => !tried.has(wording.textOf(each)));
      if (!best) return undefined;
      const text = wording.textOf(best);
      tried.add(text);
      const share = { ...limits, seconds: SHARE_FOR_PROOF * secondsLeft() };
      const answer = orRefusal(() => answerTo(pasted(request, law.span, text), index, best, share));
      if (answer === undefined || answer instanceof InputError) continue;
      if (answer.answer === "holds") return text;
      if (answer.answer === "fails") learnFrom(answer);
      else open++;
    }
    return undefined;
  };
  return (index, failure, limits) => {
    try {
      return mend(index, failure, limits);
    } catch (error) {
      // The law keeps its answer if a limit is met, or its counterexample cannot be read back. `limitMet` rethrows a bug.
      if (!(error instanceof Rejection)) limitMet(error);
      return undefined;
    }
  };
}
