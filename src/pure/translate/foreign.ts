// What to tell someone who uses a name from a larger Lisp.
import { type Advice, hint } from "../../core/text/hints.js";
import { NO_ARITHMETIC } from "../syntax/m-lexer.js";
import type { Name } from "../syntax/tree.js";

const ADVICE: readonly (readonly [RegExp, Advice])[] = [
  [
    /^(?:PLUS|MINUS|TIMES|DIFFERENCE|QUOTIENT|REMAINDER|ADD1|SUB1|ZEROP|LESSP|GREATERP|NUMBERP|ADD|SUB|MUL|DIV|MOD|REM|EXPT|LT|GT|LE|GE|MAX|MIN|ABS)$/,
    NO_ARITHMETIC,
  ],
  [/^(?:[-+*/<>]|[<>/]=|1[-+]|\w-\d+)$/, NO_ARITHMETIC],
  [/^=$/, "pure LISP has no arithmetic; compare atoms with eq, and lists with equal"],
  [/^(?:IF|WHEN|UNLESS|CASE)$/, "pure LISP has only the conditional: (COND (p e) (T e)), or [p → e; T → e]"],
  [/^(?:LET\*?|LETREC|LABELS|FLET)$/, "pure LISP has no LET: apply a LAMBDA, as in ((LAMBDA (X) body) value)"],
  [/^(?:SETQ|SETF|SET!?|CSETQ?|PROGN?|BEGIN|RPLAC[AD]|PRINT|DISPLAY)$/, "pure LISP has no side effects"],
  [/^(?:DEFMACRO|DEFVAR|DEFPARAMETER)$/, "define a function with DEFUN, and a variable with (DEFINE X 'A)"],
  [/^FUNCALL$/, "to call a function that a variable holds, write (F X)"],
  [/^(?:MAPLIST|MAPCAR|SEARCH)$/, hint("to have this function in the library", "dialect", "funarg")],
  [/^(?:EQV?|EQUAL|NULL|ATOM|PAIR)\?$/, "the predicates are atom, eq, equal and null, with no question mark"],
  [/^ELSE$/, "the last test of a conditional is T"],
];

export const foreignAdvice = (name: Name): Advice[] =>
  ADVICE.flatMap(([names, advice]) => (names.test(name) ? advice : []));

export const adviceOnSyntax = (name: Name): Advice[] =>
  /^(?:LET|LABELS|FLET|CASE|PROG|DEF)/.test(name) ? foreignAdvice(name) : [];
