// All that the page asks of its host, which is either the server or the browser itself.
import type { Verdict } from "../src/core/agreement.js";
import type { LanguageName } from "../src/core/request.js";
import type { Diagnostic } from "../src/core/text/diagnostic.js";
import type { Source } from "../src/core/text/source.js";
import type { Lesson, LessonTitle } from "../src/experiments/lesson.js";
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

export interface PageProgram {
  readonly source: string;
  readonly language: LanguageName;
  readonly from?: "m" | "s" | undefined;
  readonly dialect?: string | undefined;
  readonly interpreter?: string | undefined;
  readonly entry?: string | undefined;
}

/** Places refer to these texts by the names of the fields. */
export type ComparisonTexts = Readonly<Record<"left" | "right" | "assume" | "defs", string>>;

export interface Examples {
  readonly programs: readonly Source[];
  readonly interpreters: readonly Source[];
}

/** The names by which places refer to the texts of a `PageProgram`. */
export const FILES = { source: "playground", interpreter: "interpreter" } as const;

/** The highest level that a host accepts. */
export const MOST_LEVEL = 4;

/** The host said no, or could not be reached. */
export class HostError extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

export type Preview = AnswerOf<"preview">;
export type Compared = AnswerOf<"equiv">;
export type Trace = AnswerOf<"trace">;

export interface Api {
  /** Whether what is checked is stored for good. */
  readonly stores: boolean;
  results(query: string, signal: AbortSignal): Promise<Listing>;
  result(id: string, signal: AbortSignal): Promise<CorpusRecord>;
  examples(signal: AbortSignal): Promise<Examples>;
  lessons(signal: AbortSignal): Promise<readonly LessonTitle[]>;
  lesson(name: string, signal: AbortSignal): Promise<Lesson>;
  checkExamples?(signal: AbortSignal): Promise<unknown>;
  check(
    program: PageProgram & { levels: number },
    signal: AbortSignal,
  ): Promise<{ items: readonly Summary[]; warnings: readonly Diagnostic[] }>;
  answer<R extends Route>(route: R, body: BodyOf<R>, signal: AbortSignal): Promise<AnswerOf<R>>;
}

export let api: Api;

export function connect(host: Api): void {
  api = host;
}
