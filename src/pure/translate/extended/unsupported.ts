// The features that have no translation to pure LISP, such as mutation, macros and floats, and their error messages.
import { atomsOf, type SExpr } from "../../../core/data/sexpr.js";
import { diagnostic, InputError } from "../../../core/text/diagnostic.js";
import type { Advice } from "../../../core/text/hints.js";
import type { Span } from "../../../core/text/source.js";
import { isFloat, isForeign } from "../../syntax/atoms.js";

/** The error for an unsupported feature. The form that uses the feature is translated to a refusal (refusals.ts). */
export class UnsupportedError extends InputError {
  constructor(
    readonly span: Span,
    message: string,
    ...advice: Advice[]
  ) {
    super([diagnostic("error", span, message, ...advice)]);
  }
}

export function refuseUnsupported(span: Span, message: string, ...advice: Advice[]): never {
  throw new UnsupportedError(span, message, ...advice);
}

export const MUTATION = "for cells that change, there is Mason's destructive Lisp, in files that end in .dl";

const UNSUPPORTED: readonly (readonly [names: RegExp, what: string, advice: string])[] = [
  [
    /^(?:rplac[ad]|set-c[ad]r!|p?setf|set|nconc|conc|nsubst|delete|pushnew|rotatef|putprop|put|remprop|deflist|csetq?|.+!)$/,
    "is mutation",
    `a function's own variables can be changed with setq; ${MUTATION}`,
  ],
  [
    /^(?:defmacro|macrolet|define-syntax(?:-rule)?|define-macro|let(?:rec)?-syntax|syntax-rules|macroexpand(?:-1)?)$/,
    "needs macros",
    "write a function, or write the form out",
  ],
  [
    /^(?:sqrt|sin|cos|tan|atan|exp|log|float|round|exact->inexact|floatp)$/,
    "needs floats",
    "there are only integers; see quotient and isqrt",
  ],
  [
    /^(?:print|prin1|princ|printf?|println|pprint|display|displayln|write(?:-\w+)?|newline|terpri|format|read(?:-\w+)?|load|punch|for-each|mapc|random|time)$/,
    "needs input, output or some other effect",
    "each form's value is printed, so let the form give it",
  ],
  [
    /^(?:call\/cc|call-with-(?:current|escape)-continuation|let\/[ce]c|dynamic-wind|catch|throw|unwind-protect|handler-case)$/,
    "needs continuations",
    "within one function, return and return-from leave early",
  ],
  [
    /^(?:values|call-with-values|let\*?-values|define-values|multiple-value-\w+)$/,
    "needs multiple values",
    "give a list",
  ],
  [
    /^(?:vector|make-(?:vector|array|hash(?:-table)?)|vector-\w+|aref|gethash|defstruct|define-struct|struct|define-record-type|defclass)$/,
    "needs vectors, tables or records",
    "the only structure is the pair",
  ],
  [
    /^(?:string-\w+|substring|concatenate|\w+->string|string->\w+|symbol-name|intern|gensym)$/,
    "needs a way to make or open a string or a name",
    "here they are constants",
  ],
];

/** The error for `word`, if it names an unsupported feature. */
export function unsupportedErrorFor(word: string, span: Span): UnsupportedError | undefined {
  const [, what, advice = ""] = UNSUPPORTED.find(([names]) => names.test(word)) ?? [];
  return what === undefined
    ? undefined
    : new UnsupportedError(span, `${word} ${what}, which pure LISP does not have`, advice);
}

/** Refuses a constant that holds a float, a fraction or a character. */
export function refuseForeignAtoms(value: SExpr, span: Span): void {
  for (const atom of atomsOf(value)) {
    if (isFloat(atom)) refuseUnsupported(span, `${atom} is a float or a fraction, and there are only integers`);
    if (!isForeign(atom)) continue;
    const written = atom.toLowerCase();
    if (atom.startsWith("#\\")) refuseUnsupported(span, `${written} is a character, and there are none`, "use an atom");
    if (atom === "#(…)") refuseUnsupported(span, "there are no vectors", "use a list");
    refuseUnsupported(span, `${written} is syntax for something that pure LISP does not have`);
  }
}
