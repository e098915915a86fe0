// In Common Lisp, a `defvar` leaves alone a variable that has a value. Here it defines the variable again, so it gets a warning.
import { equal, type SExpr } from "../../../core/data/sexpr.js";
import type { Reporter } from "../../../core/text/diagnostic.js";
import { textOf } from "../../../core/text/source.js";
import type { WrittenDefinition } from "./definitions.js";

export function warnOfSecondDefvars(definitions: readonly WrittenDefinition[], reporter: Reporter): void {
  const values = new Map<SExpr, SExpr>();
  for (const { name, value, span, isSpecial } of definitions) {
    const earlier = values.get(name.datum);
    const isDefvar = isSpecial && /^\(\s*defvar\s/i.test(textOf(span));
    if (isDefvar && earlier !== undefined && !equal(earlier, value.datum)) {
      const message = `in Common Lisp ${textOf(name.span)} keeps the value that it has, but here this defvar replaces it`;
      reporter.warn(span, message, "write defparameter, or leave this form out");
    }
    // `(defvar x)` gives no value, and the translation puts its NIL at the place of the name.
    if (value.span !== name.span) values.set(name.datum, value.datum);
  }
}
