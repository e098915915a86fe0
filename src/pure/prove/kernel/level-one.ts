// What `prove --interpreter` claims: for all constants in place of a form's inputs, level 1 gives what level 0 gives.
// The kernel cannot run an interpreter on unknown constants, so the right side of its law is the residual program that
// the specialiser leaves of level 1. That is why the specialiser is trusted here.
import type { Limits } from "../../../core/limits.js";
import { freshNames } from "../../../core/names.js";
import { demand, reject } from "../../../core/proof/rejection.js";
import { specialise } from "../../specialise/specialise.js";
import { type Binding, constant, type Fn, type Form, type Name, variable } from "../../syntax/tree.js";
import type { Interpreter } from "../../translate/interpreter.js";
import type { Term as Program } from "../../translate/program.js";
import { namesIn, usageOf } from "../../translate/usage.js";
import type { Statement } from "./statement.js";

/** A form with holes for constants. */
export interface OpenForm {
  /** The holes, by the names that the user sees. */
  readonly inputs: readonly Name[];
  /** The form with `args` in its holes, and the alist on which `run` would run it. */
  programWith(args: readonly Form[]): Program;
}

/** The law "the form ≡ its residual program", with the program in which to prove it. */
export interface LevelOneLaw {
  readonly statement: Statement;
  /** The definitions of both sides. */
  readonly program: Omit<Program, "form">;
  readonly residual: Program;
}

function identifiersIn(roots: readonly (Form | Fn | Binding)[]): Set<Name> {
  const usages = roots.map(usageOf);
  return new Set([...namesIn(usages, "functions"), ...namesIn(usages, "variables")]);
}

/**
 * States that level 1 agrees with level 0 on a form, or throws a `Rejection`. Invariant: the caller has checked that
 * the program is nice. Its alist is then the same whichever constants fill the holes.
 */
export function levelOneLaw(open: OpenForm, interpreter: Interpreter, limits: Limits): LevelOneLaw {
  const { form, alist, dialect } = open.programWith(open.inputs.map(() => constant("NIL")));
  const own = identifiersIn([form, ...alist]);
  // Binding is dynamic, so a variable stands for a constant only if no function can see it or bind it again.
  const fresh = freshNames(own);
  const variables = open.inputs.map((input) => fresh(`${input}*`));
  const left = open.programWith(variables.map((name) => variable(name))).form;
  const options = { inputs: variables, taken: [...own, ...open.inputs], quoted: true };
  const residual = specialise({ form: left, alist, dialect }, interpreter, 1, limits, options);
  if (typeof residual === "string") reject(`level 1 cannot be specialised away: ${residual}`);
  // The two sides share one alist, so neither may mention a name of the other's.
  const residualNames = identifiersIn([residual.form, ...residual.alist]);
  demand(![...own].some((name) => residualNames.has(name)), "the residual program shares a name with the program");
  return {
    statement: { variables, left, right: residual.form, when: constant("T"), isBothWays: true },
    program: { alist: [...alist, ...residual.alist], dialect },
    residual,
  };
}
