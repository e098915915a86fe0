// The server's routes, with the types of their answers.
import type { Verdict } from "../src/core/agreement.js";
import type { Diagram } from "../src/core/data/diagram.js";
import type { Display } from "../src/core/display.js";
import type { RunReport } from "../src/core/outcome.js";
import type { LanguageName } from "../src/core/request.js";
import type { TraceStep } from "../src/core/subject.js";
import type { Diagnostic } from "../src/core/text/diagnostic.js";
import type { Source } from "../src/core/text/source.js";
import type { Equivalence } from "../src/destructive/language.js";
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
}

/** The server's places refer to these texts by the names of the fields. */
export type Comparison = Readonly<Record<"left" | "right" | "assume" | "defs", string>>;

export interface Trace {
  readonly steps: readonly TraceStep[];
  readonly run: RunReport;
  readonly problem?: Diagnostic;
  readonly isCut: boolean;
  readonly sources: readonly Source[];
}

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

type Warned = { readonly warnings: readonly Diagnostic[] };
export type Preview = Partial<Display> & Warned & { readonly errors?: readonly Diagnostic[] };
export type Compared = Warned & { readonly items: readonly Equivalence[] };

export const api = {
  results: (query: string, signal: AbortSignal) => ask<Listing>(`results?${query}`, signal),
  result: (id: string, signal: AbortSignal) => ask<CorpusRecord>(`results/${encodeURIComponent(id)}`, signal),
  examples: (signal: AbortSignal) => ask<Examples>("examples", signal),
  checkExamples: (signal: AbortSignal) => ask<{ total: number }>("examples/check", signal, {}),
  translate: (program: Program, signal: AbortSignal) => ask<Display>("translate", signal, program),
  preview: (program: Program, signal: AbortSignal) => ask<Preview>("preview", signal, program),
  diagram: (program: Program, signal: AbortSignal) => ask<{ diagram?: Diagram }>("diagram", signal, program),
  equiv: (comparison: Comparison, signal: AbortSignal) => ask<Compared>("equiv", signal, comparison),
  trace: (program: Program & { level: number }, signal: AbortSignal) => ask<Trace>("trace", signal, program),
  check: (program: Program & { levels: number }, signal: AbortSignal) =>
    ask<{ items: readonly Summary[] }>("check", signal, program),
};
