// What a law says, in the terms that the kernel and the refuter take.
import { LENIENT_DEFAULTS } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { type Binding, constant, type Form, type Law } from "../syntax/tree.js";
import { namesIn, usageOf } from "../translate/usage.js";
import type { Statement } from "./kernel/equations.js";

/** Its variables are the names that are free in its own text, and that the file does not bind. */
export function statementOf({ form }: Law, bindings: readonly Binding[], { lenient }: Dialect): Statement {
  const [left, right, when = constant("T")] = form.args as [Form, Form, Form?];
  const variables = [...namesIn(form.args.map(usageOf), "freeVariables")].filter(
    (name) => !bindings.some((entry) => entry.name === name) && !(lenient && LENIENT_DEFAULTS.has(name)),
  );
  return { variables, left, right, when, isBothWays: form.fn.name === "≡" };
}
