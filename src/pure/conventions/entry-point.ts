// Finds how an eval in a file is called, by what its functions do. Each function that could be an eval is called in each
// usual way on a few forms, and the call that gets most of them right is taken.
import { atomsOf, NIL } from "../../core/data/sexpr.js";
import { denotational } from "../engines/denotational.js";
import {
  applied,
  type Binding,
  call,
  constant,
  type Form,
  funarg,
  lambda,
  type Name,
  named,
  variable,
} from "../syntax/tree.js";
import type { InterpreterDefinitions } from "../translate/interpreter.js";
import { linker, NO_LIBRARY } from "../translate/link.js";
import type { OwnInterpreter } from "../translate/own-interpreter.js";
import { SPELLINGS } from "./convention.js";
import { probeOf, replyOf } from "./file-evaluator.js";
import { bearsOut } from "./probes.js";

/** One way to call an eval. The variable `e` stands for the coded form, and `a` for the environment. */
export interface EntryPoint {
  readonly name: Name;
  readonly call: Form;
  /** The same call with `a` in place of an environment that the file makes, for finding the environment's shape. */
  readonly callWithAlist: Form;
  /** Whether `call` passes an environment that the file makes. */
  readonly makesEnvironment: boolean;
}

const E = variable("E");
const A = variable("A");
const listOf = (...items: Form[]): Form =>
  items.reduceRight((rest, item) => applied("CONS", item, rest), constant(NIL));

export const plainEntryPoint = (name: Name): EntryPoint => {
  const plain = call(named(name), [E, A]);
  return { name, call: plain, callWithAlist: plain, makesEnvironment: false };
};

/** How many parameters a definition has. It is -1 for a constant, and 2 for an alias, which may be of an eval. */
function arityOf({ value }: Binding): number {
  if (value.kind === "constant") return -1;
  return value.kind === "lambda" ? value.params.length : 2;
}

/** Names only put candidates in order, and settle ties. */
const LIKE_EVAL = /EVAL|INTERP|VALUE|MEANING/;
const LIKE_ENVIRONMENT = /ENV|TABLE|GLOBAL|INIT|PRIM/;
/** Bounds the time that probing a large file takes. */
const MOST_ENVIRONMENTS = 6;
const MOST_FUNCTIONS = 40;

/** Forms that may give an initial environment: a constant, a function of no arguments, or a function from names. */
function environmentsIn({ own, dialect }: InterpreterDefinitions): Form[] {
  const isLikely = ({ name }: Binding): boolean => LIKE_ENVIRONMENT.test(name);
  return [...own.filter(isLikely), ...own.filter((each) => !isLikely(each))]
    .flatMap((each): Form[] => {
      const arity = arityOf(each);
      if (arity <= 0) return [arity < 0 ? variable(each.name) : call(named(each.name), [])];
      return arity === 1 && dialect.funarg && isLikely(each) ? [funarg(named(each.name), true)] : [];
    })
    .slice(0, MOST_ENVIRONMENTS);
}

/** The usual ways to call a function, the plainest first. */
function callsOf(definition: Binding, definitions: InterpreterDefinitions): EntryPoint[] {
  const { name } = definition;
  const environments = [A, ...environmentsIn(definitions)];
  const withEach = (args: (environment: Form) => Form[]): EntryPoint[] =>
    environments.map((each) => ({
      name,
      call: call(named(name), args(each)),
      callWithAlist: call(named(name), args(A)),
      makesEnvironment: each !== A,
    }));
  const alone = (...args: Form[]): EntryPoint[] => withEach(() => args).slice(0, 1);
  const identity = definitions.dialect.funarg ? [funarg(lambda(["V"], variable("V")), true)] : [];
  switch (arityOf(definition)) {
    case 1:
      // A function with an optional parameter has been translated into a function of one list.
      return [...alone(E), ...alone(listOf(E)), ...withEach((a) => [listOf(E, a)])];
    case 2:
      return [
        ...withEach((a) => [E, a]),
        ...withEach((a) => [a, E]),
        // evalquote[fn; args]
        ...alone(listOf(constant("LAMBDA"), constant(NIL), E), constant(NIL)),
      ];
    case 3:
      // The third argument may be a second environment, or a continuation.
      return [constant(NIL), ...identity].flatMap((third) => withEach((a) => [E, a, third]));
    default:
      return [];
  }
}

/** The file's functions that can reach the constant QUOTE: those whose names suggest an eval first, then the outermost. */
function possibleEvals({ own }: InterpreterDefinitions): Binding[] {
  const link = linker(own, NO_LIBRARY);
  return own
    .map((definition) => ({ definition, linked: link([named(definition.name)]) }))
    .filter(({ linked }) =>
      linked.usages.some(({ constants }) => constants.some((value) => [...atomsOf(value)].includes("QUOTE"))),
    )
    .map(({ definition, linked }) => ({
      definition,
      rank: Number(/EVAL/.test(definition.name)) + Number(LIKE_EVAL.test(definition.name)),
      reach: linked.reached.size,
    }))
    .sort((a, b) => b.rank - a.rank || b.reach - a.reach)
    .slice(0, MOST_FUNCTIONS)
    .map(({ definition }) => definition);
}

/**
 * How much of an eval a call shows itself to be. It is 0 unless it takes a quotation, as even `cadr` does. A call that
 * has the primitives beats one that merely takes an alist.
 */
function scoreOf(interpreter: OwnInterpreter): number {
  const gives = (expected: string, form: string, environment = "()"): boolean => {
    const probe = probeOf(form, expected, environment);
    return bearsOut(probe, replyOf(interpreter, probe, denotational));
  };
  if (!gives("(a b)", "'(a b)")) return 0;
  const hasCar = SPELLINGS.car.some((car) => gives("a", `(${car} '(a b))`));
  const hasLambda = SPELLINGS.lambda.some((lambda) => gives("a", `((${lambda} (x) x) 'a)`));
  const takesAlist = gives("a", "x", "((x . a))") || gives("a", "x", "((x a))");
  return hasCar || hasLambda ? 1 + 2 * Number(hasCar) + 2 * Number(hasLambda) + Number(takesAlist) : 1;
}

const BEST_SCORE = 6;

/**
 * The call that shows most of an eval, if any takes a quotation. With `only`, it is a call of that function.
 * `calledBy` makes the interpreter that a call stands for.
 */
export function findEntryPoint(
  definitions: InterpreterDefinitions,
  only: Binding | undefined,
  calledBy: (call: Form) => OwnInterpreter,
): { entryPoint: EntryPoint; score: number } | undefined {
  let best: { entryPoint: EntryPoint; score: number } | undefined;
  for (const definition of only ? [only] : possibleEvals(definitions)) {
    for (const entryPoint of callsOf(definition, definitions)) {
      const score = scoreOf(calledBy(entryPoint.call));
      if (score > (best?.score ?? 0)) best = { entryPoint, score };
      if (score === BEST_SCORE) return best;
    }
  }
  return best;
}
