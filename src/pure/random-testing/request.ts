// The request for random testing (the `search` command), and the findings that answer it.
import type { RunReport } from "../../core/outcome.js";
import type { LimitOptions, Request } from "../../core/request.js";
import type { Subject } from "../../core/subject.js";

/** The theorems that can be tested, by their names on the command line. */
export const THEOREMS = {
  eval: "Theorem 5: level 1 is level 0",
  calculus: "Theorem 1: the calculus computes the denotation",
  mu: "Theorem 3: μ and label are interchangeable",
  alist: "Theorem 4: alists that agree on what is reachable give one result",
  clock: "Gordon 2007: a derivation tree exists exactly when some clock suffices, and more clock changes nothing",
  approximants: "Thesis 5.8: approximants always end, rise with their index, and reach the value",
  naive: "Thesis 3.8: the naive semantics is LISP's",
  collapse: "Futamura 1971: at levels 1 and 2, the specialised interpreter has the real tower's outcome",
} as const;
export type Theorem = keyof typeof THEOREMS;

/** How many programs are generated unless the user says otherwise. */
export const DEFAULT_COUNT = 10_000;
/** The steps at level 0. Generated programs that end at all end well within it. */
export const SEARCH_FUEL = 1000;

export interface SearchRequest
  extends LimitOptions,
    Pick<Request, "dialect" | "interpreter" | "entry" | "convention" | "borrow" | "collapse"> {
  readonly theorem: Theorem;
  readonly seed: number;
  readonly count: number;
  /** The categories of finding that are no longer wanted. */
  readonly known?: readonly string[];
  readonly dropHypotheses?: boolean | undefined;
}

/**
 * A `suspect` is a program on which a user's eval probably loops. `not-nice` and `captured-name` are exceptions to
 * Theorem 5 that its hypotheses keep out.
 */
export type FindingKind = "counterexample" | "suspect" | "not-nice" | "captured-name";

/** A program on which a theorem fails, or seems to fail. */
export interface Finding {
  readonly kind: FindingKind;
  /** Shrunk, and ready to run. */
  readonly program: string;
  readonly explanation: string;
  /** For a suspect: whether the program has a value. If it has none, an endless run is ⊥ too, and does no harm. */
  readonly hasValue?: boolean;
}

/** The key by which findings are deduplicated: random testing reports one finding of each category. */
export const categoryOf = ({ kind, hasValue }: Pick<Finding, "kind" | "hasValue">): string =>
  hasValue ? `${kind} with a value` : kind;

/** A finding with what is needed to store it: its subject, and any run that `check` would not make. */
export interface BatchFinding extends Finding {
  readonly subject: Subject;
  readonly runs: readonly RunReport[];
}

/** The findings, with how many programs were tried, had a value, and showed nothing either way. */
export interface Findings<Each> {
  readonly tried: number;
  readonly withValue: number;
  readonly inconclusive: number;
  readonly findings: readonly Each[];
}
