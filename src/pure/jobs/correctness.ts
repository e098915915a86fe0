// Theorem 5 for a user's interpreter and one function: the function is equivalent to what the specialiser leaves of level 1.

import type { Host } from "../../core/host.js";
import type { Answer, LawSubject, Reasoning } from "../../core/laws.js";
import { limitsOf, type Request } from "../../core/request.js";
import { fail, refuse } from "../../core/text/diagnostic.js";
import { NOWHERE } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { specialise } from "../specialise/specialise.js";
import { dialectName } from "../syntax/dialect.js";
import { showBindings, showNode } from "../syntax/print-m.js";
import { type Binding, call, type Form, type Law, named, variable } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import { lawsOf, PureLaw } from "./laws.js";
import { readPure } from "./load.js";
import { inputsOf } from "./specialise.js";
import { subjectsIn } from "./subject.js";

const TRUST = "The kernel does not check the specialiser, which leaves this of level 1:";

export function correctnessLaws(request: Request, host: Host<never>): LawSubject[] {
  const { program, setting, warnings } = readPure(request, true);
  const [typed] = request.expressions.length > 0 ? program.laws : [];
  if (typed)
    fail(
      typed.span,
      "a law is about level 0, so it takes no interpreter",
      "to prove an interpreter right, give a form, or nothing",
    );
  warnings.forEach(host.tell);
  const { dialect, bindings, library } = setting;
  const interpreter = setting.interpreter();
  if (interpreter.dialect.lenient !== dialect.lenient)
    refuse(`the program is ${dialectName(dialect)} LISP, and the interpreter is not`);
  const general = ({ name, value, span }: Binding): Form[] =>
    value.kind === "lambda"
      ? [
          call(
            named(name),
            value.params.map((param) => variable(bindings.some((entry) => entry.name === param) ? `${param}*` : param)),
            span,
          ),
        ]
      : [];
  const forms =
    request.expressions.length > 0 && program.queries.length > 0
      ? program.queries.map(({ form }) => form)
      : bindings.flatMap(general);
  const shown = ({ alist, form }: Pick<Term, "alist" | "form">): Reasoning[] =>
    `${showBindings(alist, dialect)}${showNode(form, dialect)}`.split("\n").map((text) => ({ text: clip(text, 400) }));
  return forms.flatMap((form) => {
    const { span } = form;
    const subject = subjectsIn(setting)({ kind: "query", form, span });
    const { alist } = subject.linked();
    const usages = alist.map(usageOf);
    const taken = [...namesIn(usages, "functions"), ...namesIn(usages, "variables")];
    const residual = specialise(subject.termAt(0), interpreter, 1, limitsOf(request), {
      inputs: inputsOf(subject),
      taken,
    });
    const text = showNode(form, dialect);
    const title = `${text} ≡ ${text} at level 1`;
    const right = typeof residual === "string" ? form : residual.form;
    const law: Law = { kind: "law", span: NOWHERE, form: call(named("≡"), [form, right], span) as Law["form"] };
    const [inner] = lawsOf(
      [law],
      [...alist, ...(typeof residual === "string" ? [] : residual.alist)],
      library,
      dialect,
    ) as [LawSubject];
    const told = (settle: () => Answer): Answer => {
      if (typeof residual === "string")
        return {
          answer: "unknown",
          outline: [
            { text: `Level 1 cannot be specialised away: ${residual}.` },
            { text: "If the interpreter is wrong, grade will show where." },
          ],
        };
      const settled = settle();
      return { ...settled, outline: [...settled.outline, { text: TRUST, parts: shown(residual) }] };
    };
    return new PureLaw(
      NOWHERE,
      () => ({ ...inner.question(), form: title }),
      (limits) => told(() => inner.settle(limits)),
      (evidence, limits) => told(() => inner.replay(evidence, limits)),
    );
  });
}
