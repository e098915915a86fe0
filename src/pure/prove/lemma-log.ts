// Copies what the search has proved from one worker to another, as a log of additions. The entries are read in the order
// in which they were written, so each lemma and each helper function keeps its number.

import type { LemmaLog } from "../../core/laws.js";
import type { Equation } from "./kernel/expressions.js";
import type { Lemma, Theory } from "./search/theory.js";

interface Entry {
  readonly definitions: readonly Equation[];
  /** Each lemma that was proved, with the ids of its group, and its title if it restates a law. */
  readonly proved: readonly (Omit<Lemma, "group"> & {
    readonly group: number[];
    readonly title?: string | undefined;
  })[];
  /** The ids of the lemmas that the search offers to later laws. The others are only steps in proofs. */
  readonly offered: readonly number[];
}

export class TheoryLog implements LemmaLog {
  private logged = { definitions: 0, tried: 0, offered: 0 };

  constructor(
    private readonly theory: Theory,
    private readonly titles: Map<Lemma, string>,
  ) {
    this.markAllLogged();
  }

  private markAllLogged(): void {
    const { definitions, tried, lemmas } = this.theory;
    this.logged = { definitions: definitions.size, tried: tried.length, offered: lemmas.length };
  }

  nextEntry(): string {
    const { theory, logged } = this;
    const entry: Entry = {
      definitions: [...theory.definitions.values()].slice(logged.definitions),
      proved: theory.tried
        .slice(logged.tried)
        .filter(({ proof }) => proof)
        .map((lemma) => ({ ...lemma, group: lemma.group.map(({ id }) => id), title: this.titles.get(lemma) })),
      offered: theory.lemmas.slice(logged.offered).map(({ id }) => id),
    };
    this.markAllLogged();
    return JSON.stringify(entry);
  }

  learn(text: string): void {
    const { theory } = this;
    const { definitions, proved, offered } = JSON.parse(text) as Entry;
    const numbered = (id: number): Lemma => theory.tried[id] as Lemma;
    for (const { arity, body } of definitions) theory.named(arity, body);
    for (const { title, ...lemma } of proved) {
      theory.tried[lemma.id] = { ...lemma, group: [] };
      if (title !== undefined) this.titles.set(numbered(lemma.id), title);
    }
    for (const { group } of proved) {
      // The members of a group share one array, by which a certificate tells that they belong together.
      const members = group.map(numbered);
      for (const member of members) member.group = members;
    }
    theory.lemmas.push(...offered.map(numbered));
    this.markAllLogged();
  }
}
