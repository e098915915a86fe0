// A derivation as a law: that the program at its end is equivalent to the one at its start.

import type { Attempt } from "../../core/attempt.js";
import { LawSubject } from "../../core/laws.js";
import { memoised } from "../../core/lazy.js";
import { Meter } from "../../core/limits.js";
import type { Answer, Fails, Reasoning, Unknown } from "../../core/proof/answer.js";
import type { ProofSteps, Proposal } from "../../core/proof/pipeline.js";
import { DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Question, RunSettings } from "../../core/subject.js";
import { Reporter } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import type { Counterexample } from "../equivalence/counterexample.js";
import type { Problem } from "../equivalence/decide.js";
import { sampledCounterexample } from "../equivalence/sample.js";
import { replayLemmas } from "../prove/kernel/certificate.js";
import type { Claim } from "../prove/kernel/claims.js";
import { type DerivationOutcome, followDerivation } from "../prove/kernel/derivation.js";
import type { StepRejection } from "../prove/kernel/steps.js";
import type { Lemmas } from "../prove/lemmas.js";
import { plansForStep } from "../prove/search.js";
import { equationText, itemDoc, showItems, stepText } from "../syntax/layout.js";
import { call, type Derivation, type Expr, freshName, type Name, type Step, spell, withArgs } from "../syntax/tree.js";
import type { Stage } from "../translate/program.js";
import { resolveDefinitions } from "../translate/resolve.js";
import { type DerivationState, firstState, stateAfter, withState } from "../translate/stages.js";
import { compare } from "./equiv.js";
import { differenceOutline } from "./equiv-text.js";
import { type Doubts, withDoubts } from "./standing.js";

/** How many small memories are gone through, to tell two programs apart. */
const MOST_CASES = 4000;
/** The share of the timeout for each search for a memory that shows a step wrong. */
const FOR_REFUSAL = 0.15;

/** The same expression, calling the functions by other names. */
function renamed(e: Expr, rename: (name: Name) => Name): Expr {
  if (!("args" in e)) return e;
  const inner = withArgs(
    e,
    e.args.map((arg) => renamed(arg, rename)),
  );
  if (inner.kind === "let") return { ...inner, body: renamed(inner.body, rename) };
  return inner.kind === "call" ? { ...inner, name: rename(inner.name) } : inner;
}

/** A memory that tells two expressions apart: a smallest if there is a small one, or else a generated one. */
function refuting(problem: Problem, limits: RunLimits): Counterexample | undefined {
  const half = { ...limits, seconds: limits.seconds / 2 };
  const result = compare(problem, "strong", { ...half, fuel: MOST_CASES }, { cells: DEFAULT_CELLS });
  return result.answer === "fails" ? result.counterexample : sampledCounterexample(problem, "strong", half);
}

const headingOf = (step: Step, index: number): string => `Step ${index + 1}, ${stepText(step).slice("step ".length)}`;

/** Where a text differs from an earlier one: all but the tokens with which both start and end, and on to the brackets that it leaves open. */
function changeFrom(earlier: string, text: string): [number, number] {
  const [old = [], now = []] = [earlier, text].map((each) => each.split(/(?<=[\s(),{}])|(?=[\s(),{}])/));
  let [start, end] = [0, 0];
  while (start < now.length && old[start] === now[start]) start++;
  while (start + end < Math.min(old.length, now.length - 1) && old.at(-1 - end) === now.at(-1 - end)) end++;
  const count = (bracket: string): number =>
    now.slice(start, now.length - end).filter((token) => token === bracket).length;
  while (end > 0 && count("(") > count(")")) end--;
  return [now.slice(0, start).join("").length, now.slice(0, now.length - end).join("").length];
}

function shown(heading: string, before: DerivationState, after: DerivationState): Reasoning {
  const parts = [...after].map(([name, equation]) => {
    const old = before.get(name);
    const text = equationText(equation);
    return { text, change: changeFrom(old ? equationText(old) : "", text) };
  });
  return { text: heading, parts };
}

export class DerivationSubject extends LawSubject {
  override readonly checkers = ["equiv"];
  override readonly fastest = "equiv";
  /** A derivation that uses no lemma needs no certificate. */
  protected override readonly defaultEvidence = [];
  /** The latest answer, for the items that come after it. */
  standing: Answer["answer"] | undefined;

  constructor(
    private readonly derivation: Derivation,
    private readonly stage: Stage,
    private readonly lemmas: Lemmas,
    private readonly doubts: Doubts,
  ) {
    super(derivation.span);
  }

  override get title(): string {
    return `derive ${spell(this.derivation.name)}`;
  }

  question(): Question {
    const texts = { bindings: showItems(this.stage.written), library: "", interpreter: "" };
    return {
      language: "destructive",
      dialect: "law",
      form: oneLine(itemDoc(this.derivation)),
      expected: this.expected,
      ...texts,
    };
  }

  /** The certificate is the lemmas. The steps say all else themselves. */
  steps(): ProofSteps {
    return {
      refute: (effort, limits) => (effort === "audit" ? this.audit(limits) : undefined),
      search: (limits) => this.chooseLemmas(limits),
      check: (certificate, limits) => {
        const meter = new Meter({ ...limits, fuel: Infinity });
        const followed = this.follow(replayLemmas(this.stage.definitions, certificate, meter).claims, meter);
        return followed.end === "passed" ? this.outlineOf(followed.states) : this.setback(followed, limits);
      },
      remarks: (limits, { answer }) => {
        this.standing = answer;
        return this.doubtsOf(limits).map((text) => ({ text }));
      },
    };
  }

  override run(settings: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    return withDoubts(super.run(settings, limits), this.span, this.doubtsOf(limits));
  }

  private doubtsOf(limits: RunLimits): string[] {
    const { name, steps } = this.derivation;
    return this.doubts([call(name, []), ...steps.flatMap(({ results }) => results.map(({ body }) => body))], limits);
  }

  private follow(lemmas: readonly Claim[], meter: Meter): DerivationOutcome {
    return followDerivation(this.derivation, this.stage.written, lemmas, plansForStep, meter);
  }

  /** Finds which of the laws before it the derivation needs. */
  private chooseLemmas(limits: RunLimits): Proposal | Fails | Unknown {
    const { lemmas } = this;
    if (lemmas.claims.length === 0) return { certificate: [] };
    const followed = this.follow(lemmas.claims, new Meter({ ...limits, fuel: Infinity }));
    if (followed.end !== "passed") return this.setback(followed, limits);
    return { certificate: lemmas.certificate(followed.usedLemmas) };
  }

  /** Mason proves nothing of his rules, so the two ends are held against each other too. */
  private audit(limits: RunLimits): Fails | undefined {
    const { derivation, stage } = this;
    const end = derivation.steps.reduce(stateAfter, firstState(derivation, stage.written));
    const counterexample = refuting(this.startAgainst(end), limits);
    if (!counterexample) return undefined;
    const parts = differenceOutline("fails", counterexample);
    const outline = [{ text: "Every step passes, but the end differs from the start.", parts }];
    return { answer: "fails", counterexample, outline };
  }

  private outlineOf(states: readonly DerivationState[]): Reasoning[] {
    return states.map((state, i) => {
      const step = this.derivation.steps[i - 1];
      return shown(step ? headingOf(step, i - 1) : "At the start", states[i - 1] ?? state, state);
    });
  }

  /** The answer for a derivation that did not pass. The steps that did come after the reason. */
  private setback(followed: Exclude<DerivationOutcome, { end: "passed" }>, limits: RunLimits): Fails | Unknown {
    const passed = this.outlineOf(followed.states);
    if (followed.end === "incomplete") {
      const text = `An expression procedure remains at the end: ${equationText(followed.procedure)}`;
      return { answer: "fails", outline: [{ text }, ...passed] };
    }
    const index = followed.states.length - 1;
    const step = this.derivation.steps[index] as Step;
    const heading = headingOf(step, index);
    if (followed.end === "limit") {
      const { limit } = followed;
      return { answer: "unknown", limit, outline: [{ text: `${heading}, met the ${limit} limit.` }, ...passed] };
    }
    const next = stateAfter(followed.states[index] as DerivationState, step);
    const answer = this.answerForRejection(followed.rejection, heading, step, next, limits);
    return { ...answer, outline: [...answer.outline, ...passed] };
  }

  private answerForRejection(
    { reason: condition, sides }: StepRejection,
    heading: string,
    step: Step,
    next: DerivationState,
    limits: RunLimits,
  ): Fails | Unknown {
    const stated = step.results.map((result) => ({ text: `It states  ${equationText(result)}` }));
    const outline = (standing: string, ...more: Reasoning[]): Reasoning[] => [
      { text: `${heading}, is ${standing}: ${condition}.`, parts: [...stated, ...more] },
    ];
    if (!sides) return { answer: "fails", outline: outline("refused") };
    const shared = { ...limits, seconds: FOR_REFUSAL * limits.seconds };
    const inStep = refuting(sides, shared);
    const counterexample = inStep ?? refuting(this.startAgainst(next), shared);
    if (!counterexample) {
      const text =
        "No memory was found that shows it wrong. If it needs a law of the frozen functions, state that first.";
      return { answer: "unknown", outline: outline("not shown", { text }) };
    }
    const text = `Left is ${inStep ? "what the rule allows" : "the first program"}, and right what is stated:`;
    const parts = differenceOutline("fails", counterexample);
    return { answer: "fails", counterexample, outline: outline("refused", { text, parts }) };
  }

  /** The main function of the first program against that of a later one, whose functions all get fresh names. */
  private startAgainst(state: DerivationState): Problem {
    const { definitions: start, written } = this.stage;
    const rename = memoised(freshName);
    const later = [...resolveDefinitions(withState(written, state), new Reporter()).values()].map((each) => ({
      ...each,
      name: rename(each.name),
      body: renamed(each.body, rename),
    }));
    const params = start.get(this.derivation.name)?.params ?? [];
    const left = call(this.derivation.name, params);
    return {
      left,
      right: renamed(left, rename),
      variables: params.map(({ name }) => name),
      definitions: new Map([...start, ...later.map((each) => [each.name, each] as const)]),
    };
  }
}
