// What a law says. A mistake here would let the kernel prove something other than what the user wrote, so this is trusted.
import { LENIENT_DEFAULTS } from "../../engines/value.js";
import type { Dialect } from "../../syntax/dialect.js";
import { type Binding, constant, type Form, type Law, type Name } from "../../syntax/tree.js";
import { namesIn, usageOf } from "../../translate/usage.js";

/** For all values of the variables at which `when` is true: if the left side has a value, the right has the same. */
export interface Statement {
  readonly variables: readonly Name[];
  readonly left: Form;
  readonly right: Form;
  readonly when: Form;
  /** Whether it also says so from right to left, as ≡ does and ⊑ does not. */
  readonly isBothWays: boolean;
}

/** The names that are free in some forms, and to which neither the program nor the dialect gives a value. */
export function variablesOf(forms: readonly Form[], bindings: readonly Binding[], { lenient }: Dialect): Name[] {
  const hasValue = (name: Name): boolean =>
    bindings.some((entry) => entry.name === name) || (lenient && LENIENT_DEFAULTS.has(name));
  return [...namesIn(forms.map(usageOf), "freeVariables")].filter((name) => !hasValue(name));
}

export function statementOf({ form }: Law, bindings: readonly Binding[], dialect: Dialect): Statement {
  const [left, right, when = constant("T")] = form.args as [Form, Form, Form?];
  return { variables: variablesOf(form.args, bindings, dialect), left, right, when, isBothWays: form.fn.name === "≡" };
}
