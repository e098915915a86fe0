// The server's routes, with the types of their answers.
import type { Verdict } from "../src/core/agreement.js";
import type { LanguageName } from "../src/core/request.js";
import type { Diagnostic } from "../src/core/text/diagnostic.js";
import type { Source } from "../src/core/text/source.js";
import type { AnswerOf, BodyOf, Route } from "../src/experiments/page.js";
import type { CorpusRecord } from "../src/experiments/record.js";

export type Summary = Omit<CorpusRecord, "bindings" | "library" | "interpreter">;

export interface Listing {
  readonly total: number;
  readonly items: readonly Summary[];
  readonly page: number;
  readonly pages: number;
  readonly counts: Readonly<Record<Verdict, number>>;
  readonly problems: readonly Diagnostic[];
}

export interface Program {
  readonly source: string;
  readonly language: LanguageName;
  readonly from?: "m" | "s" | undefined;
  readonly dialect?: string | undefined;
  readonly interpreter?: string | undefined;
  readonly entry?: string | undefined;
}

/** The server's places refer to these texts by the names of the fields. */
export type Comparison = Readonly<Record<"left" | "right" | "assume" | "defs", string>>;

export interface Examples {
  readonly programs: readonly Source[];
  readonly interpreters: readonly Source[];
}

/** The names by which the server's places refer to the texts of a `Program`. */
export const FILES = { source: "playground", interpreter: "interpreter" } as const;

/** The highest level that the server accepts. */
export const MOST_LEVEL = 4;

/** The server said no, or could not be reached. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

async function ask<T>(path: string, signal: AbortSignal, body?: object): Promise<T> {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}`, { signal, ...post }).catch(() => {
    throw new Failure("the server does not answer; is evalquote serve still running?");
  });
  if (response.ok) return response.json();
  const refusal: { error?: string; diagnostics?: Diagnostic[] } = await response.json().catch(() => ({}));
  throw new Failure(refusal.error ?? `the server answered with status ${response.status}`, refusal.diagnostics);
}

export type Preview = AnswerOf<"preview">;
export type Compared = AnswerOf<"equiv">;
export type Trace = AnswerOf<"trace">;

export const api = {
  results: (query: string, signal: AbortSignal) => ask<Listing>(`results?${query}`, signal),
  result: (id: string, signal: AbortSignal) => ask<CorpusRecord>(`results/${encodeURIComponent(id)}`, signal),
  examples: (signal: AbortSignal) => ask<Examples>("examples", signal),
  checkExamples: (signal: AbortSignal) => ask<{ total: number }>("examples/check", signal, {}),
  check: (program: Program & { levels: number }, signal: AbortSignal) =>
    ask<{ items: readonly Summary[] }>("check", signal, program),
  answer: <R extends Route>(route: R, body: BodyOf<R>, signal: AbortSignal) => ask<AnswerOf<R>>(route, signal, body),
};
