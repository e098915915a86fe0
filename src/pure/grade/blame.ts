// Gives each fault a place in the submission. A slip that a failing run meets (slips.ts) explains that failure. Any
// other failure is placed by Shapiro's algorithmic debugging: a call of eval that is wrong, although the calls of eval
// that it made were right, shows that the clause which it took is at fault.
//
// The oracle is the referee's run of int on the same expression and alist. By Theorem 5, that is the expression's value.
import { brief, show } from "../../core/data/print.js";
import { atomsOf, cons, equal, isAtom, list, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { limitsOf } from "../../core/request.js";
import { type Diagnostic, diagnostic, InputError, orRefusal, placeOf } from "../../core/text/diagnostic.js";
import { isWithin } from "../../core/text/source.js";
import { denotational } from "../engines/denotational.js";
import { runEngine } from "../engines/run.js";
import { subjectsIn } from "../jobs/subject.js";
import type { TestSetup } from "../random-testing/theorems.js";
import type { Dialect } from "../syntax/dialect.js";
import { type Clause, call, constant, named } from "../syntax/tree.js";
import { standardInterpreter } from "../translate/interpreter.js";
import { authorsEntry, type OwnInterpreter } from "../translate/own-interpreter.js";
import { readProgram } from "../translate/program.js";
import { isSubmitted, type Slip, slipsIn } from "../translate/slips.js";
import { usageOf } from "../translate/usage.js";
import type { Fault } from "./report.js";
import { type EvalCall, WATCHING_FUEL, type WatchedRun, watchRun } from "./watch.js";

/** A call of eval, with the value that it should give and the steps in which int gives it. */
interface JudgedCall {
  readonly call: EvalCall;
  readonly expression: SExpr;
  readonly environment: SExpr;
  readonly expected: SExpr;
  readonly steps: number;
}

/** It gives nothing if the call has no value, or if the call's environment cannot be read. */
type Oracle = (call: EvalCall) => JudgedCall | undefined;

/** The most calls that the oracle is asked about for one fault. An endless run has thousands. */
const MOST_QUESTIONS = 200;
/** The most characters of an S-expression that a report shows. */
const LONGEST_SHOWN = 200;
/** The most slips that are reported. */
const MOST_SLIPS = 5;

/** An environment as an alist of pairs, if it is a list of entries of the given shape. */
function asAlist(environment: SExpr, shape: string): SExpr | undefined {
  const { items, tail } = split(environment);
  const pairs = items.flatMap((entry) => {
    if (isAtom(entry) || !isAtom(entry.car)) return [];
    if (shape === "pairs") return [entry];
    return shape === "lists" && !isAtom(entry.cdr) && entry.cdr.cdr === NIL ? [cons(entry.car, entry.cdr.car)] : [];
  });
  return tail === NIL && pairs.length === items.length ? list(pairs) : undefined;
}

function oracleFor({ foreign }: OwnInterpreter, objectDialect: Dialect): Oracle {
  const int = standardInterpreter(objectDialect);
  let questions = 0;
  return (asked) => {
    const [expression, environment] = asked.args;
    if (expression === undefined || environment === undefined || ++questions > MOST_QUESTIONS) return undefined;
    // int knows only Gordon's language.
    if (foreign && !foreign.convention.gordon) return undefined;
    const alist = asAlist(environment, foreign?.convention.environment ?? "pairs");
    if (alist === undefined) return undefined;
    const form = call(named(int.entry), [constant(expression), constant(alist)]);
    const term = { form, alist: int.alist, dialect: int.dialect };
    const { outcome, steps } = runEngine(denotational, term, limitsOf({ fuel: WATCHING_FUEL }));
    // A submission may represent a closure in its own way.
    if (outcome.kind !== "value" || [...atomsOf(outcome.value)].includes("FUNARG")) return undefined;
    return { call: asked, expression, environment, expected: outcome.value, steps };
  };
}

const isWrong = ({ call: { value }, expected }: JudgedCall): boolean => value === undefined || !equal(value, expected);

/** Goes down from a wrong call to the first wrong call that it made, for as long as there is one. */
function deepestWrong(wrong: JudgedCall, oracle: Oracle, above: readonly JudgedCall[] = []): JudgedCall {
  const path = [...above, wrong];
  for (const made of wrong.call.calls) {
    const inner = oracle(made);
    if (!inner || !isWrong(inner)) continue;
    // In a loop every call is wrong. The one to blame goes back to an earlier expression, with no less work left.
    const goesBack = path.some(({ expression, steps }) => equal(expression, inner.expression) && steps <= inner.steps);
    return goesBack ? wrong : deepestWrong(inner, oracle, path);
  }
  return wrong;
}

/**
 * The clause to blame for a wrong call, which is the last that it took. But a clause for LABEL hands over to the clause
 * for LAMBDA with no call of eval between. The program was shrunk and still has its label, so the first is blamed.
 */
function clauseOf({ clauses }: EvalCall): Clause | undefined {
  return clauses.find(({ test }) => usageOf(test).constants.includes("LABEL")) ?? clauses.at(-1);
}

/** The fault, with a place. It also gets the wrong call, if the oracle agrees with the referee on the whole program. */
function placed(fault: Fault, run: WatchedRun, own: OwnInterpreter, oracle: Oracle): Fault {
  const outermost = run.whole.calls.at(-1);
  const top = outermost && oracle(outermost);
  const wrong = top && show(top.expected) === fault.expected && isWrong(top) ? deepestWrong(top, oracle) : undefined;
  const blamed = wrong?.call ?? outermost ?? run.whole;
  const stoppedHere = blamed.value === undefined && blamed.calls.every(({ value }) => value !== undefined);
  const definitions = own.alist.filter(({ span }) => isSubmitted(span));
  const definition = definitions.find(({ name }) => name === authorsEntry(own).entry) ?? definitions[0];
  // A call that evaluated no argument went wrong in eval itself, before eval handed over to apply.
  const skipsArguments = fault.feature === "arguments" && blamed.calls.length === 0;
  const isInEval = ({ result }: Clause): boolean => definition !== undefined && isWithin(result.span, definition.span);
  const clause = skipsArguments ? blamed.clauses.findLast(isInEval) : clauseOf(blamed);
  const span = (stoppedHere || !wrong ? run.stoppedAt : undefined) ?? clause?.result.span ?? definition?.span;
  const place = span && placeOf(span);
  const call = wrong && {
    expression: brief(wrong.expression, LONGEST_SHOWN),
    environment: brief(wrong.environment, LONGEST_SHOWN),
    expected: brief(wrong.expected, LONGEST_SHOWN),
    got: blamed.value === undefined ? run.outcome.kind : brief(blamed.value, LONGEST_SHOWN),
  };
  // Watching has less fuel than grading, so a watched run that was stopped may only have been slow.
  const isCutShort = run.outcome.kind === "unfinished" && fault.got !== "unfinished";
  return { ...fault, ...(place && { place }), ...(call && !isCutShort && { call }) };
}

/** A submission, with the dialect that it implements. */
interface Submission {
  readonly own: OwnInterpreter;
  readonly context: TestSetup["context"];
  readonly objectDialect: Dialect;
}

function watchedOn(text: string, { own, context }: Submission, slips: readonly Slip[]): WatchedRun | undefined {
  const term = orRefusal(() => {
    const { bindings, queries } = readProgram([{ name: "program", text }], { dialect: context.dialect });
    return queries[0] && subjectsIn({ ...context, bindings })(queries[0]).termAt(1);
  });
  return term && !(term instanceof InputError) ? watchRun(term, authorsEntry(own).entry, slips) : undefined;
}

/** A slip as a fault. It shows the program of a failure that it causes, if one is known. */
function faultOfSlip({ feature, form, message }: Slip, failure: Fault | undefined): Fault {
  const place = placeOf(form.span);
  return { ...failure, feature, advice: message, ...(place && { place }) };
}

/** The faults with their places, after the slips. A submission that has no fault is only warned of its slips. */
export function blamed(faults: readonly Fault[], submission: Submission): { faults: Fault[]; warnings: Diagnostic[] } {
  const { own, objectDialect } = submission;
  const slips = slipsIn(own);
  if (faults.length === 0) {
    const warnings = slips.slice(0, MOST_SLIPS).map(({ form, message }) => diagnostic("warning", form.span, message));
    return { faults: [], warnings };
  }
  const failureBySlip = new Map<Slip, Fault>();
  const others: Fault[] = [];
  for (const fault of faults) {
    const run = fault.program === undefined ? undefined : watchedOn(fault.program, submission, slips);
    const cause = run && [...run.slipsMet].at(-1);
    if (!cause) others.push(run ? placed(fault, run, own, oracleFor(own, objectDialect)) : fault);
    else if (!failureBySlip.has(cause)) failureBySlip.set(cause, fault);
  }
  const ordered = [...new Set([...failureBySlip.keys(), ...slips])].slice(0, MOST_SLIPS);
  return { faults: [...ordered.map((slip) => faultOfSlip(slip, failureBySlip.get(slip))), ...others], warnings: [] };
}
