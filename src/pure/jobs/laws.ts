// Laws of pure LISP, as the experiments see them.

import type { SExpr } from "../../core/data/sexpr.js";
import { type Answer, LawSubject } from "../../core/laws.js";
import { lazy } from "../../core/lazy.js";
import type { RunLimits } from "../../core/request.js";
import type { Question } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { Session } from "../prove/session.js";
import { statementOf } from "../prove/statement.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { showBindings, showLaw } from "../syntax/print-m.js";
import { type Binding, type Law, lambda } from "../syntax/tree.js";
import { type Library, linker, NO_LIBRARY } from "../translate/link.js";
import { readProgram } from "../translate/program.js";

export class PureLaw extends LawSubject {
  constructor(
    span: Span,
    readonly question: () => Question,
    readonly settle: (limits: RunLimits) => Answer,
    readonly replay: (evidence: unknown, limits: RunLimits) => Answer,
  ) {
    super(span);
  }
}

/** They are to be settled in order, since each that holds is a lemma for the rest. */
export function lawsOf(
  laws: readonly Law[],
  bindings: readonly Binding[],
  library: Library,
  dialect: Dialect,
): LawSubject[] {
  const statements = laws.map((law) => statementOf(law, bindings, dialect));
  const roots = statements.map(({ variables, left, right, when }) =>
    [left, right, when].map((side) => lambda(variables, side)),
  );
  const link = linker(bindings, library);
  const session = lazy(
    () =>
      new Session(
        {
          alist: link([...roots.flat(), ...bindings.flatMap(({ value }) => (value.kind === "constant" ? [] : [value]))])
            .alist,
          dialect,
        },
        statements,
      ),
  );
  const texts = lazy(() => `# dialect: ${dialectName(dialect)}\n${showBindings(bindings, dialect)}`);
  const read = (text: string): SExpr => {
    const [query] = readProgram([{ name: "<value>", text: `'${text}` }], {
      from: "m",
      canonical: true,
      dialect,
    }).queries;
    return query?.form.kind === "constant" ? query.form.value : refuse("it is not a value");
  };
  return statements.map((statement, i) => {
    const law = showLaw(laws[i] as Law, dialect);
    const question = (): Question => ({
      language: "pure",
      dialect: "law",
      form: law,
      expected: "HOLDS",
      bindings: texts(),
      library: showBindings(link(roots[i] ?? []).borrowed, dialect),
      interpreter: "",
    });
    const subject: LawSubject = new PureLaw(
      (laws[i] as Law).span,
      question,
      (limits) => session().settle(statement, subject.title, limits),
      (evidence) => session().replay(statement, evidence, read),
    );
    return subject;
  });
}

export function recallLaw({ bindings, library, form }: Question): LawSubject {
  const program = readProgram([{ name: "<law>", text: bindings + library + form }], { from: "m", canonical: true });
  return (
    lawsOf(program.laws, program.bindings, NO_LIBRARY, program.dialect)[0] ?? refuse("the stored form is not a law")
  );
}
