// A law as a form to check. With no recursion it is decided, and its steps are the cases that were gone through.
// With recursion it is proved, or else a counterexample is searched for.
import { type Answer, LawSubject } from "../../core/laws.js";
import { limitMet, Meter } from "../../core/limits.js";
import type { RunOutcome } from "../../core/outcome.js";
import { DEFAULT_CASES, DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Attempt, Question, Way } from "../../core/subject.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import { Unproved } from "../prove/kernel/theory.js";
import { type Entry, Lemmas, outlineOf } from "../prove/lemmas.js";
import { lawDoc } from "../syntax/layout.js";
import type { Law } from "../syntax/tree.js";
import { resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";
import { isRecursive, usageOfComparison } from "../translate/usage.js";
import { compare, type Equivalence, vacuity } from "./equiv.js";
import { answerLines, lawOutline } from "./equiv-text.js";

/** The share of the timeout that may go to looking for a proof. */
const FOR_PROOF = 0.5;
const FIRST_CASES = 200;

const meterForProof = (limits: RunLimits): Meter =>
  new Meter({ ...limits, onProgress: undefined, seconds: FOR_PROOF * limits.seconds });

export class ComparisonSubject extends LawSubject {
  override readonly checkers = ["equiv"];
  override readonly fastest = "equiv";
  override readonly expected;
  private readonly problem;

  constructor(
    private readonly law: Law,
    private readonly lemmas: Lemmas,
    private readonly bindings: () => string,
  ) {
    super(law.span);
    const { definitions } = lemmas.theory;
    this.expected = law.holds ? "HOLDS" : "FAILS";
    this.problem = { ...resolveComparison(law, aritiesOf(definitions)), definitions };
  }

  question(): Question {
    const texts = { bindings: this.bindings(), library: "", interpreter: "" };
    return { language: "destructive", dialect: "law", form: this.form(), expected: this.expected, ...texts };
  }

  private form = (): string => oneLine(lawDoc(this.law, this.law.relation));

  private compared(limits: RunLimits): Equivalence {
    return compare(
      this.problem,
      this.law.relation,
      { ...limits, fuel: Math.min(limits.fuel, DEFAULT_CASES) },
      { cells: DEFAULT_CELLS },
    );
  }

  private needsProof(): boolean {
    return this.law.holds && isRecursive(usageOfComparison(this.problem, this.problem.definitions));
  }

  private foundProof(limits: RunLimits): Entry[] | undefined {
    if (!this.needsProof()) return undefined;
    // Most false laws fail at once, and need not wait for the search to give up.
    const glance = { ...limits, fuel: Math.min(limits.fuel, FIRST_CASES), seconds: limits.seconds / 10 };
    if (this.compared(glance).answer === "fails") return undefined;
    const { lemmas } = this;
    try {
      return lemmas.prove(this.law, meterForProof(limits))
        ? lemmas.certificate([lemmas.entries.length - 1])
        : undefined;
    } catch (error) {
      if (!(error instanceof Unproved)) limitMet(error);
      return undefined;
    }
  }

  private replayedProof(evidence: unknown, limits: RunLimits): Entry[] | undefined {
    if (!this.needsProof()) return undefined;
    try {
      const entries = evidence as Entry[];
      new Lemmas(this.problem.definitions).replay(entries, meterForProof(limits));
      return entries.at(-1)?.law === this.form() ? entries : undefined;
    } catch {
      // Evidence may be anything at all.
      return undefined;
    }
  }

  settle(limits: RunLimits): Answer {
    return this.answerWith(this.foundProof(limits), limits);
  }

  replay(evidence: unknown, limits: RunLimits): Answer {
    return this.answerWith(this.replayedProof(evidence, limits), limits);
  }

  /** For a denial, it is the counterexample that bears it out. */
  private answerWith(proof: Entry[] | undefined, limits: RunLimits): Answer {
    if (proof) return { answer: "holds", outline: outlineOf(proof), evidence: proof };
    const result = this.compared({ ...limits, seconds: limits.seconds * (1 - FOR_PROOF) });
    const outline = lawOutline(result, this.law.holds);
    if (result.answer === "unknown") return { answer: "unknown", limit: result.limit, outline };
    const answer = (result.answer === "holds") === this.law.holds ? "holds" : "fails";
    return {
      answer,
      outline,
      evidence: [],
      ...(result.answer === "fails" && { counterexample: result.counterexample }),
    };
  }

  override run(way: Omit<Way, "engine">, limits: RunLimits): Attempt {
    if (way.level > 0) return super.run(way, limits);
    const base = { form: this.form(), engine: this.fastest, level: 0 };
    const entries =
      way.evidence === undefined ? this.foundProof(limits) : this.replayedProof(JSON.parse(way.evidence), limits);
    if (entries) {
      const proof = { outline: outlineOf(entries), evidence: JSON.stringify(entries) };
      return { run: { ...base, outcome: "value", value: "HOLDS", steps: 0, proof }, explain: () => undefined };
    }
    const result = compare(this.problem, this.law.relation, limits, { cells: DEFAULT_CELLS });
    const outcome: RunOutcome =
      result.answer === "unknown"
        ? { outcome: "unfinished", limit: result.limit }
        : { outcome: "value", value: result.answer.toUpperCase() };
    const [summary, ...details] = answerLines(result);
    return {
      run: { ...base, ...outcome, steps: result.cases },
      ...("vacuous" in result && { notice: vacuity(this.law) }),
      explain: () => diagnostic(result.answer === "unknown" ? "unfinished" : "note", this.span, summary, ...details),
    };
  }
}
