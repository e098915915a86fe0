// The laws of one program, settled in order: refute, search, and let the kernel judge what the search found.

import { show } from "../../core/data/print.js";
import type { SExpr } from "../../core/data/sexpr.js";
import type { Answer } from "../../core/laws.js";
import { lazy } from "../../core/lazy.js";
import { type Limit, limitMet, Meter } from "../../core/limits.js";
import type { RunLimits } from "../../core/request.js";
import { allOf, clip } from "../../core/text/words.js";
import { call, constant, named } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { type Statement, Translation } from "./kernel/equations.js";
import { type Certificate, replay } from "./kernel/replay.js";
import { Refusal } from "./kernel/terms.js";
import { Writer } from "./outline.js";
import { bindingsOf, Refuter, type Values } from "./refute.js";
import { LawSearch } from "./search/law.js";
import { suspectsFor } from "./search/suspects.js";
import { type Lemma, Theory } from "./search/theory.js";

/** The shares of a law's time at which the first look for a counterexample, and then the search for a proof, must end. */
const SHARES = { glance: 0.1, search: 0.8 };

const unknown = (text: string, more: Partial<Answer> = {}): Answer => ({
  answer: "unknown",
  outline: [{ text }],
  ...more,
});

export class Session {
  /** The lemmas that restate laws which have been proved, and what to call each. */
  private readonly proved = new Map<Lemma, string>();
  private readonly translation;
  private readonly theory = lazy(() => new Theory(this.translation()));

  constructor(
    private readonly program: Omit<Term, "form">,
    laws: readonly Statement[],
  ) {
    this.translation = lazy(() => {
      const translation = new Translation(program.alist, laws, program.dialect.lenient);
      // Functions are named in the order in which laws reach them, so a replay must meet them as the search did.
      for (const law of laws) translation.meaningOf(law);
      // The search may want a test of one value as a domain, though no law mentions it.
      const none = constant("T");
      for (const { name, value } of program.alist) {
        const when = call(named(name), [none]);
        if (value.kind === "lambda" && value.params.length === 1)
          translation.meaningOf({ variables: [], left: none, right: none, when, isBothWays: false });
      }
      return translation;
    });
  }

  private failing(law: Statement, values: Values, refuter: Refuter): Answer | undefined {
    const [left, right] = refuter.confirm(values) ?? [];
    if (left === undefined) return undefined;
    const bindings = bindingsOf(law, values);
    const settings = Object.entries(bindings).map(([name, value]) => `${name} = ${clip(value, 400)}`);
    const text = `${settings.length > 0 ? `With ${allOf(settings)}, the` : "The"} left side is ${left} and the right is ${right}.`;
    return {
      answer: "fails",
      counterexample: { bindings },
      outline: [{ text }],
      evidence: { values: values.map(show) },
    };
  }

  settle(law: Statement, title: string, limits: RunLimits): Answer {
    const start = performance.now();
    const before = (share: number) => (): boolean => performance.now() - start < 1000 * share * limits.seconds;
    const refuter = new Refuter(law, this.program);
    const refuted = (values: Values | undefined): Answer | undefined => values && this.failing(law, values, refuter);
    const small = refuted(refuter.amongSmall(before(SHARES.glance)));
    if (small) return small;
    if (this.program.dialect.funarg) {
      const text = "No counterexample was found, and proofs cover only the strict and the lenient dialect.";
      const large = refuter.amongLarge(refuter.blindly, 128, 200, before(SHARES.search));
      return refuted(large && refuter.shrunk(large, before(1))) ?? unknown(text);
    }
    try {
      return this.search(law, title, limits, refuter, before);
    } catch (error) {
      return error instanceof Refusal
        ? unknown(`The kernel refuses it: ${error.reason}.`)
        : unknown("It is too large.", { limit: limitMet(error) });
    }
  }

  private search(
    law: Statement,
    title: string,
    limits: RunLimits,
    refuter: Refuter,
    before: (share: number) => () => boolean,
  ): Answer {
    const start = performance.now();
    const refuted = (values: Values | undefined): Answer | undefined =>
      values && this.failing(law, refuter.shrunk(values, before(1)), refuter);
    const [translation, theory] = [this.translation(), this.theory()];
    const search = new LawSearch(translation, theory, law);
    const writer = new Writer(theory, this.program.dialect);
    let limit: Limit | undefined;
    const { equations } = translation.meaningOf(law);
    theory.learn(translation);
    const suspects = suspectsFor(theory, equations, law.variables.length, law.isBothWays);
    const glance =
      refuter.amongLarge(suspects, 250, 12, before(SHARES.glance)) ??
      refuter.amongLarge(suspects, 64, 100, before(SHARES.glance));
    const early = refuted(glance);
    if (early) return early;
    try {
      const found = search.run(
        new Meter({
          ...limits,
          fuel: Infinity,
          seconds: SHARES.search * limits.seconds - (performance.now() - start) / 1000,
        }),
      );
      if (found) {
        replay(translation, law, JSON.parse(JSON.stringify(found.certificate)));
        const outline = writer.outlineOf(found, law.variables, this.proved);
        if (!refuter.isMet)
          outline.push({ text: "No values were found that meet its when. If there are none, anything holds." });
        for (const lemma of found.main) this.proved.set(lemma, `the law ${title}`);
        return { answer: "holds", outline, evidence: found.certificate };
      }
    } catch (error) {
      if (error instanceof Refusal) throw error;
      limit = limitMet(error);
    }
    const late = refuted(refuter.amongLarge(suspects, 6000, 300, before(0.93)));
    if (late) return late;
    const missing = search.missing();
    const subgoal = missing ? writer.lawOf(missing) : title;
    const text = `${limit ? `The ${limit} limit was reached` : "No conjecture is left to try"}. ${missing ? `The proof sticks at  ${subgoal}` : "No lemma was found that would help."}`;
    return unknown(text, { limit: limit ?? "fuel", subgoal });
  }

  replay(law: Statement, evidence: unknown, read: (text: string) => SExpr): Answer {
    try {
      const { values } = (evidence ?? {}) as { values?: string[] };
      if (values?.length === law.variables.length)
        return (
          this.failing(law, values.map(read), new Refuter(law, this.program)) ??
          unknown("Its counterexample is not one.")
        );
      if (this.program.dialect.funarg) return unknown("Proofs cover only the strict and the lenient dialect.");
      if (evidence === undefined) return unknown("It has no certificate.");
      replay(this.translation(), law, evidence as Certificate);
      return { answer: "holds", outline: [{ text: "The kernel has replayed its certificate." }], evidence };
    } catch (error) {
      return unknown(`Its certificate is refused: ${error instanceof Refusal ? error.reason : "it is damaged"}.`);
    }
  }
}
