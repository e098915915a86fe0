// Tries a law on one tuple of values, by really running both of its sides. A run that does not end shows nothing.
import { brief } from "../../core/data/print.js";
import { atomsOf, equal, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Limits } from "../../core/limits.js";
import { REFUSED } from "../../core/text/diagnostic.js";
import { denotational } from "../engines/denotational.js";
import { native } from "../engines/native.js";
import { describeReason, type Outcome } from "../engines/outcome.js";
import { runEngine } from "../engines/run.js";
import type { Dialect } from "../syntax/dialect.js";
import { type Binding, binding, constant, type Form, type Name } from "../syntax/tree.js";
import { type Interpreter, lift } from "../translate/interpreter.js";
import type { Term as Program } from "../translate/program.js";
import { usageOf } from "../translate/usage.js";
import type { OpenForm } from "./kernel/level-one.js";
import type { Statement } from "./kernel/statement.js";
import type { Wording } from "./wording.js";

/** A value for each of a law's variables, in order. */
export type Values = readonly SExpr[];

/**
 * Judges proposed counterexamples to one law. It runs the program itself, and knows nothing of the kernel's equations.
 */
export interface Referee {
  readonly variables: readonly Name[];
  /** The atoms in the code that is run. A law often fails only at one of these atoms. */
  readonly atoms: readonly string[];
  readonly hasIntegers: boolean;
  /** How the law's author writes forms and values, if not in M-expressions. */
  readonly wording?: Wording;
  /** Whether any values that it has tried met the law's `when`. */
  isMet: boolean;
  /** If the values refute the law, what the two sides gave, as a clause in lower case. */
  differenceAt(values: Values, limits: Limits): string | undefined;
}

function atomsIn(code: readonly (Form | Binding)[]): string[] {
  const constants = code.flatMap((node) => usageOf(node).constants);
  return [...new Set(constants.flatMap((value) => [...atomsOf(value)]))];
}

/** A run that meets an unsupported feature shows nothing either, since the author's program has a meaning there. */
const showsNothing = (outcome: Outcome): boolean =>
  outcome.kind === "unfinished" || (outcome.kind === "undefined" && describeReason(outcome.reason).startsWith(REFUSED));

/** In the extended dialect, a name that nothing defines may be a built-in of the real language, which has a value there. */
const mayBeBuiltIn = (outcome: Outcome, { extended }: Dialect): boolean =>
  extended && outcome.kind === "undefined" && ["unbound-function", "unbound-variable"].includes(outcome.reason.kind);

function differ(left: Outcome, right: Outcome, isBothWays: boolean): boolean {
  if (showsNothing(left) || showsNothing(right)) return false;
  if (left.kind === "value") return right.kind !== "value" || !equal(left.value, right.value);
  return isBothWays && right.kind === "value";
}

/** The most characters of a value that a message shows. */
const LONGEST_SHOWN = 200;

const shown = (outcome: Outcome, wording?: Wording): string =>
  outcome.kind === "value" ? (wording?.value ?? brief)(outcome.value, LONGEST_SHOWN) : "undefined";

/** The referee for a user's law. Its variables go on the front of the alist, where a called function can see them. */
export function lawReferee(law: Statement, { alist, dialect }: Omit<Program, "form">, wording?: Wording): Referee {
  const others = alist.filter(({ name }) => !law.variables.includes(name));
  return {
    variables: law.variables,
    ...(wording && { wording }),
    atoms: atomsIn([law.left, law.right, law.when, ...alist]),
    hasIntegers: dialect.extended,
    isMet: false,
    differenceAt(values, limits) {
      const bound = law.variables.map((name, i) => binding(name, constant(values[i] as SExpr)));
      const run = (form: Form): Outcome =>
        runEngine(denotational, { form, alist: [...bound, ...others], dialect }, limits).outcome;
      const test = run(law.when);
      const isTrue = test.kind === "value" && (dialect.lenient ? test.value !== NIL : test.value === "T");
      if (!isTrue) return undefined;
      this.isMet = true;
      const left = run(law.left);
      const right = left.kind === "unfinished" ? left : run(law.right);
      if (mayBeBuiltIn(left, dialect) || mayBeBuiltIn(right, dialect)) return undefined;
      if (!differ(left, right, law.isBothWays)) return undefined;
      return `the left side is ${shown(left, wording)} and the right is ${shown(right, wording)}`;
    },
  };
}

/** Level 1 takes about this many steps for each step of level 0, on a short alist. */
const STEPS_PER_STEP = 100;

/**
 * The referee for "level 1 is level 0". The values go into the form as constants, and the interpreter's source is run.
 * As in `run`, a program that is not nice is run at level 0 by the native engine.
 */
export function levelOneReferee(open: OpenForm, interpreter: Interpreter, isNice: boolean): Referee {
  const { form, alist, dialect } = open.programWith(open.inputs.map(() => constant(NIL)));
  const names = alist.flatMap((entry) => [entry.name, ...usageOf(entry).parameters]);
  return {
    variables: open.inputs,
    atoms: [...new Set([...atomsIn([form, ...alist, ...interpreter.alist]), ...names])],
    hasIntegers: dialect.extended,
    isMet: true,
    differenceAt(values, limits) {
      const program = open.programWith(values.map((value) => constant(value)));
      const direct = runEngine(isNice ? denotational : native, program, limits).outcome;
      if (direct.kind === "unfinished") return undefined;
      const fuel = STEPS_PER_STEP * limits.fuel;
      const lifted = runEngine(denotational, lift(program, interpreter), { ...limits, fuel }).outcome;
      // An eval shows a function value in its own way, so only values that are plain data are compared.
      const isFunction = dialect.funarg && direct.kind === "value" && [...atomsOf(direct.value)].includes("FUNCTION");
      if (isFunction || !differ(direct, lifted, true)) return undefined;
      return `level 0 is ${shown(direct)} and level 1 is ${shown(lifted)}`;
    },
  };
}
