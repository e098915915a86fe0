// The request to grade a submitted interpreter, and the grade that answers it. Both are plain data.
import type { DialectName, LimitOptions, Request } from "../../core/request.js";
import type { Diagnostic, Place } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";

export interface GradeRequest extends LimitOptions, Pick<Request, "dialect" | "entry" | "convention" | "borrow"> {
  readonly file: Source;
  /** What the teacher supplied, which may be borrowed freely. */
  readonly given?: readonly string[] | undefined;
  /** Whether a fault shows the edit that mends it, which gives the answer away. */
  readonly repairs?: boolean | undefined;
  readonly seed?: number | undefined;
  /** How many generated programs to try, after the fixed ones. */
  readonly count?: number | undefined;
}

/** The defaults of a request. `timeout` is in seconds, for the whole of one submission. */
export const GRADING = { seed: 1, count: 3000, countForCommand: 1000, timeout: 20 } as const;

/** A call of the submission's eval that went wrong, although every call of eval that it made was right. */
export interface WrongCall {
  /** The expression and the environment that it was given, as S-expressions. */
  readonly expression: string;
  readonly environment: string;
  /** A value. */
  readonly expected: string;
  /** A value, `undefined` or `unfinished`. */
  readonly got: string;
}

/** One thing that a submission gets wrong or tolerates, under the name of the feature concerned. */
export interface Fault {
  readonly feature: string;
  /** A program that shows the fault, ready to run. Some faults, such as a borrowed eval, have none. */
  readonly program?: string;
  /** A value, `undefined` or `unfinished`. */
  readonly expected?: string;
  readonly got?: string;
  /** Why the interpreter stuck. */
  readonly reason?: string;
  readonly advice?: string;
  /** Where the fault most likely is. It is always in the submission's own file. */
  readonly place?: Place;
  /** An edit of the text at `place` that makes every test pass. */
  readonly repair?: { readonly from: string; readonly to: string };
  readonly call?: WrongCall;
  /** Only for a command: the text that shows the fault when it is piped to the command. */
  readonly sent?: string;
  /** Only for a command that gave no answer: all that it printed, which has its own error message if it gave one. */
  readonly printed?: string;
}

export interface Grade {
  readonly file: string;
  readonly result: "passes" | "fails" | "unreadable";
  /** Set if the result is `unreadable` only because the file defines no eval. */
  readonly lacksEval?: true;
  /** The dialect that it is written in. */
  readonly dialect: DialectName;
  /** What it was judged on, in words, if that is not the whole of its dialect. */
  readonly implements?: string;
  /** The definition that was taken for its eval, if that has another name. */
  readonly entry?: string;
  readonly faults: readonly Fault[];
  /** Programs that have no value, to which the submission gives one. They do not make it fail. */
  readonly tolerates: readonly Fault[];
  /** The features that it was seen to get right, for partial credit. */
  readonly works?: readonly string[];
  readonly borrowed: readonly string[];
  readonly unused: readonly string[];
  /** Only for a command: what could not be tried, and large programs that got no answer. They do not make it fail. */
  readonly limits?: readonly Fault[];
  /** Only for a command: how many programs it answered rightly, and whether int was among them. */
  readonly passed?: { readonly programs: number; readonly int: boolean };
  /** Why it is unreadable; or a likely misspelling, or a function that nothing defines. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** The grade of a file that cannot be read as an interpreter. */
export const unreadable = (
  file: string,
  diagnostics: readonly Diagnostic[],
  dialect: DialectName = "strict",
): Grade => ({
  file,
  result: "unreadable",
  dialect,
  faults: [],
  tolerates: [],
  borrowed: [],
  unused: [],
  diagnostics,
});
