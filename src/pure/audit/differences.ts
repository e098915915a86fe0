// The operations on which Scheme or Common Lisp differs from pure LISP. Each gives the real language's result, and
// records the place if pure LISP's result would be another.
import { brief } from "../../core/data/print.js";
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { type Span, textOf } from "../../core/text/source.js";
import { isString } from "../syntax/atoms.js";
import type { RealLisp } from "../syntax/tree.js";
import { atomOf, Cell, Closure, EMPTY, excerptOf, FALSE, Spelt, TRUE, type Value } from "./values.js";

/** A place where the real language goes another way. `what` completes the sentence "In Scheme …". */
export interface Difference {
  readonly span: Span;
  readonly what: string;
  readonly advice: string;
}

/** Thrown where the real language stops with an error and pure LISP goes on. */
export class RealError {
  constructor(readonly difference: Difference) {}
}

const ONE_NIL = "here #f, () and 'nil are one atom, NIL, and #t and 't are T; test for an empty list with null?";
const NO_CASE = "here case does not count; rename one of the symbols";
export const NO_IDENTITY =
  "here pairs and functions have no identity, so eq of them is NIL; use equal, or compare names";

/** Functions that compare by identity in the real language, and by `equal` in the library. */
const BY_IDENTITY = {
  scheme: /^(?:mem[qv]|ass[qv]|rem[qv]|del[qv])$/,
  common:
    /^(?:member|r?assoc|remove|remove-duplicates|find|count|position|adjoin|union|intersection|set-difference|subsetp|search|subst|sublis)$/,
};

const shown = (value: Value): string => brief(excerptOf(value), 30);

export class Differences {
  first: Difference | undefined;

  readonly isScheme: boolean;
  /** If this is false too, only the identity of pairs and functions is taken to differ. */
  readonly isCommon: boolean;

  constructor(lisp: RealLisp) {
    this.isScheme = lisp === "Scheme" || lisp === "Racket";
    this.isCommon = lisp === "Common Lisp";
  }

  /** The name that is written at a place, or at the head of the list there. */
  readonly wordAt = memoised(
    (span: Span) => /^[([]?\s*(?:#')?([^\s()[\]]*)/.exec(textOf(span))?.[1]?.toLowerCase() ?? "",
  );

  note(span: Span, what: string, advice: string): void {
    this.first ??= { span, what, advice };
  }

  truth(holds: boolean): Value {
    if (this.isScheme) return holds ? TRUE : FALSE;
    return holds ? "T" : NIL;
  }

  /** Whether a value counts as true. In Scheme only `#f` does not. */
  isTrue(value: Value, span: Span): boolean {
    if (atomOf(value) !== NIL) return true;
    if (isAtom(value) || value === FALSE) return false;
    this.note(span, `${shown(value)} counts as true`, ONE_NIL);
    return true;
  }

  /** `eq?` or `eql`. */
  same(x: Value, y: Value, span: Span): boolean {
    const atom = atomOf(x);
    if (atom === undefined) {
      const isSame = x === y || (x instanceof Closure && y instanceof Closure && this.nameOneFunction(x, y));
      if (isSame) this.note(span, `${x instanceof Cell ? "a pair" : "a function"} is the same as itself`, NO_IDENTITY);
      return isSame;
    }
    if (atom !== atomOf(y)) return false;
    if (x === y || !(x instanceof Spelt && y instanceof Spelt)) return true;
    if (!this.isCommon && x.spelling === y.spelling) return true;
    if (isString(atom)) this.note(span, "two strings with the same text are not eql", "compare them with equal");
    else this.note(span, `${x.spelling} is not ${y.spelling}`, atom === NIL || atom === "T" ? ONE_NIL : NO_CASE);
    return false;
  }

  /** Each mention of a function's name makes a closure here, but all stand for one object. */
  private nameOneFunction({ fn: f }: Closure, { fn: g }: Closure): boolean {
    const isName = (span: Span): boolean => !/^[([]/.test(textOf(span)) && !span.source.isBundled;
    return isName(f.span) && isName(g.span) && textOf(f.span) === textOf(g.span);
  }

  /** What the library's `equal` stands for, under the call that the user wrote at `span`. */
  matches(x: Value, y: Value, span: Span): boolean {
    if (!this.comparesByIdentity(span)) return this.equal(x, y, span);
    if (!(x instanceof Cell)) return this.same(x, y, span);
    if (x !== y && !this.first && this.equal(x, y, span)) {
      const what = `${this.wordAt(span)} does not take ${shown(x)} for a copy of it, since it compares by identity`;
      const remedy = this.isScheme ? "use member or assoc" : "add :test #'equal";
      this.note(span, what, `here it compares with equal; if that is meant, ${remedy}`);
    }
    return x === y;
  }

  private readonly comparesByIdentity = memoised(
    (span: Span) =>
      (this.isScheme || this.isCommon) &&
      BY_IDENTITY[this.isScheme ? "scheme" : "common"].test(this.wordAt(span)) &&
      !/:test\s+(?!#?'eql?[\s)])/i.test(textOf(span)),
  );

  /** How many pairs `equal` has compared. The work counts against the evaluator's budget. */
  compared = 0;

  private equal(x: Value, y: Value, span: Span): boolean {
    if (x instanceof Cell && y instanceof Cell) {
      this.compared += 1;
      return x === y || (this.equal(x.car, y.car, span) && this.equal(x.cdr, y.cdr, span));
    }
    const atom = atomOf(x);
    return atom !== undefined && isString(atom) ? atom === atomOf(y) : this.same(x, y, span);
  }

  /** Scheme's predicates that tell the spellings of NIL and T apart. Undefined if the library's answer is right. */
  classify(value: Value, span: Span): boolean | undefined {
    const word = this.wordAt(span);
    if (word === "not") return !this.isTrue(value, span);
    let end = value;
    while (word === "list?" && end instanceof Cell) end = end.cdr;
    if (!(end instanceof Spelt) || (end.atom !== NIL && end.atom !== "T")) return undefined;
    const isBoolean = end === TRUE || end === FALSE;
    let theirs = end === EMPTY;
    let ours = end.atom === NIL;
    if (word === "boolean?") {
      theirs = isBoolean;
      ours = true;
    } else if (word === "symbol?") {
      theirs = !isBoolean && end !== EMPTY;
      ours = false;
    } else if (!/^(?:null|empty|list)\?$/.test(word)) return undefined;
    if (theirs !== ours) this.note(span, `${word} of ${shown(value)} is ${theirs ? "#t" : "#f"}`, ONE_NIL);
    return theirs;
  }
}
