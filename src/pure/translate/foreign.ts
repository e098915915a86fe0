// What to tell someone who uses a name from a larger Lisp.
import { type Advice, hint } from "../../core/text/hints.js";
import { NOWHERE } from "../../core/text/source.js";
import { type Dialect, EXTENDED } from "../syntax/dialect.js";
import { NO_ARITHMETIC } from "../syntax/m-lexer.js";
import { isPrimitive, type Name } from "../syntax/tree.js";
import { isExtendedWord } from "./extended/resolve.js";
import { unsupportedErrorFor } from "./extended/unsupported.js";
import { libraryOf } from "./library.js";

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:PLUS|MINUS|TIMES|DIFFERENCE|QUOTIENT|REMAINDER|ADD1|SUB1|ZEROP|LESSP|GREATERP|NUMBERP|ADD|SUB|MUL|DIV|MOD|EXPT|LT|GT)$/,
    NO_ARITHMETIC,
  ],
  [/^(?:[-+*/<>]|[<>/]=|1[-+]|\w-\d+)$/, NO_ARITHMETIC],
  [/^=$/, "this dialect has no arithmetic; compare atoms with eq, and lists with equal"],
  [
    /^(?:IF|WHEN|UNLESS)$/,
    "as an abbreviation it takes a test and one form for each branch, and only where the program does not bind its name",
  ],
  [/^FUNCALL$/, "to call a function that a variable holds, write (F X)"],
  [/^(?:EQV?|EQUAL|NULL|ATOM|PAIR)\?$/, "the predicates are atom, eq, equal and null, with no question mark"],
  [/^ELSE$/, "the last test of a conditional is T"],
];

/** For a name that nothing binds. */
export function foreignAdvice(name: Name, dialect: Dialect): Advice[] {
  if (dialect.extended) return [];
  const word = name.toLowerCase();
  const advice = ADVICE.flatMap(([names, words]) => (names.test(name) ? words : []));
  const has = (other: Dialect): boolean => isPrimitive(name, other) || libraryOf(other).names().includes(name);
  if (has(dialect) || /^(?:t|f|nil)$/.test(word)) return [];
  if (has({ ...dialect, funarg: true })) return [hint(`to have ${word} in the library`, "dialect", "funarg")];
  if (has(EXTENDED) || isExtendedWord(word) || advice.length > 0 || DEFINES_VARIABLE.test(word))
    return [...advice, hint(`to have ${word}`, "dialect", "extended")];
  return unsupportedErrorFor(word, NOWHERE)?.diagnostics.flatMap(({ message, notes }) => [message, ...notes]) ?? [];
}

const DEFINES_VARIABLE = /^(?:defvar|defparameter|defconstant|csetq?)$/;
