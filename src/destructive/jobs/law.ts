// A law as a form to check. With no recursion it is decided, and its steps are the cases that were gone through.
// With recursion it is proved, or else a counterexample is searched for. A denial is borne out by a counterexample.

import type { Attempt } from "../../core/attempt.js";
import { LawSubject } from "../../core/laws.js";
import { limitMet, Meter } from "../../core/limits.js";
import type { RunOutcome } from "../../core/outcome.js";
import { type Answer, type Fails, type Reasoning, type Unknown, unknown } from "../../core/proof/answer.js";
import type { Effort, ProofSteps, Proposal } from "../../core/proof/pipeline.js";
import { Rejection } from "../../core/proof/rejection.js";
import { DEFAULT_CASES, DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Question, RunSettings } from "../../core/subject.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import type { Problem, Search } from "../equivalence/decide.js";
import { sampledCounterexample } from "../equivalence/sample.js";
import { replayProof } from "../prove/kernel/certificate.js";
import { type Lemmas, outlineOf } from "../prove/lemmas.js";
import { lawDoc } from "../syntax/layout.js";
import type { Law } from "../syntax/tree.js";
import { resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";
import { isRecursive, usageOfComparison } from "../translate/usage.js";
import { compare, type Equivalence, vacuity } from "./equiv.js";
import { answerLines, differenceOutline, lawOutline } from "./equiv-text.js";
import { type Doubts, withDoubts } from "./standing.js";

/** The share of the search's time that may go to looking for a proof. The rest goes to looking for a counterexample. */
const FOR_PROOF = 0.6;
/** Most false laws fail within this many cases, and need not wait for the search for a proof to give up. */
const FIRST_CASES = 200;

/** The evidence for an answer that comes of going through the cases: there is nothing to keep. */
const BY_CASES = [] as const;
/** The evidence for a counterexample among the generated memories, which are the same each time. */
const BY_SAMPLE = "sample";

const isByCases = (evidence: unknown): boolean => Array.isArray(evidence) && evidence.length === 0;

/** The steps of the pipeline, for one answer to one law. */
class ComparisonSteps implements ProofSteps {
  /** What going through the cases found, unless the answer has come from a proof or a generated memory since. */
  byCases: Equivalence | undefined;
  private readonly needsProof: boolean;

  constructor(
    private readonly law: Law,
    private readonly problem: Problem,
    private readonly lemmas: Lemmas,
    private readonly mostCases: number,
    readonly remarks: (limits: RunLimits) => Reasoning[],
  ) {
    this.needsProof = law.holds && isRecursive(usageOfComparison(problem, problem.definitions));
  }

  refute(effort: Effort, limits: RunLimits): Fails | undefined {
    // No one memory refutes a denial.
    if (!this.law.holds) return undefined;
    if (effort !== "quick") return this.sample(limits);
    if (!this.needsProof) return undefined;
    const answer = this.searchMemories({ ...limits, fuel: Math.min(limits.fuel, FIRST_CASES) });
    return answer.answer === "fails" ? answer : undefined;
  }

  search(limits: RunLimits): Proposal | Unknown | Fails {
    if (!this.needsProof) return { certificate: BY_CASES };
    const { lemmas } = this;
    const start = performance.now();
    try {
      const meter = new Meter({ ...limits, onProgress: undefined, seconds: FOR_PROOF * limits.seconds });
      if (lemmas.prove(this.law, meter)) return { certificate: lemmas.certificate([lemmas.proofs.length - 1]) };
    } catch (error) {
      if (!(error instanceof Rejection)) limitMet(error);
    }
    const seconds = limits.seconds - (performance.now() - start) / 1000;
    // Larger memories are left to the generated ones, which come next.
    return this.searchMemories({ ...limits, seconds }, { stopsEarly: true });
  }

  check(certificate: unknown, limits: RunLimits): readonly Reasoning[] | Fails | Unknown {
    // The decision procedure needs no hints, so it reads no certificate.
    if (!this.needsProof) return this.decide(limits);
    this.byCases = undefined;
    const meter = new Meter({ ...limits, onProgress: undefined });
    try {
      return outlineOf(replayProof(this.problem.definitions, this.law, certificate, meter));
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      // A proof that is refused may be of a false law, and then that is the better answer.
      const shared = { ...limits, seconds: limits.seconds / 2 };
      const searched = this.searchMemories(shared);
      if (searched.answer === "fails") return searched;
      const refused = isByCases(certificate) ? searched : unknown(`Its certificate is refused: ${error.reason}.`);
      return this.sample(shared) ?? refused;
    }
  }

  confirm(evidence: unknown, limits: RunLimits): Fails | undefined {
    return evidence === BY_SAMPLE ? this.refute("thorough", limits) : undefined;
  }

  witness(): Answer["counterexample"] {
    return this.byCases?.answer === "fails" ? this.byCases.counterexample : undefined;
  }

  /** If the cases bear the law out, the words for that. */
  private decide(limits: RunLimits, options: Pick<Search, "stopsEarly"> = {}): Reasoning[] | Fails | Unknown {
    const fuel = Math.min(limits.fuel, this.mostCases);
    const result = compare(this.problem, this.law.relation, { ...limits, fuel }, { ...options, cells: DEFAULT_CELLS });
    this.byCases = result;
    const outline = lawOutline(result, this.law.holds);
    if (result.answer === "unknown") return { answer: "unknown", limit: result.limit, outline };
    if ((result.answer === "holds") === this.law.holds) return outline;
    const counterexample = this.witness();
    return { answer: "fails", outline, evidence: BY_CASES, ...(counterexample && { counterexample }) };
  }

  /** With recursion the cases are never all gone through, so they can only refute. */
  private searchMemories(limits: RunLimits, options: Pick<Search, "stopsEarly"> = {}): Fails | Unknown {
    const answer = this.decide(limits, options);
    if (Array.isArray(answer)) throw new Error("a law with recursion was decided");
    return answer;
  }

  private sample(limits: RunLimits): Fails | undefined {
    const counterexample = sampledCounterexample(this.problem, this.law.relation, limits);
    if (!counterexample) return undefined;
    this.byCases = undefined;
    const outline = differenceOutline("The sides differ", counterexample);
    return { answer: "fails", outline, evidence: BY_SAMPLE, counterexample };
  }
}

export class ComparisonSubject extends LawSubject {
  override readonly checkers = ["equiv"];
  override readonly fastest = "equiv";
  override readonly expected;
  protected override readonly defaultEvidence = BY_CASES;
  override readonly lemmaLog = (): Lemmas => this.lemmas;
  private readonly problem;

  constructor(
    private readonly law: Law,
    private readonly lemmas: Lemmas,
    private readonly bindings: () => string,
    private readonly doubts: Doubts,
  ) {
    super(law.span);
    const { definitions } = lemmas.analysis;
    this.expected = law.holds ? "HOLDS" : "FAILS";
    this.problem = { ...resolveComparison(law, aritiesOf(definitions)), definitions };
  }

  question(): Question {
    const texts = { bindings: this.bindings(), library: "", interpreter: "" };
    return { language: "destructive", dialect: "law", form: this.form(), expected: this.expected, ...texts };
  }

  private form = (): string => oneLine(lawDoc(this.law, this.law.relation));

  private doubtsOf(limits: RunLimits): string[] {
    const { left, right, assumption = left } = this.problem;
    return this.doubts([left, right, assumption], limits);
  }

  steps(mostCases = DEFAULT_CASES): ComparisonSteps {
    const remarks = (limits: RunLimits): Reasoning[] => this.doubtsOf(limits).map((text) => ({ text }));
    return new ComparisonSteps(this.law, this.problem, this.lemmas, mostCases, remarks);
  }

  /** A record says whether the relation holds, so a denial that is borne out has the value FAILS. */
  override run(settings: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    if (settings.level > 0) return super.run(settings, limits);
    const steps = this.steps(Infinity);
    const { answer, limit, outline, evidence } = this.answerBy(steps, settings.evidence, limits);
    const { byCases } = steps;
    const opposite = this.law.holds ? "FAILS" : "HOLDS";
    const outcome: RunOutcome =
      answer === "unknown"
        ? { outcome: "unfinished", limit: limit ?? "cells" }
        : { outcome: "value", value: answer === "holds" ? this.expected : opposite };
    const proof = { outline, ...(evidence !== undefined && { evidence: JSON.stringify(evidence) }) };
    const work = byCases ? { steps: byCases.cases } : { steps: 0, proof };
    const [summary = answer, ...details] = byCases ? answerLines(byCases) : outline.map(({ text }) => text);
    const explanation = diagnostic(answer === "unknown" ? "unfinished" : "note", this.span, summary, ...details);
    const attempt: Attempt = {
      run: { form: this.form(), engine: this.fastest, level: 0, ...outcome, ...work },
      ...(byCases && "vacuous" in byCases && { notice: vacuity(this.law) }),
      explain: () => (byCases || answer !== "holds" ? explanation : undefined),
    };
    return withDoubts(attempt, this.span, this.doubtsOf(limits));
  }
}
