// What `prove` says of a law, whatever its language.
import type { Limit } from "../limits.js";

/** A proof for people: a line, and the lines that it rests on. */
export interface Reasoning {
  readonly text: string;
  readonly parts?: readonly Reasoning[];
  /** For an equation of a derivation: where the part that the step changed starts and ends. It may be empty. */
  readonly change?: readonly [number, number];
}

export interface Answer {
  readonly answer: "holds" | "fails" | "unknown";
  readonly counterexample?: { readonly bindings: Readonly<Record<string, string>> };
  readonly limit?: Limit;
  /** Where a proof stuck, as a law that could be stated as a lemma. */
  readonly subgoal?: string;
  /** For a law that fails: the text of a near law, which was proved in its place. */
  readonly suggestion?: string;
  /** The proof, the counterexample or the trouble, in words. */
  readonly outline: readonly Reasoning[];
  /** Plain data from which the answer can be had again with no search: a certificate, or a counterexample. */
  readonly evidence?: unknown;
}

export type Settled = Answer & { readonly law: string };

/** An answer other than `holds`. These are all that a language can make; only the pipeline makes `holds`. */
export type Fails = Answer & { readonly answer: "fails" };
export type Unknown = Answer & { readonly answer: "unknown" };

export const unknown = (text: string, more: Pick<Answer, "limit" | "subgoal"> = {}): Unknown => ({
  answer: "unknown",
  ...more,
  outline: [{ text }],
});
