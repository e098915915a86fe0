// What a call tree needs to know of a form at one level, whatever its language.

import type { Attempt } from "./attempt.js";
import type { CallSite, CallStack } from "./calls.js";
import type { RunLimits } from "./request.js";
import type { Span } from "./text/source.js";

/** Who calls whom. An argument is given by name where it is just a parameter of the caller. */
export type CallGraph = ReadonlyMap<
  string,
  {
    readonly params: readonly string[];
    readonly calls: readonly { readonly name: string; readonly args: readonly (string | undefined)[] }[];
  }
>;

/** A stretch of a named text. */
export interface TextRange {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export const rangeOf = ({ source, start, end }: Span): TextRange => ({ file: source.name, start, end });

/** What the stepper needs besides. It reads values after the run, so a language whose cells change has none. */
export interface Reading {
  bodyOf(name: string): Span | undefined;
  /** The values that code the text at a place. */
  codesOf(span: Span): unknown[];
  /** Where an atom was written, as a member of some code or of that code's first member. */
  placeIn(code: unknown, atom: unknown): Span | undefined;
  /** Whether a function has optional parameters, and so is given its arguments as one list. */
  takesList(name: string): boolean;
  isQuotation(value: unknown): boolean;
  /** Tells which clause a call takes. A clause whose test calls one of the functions `shown` counts as taken. */
  chooser(shown: ReadonlySet<string>): (name: string, args: readonly unknown[]) => Span | undefined;
}

export interface WatchedForm {
  readonly reading?: Reading;
  readonly outline: CallGraph;
  /** If an interpreter is what runs: the name of its eval. */
  readonly entry: string | undefined;
  /**
   * The functions that were added in order to call an eval in its own way, the outermost first. They are never shown.
   * The alist is the second argument of the first of them or, if there is none, of the eval.
   */
  readonly added?: readonly string[];
  /** Whether the entries of that alist are pairs, as by default, or lists of two; or it is no alist. */
  readonly environment?: "pairs" | "lists" | "other";
  /** If no interpreter runs: whether a call is of one of the user's functions. */
  isUsers(site: CallSite): boolean;
  spell(name: string): string;
  /** A call, given the texts of its arguments. */
  written(name: string, args: readonly string[]): string;
  /** A value's text, or as much of it as passes `limit` characters. */
  text(value: unknown, limit: number): string;
  /** A value in the notation that programs are written in, if the value is part of a coded program. */
  asCode(value: unknown): string | undefined;
  /** Where a value was written, if it is part of a coded program. An atom is looked for within `near`. */
  placeOf(value: unknown, near: Span | undefined): Span | undefined;
  /** The clause that holds a call. */
  clauseAround(site: CallSite): Span;
  run(limits: RunLimits, watcher: CallStack<unknown>): Attempt;
}
