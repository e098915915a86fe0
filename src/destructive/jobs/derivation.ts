// A derivation as a law: that the program at its end is equivalent to the one at its start.

import { type Answer, LawSubject, type Reasoning } from "../../core/laws.js";
import { limitMet, Meter } from "../../core/limits.js";
import { DEFAULT_CELLS, type RunLimits } from "../../core/request.js";
import type { Question } from "../../core/subject.js";
import { InputError, Reporter } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import type { Problem } from "../equivalence/decide.js";
import { Refused, StepChecker } from "../prove/derive.js";
import { Unproved } from "../prove/kernel/theory.js";
import { type Entry, Lemmas } from "../prove/lemmas.js";
import { equationText, itemDoc, showItems, stepText } from "../syntax/layout.js";
import { call, type Definitions, type Derivation, type Expr, type Step, spell, withArgs } from "../syntax/tree.js";
import type { Stage } from "../translate/program.js";
import { resolveDefinitions } from "../translate/resolve.js";
import { firstState, functionOf, type State, stateAfter, withState } from "../translate/stages.js";
import { compare } from "./equiv.js";
import { differenceOutline } from "./equiv-text.js";

/** The same expression, calling the functions of another program, whose names are kept apart by a mark. */
function marked(e: Expr): Expr {
  if (!("args" in e)) return e;
  const inner = withArgs(e, e.args.map(marked));
  return inner.kind === "let"
    ? { ...inner, body: marked(inner.body) }
    : inner.kind === "call"
      ? { ...inner, name: `${inner.name}′` }
      : inner;
}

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

function shown(heading: string, before: State, after: State): Reasoning {
  const parts = [...after].map(([name, equation]) => {
    const [old, text] = [before.get(name), equationText(equation)];
    return { text, change: changeFrom(old ? equationText(old) : "", text) };
  });
  return { text: heading, parts };
}

export class DerivationSubject extends LawSubject {
  override readonly checkers = ["equiv"];
  override readonly fastest = "equiv";

  constructor(
    private readonly derivation: Derivation,
    private readonly stage: Stage,
    private readonly lemmas: Lemmas,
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

  settle(limits: RunLimits): Answer {
    return this.follow(this.lemmas, limits);
  }

  /** The evidence is the lemmas. The steps say all else themselves. */
  replay(evidence: unknown, limits: RunLimits): Answer {
    const lemmas = new Lemmas(this.stage.definitions);
    try {
      lemmas.replay((evidence ?? []) as Entry[], new Meter(limits));
    } catch (error) {
      return {
        answer: "unknown",
        outline: [
          { text: `Its certificate is refused: ${error instanceof Unproved ? error.reason : "it is damaged"}.` },
        ],
      };
    }
    return this.follow(lemmas, limits);
  }

  /** A memory that tells two expressions apart, in words. */
  private refuting(problem: Problem, limits: RunLimits): Pick<Answer, "counterexample" | "outline"> | undefined {
    const result = compare(
      problem,
      "strong",
      { ...limits, fuel: 4000, seconds: limits.seconds / 5 },
      { cells: DEFAULT_CELLS },
    );
    if (result.answer !== "fails") return undefined;
    return {
      counterexample: result.counterexample,
      outline: differenceOutline("fails", result.counterexample),
    };
  }

  private follow(lemmas: Lemmas, limits: RunLimits): Answer {
    const { derivation, stage } = this;
    const { written } = stage;
    const meter = new Meter({ ...limits, fuel: Infinity });
    const outline: Reasoning[] = [];
    const used: number[] = [];
    let state = firstState(derivation, written);
    outline.push(shown("At the start", state, state));
    for (const [i, step] of derivation.steps.entries()) {
      const [next, heading] = [stateAfter(state, step), `Step ${i + 1}, ${stepText(step).slice("step ".length)}`];
      try {
        const checker = new StepChecker(derivation.name, written, state, next, lemmas, meter);
        checker[step.rule](step);
        used.push(...checker.used);
      } catch (error) {
        if (error instanceof InputError) throw error;
        if (!(error instanceof Refused))
          return {
            answer: "unknown",
            limit: limitMet(error),
            outline: [{ text: `${heading}, met the ${limitMet(error)} limit.` }, ...outline],
          };
        return this.refusal(error, heading, step, next, outline, limits);
      }
      outline.push(shown(heading, state, next));
      state = next;
    }
    const left = [...state.values()].find((equation) => !functionOf(equation));
    if (left)
      return {
        answer: "fails",
        outline: [{ text: `An expression procedure remains at the end: ${equationText(left)}` }, ...outline],
      };
    // Mason proves nothing of these rules, so the two ends are held against each other too.
    const refuted = this.refuting(this.startAgainst(state), limits);
    if (refuted)
      return {
        answer: "fails",
        ...refuted,
        outline: [
          { text: "Every step passes, but the end differs from the start.", parts: refuted.outline },
          ...outline,
        ],
      };
    return { answer: "holds", outline, evidence: lemmas.certificate(used) };
  }

  private refusal(
    { condition, sides }: Refused,
    heading: string,
    step: Step,
    next: State,
    passed: readonly Reasoning[],
    limits: RunLimits,
  ): Answer {
    const inStep = sides && this.refuting(sides, limits);
    const shownBy = inStep ?? (sides && this.refuting(this.startAgainst(next), limits));
    const isOpen = sides && !shownBy;
    const stated = step.results.map((result) => ({ text: `It states  ${equationText(result)}` }));
    const more = shownBy
      ? [
          {
            text: `Left is ${inStep ? "what the rule allows" : "the first program"}, and right what is stated:`,
            parts: shownBy.outline,
          },
        ]
      : isOpen
        ? [
            {
              text: "No memory was found that shows it wrong. If it needs a law of the frozen functions, state that first.",
            },
          ]
        : [];
    const text = `${heading}, is ${isOpen ? "not shown" : "refused"}: ${condition}.`;
    return {
      answer: isOpen ? "unknown" : "fails",
      ...shownBy,
      outline: [{ text, parts: [...stated, ...more] }, ...passed],
    };
  }

  private startAgainst(state: State): Problem {
    const { definitions: start, written } = this.stage;
    const end: Definitions = resolveDefinitions(withState(written, state), new Reporter());
    const others = [...end.values()].map(
      (each) => [`${each.name}′`, { ...each, name: `${each.name}′`, body: marked(each.body) }] as const,
    );
    const params = start.get(this.derivation.name)?.params ?? [];
    const left = call(this.derivation.name, params);
    return {
      left,
      right: marked(left),
      variables: params.map(({ name }) => name),
      definitions: new Map([...start, ...others]),
    };
  }
}
