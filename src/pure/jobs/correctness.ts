// prove --interpreter: Theorem 5 for a user's interpreter and one form, whatever constants are put for the form's inputs.

import type { Host } from "../../core/host.js";
import type { LawSubject } from "../../core/laws.js";
import { freshNames } from "../../core/names.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { demand } from "../../core/proof/rejection.js";
import type { Request } from "../../core/request.js";
import type { Question } from "../../core/subject.js";
import { fail, refuse } from "../../core/text/diagnostic.js";
import { NOWHERE } from "../../core/text/source.js";
import { allOf, clip } from "../../core/text/words.js";
import { levelOneLaw, type OpenForm } from "../prove/kernel/level-one.js";
import { variablesOf } from "../prove/kernel/statement.js";
import { levelOneReferee } from "../prove/referee.js";
import { ProofSession } from "../prove/session.js";
import { stepsFor } from "../prove/steps.js";
import { dialectName } from "../syntax/dialect.js";
import { showBindings, showNode, spell } from "../syntax/print-m.js";
import {
  ARITY,
  type Binding,
  call,
  constant,
  type Fn,
  type Form,
  type Name,
  named,
  renamed,
  substituted,
  variable,
} from "../syntax/tree.js";
import { isEncoded } from "../translate/interpreter.js";
import { linker } from "../translate/link.js";
import { usedBothWays } from "../translate/usage.js";
import { warnOfFalseVariables } from "../translate/warnings.js";
import { PureLaw } from "./laws.js";
import { readPure } from "./load.js";
import type { ProgramContext } from "./subject.js";

/** A form whose inputs can be filled in. */
interface FormWithInputs {
  readonly inputs: readonly Name[];
  formWith(args: readonly Form[]): Form;
}

/** Names for a function's arguments. There are none for a name that leads to no function. */
function parametersOf(fn: Fn, context: ProgramContext, followed: readonly Name[] = []): readonly Name[] | undefined {
  if (fn.kind === "lambda") return fn.params;
  if (fn.kind === "primitive") return ["X", "Y"].slice(0, ARITY[fn.name]);
  if (fn.kind !== "name") return parametersOf(fn.body, context, followed);
  const value = (context.bindings.find(({ name }) => name === fn.name) ?? context.library.get(fn.name))?.value;
  if (!value || value.kind === "constant" || followed.includes(fn.name)) return undefined;
  return parametersOf(value, context, [...followed, fn.name]);
}

function goalsForDefinition({ name, value, span }: Binding, context: ProgramContext): FormWithInputs[] {
  const params = value.kind === "constant" ? undefined : parametersOf(value, context);
  return params ? [{ inputs: params.map(freshNames([])), formWith: (args) => call(named(name), args, span) }] : [];
}

function goalForForm(form: Form, { bindings, dialect }: ProgramContext): FormWithInputs {
  const inputs = variablesOf([form], bindings, dialect);
  return { inputs, formWith: (args) => substituted(form, new Map(inputs.map((name, i) => [name, args[i] as Form]))) };
}

export function correctnessLaws(request: Request, host: Host<never>): LawSubject[] {
  const { program, context, warnings } = readPure(request, true);
  const [typed] = request.expressions.length > 0 ? program.laws : [];
  if (typed)
    fail(
      typed.span,
      "a law is about level 0, so it takes no interpreter",
      "to prove an interpreter right, give a form, or nothing",
    );
  const forms = request.expressions.length > 0 ? program.queries.map(({ form }) => form) : [];
  warnOfFalseVariables([call(named("≡"), forms)], program);
  for (const warning of [...warnings, ...program.reporter.warnings]) host.tell(warning);
  if (isEncoded(context.interpreter(), context.dialect))
    refuse("only an interpreter that has int's convention, and the program's dialect, can be proved right");
  if (context.interpreter().dialect.lenient !== context.dialect.lenient)
    refuse(`the program is ${dialectName(context.dialect)} LISP, and the interpreter is not`);
  const goals =
    forms.length > 0
      ? forms.map((form) => goalForForm(form, context))
      : context.bindings.flatMap((definition) => goalsForDefinition(definition, context));
  return goals.map((goal) => correctnessLaw(goal, context));
}

function correctnessLaw({ inputs, formWith }: FormWithInputs, context: ProgramContext): LawSubject {
  const { dialect } = context;
  const interpreter = context.interpreter();
  const link = linker(context.bindings, context.library);
  const open: OpenForm = {
    inputs,
    programWith(args) {
      const form = formWith(args);
      return { form, alist: link([form]).alist, dialect };
    },
  };
  const both = usedBothWays(link([formWith(inputs.map(() => constant("NIL")))]).usages);
  const text = showNode(formWith(inputs.map((name) => variable(name))), dialect);
  const scope = inputs.length > 0 ? `, for all constants ${allOf(inputs.map(spell))}` : "";
  const title = `level 1 agrees with level 0 on ${text}${scope}`;
  const texts = { bindings: "", library: "", interpreter: "" };
  const question = (): Question => ({ language: "pure", dialect: "law", form: title, expected: "HOLDS", ...texts });

  const subject = new PureLaw(NOWHERE, question, () => {
    const referee = levelOneReferee(open, interpreter, both === undefined);
    let remarks: Reasoning[] = [];
    return stepsFor({
      title,
      dialect,
      referee,
      // The search and the kernel each specialise for themselves, so that they share nothing.
      stated(limits) {
        demand(!dialect.funarg, "proofs cover only the strict and the lenient dialect");
        demand(
          both === undefined,
          `the program is not nice, since ${spell(both ?? "")} is both a variable and a function name`,
        );
        const { statement, program, residual } = levelOneLaw(open, interpreter, limits);
        const form = renamed(residual.form, (name) => inputs[statement.variables.indexOf(name)] ?? name);
        const lines = `${showBindings(residual.alist, dialect)}${showNode(form, dialect)}`.split("\n");
        const parts = lines.map((line) => ({ text: clip(line, 400) }));
        remarks = [{ text: "The kernel does not check the specialiser, which leaves this of level 1:", parts }];
        return { session: new ProofSession(program, [statement]), law: statement };
      },
      // Values that lead into every branch of the program, whether or not the interpreter can be specialised.
      guides() {
        const variables = inputs.map((name) => `${name} input`);
        const { form, ...program } = open.programWith(variables.map((name) => variable(name)));
        const law = { variables, left: form, right: form, when: constant("T"), isBothWays: true };
        const samples = new ProofSession(program, [law]).guides(law, referee.atoms)?.samples;
        return samples && { samples, sifted: samples, narrowed: () => undefined };
      },
      remarks: () => remarks,
    });
  });
  return Object.assign(subject, { formerTitle: `${text} ≡ ${text} at level 1` });
}
