// What `prove` needs to know of a law, whatever its language.

import type { RunReport } from "./outcome.js";
import type { Answer } from "./proof/answer.js";
import type { RunLimits } from "./request.js";
import type { Attempt, Question, Subject, Way } from "./subject.js";
import { diagnostic, fail } from "./text/diagnostic.js";
import type { Span } from "./text/source.js";
import { textOf } from "./text/source.js";

export type { Answer, Reasoning, Settled } from "./proof/answer.js";

/** A law as a form to check. Its value is HOLDS or FAILS. */
export abstract class LawSubject implements Subject {
  readonly checkers: readonly string[] = ["prove"];
  readonly fastest: string = "prove";
  readonly highestLevel = 0;
  readonly expected: string = "HOLDS";

  /** The title under which an earlier release filed its certificate, if that was another. */
  readonly formerTitle: string | undefined;

  constructor(readonly span: Span) {}

  /** As it was written, on one line. */
  get title(): string {
    const text = textOf(this.span)
      .replace(/\s#(?:\s.*)?$/gm, "")
      .replace(/\s+/g, " ");
    return text === "" ? this.question().form : text;
  }

  abstract question(): Question;

  abstract settle(limits: RunLimits): Answer;

  /** The answer that the evidence bears out, or else `unknown`. It may be anything at all. */
  abstract replay(evidence: unknown, limits: RunLimits): Answer;

  caveats = () => [];

  run({ level, evidence }: Omit<Way, "engine">, limits: RunLimits): Attempt {
    if (level > 0) fail(this.span, "a law is not run under an interpreter, so it has no levels above 0");
    const settled = evidence === undefined ? this.settle(limits) : this.replay(JSON.parse(evidence), limits);
    const { answer, limit = "fuel", outline } = settled;
    const proof = { outline, ...(settled.evidence !== undefined && { evidence: JSON.stringify(settled.evidence) }) };
    const outcome =
      answer === "unknown"
        ? ({ outcome: "unfinished", limit } as const)
        : ({ outcome: "value", value: answer.toUpperCase() } as const);
    const run: RunReport = { form: this.question().form, engine: this.fastest, level, ...outcome, steps: 0, proof };
    return {
      run,
      explain: () => diagnostic(answer === "unknown" ? "unfinished" : "note", this.span, outline[0]?.text ?? answer),
    };
  }

  runByDefault(way: Omit<Way, "engine">, limits: RunLimits): Attempt {
    return this.run(way, limits);
  }

  watching(): never {
    return this.trace();
  }

  trace(): never {
    fail(this.span, "a law has no trace", "comparing its two sides shows why one fails");
  }
}
