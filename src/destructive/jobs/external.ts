// The forms of a program in the external language.

import { recurringIn, usersPlace } from "../../core/calls.js";
import { lazy } from "../../core/lazy.js";
import type { RunLimits } from "../../core/request.js";
import type { Attempt, Question, Subject, Way } from "../../core/subject.js";
import type { Diagnostic } from "../../core/text/diagnostic.js";
import { advised, diagnostic } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import type { Stuck } from "../engines/operations.js";
import { Lemmas } from "../prove/lemmas.js";
import { exprDoc, showItems } from "../syntax/layout.js";
import type { Definitions, Name, Query, Term } from "../syntax/tree.js";
import { lift } from "../translate/code.js";
import type { ExternalProgram } from "../translate/program.js";
import { aritiesOf, resolve } from "../translate/resolve.js";
import { caveatsOf, fragmentOf, usageOf } from "../translate/usage.js";
import { attempt, explainDirectly, openAfterAMoment, type Trial } from "./attempt.js";
import type { Channel } from "./channel.js";
import { DerivationSubject } from "./derivation.js";
import { ComparisonSubject } from "./law.js";
import { DestructiveSubject, definitionsText } from "./subject.js";

/** What the forms of one program share. */
export interface Setting {
  readonly interpreter: () => ExternalProgram;
  /** Without one, a run has no input, and its output goes nowhere. */
  readonly channel?: Channel | undefined;
}

export function externalSubjects(program: ExternalProgram, setting: Setting): Subject[] {
  return program.stages.flatMap((stage) => {
    const { items, written, definitions } = stage;
    const [arities, lemmas] = [aritiesOf(definitions), new Lemmas(definitions)];
    const bindings = lazy(() => showItems(written));
    const texts = lazy(() => ({ bindings: bindings(), interpreter: definitionsText(setting.interpreter()) }));
    return items.flatMap((item): Subject[] => {
      if (item.kind === "definition") return [];
      if (item.kind === "law") return [new ComparisonSubject(item, lemmas, bindings)];
      if (item.kind === "derivation") return [new DerivationSubject(item, stage, lemmas)];
      return [new ExternalSubject(item, { expr: resolve(item.expr, arities), definitions }, setting, texts)];
    });
  });
}

class ExternalSubject extends DestructiveSubject {
  private readonly form = lazy(() => oneLine(exprDoc(this.query.expr)));
  private readonly usage = lazy(() => usageOf([this.term.expr], this.term.definitions));

  constructor(
    private readonly query: Query,
    private readonly term: Term,
    private readonly setting: Setting,
    private readonly texts: () => Pick<Question, "bindings" | "interpreter">,
  ) {
    super(query.span, query.expected);
  }

  question(): Question {
    return {
      language: "destructive",
      dialect: "external",
      form: this.form(),
      ...(this.expected !== undefined && { expected: this.expected }),
      fragment: fragmentOf(this.usage()),
      library: "",
      ...this.texts(),
    };
  }

  protected definitionsAt = (level: number): Definitions =>
    (level > 0 ? this.setting.interpreter() : this.term).definitions;

  override caveats() {
    return caveatsOf(this.usage());
  }

  protected withTrial(way: Way, limits: RunLimits, perform: (trial: Trial) => Attempt): Attempt {
    const { interpreter, channel } = this.setting;
    const term = lift(this.term, () => interpreter().definitions, way.level);
    const explain = (stuck: Stuck): Diagnostic => this.explain(stuck, way, limits);
    const recurring = (): Name[] => recurringIn(openAfterAMoment(this.term, limits));
    return perform({ term, form: this.form(), span: this.span, channel, explain, recurring });
  }

  /** Only the evaluator at level 0 knows the program's own place and calls. So it is asked, if it is quick to answer. */
  private explain(stuck: Stuck, { engine, level }: Way, limits: RunLimits): Diagnostic {
    const own = explainDirectly(stuck);
    if (level === 0 && engine === this.fastest) return own;
    const trial = { term: this.term, form: "", span: this.span, explain: explainDirectly };
    const direct = attempt(trial, { engine: this.fastest, level: 0 }, { ...limits, seconds: 1, onProgress: undefined });
    const inProgram = direct.explain();
    if (inProgram?.message === own.message) return inProgram;
    const placed = usersPlace(stuck.span, [...stuck.calls]) ? own : diagnostic("undefined", this.span, own.message);
    const notes = level > 0 ? this.caveats().map(({ why }) => why) : [];
    return {
      ...advised(placed, ...notes),
      ...(level > 0 && { message: `at level ${level} the interpreter sticks: ${own.message}` }),
    };
  }
}
