// Laws of pure LISP, as the experiments see them.

import { LawSubject, type LemmaLog } from "../../core/laws.js";
import { lazy } from "../../core/lazy.js";
import type { Reasoning } from "../../core/proof/answer.js";
import type { ProofSteps } from "../../core/proof/pipeline.js";
import type { Question } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { type Statement, statementOf } from "../prove/kernel/statement.js";
import { realLispRemarks } from "../prove/real-lisp.js";
import { lawReferee } from "../prove/referee.js";
import { ProofSession } from "../prove/session.js";
import { stepsFor } from "../prove/steps.js";
import { wordingFor } from "../prove/wording.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { showBindings, showLaw, spell } from "../syntax/print-m.js";
import { type Binding, type Fn, type Law, lambda } from "../syntax/tree.js";
import { type Library, type Linked, linker, NO_LIBRARY } from "../translate/link.js";
import { type Program, readProgram } from "../translate/program.js";
import { usedBothWays } from "../translate/usage.js";

export class PureLaw extends LawSubject {
  constructor(
    span: Span,
    readonly question: () => Question,
    readonly steps: () => ProofSteps,
    override readonly lemmaLog: (() => LemmaLog) | undefined = undefined,
  ) {
    super(span);
  }
}

/** A law's parts, each as a function of the law's variables. */
const partsOf = ({ variables, left, right, when }: Statement): Fn[] =>
  [left, right, when].map((side) => lambda(variables, side));

function nicenessRemarks({ usages }: Linked, dialect: Dialect): Reasoning[] {
  const both = dialect.funarg ? undefined : usedBothWays(usages);
  if (both === undefined) return [];
  return [
    { text: `The program is not nice: ${spell(both)} is both a variable and a function name.` },
    { text: "This answer is about the denotational semantics, where data is never applied as a function." },
    { text: "The run command uses eval for such a program, and may give a value where the semantics has none." },
  ];
}

/**
 * The laws as subjects. Settle them in order, since each law that holds is a lemma for the later ones. `own` are the
 * bindings that the laws' author wrote. Any other name that is free in a law is one of its variables.
 */
export function lawsOf(
  laws: readonly Law[],
  bindings: readonly Binding[],
  library: Library,
  dialect: Dialect,
  own: readonly Binding[] = bindings,
): LawSubject[] {
  const statements = laws.map((law) => statementOf(law, own, dialect));
  const link = linker(bindings, library);
  const session = lazy(() => {
    const functions = bindings.flatMap(({ value }) => (value.kind === "constant" ? [] : [value]));
    return new ProofSession({ alist: link([...statements.flatMap(partsOf), ...functions]).alist, dialect }, statements);
  });
  // A proof may take a premise, such as `list?`, that only another law mentions, so a record needs that definition too.
  // The records of the strict and the lenient dialect keep only their own law's, since their ids depend on it.
  const borrowedByAll = (): Binding[] => session().program.alist.slice(bindings.length);
  const texts = lazy(() => `# dialect: ${dialectName(dialect)}\n${showBindings(bindings, dialect)}`);
  return statements.map((law, i) => {
    const written = laws[i] as Law;
    const linked = lazy(() => link(partsOf(law)));
    const question = (): Question => ({
      language: "pure",
      dialect: "law",
      form: showLaw(written, dialect),
      expected: "HOLDS",
      bindings: texts(),
      library: showBindings(dialect.funarg ? borrowedByAll() : linked().borrowed, dialect),
      interpreter: "",
    });
    const steps = (): ProofSteps => {
      const referee = lawReferee(law, session().program, wordingFor(written, bindings, dialect));
      return stepsFor({
        title: subject.title,
        dialect,
        referee,
        stated: () => ({ session: session(), law }),
        guides: () => session().guides(law, referee.atoms),
        remarks: () => [
          ...nicenessRemarks(linked(), dialect),
          ...(written.writtenFor ? realLispRemarks(law, session().program, written.writtenFor) : []),
        ],
      });
    };
    const subject: LawSubject = new PureLaw(written.span, question, steps, () => session().log);
    return subject;
  });
}

/** A program's laws. Where a name is defined more than once, a law sees the definitions that a form in its place would. */
export function lawsIn({ laws, bindings, dialect }: Program, library: Library): LawSubject[] {
  // Laws that see the same definitions stand together, so the groups are in the order of the text.
  return [...new Set(laws.map((law) => law.bindings))].flatMap((seen) =>
    lawsOf(
      laws.filter((law) => law.bindings === seen),
      seen ?? bindings,
      library,
      dialect,
    ),
  );
}

export function recallLaw({ bindings, library, form }: Question): LawSubject {
  const read = (text: string): Program => readProgram([{ name: "<law>", text }], { from: "m", canonical: true });
  const program = read(bindings + library + form);
  const [law] = lawsOf(program.laws, program.bindings, NO_LIBRARY, program.dialect, read(bindings).bindings);
  return law ?? refuse("the stored form is not a law");
}
