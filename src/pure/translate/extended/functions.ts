// Maps the functions of larger Lisps to the library's, each of which takes a fixed number of arguments. There is a table
// of synonyms (`first` is `car`), and one of variadic functions (`(+ a b c)` is `(plus (plus a b) c)`).
import type { Located } from "../../syntax/s-nodes.js";
import { type Builder, headWord } from "./template.js";

/** Each group, up to a comma, is a function of the library followed by its synonyms. */
const SPELLINGS = `
  car first stream-car, cdr rest, cadr second, caddr third, cadddr fourth, eq eq? eqv? eql, equal equal? equalp string=? string=,
  null null? endp empty? not stream-null?, consp pair? cons?, atomp atom?, proper-list list?, identifierp symbol?, booleanp boolean?,
  numberp number? exact? integerp integer? fixp, stringp string?, functionp procedure?,
  zerop zero?, evenp even?, oddp odd?, plusp positive?, minusp negative?, add1 1+, sub1 1- -1+, square sqr,
  plus + add, times * mul, difference sub, quotient div, divide /, remainder rem, mod modulo,
  eqn =, ne /=, lessp < lt, greaterp > gt, le <=, ge >=,
  member memq memv, assoc assq assv, reverse nreverse, list* cons*, list-tail drop, last last-pair,
  identity copy-list copy-tree list-copy, mapcar map, append-map mapcan, filter remove-if-not, remove-if filter-not,
  some any ormap, every andmap, find-if findf, fold foldl, fold-right foldr, sort stable-sort list-sort,
  reverse-onto revappend append-reverse, take list-head, length list-length, position-if list-index`;

export const SYNONYMS = new Map(
  SPELLINGS.split(",").flatMap((line) => {
    const [name = "", ...others] = line.trim().split(" ");
    return others.map((other) => [other, name] as const);
  }),
);

/** Scheme's `last` gives an element, where Common Lisp's gives a tail; and its `delete` changes no cell. */
const IN_SCHEME = new Map([
  ["last", "last-element"],
  ["delete", "remove"],
]);

/** The library's name for a function. */
export const libraryName = (word: string, isScheme: boolean): string =>
  (isScheme ? IN_SCHEME.get(word) : undefined) ?? SYNONYMS.get(word) ?? word;

/** How many arguments the library's `apply-to` passes one by one. */
export const MOST_PASSED = 8;

/** The functions that take a function and then any number of lists. A fold has an initial value between them. */
export const TAKES_LISTS = /^(?:some|every|every-value|notany|append-map|fold|fold-left|fold-right)$/;

/** The functions to which Scheme or Common Lisp may give more arguments than the library's definition takes. */
export const TAKES_OPTIONS =
  /^(?:equal|member|r?assoc|adjoin|union|intersection|set-difference|subsetp|sub(?:st|lis)|maplist|reduce|sort|filter|make-list|(?:remove|delete|find|count|position|member|search)(?:-.+)?)$/;

export const hasVaryingArity = (name: string): boolean =>
  VARIADICS.has(name) || TAKES_LISTS.test(name) || TAKES_OPTIONS.test(name);

/** A function of any number of arguments. */
export interface Variadic {
  /** Rewrites a call. Gives undefined if the library's function takes these arguments as they are. */
  call(args: readonly Located[], build: Builder): Located | undefined;
  /** The form that applies the function to the elements of the list `args`. */
  spread(args: Located, build: Builder): Located;
  /** Whether a last argument of NIL changes the result, as it does for `list`. */
  readonly countsNil?: true;
}

const binary = (name: string, build: Builder): Located => build`(lambda (x y) (${name} x y))`;

/** `(f)` is the unit, `(f x)` is `(f unit x)`, and `(f x y z)` is `(f (f x y) z)`. */
const folding = (name: string, unit: string, isOwnName = true): Variadic => ({
  call(args, build) {
    if (args.length === 2 && isOwnName) return undefined;
    const [first = build`${unit}`, ...others] = args.length === 1 && unit !== "nil" ? [build`${unit}`, ...args] : args;
    return others.reduce((left, right) => build`(${name} ${left} ${right})`, first);
  },
  spread: (args, build) => build`(fold-all ${binary(name, build)} ${unit} ${args})`,
});

/** `(< x y z)` asks whether each is less than the next. */
const chain = (name: string): Variadic => viaList(2, (args, build) => build`(ordered ${binary(name, build)} ${args})`);

/** A function that is called directly with its `usual` number of arguments, and otherwise on a list of them. */
function viaList(usual: number, spread: Variadic["spread"]): Variadic {
  return { call: (args, build) => (args.length === usual ? undefined : spread(build`(list ${args})`, build)), spread };
}

const consing = (args: readonly Located[], end: Located, build: Builder): Located =>
  args.reduceRight((rest, arg) => build`(cons ${arg} ${rest})`, end);

export const VARIADICS: ReadonlyMap<string, Variadic> = new Map<string, Variadic>([
  ["plus", folding("plus", "0")],
  ["times", folding("times", "1")],
  ["-", folding("difference", "0", false)],
  ["divide", folding("divide", "1")],
  ["gcd", folding("gcd", "0")],
  ["lcm", folding("lcm", "1")],
  ...["max", "min", "append"].map((name) => [name, folding(name, "nil")] as const),
  ...["eqn", "lessp", "greaterp", "le", "ge"].map((name) => [name, chain(name)] as const),
  ["ne", viaList(2, (args, build) => build`(distinct ${args})`)],
  ["error", viaList(1, (args, build) => build`(error ${args})`)],
  ["mapcar", viaList(2, (args, build) => build`(let ((all ${args})) (map-lists (car all) (cdr all)))`)],
  ["list", { call: (args, build) => consing(args, build`nil`, build), spread: (args) => args, countsNil: true }],
  [
    "list*",
    {
      call: (args, build) => consing(args.slice(0, -1), args.at(-1) ?? build`nil`, build),
      spread: (args, build) => build`(spread ${args})`,
      countsNil: true,
    },
  ],
  [
    "funcall",
    {
      call: ([f, ...args], build) => build`(let ((callee ${f ?? "nil"})) (callee ${args}))`,
      spread: (args, build) => build`(let ((all ${args})) (apply-to (car all) (cdr all)))`,
    },
  ],
  [
    "apply",
    {
      // With a constant for its function and an alist last, it is the interpreter's own apply.
      call: ([f, ...args], build) =>
        args.length === 2 && headWord(f) === "quote" ? undefined : build`(apply-to ${f ?? "nil"} (list* ${args}))`,
      spread: (args, build) => build`(let ((all ${args})) (apply-to (car all) (spread (cdr all))))`,
    },
  ],
]);

/**
 * How many arguments the higher-order function `name`, called with `args` arguments, gives to its function argument.
 * Undefined if `name` is not higher-order.
 */
export function arityPassedBy(name: string, args: number): number | "any" | undefined {
  if (name === "funcall") return args - 1;
  if (name === "mapcar") return args - 1 > MOST_PASSED ? "any" : args - 1;
  if (name === "apply" || name === "apply-to") return "any";
  if (/^(?:fold|fold-left|fold-right|reduce-or|sort)$/.test(name)) return 2;
  if (name === "reduce") return "any";
  return /^(?:maplist|append-map|filter|some|every|every-value|notany|\w+-if)$/.test(name) ? 1 : undefined;
}
