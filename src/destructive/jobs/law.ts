// A law as a form to check. With no recursion it is decided, and its steps are the cases that were gone through.
// With recursion it is proved, or else a counterexample is searched for.
import { type Answer, LawSubject, type Reasoning } from "../../core/laws.js";
import { limitMet, Meter } from "../../core/limits.js";
import type { RunOutcome } from "../../core/outcome.js";
import { DEFAULT_CASES, DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Attempt, Question, Way } from "../../core/subject.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import { counted } from "../../core/text/words.js";
import { Unproved } from "../prove/kernel/theory.js";
import { type Entry, Lemmas, outlineOf } from "../prove/lemmas.js";
import { lawDoc } from "../syntax/layout.js";
import type { Law } from "../syntax/tree.js";
import { resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";
import { isRecursive, usageOf } from "../translate/usage.js";
import { compare, type Equivalence, vacuity } from "./equiv.js";
import { answerLines, answerOutline } from "./equiv-text.js";

/** The share of the timeout that may go to looking for a proof. */
const FOR_PROOF = 0.5;
const FIRST_CASES = 200;
const NO_PROOF = "No proof was found; a more general law, stated before it, may serve as a lemma.";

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

  /** The certificate of a proof: a new one, or the one that is given, if it replays. */
  private proof(limits: RunLimits, given?: unknown): Entry[] | undefined {
    const { left, right, assumption, definitions } = this.problem;
    if (!this.law.holds || given === null || !isRecursive(usageOf([left, right, assumption ?? left], definitions)))
      return undefined;
    // Most false laws fail at once, and need not wait for the search to give up.
    if (
      given === undefined &&
      this.compared({ ...limits, fuel: Math.min(limits.fuel, FIRST_CASES), seconds: limits.seconds / 10 }).answer ===
        "fails"
    )
      return undefined;
    const meter = new Meter({
      ...limits,
      onProgress: undefined,
      seconds: FOR_PROOF * limits.seconds,
    });
    try {
      if (given === undefined)
        return this.lemmas.prove(this.law, meter)
          ? this.lemmas.certificate([this.lemmas.entries.length - 1])
          : undefined;
      const entries = given as Entry[];
      new Lemmas(definitions).replay(entries, meter);
      return entries.at(-1)?.law === this.form() ? entries : undefined;
    } catch (error) {
      // Evidence may be anything at all.
      if (given === undefined && !(error instanceof Unproved)) limitMet(error);
      return undefined;
    }
  }

  /** For a denial, it is the counterexample that bears it out. */
  settle(limits: RunLimits, given?: unknown): Answer {
    const evidence = this.proof(limits, given);
    if (evidence) return { answer: "holds", outline: outlineOf(evidence), evidence };
    const result = this.compared({ ...limits, seconds: limits.seconds * (1 - FOR_PROOF) });
    const [summary, ...details] = answerOutline(result) as [Reasoning, ...Reasoning[]];
    if (result.answer === "unknown") {
      const text = `${this.law.holds ? NO_PROOF : "It is not borne out."} ${summary.text.replace(/^unknown: no/, "No").replace(/^unknown$/, "No counterexample was found")}.`;
      return { answer: "unknown", limit: result.limit, outline: [{ text }] };
    }
    const decided =
      result.answer === "holds" &&
      (result.vacuous
        ? "Its when is true in no memory, so anything holds."
        : `By the decision procedure, in ${counted(result.cases, "case")}.`);
    const outline = decided
      ? [{ text: decided }]
      : [{ text: summary.text.replace(/^fails/, "The sides differ") }, ...details];
    const answer = (result.answer === "holds") === this.law.holds ? "holds" : "fails";
    return {
      answer,
      outline,
      evidence: [],
      ...(result.answer === "fails" && { counterexample: result.counterexample }),
    };
  }

  replay(evidence: unknown, limits: RunLimits): Answer {
    return this.settle(limits, evidence ?? null);
  }

  override run(way: Omit<Way, "engine">, limits: RunLimits): Attempt {
    if (way.level > 0) return super.run(way, limits);
    const base = { form: this.form(), engine: this.fastest, level: 0 };
    const entries = this.proof(limits, way.evidence === undefined ? undefined : JSON.parse(way.evidence));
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
