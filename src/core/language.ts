// What a language must supply, for every common experiment to work in it.

import type { Display } from "./display.js";
import type { Host, Terminal } from "./host.js";
import type { LawSubject } from "./laws.js";
import type { Request } from "./request.js";
import type { Question, Subject } from "./subject.js";
import type { Diagnostic } from "./text/diagnostic.js";

export interface Language {
  /** Reads a program. With a `terminal`, its forms may read and print. */
  load(request: Request, terminal?: Terminal): Loaded;
  /** The form that a stored question asks about. */
  recall(question: Question): Subject;
  /** The laws which say that an interpreter is right about a program's functions. */
  correctness?(request: Request, host: Host<never>): readonly LawSubject[];
  translate(request: TranslateRequest, host: Host<Translation>): void;
  display(request: Request, host: Host<Display>): void;
  /** The engines that a check runs at level 0, the referee first. */
  checkers(dialect: Question["dialect"]): readonly string[];
  /** Whether two answers, each a printed value or `undefined`, are the same. */
  areEqual(left: string, right: string): boolean;
  /** Matches a line that could hardly be in any other language. */
  readonly looks?: RegExp;
}

/** A program that has been read. */
export interface Loaded {
  readonly warnings: readonly Diagnostic[];
  readonly subjects: readonly Subject[];
  /** In the order of the text. One that is also among the `subjects` is run like a form. */
  readonly laws?: readonly LawSubject[];
}

export type Target = "s" | "m" | "latex" | "alist";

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
  readonly kind: "comment" | "binding" | "form" | "law" | "alist";
  readonly text: string;
  readonly expected?: string;
}
