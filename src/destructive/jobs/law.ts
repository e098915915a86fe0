// A law as a form to check. Its value is HOLDS or FAILS, and its steps are the cases that were gone through.
import type { RunOutcome } from "../../core/outcome.js";
import { DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Attempt, Question, Subject, Way } from "../../core/subject.js";
import { diagnostic, fail } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import { lawDoc } from "../syntax/layout.js";
import type { Definitions, Law } from "../syntax/tree.js";
import { resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";
import { compare, vacuity } from "./equiv.js";
import { answerLines } from "./equiv-text.js";

export class LawSubject implements Subject {
  readonly checkers = ["equiv"];
  readonly fastest = "equiv";
  readonly highestLevel = 0;
  readonly span;
  readonly expected;

  constructor(
    private readonly law: Law,
    private readonly definitions: Definitions,
    private readonly bindings: () => string,
  ) {
    this.span = law.span;
    this.expected = law.holds ? "HOLDS" : "FAILS";
  }

  question(): Question {
    const texts = { bindings: this.bindings(), library: "", interpreter: "" };
    return { language: "destructive", dialect: "law", form: this.form(), expected: this.expected, ...texts };
  }

  private form = (): string => oneLine(lawDoc(this.law, this.law.relation));

  caveats = () => [];

  run({ level }: Omit<Way, "engine">, limits: RunLimits): Attempt {
    if (level > 0) fail(this.span, "a law is not run under an interpreter, so it has no levels above 0");
    const { law, definitions } = this;
    const problem = { ...resolveComparison(law, aritiesOf(definitions)), definitions };
    const result = compare(problem, law.relation, limits, { cells: DEFAULT_CELLS });
    const outcome: RunOutcome =
      result.answer === "unknown"
        ? { outcome: "unfinished", limit: result.limit }
        : { outcome: "value", value: result.answer.toUpperCase() };
    const [summary, ...details] = answerLines(result);
    return {
      run: { form: this.form(), engine: this.fastest, level, ...outcome, steps: result.cases },
      ...("vacuous" in result && { notice: vacuity(law) }),
      explain: () => diagnostic(result.answer === "unknown" ? "unfinished" : "note", this.span, summary, ...details),
    };
  }

  runByDefault = this.run;

  watching = this.trace;

  trace(): never {
    fail(this.span, "a law has no trace", "comparing its two sides shows why one fails");
  }
}
