// The pure side of the pipeline in core/proof: how one program's laws are refuted, searched and checked.
// The search keeps the lemmas that it proves from one law to the next. The kernel shares nothing with it.

import type { LemmaLog } from "../../core/laws.js";
import { lazy } from "../../core/lazy.js";
import { type Limit, limitMet, Meter } from "../../core/limits.js";
import { type Reasoning, type Unknown, unknown } from "../../core/proof/answer.js";
import type { Proposal } from "../../core/proof/pipeline.js";
import { Rejection } from "../../core/proof/rejection.js";
import type { RunLimits } from "../../core/request.js";
import { textOf } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import type { Name } from "../syntax/tree.js";
import type { Term as Program } from "../translate/program.js";
import { Uncovered } from "./kernel/data-only.js";
import { translationOf } from "./kernel/equations.js";
import { replay } from "./kernel/replay.js";
import type { Statement } from "./kernel/statement.js";
import { TheoryLog } from "./lemma-log.js";
import { OutlineWriter } from "./outline.js";
import type { Guides } from "./refute.js";
import { guidesFor } from "./search/guides.js";
import { LawSearch } from "./search/law.js";
import { type Lemma, Theory } from "./search/theory.js";
import { atPlace, inMExpressions, type Wording } from "./wording.js";

/** The most characters of a program that a message quotes. */
const LONGEST_QUOTED = 50;
/** The share of the search's time that is kept for finding the subgoal at which a failed proof stuck. */
const SHARE_FOR_SUBGOAL = 0.05;

/** Searches for and checks the proofs of one program's laws. */
export class ProofSession {
  /** The lemmas that restate laws which have been proved, and what to call each. */
  private readonly proved = new Map<Lemma, string>();
  // The program is translated twice, so that nothing the search does to its equations can reach the kernel's.
  private readonly forSearch = lazy(() => translationOf(this.program, this.laws));
  private readonly forKernel = lazy(() => translationOf(this.program, this.laws));
  private theoryLog: TheoryLog | undefined;
  private readonly theory = lazy(() => {
    const theory = new Theory(this.forSearch());
    this.theoryLog = new TheoryLog(theory, this.proved);
    return theory;
  });

  /** Laws that fail at once need no theory, and the log does not make one for them. */
  readonly log: LemmaLog = {
    nextEntry: () => this.theoryLog?.nextEntry() ?? "",
    learn: (entry) => {
      this.theory();
      this.theoryLog?.learn(entry);
    },
  };

  constructor(
    readonly program: Omit<Program, "form">,
    private readonly laws: readonly Statement[],
  ) {}

  /** Sources of values for the refuter, made with the help of `atoms`, if the law can be turned into equations. */
  guides(law: Statement, atoms: readonly string[]): Guides | undefined {
    try {
      const { equations } = this.forSearch().meaningOf(law);
      this.theory().learn(this.forSearch());
      return guidesFor(this.theory(), equations, law, atoms);
    } catch (error) {
      if (error instanceof Rejection) return undefined;
      throw error;
    }
  }

  /** The answer for a law that reaches something which proofs do not cover. */
  private obstacleTo(law: Statement): Unknown | undefined {
    try {
      this.forSearch().meaningOf(law);
      return undefined;
    } catch (error) {
      if (!(error instanceof Uncovered)) throw error;
      const part = clip(textOf(error.span).replace(/\s+/g, " "), LONGEST_QUOTED);
      const obstacle = `${part}${atPlace(error.span)}, which ${error.what}`;
      return unknown(`No counterexample was found, and proofs do not cover ${obstacle}.`);
    }
  }

  /** Searches for a proof, which is yet to be checked. `names` are what the outline calls the law's variables. */
  search(
    law: Statement,
    title: string,
    names: readonly Name[],
    limits: RunLimits,
    wording: Wording = inMExpressions(this.program.dialect),
  ): Proposal | Unknown {
    const obstacle = this.obstacleTo(law);
    if (obstacle) return obstacle;
    const search = new LawSearch(this.forSearch(), this.theory(), law);
    const writer = new OutlineWriter(this.theory(), wording);
    const withTimeShare = <T>(share: number, work: (seconds: number) => T): T | Limit => {
      const seconds = share * limits.seconds;
      try {
        return this.theory().metered(new Meter({ ...limits, fuel: Infinity, seconds }), () => work(seconds));
      } catch (error) {
        return limitMet(error);
      }
    };
    const found = withTimeShare(1 - SHARE_FOR_SUBGOAL, (seconds) => search.run(seconds));
    if (typeof found === "object") {
      const accepted = (): Reasoning[] => {
        const outline = writer.outlineOf(found, names, this.proved);
        for (const lemma of found.main) this.proved.set(lemma, `the law ${title}`);
        return outline;
      };
      return { certificate: found.certificate, accepted };
    }
    const limit = found;
    const claim = withTimeShare(SHARE_FOR_SUBGOAL, () => search.missing());
    const missing = typeof claim === "object" ? claim : undefined;
    const subgoal = missing ? writer.lawOf(missing) : title;
    const why = limit ? `The ${limit} limit was reached.` : "No conjecture is left to try.";
    const where = missing ? `The proof sticks at  ${subgoal}` : "No lemma was found that would help.";
    return unknown(`${why} ${where}`, { limit: limit ?? "fuel", subgoal });
  }

  /** Has the kernel replay a certificate. Throws a `Rejection` unless the certificate proves the law. */
  check(law: Statement, certificate: unknown, limits: RunLimits): Reasoning[] {
    replay(this.forKernel(), law, certificate, new Meter({ ...limits, fuel: Infinity }));
    return [{ text: "The kernel has replayed its certificate." }];
  }
}
