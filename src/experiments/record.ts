// A record is one question and all that is known about it.

import { createHash } from "node:crypto";
import type { Fragment } from "../destructive/usage.js";
import type { Limit } from "../engines/limits.js";
import type { DialectName } from "../syntax/dialect.js";
import type { Caveat } from "../translate/hypotheses.js";
import type { Language } from "./request.js";

export type RunOutcome =
  | { readonly outcome: "value"; readonly value: string }
  | {
      readonly outcome: "undefined";
      readonly reason: string;
      /** The kind of reason, for programs to read. */
      readonly cause: string;
    }
  | { readonly outcome: "unfinished"; readonly limit: Limit };

/** One form, run by one engine at one level. */
export type RunReport = RunOutcome & {
  readonly form: string;
  readonly engine: string;
  readonly level: number;
  readonly steps: number;
  /** From the clocked engine: the least clock that suffices. */
  readonly clock?: number;
  /** From `run` in destructive Lisp: the lines that the form printed, if any. */
  readonly output?: readonly string[];
  /** In a tower: how long it took. */
  readonly ms?: number;
};

/** Everything that determines the runs, as canonical text. */
export interface Question {
  readonly language: Language;
  /** In destructive Lisp, which of its languages the form is in. */
  readonly dialect: DialectName | "external" | "internal" | "law";
  readonly form: string;
  /** A constant, or `undefined`. */
  readonly expected?: string;
  /** In the external language, the least fragment that holds the form and all that it calls. It follows from the rest. */
  readonly fragment?: Fragment;
  /** The program's own entries of the alist, or the forms that made them, and those that it takes from the library. */
  readonly bindings: string;
  readonly library: string;
  readonly interpreter: string;
}

export const VERDICTS = ["agree", "explained", "inconclusive", "disagree"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Judgement {
  readonly verdict: Verdict;
  readonly explanation?: string;
}

export interface CorpusRecord extends Question, Judgement {
  readonly id: string;
  /** The names of the programs that asked this question. */
  readonly programs: readonly string[];
  /** When it was first asked. */
  readonly created: string;
  readonly caveats: readonly Caveat[];
  readonly runs: readonly RunReport[];
}

const recent = new Map<string, string>();

/** The first 128 bits of SHA-256. The forms of a program share its texts, so the last few hashes are remembered. */
export function hashOf(text: string): string {
  let hash = recent.get(text);
  if (hash === undefined) {
    hash = createHash("sha256").update(text).digest("hex").slice(0, 32);
    if (recent.size >= 64) recent.clear();
    recent.set(text, hash);
  }
  return hash;
}

export function idOf({ language, dialect, form, expected, bindings, library, interpreter }: Question): string {
  const texts = [hashOf(bindings + library), hashOf(interpreter)];
  return hashOf(JSON.stringify([language, dialect, form, expected ?? null, ...texts]));
}

/** What `check` shows of a record: all but its texts and its history. */
export function summaryOf({
  id,
  form,
  expected,
  language,
  dialect,
  fragment,
  verdict,
  explanation,
  runs,
}: CorpusRecord) {
  return {
    id,
    form,
    ...(expected !== undefined && { expected }),
    language,
    dialect,
    ...(fragment && { fragment }),
    verdict,
    runs,
    ...(explanation && { explanation }),
  };
}

/** A record as lists show it: without the texts that it shares with others. */
export const withoutTexts = ({ bindings: _, library: __, interpreter: ___, ...rest }: CorpusRecord) => rest;
