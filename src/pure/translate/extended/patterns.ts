// Compiles a pattern of `match` or `pmatch` to tests and bindings. Each part of the matched value is reached by `car` and
// `cdr`, so the pattern `(list 'neg x)` on `e` gives
//
//   tests      (consp e) (eq (car e) 'neg) (consp (cdr e)) (null (cdr (cdr e)))
//   bindings   (x (car (cdr e)))
import { atomsOf, isAtom } from "../../../core/data/sexpr.js";
import { textOf } from "../../../core/text/source.js";
import { ELLIPSIS, isLiteral } from "../../syntax/atoms.js";
import type { Located } from "../../syntax/s-nodes.js";
import { builderAt, headWord, partsOfList, wordOf } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

/**
 * Whose patterns these are. `(list x)` has one element in Racket, but two in Guile, where any list is a pattern for a list.
 * With `either`, the words that Racket knows have Racket's meaning, and other lists have Guile's.
 */
export type PatternSyntax = "racket" | "guile" | "either" | "pmatch";

/** Compiles `pattern` against the value of the form `place`. */
type Compile = (pattern: Located, place: Located) => void;

const SHARED_WORDS = /^(?:quote|backquote|quasiquote|\?|and|or|not|=|\$|@|[gs]et!)$/;
const RACKET_WORDS =
  /^(?:list|list-rest|list\*|cons|list-no-order|vector|hash-table|hash|mcons|box|struct\*?|p?regexp|app|var|==)$/;
const REPETITION = /^(?:…|___|\*\*\*|__\d+)$/;
const COMMAS = ["comma", "unquote"];
const SPLICES = ["splice", "unquote-splicing"];

const refuse = (pattern: Located, what: string): never =>
  refuseUnsupported(
    pattern.span,
    `${what} is not understood in a pattern`,
    "take that part apart in the clause's body",
  );

/** Whether an atom stands for itself. `t` is a variable, though `#t` is not. */
const isSelfMatching = ({ datum, span }: Located): boolean =>
  isAtom(datum) && (isLiteral(datum) || textOf(span).startsWith("#"));

export class CompiledPattern {
  /** The forms that are all true, from left to right, if the pattern matches. */
  readonly tests: Located[] = [];

  /** `places` gives the form for each variable's value. */
  constructor(
    private readonly syntax: PatternSyntax,
    private readonly places = new Map<string, { name: Located; place: Located }>(),
  ) {}

  /** `form`, inside a `let` of the pattern's variables that it mentions. */
  around(form: Located): Located {
    const build = builderAt(form.span);
    const mentioned = new Set(atomsOf(form.datum));
    const bindings = [...this.places].filter(([word]) => mentioned.has(word));
    if (bindings.length === 0) return form;
    return build`(let (${bindings.map(([, { name, place }]) => build`(${name} ${place})`)}) ${form})`;
  }

  readonly pattern: Compile = (pattern, place) => {
    const word = headWord(pattern) ?? "";
    const isRackets = this.syntax !== "guile" && RACKET_WORDS.test(word);
    if (pattern.items?.length === 0 || isSelfMatching(pattern)) this.literal(pattern, place);
    else if (isAtom(pattern.datum)) this.variable(pattern, place);
    else if (SHARED_WORDS.test(word) || isRackets) this.operator(word, pattern, place);
    else if (COMMAS.includes(word) || SPLICES.includes(word)) refuse(pattern, "a comma outside a backquote");
    else if (this.syntax === "racket") refuse(pattern, word || "a list without the word list");
    else {
      // `(x . (? p))` may also be written `(x ? p)`.
      const { items, tail } = withTailAt(pattern, (item) => SHARED_WORDS.test(wordOf(item) ?? ""));
      this.elements(items, tail, place, this.pattern);
    }
  };

  /** A pattern under a backquote, in which only what follows a comma is not literal. */
  readonly quasiPattern: Compile = (pattern, place) => {
    const word = headWord(pattern) ?? "";
    const isWildcard = this.syntax === "pmatch" && /^__?$/.test(wordOf(pattern) ?? "");
    if (isWildcard) return;
    if (REPETITION.test(wordOf(pattern) ?? "")) refuse(pattern, `${textOf(pattern.span)} in this position`);
    if (SPLICES.includes(word)) refuse(pattern, ",@ in this position");
    if (word === "backquote") refuse(pattern, "a backquote inside a backquote");
    if (isAtom(pattern.datum)) this.literal(pattern, place);
    else if (COMMAS.includes(word) && pattern.items?.length === 2) this.unquoted(pattern, place);
    else this.quasiList(pattern, place);
  };

  private unquoted(pattern: Located, place: Located): void {
    const [, inner] = partsOfList(pattern, ",pattern", 2);
    if (this.syntax === "pmatch" && !isAtom(inner.datum)) refuse(pattern, "a comma before a list");
    this.pattern(inner, place);
  }

  private quasiList(pattern: Located, place: Located): void {
    const { items, tail } = withTailAt(pattern, (item, after) => wordOf(item) === "unquote" && after === 1);
    const last = items.at(-1);
    // One pmatch takes 'a for the atom a, and another for the list (quote a).
    if (this.syntax === "pmatch" && headWord(pattern) === "quote" && items.length === 2 && isAtom(last?.datum ?? ""))
      refuse(pattern, "a quotation, on which versions of pmatch differ,");
    const endsInSplice = last && !tail && SPLICES.includes(headWord(last) ?? "");
    if (endsInSplice && (this.syntax === "racket" || this.syntax === "either")) {
      const rest = builderAt(last.span)`(comma ${last.items?.slice(1) ?? []})`;
      this.elements(items.slice(0, -1), rest, place, this.quasiPattern);
    } else this.elements(items, tail, place, this.quasiPattern);
  }

  private literal(datum: Located, place: Located): void {
    const build = builderAt(datum.span);
    if (datum.items?.length === 0) this.tests.push(build`(null ${place})`);
    else this.tests.push(build`(${isAtom(datum.datum) ? "eq" : "equal"} ${place} (quote ${datum}))`);
  }

  /** In `match`, a variable that is repeated must match equal values. In `pmatch`, the last one hides the others. */
  private variable(name: Located, place: Located): void {
    const word = String(name.datum);
    if (word === "_") return;
    if (REPETITION.test(word)) refuse(name, `${textOf(name.span)} in this position`);
    const earlier = this.syntax === "pmatch" ? undefined : this.places.get(word);
    if (earlier) this.tests.push(builderAt(name.span)`(equal ${earlier.place} ${place})`);
    else this.places.set(word, { name, place });
  }

  private operator(word: string, pattern: Located, place: Located): void {
    const build = builderAt(pattern.span);
    const [, ...operands] = partsOfList(pattern, `(${word} pattern …)`, 1, Infinity);
    switch (word) {
      case "quote":
        this.literal(partsOfList(pattern, "(quote datum)", 2)[1], place);
        break;
      case "backquote":
      case "quasiquote":
        this.quasiPattern(partsOfList(pattern, "(quasiquote pattern)", 2)[1], place);
        break;
      case "list":
        this.elements(operands, undefined, place, this.pattern);
        break;
      case "cons":
        this.elements(operands.slice(0, 1), partsOfList(pattern, "(cons first rest)", 3)[2], place, this.pattern);
        break;
      case "list-rest":
      case "list*":
        this.elements(operands.slice(0, -1), operands.at(-1), place, this.pattern);
        break;
      case "?": {
        const [, predicate, ...others] = partsOfList(pattern, "(? predicate pattern …)", 2, Infinity);
        this.tests.push(this.around(build`(${predicate} ${place})`));
        for (const other of others) this.pattern(other, place);
        break;
      }
      case "and":
        for (const operand of operands) this.pattern(operand, place);
        break;
      case "or":
        this.alternatives(pattern, operands, place);
        break;
      default:
        refuse(pattern, word);
    }
  }

  /** The elements of a list, each compiled by `compile`, and then its tail. A final `x ...` matches any proper list. */
  private elements(items: readonly Located[], tail: Located | undefined, start: Located, compile: Compile): void {
    const build = builderAt(start.span);
    const repeated = !tail && [ELLIPSIS, "___"].includes(wordOf(items.at(-1)) ?? "") ? items.at(-2) : undefined;
    let place = start;
    for (const item of repeated ? items.slice(0, -2) : items) {
      this.tests.push(build`(consp ${place})`);
      compile(item, build`(car ${place})`);
      place = build`(cdr ${place})`;
    }
    if (repeated) {
      const testsBefore = this.tests.length;
      compile(repeated, place);
      const isVariable = this.tests.length === testsBefore;
      if (!isVariable || this.syntax === "pmatch") refuse(repeated, "... after anything but a new variable of match");
      this.tests.push(build`(proper-list ${place})`);
    } else if (tail) compile(tail, place);
    else this.tests.push(build`(null ${place})`);
  }

  /** `(or pattern …)`. Each variable takes its value from the first alternative that matches. */
  private alternatives(whole: Located, patterns: readonly Located[], place: Located): void {
    const build = builderAt(whole.span);
    const compiled = patterns.map((pattern) => {
      const alternative = new CompiledPattern(this.syntax, new Map(this.places));
      alternative.pattern(pattern, place);
      return { test: build`(and ${alternative.tests})`, places: alternative.places };
    });
    this.tests.push(build`(or ${compiled.map(({ test }) => test)})`);
    for (const [word, { name }] of compiled.flatMap(({ places }) => [...places])) {
      if (this.places.has(word)) continue;
      const clauses = compiled.map(({ test, places }) => {
        const found = places.get(word) ?? refuse(whole, "an or whose alternatives bind different variables");
        return build`(${test} ${found.place})`;
      });
      this.places.set(word, { name, place: build`(cond ${clauses})` });
    }
  }
}

/** A list's elements and tail, where an element after the first may start the tail. `after` counts the later elements. */
function withTailAt(
  list: Located,
  startsTail: (item: Located, after: number) => boolean,
): { items: readonly Located[]; tail: Located | undefined } {
  const items = list.items ?? partsOfList(list, "(pattern …)", 0, Infinity);
  const index = items.findIndex((item, i) => i > 0 && startsTail(item, items.length - i - 1));
  if (index < 0 || list.tail) return { items, tail: list.tail };
  return { items: items.slice(0, index), tail: builderAt(list.span)`(${items.slice(index)})` };
}
