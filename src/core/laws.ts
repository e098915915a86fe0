// What `prove` needs to know of a law, whatever its language.

import type { Attempt } from "./attempt.js";
import type { Meter } from "./limits.js";
import type { RunReport } from "./outcome.js";
import type { Answer } from "./proof/answer.js";
import { type ProofSteps, replayLaw, settleLaw, verifyLaw } from "./proof/pipeline.js";
import type { RunLimits } from "./request.js";
import type { Question, RunSettings, Subject } from "./subject.js";
import { diagnostic, fail } from "./text/diagnostic.js";
import type { Span } from "./text/source.js";
import { textOf } from "./text/source.js";

/** Whether a question is a law that its author expects to hold. */
export const assertsLaw = ({ dialect, expected }: Pick<Question, "dialect" | "expected">): boolean =>
  dialect === "law" && expected === "HOLDS";

/** Passes the lemmas of one program's search to another worker. They stay untrusted: a certificate repeats those it uses. */
export interface LemmaLog {
  /** What the search has proved since the last entry, as text. */
  nextEntry(): string;
  /** Takes in an entry from another worker's log. Entries must come in order, and before any search. */
  learn(entry: string, meter: Meter): void;
}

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

  /** The language's part of the pipeline, made afresh for each answer. */
  abstract steps(): ProofSteps;

  /** The log of the lemmas that this law's search adds to, if it adds any. */
  readonly lemmaLog: (() => LemmaLog) | undefined;

  /** What stands for a missing certificate, if some laws of this kind need none. */
  protected readonly defaultEvidence: unknown = null;

  settle(limits: RunLimits): Answer {
    return settleLaw(this.steps(), limits);
  }

  /** The answer that the evidence bears out, or else `unknown`. The evidence is untrusted, and may be any value. */
  replay(evidence: unknown, limits: RunLimits): Answer {
    return replayLaw(this.steps(), evidence ?? this.defaultEvidence, limits);
  }

  /** Settles the law or, given the JSON of stored evidence, verifies that. */
  protected answerBy(steps: ProofSteps, stored: string | undefined, limits: RunLimits): Answer {
    if (stored === undefined) return settleLaw(steps, limits);
    return verifyLaw(steps, JSON.parse(stored) ?? this.defaultEvidence, limits);
  }

  caveats = () => [];

  run({ level, evidence }: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    if (level > 0) fail(this.span, "a law is not run under an interpreter, so it has no levels above 0");
    const settled = this.answerBy(this.steps(), evidence, limits);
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

  runByDefault(settings: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    return this.run(settings, limits);
  }

  watching(): never {
    return this.trace();
  }

  trace(): never {
    fail(this.span, "a law has no trace", "comparing its two sides shows why one fails");
  }
}
