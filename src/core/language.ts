// What a language must supply, for every common experiment to work in it.

import type { Display } from "./display.js";
import type { Host, Terminal } from "./host.js";
import type { LawSubject } from "./laws.js";
import type { RunReport } from "./outcome.js";
import type { Answer } from "./proof/answer.js";
import type { DialectName, Request, RunLimits } from "./request.js";
import type { Question, Subject } from "./subject.js";
import type { Diagnostic } from "./text/diagnostic.js";

export interface Language {
  /** Reads a program. With a `terminal`, its forms may read and print. */
  load(request: Request, terminal?: Terminal): Loaded;
  /** The form that a stored question asks about. */
  recall(question: Question): Subject;
  /** The laws which say that an interpreter is right about a program's functions. */
  correctness?(request: Request, host: Host<never>): readonly LawSubject[];
  /** Makes the mender of a program's laws. */
  mender?(request: Request): Mender;
  translate(request: TranslateRequest, host: Host<Translation>): void;
  display(request: Request, host: Host<Display>): void;
  /** The engines that a check runs at level 0, the referee first. */
  checkers(dialect: Question["dialect"]): readonly string[];
  /** The engines that are themselves an eval, so that a failed hypothesis may excuse them even at level 0. */
  readonly evalEngines: readonly string[];
  /** The engines that are wrong on purpose, to show a mistake. A verdict ignores their runs. */
  readonly faultyEngines: readonly string[];
  /** Says why an unfinished run settles nothing, if the run met a limit that only this language has. */
  explainOwnLimit?(run: RunReport): string | undefined;
  /** The timeout for a trace with every step in detail, if the usual timeout is too short for that. */
  readonly secondsForDetailedTrace?: number;
  /** Whether two answers, each a printed value or `undefined`, are the same. */
  areEqual(left: string, right: string): boolean;
  /** Matches a line that could hardly be in any other language. */
  readonly looks?: RegExp;
}

/** Given the position of a law that fails, among a program's laws, gives the text of a near law that holds. */
export type Mender = (index: number, failure: Answer, limits: RunLimits) => string | undefined;

/**
 * Turns a stored question back into text that can be run. This is apart from `Language`, so that the page can use it
 * without loading the language's readers and engines.
 */
export interface QuestionWriter {
  /** The question's program, without its interpreter. The form comes last. */
  program(question: Question): WrittenProgram;
  /** Amends a laid-out program and its interpreter, if either would change how the other is read. */
  reconcile?(texts: ProgramAndInterpreter): ProgramAndInterpreter;
}

/** A program's text, with the settings that are needed to read it. */
export interface WrittenProgram {
  readonly source: string;
  readonly from?: "m" | "s";
  readonly dialect?: DialectName;
}

export interface ProgramAndInterpreter {
  readonly source: string;
  readonly interpreter: string;
}

/** A program that has been read. */
export interface Loaded {
  readonly warnings: readonly Diagnostic[];
  readonly subjects: readonly Subject[];
  /** In the order of the text. One that is also among the `subjects` is run like a form. */
  readonly laws?: readonly LawSubject[];
}

export type Target = "s" | "m" | "latex" | "alist" | "scheme" | "common-lisp";

export interface TranslateRequest extends Request {
  /** By default, the notation that the program is not in. */
  readonly to?: Target | undefined;
  readonly level?: number | undefined;
  /** One line for each item, in canonical form, with no comments. */
  readonly canonical?: boolean | undefined;
  /** Only the items of the expressions, with a defined name standing for its definition. */
  readonly focus?: boolean | undefined;
}

export interface Translation {
  readonly kind: "comment" | "prelude" | "binding" | "form" | "law" | "alist";
  readonly text: string;
  readonly expected?: string;
}
