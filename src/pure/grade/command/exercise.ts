// An exercise is a program that a command must get right, written in the command's Lisp. A program is made into one
// only if it has a value, and if no correct Lisp of that convention could give another.
import { atomsOf, equal, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { limitsOf } from "../../../core/request.js";
import { InputError, orRefusal } from "../../../core/text/diagnostic.js";
import type { Construct, Convention, Reply, SentProgram } from "../../conventions/convention.js";
import type { CommandReply } from "../../conventions/evaluator.js";
import { encodeForCommand } from "../../conventions/for-command.js";
import { hasDottedPair, reachedPart } from "../../conventions/prepare.js";
import { inLowerCase, programText } from "../../conventions/templates.js";
import { NO_TRUE_TEST } from "../../conventions/writer.js";
import { denotational } from "../../engines/denotational.js";
import { runEngine } from "../../engines/run.js";
import * as tree from "../../syntax/tree.js";
import type { Term } from "../../translate/program.js";
import { rewritten } from "../../translate/rewrite.js";
import { namesIn, usageOf } from "../../translate/usage.js";
import type { Fault } from "../report.js";

export interface Exercise {
  readonly term: Term;
  /** The variant of the command's convention in which it is written. */
  readonly convention: Convention;
  readonly program: SentProgram;
  readonly expected: SExpr;
  /** How many steps the referee took. */
  readonly steps: number;
}

/** They are enough for int to run a small program. */
const REFEREE_LIMITS = { fuel: 2000, size: 2000 };

const Y = tree.variable("Y");
const PAIR = tree.applied("CONS", tree.variable("X"), Y);
/** A `cons` that has no value where it would make a dotted pair. */
const CONS_OF_LISTS = tree.lambda(
  ["X", "Y"],
  tree.conditional([
    {
      test: tree.applied("ATOM", Y),
      result: tree.conditional([{ test: tree.applied("EQ", Y, tree.constant(NIL)), result: PAIR }]),
    },
    { test: tree.constant("T"), result: PAIR },
  ]),
);

/** A Lisp that compiles may turn away an unbound name or a primitive's missing argument, even where no run reaches it. */
function isWellFormed({ form, alist }: Term): boolean {
  const defined = alist.map(({ name }) => name);
  const usages = [form, ...alist].map(usageOf);
  const parameters = namesIn(usages, "parameters");
  const free = [...namesIn(usages, "freeVariables"), ...namesIn(usages, "freeFunctions")];
  const hasWrongCount = (node: tree.Form | tree.Fn): boolean =>
    node.kind === "call" && node.fn.kind === "primitive" && node.args.length !== tree.ARITY[node.fn.name];
  return (
    free.every((name) => defined.includes(name) || parameters.has(name)) &&
    ![form, ...alist.map(({ value }) => value)].flatMap(tree.nodesOf).some(hasWrongCount)
  );
}

/**
 * The program, changed to have no value if some λ is given a surplus argument, which most Lisps refuse. Each call passes
 * a mark after its arguments, and each λ demands that mark after its parameters. A function value needs this, since only
 * a run shows how it is called.
 */
function withExactCalls({ form, alist, dialect }: Term): Term {
  const mark = tree.constant("END OF ARGUMENTS");
  const last = "LAST PARAMETER";
  const inForm = (e: tree.Form): tree.Form =>
    e.kind === "call" ? tree.call(inFn(e.fn), [...e.args.map(inForm), mark]) : tree.mapForm(e, inForm, inFn);
  function inFn(fn: tree.Fn): tree.Fn {
    if (fn.kind !== "lambda") return "body" in fn ? tree.recursion(fn.kind, fn.name, inFn(fn.body)) : fn;
    const test = tree.applied("EQ", tree.variable(last), mark);
    return tree.lambda([...fn.params, last], tree.conditional([{ test, result: inForm(fn.body) }]));
  }
  return { form: inForm(form), alist: tree.mapFunctions(alist, inFn), dialect };
}

const hasValue = (term: Term): boolean =>
  runEngine(denotational, term, limitsOf(REFEREE_LIMITS)).outcome.kind === "value";

export const hasDottedConstant = ({ form, alist }: Term): boolean =>
  [form, ...alist].some((part) => usageOf(part).constants.some(hasDottedPair));

/** `pairsAsLists` lets a Lisp with no dotted pairs run a program that makes some. */
export function exerciseOf(whole: Term, convention: Convention, pairsAsLists = false): Exercise | undefined {
  const term = reachedPart(whole, false);
  if (!isWellFormed(term)) return undefined;
  const mayMakePairs = convention.dottedPairs || pairsAsLists;
  const judged = mayMakePairs ? term : rewritten(term, (value) => value, { CONS: CONS_OF_LISTS });
  const { outcome, steps } = runEngine(denotational, judged, limitsOf(REFEREE_LIMITS));
  if (outcome.kind !== "value") return undefined;
  if (term.dialect.funarg && !hasValue(withExactCalls(term))) return undefined;
  // Each Lisp prints a function in its own way.
  if (term.dialect.funarg && [...atomsOf(outcome.value)].some((atom) => atom === "FUNARG" || atom === "LAMBDA"))
    return undefined;
  const encoding = orRefusal(() => encodeForCommand(term, convention, { pairsAsLists }));
  if (encoding instanceof InputError) return undefined;
  // Where no test may be true, the encoder may call a function that nothing defines, which is an unbound name too.
  const { form, definitions = [] } = encoding.program;
  if ([form, ...definitions].some((code) => [...atomsOf(code)].some((atom) => atom === NO_TRUE_TEST.car)))
    return undefined;
  return { term, convention, program: encoding.program, expected: encoding.asSent(outcome.value), steps };
}

/** The exercise's program, with definitions that no other program of a batch can disturb. */
export const inBatch = ({ term, convention, program }: Exercise, serial: number): SentProgram =>
  program.definitions?.length ? encodeForCommand(term, convention, { serial, pairsAsLists: false }).program : program;

export const gives = (reply: Reply | undefined, expected: SExpr): boolean =>
  reply !== undefined && "value" in reply && equal(reply.value, expected);

/** The part of a fault that shows it: a program, what it should give, and what it gave. */
export function shown(
  program: SentProgram,
  expected: SExpr,
  reply: CommandReply,
  sent: string,
): Omit<Fault, "feature"> {
  const outcome = "value" in reply ? { got: inLowerCase(reply.value) } : { got: "no value", reason: reply.failure };
  const { printed } = reply;
  const isUnanswered = "failure" in reply && !reply.isMalformed;
  return {
    program: programText(program),
    expected: inLowerCase(expected),
    ...outcome,
    sent,
    ...(isUnanswered && { printed }),
  };
}

const WAYS_OF_RECURSION: readonly Construct[] = ["label", "letrec", "labels", "define", "defun"];

/**
 * The convention, and then the same with spellings taken out. The encoder uses only the conditional and the way of
 * recursion that it likes best, so taking that one out has another tested.
 */
export function variantsOf(convention: Convention): Convention[] {
  const has = (construct: Construct): boolean => convention.spelling[construct] !== undefined;
  const without = (constructs: readonly string[]): Convention => ({
    ...convention,
    spelling: Object.fromEntries(Object.entries(convention.spelling).filter(([each]) => !constructs.includes(each))),
  });
  const conditionals = has("if") && has("cond") ? [without(["if"]), without(["cond"])] : [];
  const recursions = WAYS_OF_RECURSION.filter(has).map((way) =>
    without(WAYS_OF_RECURSION.filter((each) => each !== way)),
  );
  return [convention, ...conditionals, ...recursions];
}
