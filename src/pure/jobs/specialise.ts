// The specialise command: each form's residual program, as text.

import { isAtom } from "../../core/data/sexpr.js";
import type { Host } from "../../core/host.js";
import type { TranslateRequest, Translation } from "../../core/language.js";
import { languageOf, limitsOf } from "../../core/request.js";
import { diagnostic, refuse } from "../../core/text/diagnostic.js";
import { eachUnit, endedFromOutside, secondsForRun } from "../../core/units.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import { specialise } from "../specialise/specialise.js";
import { dialectName } from "../syntax/dialect.js";
import type { Form, Item, Name } from "../syntax/tree.js";
import { lowestAt } from "../translate/interpreter.js";
import { namesIn } from "../translate/usage.js";
import { readPure } from "./load.js";
import { type PureSubject, subjectsIn } from "./subject.js";
import { canonicalText, laidOut } from "./translate.js";

/** A form that could not be specialised gives nothing but a diagnostic. */
export type Specialised = Translation | { readonly kind: "failure" };

function inputsOf(subject: PureSubject): Name[] {
  const { alist, usages } = subject.linked();
  const isInput = (name: Name): boolean =>
    !alist.some((entry) => entry.name === name) && !(subject.context.dialect.lenient && LENIENT_DEFAULTS.has(name));
  return [...namesIn(usages, "freeVariables")].filter(isInput);
}

function isCarOfAtom(form: Form): boolean {
  const [arg] = form.kind === "call" && form.fn.kind === "primitive" && form.fn.name === "CAR" ? form.args : [];
  return arg?.kind === "constant" && isAtom(arg.value);
}

export function specialiseForms(request: TranslateRequest, host: Host<Specialised>): void {
  if (languageOf(request) !== "pure") refuse("only pure LISP can be specialised");
  const { level = 1, canonical = false } = request;
  const { program, context, warnings } = readPure(request, true);
  const subjects = program.queries.map(subjectsIn(context));
  if (subjects.length === 0) refuse("there is no form to specialise", "add a call; its free variables are the inputs");
  const inputs = subjects.map(inputsOf);
  for (const warning of warnings) host.tell(warning);
  const dialect = level > 0 ? lowestAt(context.interpreter(), level).dialect : context.dialect;
  if (dialectName(dialect) !== "strict" && !canonical)
    host.emit({ kind: "comment", text: `# dialect: ${dialectName(dialect)}` });
  // The programs of several forms are printed as one, so their functions must not share a name.
  const taken = new Set<Name>(inputs.flat());
  const limits = limitsOf(request);
  const failure = (subject: PureSubject, reason: string): Specialised => {
    host.tell(diagnostic("error", subject.span, `level ${level} cannot be specialised away`, reason));
    return { kind: "failure" };
  };
  /** Emits a form's definitions, and gives the form that calls them. */
  const work = ([i, subject]: [number, PureSubject]): Specialised => {
    const residual = specialise(subject.termAt(0), context.interpreter(), level, limits, {
      inputs: inputs[i] ?? [],
      taken: [...taken],
    });
    if (typeof residual === "string") return failure(subject, residual);
    if (isCarOfAtom(residual.form))
      host.tell(
        diagnostic("note", subject.span, `at level ${level} this has no value, which is written as the car of an atom`),
      );
    const textOf = (item: Item): string =>
      canonical ? canonicalText(item, "m", dialect) : laidOut(item, "m", dialect, undefined);
    const texts = residual.alist.filter(({ name }) => !taken.has(name)).map(textOf);
    const form = textOf({ kind: "query", form: residual.form, span: subject.span });
    for (const { name } of residual.alist) taken.add(name);
    for (const text of texts) host.emit({ kind: "binding", text });
    return { kind: "form", text: form };
  };
  eachUnit([...subjects.entries()], host, {
    seconds: secondsForRun(limits),
    isCumulative: true,
    work,
    ifEnded: ([, subject]) => failure(subject, endedFromOutside(limits.seconds)),
  });
}
