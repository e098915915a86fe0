// Warns where pure LISP's dynamic binding may give another answer than the author of a program expects.
import type { Reporter } from "../../../core/text/diagnostic.js";
import { spell } from "../../syntax/print-m.js";
import { contentOf, type Item, type Name, nodesOf } from "../../syntax/tree.js";
import { decodeName } from "../decode.js";
import type { WrittenDefinition } from "./definitions.js";
import { freeNamesOf, type Namespace, reachableNames } from "./naming.js";
import type { TranslationContext } from "./resolve.js";
import type { TopLevel } from "./top-level.js";

/**
 * Warns, once for each name, where a function's free variable may be captured by a caller's parameter. `binders` holds
 * the names that the program binds anywhere.
 */
export function warnOfDynamicBinding(
  definitions: readonly (WrittenDefinition & TopLevel)[],
  { dynamic }: Namespace,
  { unboundUses, reporter }: TranslationContext,
  binders: ReadonlySet<Name>,
): void {
  // Only a binding read from an M-expression has a name whose span is that of the whole definition.
  const constantsOfM = definitions
    .filter(({ isSpecial, name, span }) => isSpecial && name.span === span)
    .map(({ name, span }) => ({ name: decodeName(name), span }));
  const warned = new Set<Name>();
  for (const { name, span } of [...unboundUses, ...constantsOfM]) {
    if (!binders.has(name) || !dynamic.has(name) || warned.has(name)) continue;
    warned.add(name);
    const message = `binding is dynamic, so a function that uses ${spell(name)} freely sees a caller's parameter of that name`;
    reporter.warn(span, message, "if that is not meant, rename the parameter");
  }
}

/**
 * Warns of a closure that uses one of the `rebound` special variables. A closure here captures the whole alist, whereas
 * a Common Lisp closure captures no special variable.
 */
export function warnOfKeptSpecials(items: readonly Item[], rebound: readonly Name[], reporter: Reporter): void {
  if (rebound.length === 0) return;
  const alist = new Map(items.flatMap((item) => (item.kind === "binding" ? [[item.name, item] as const] : [])));
  const unwarned = new Set(rebound);
  for (const closure of items.flatMap((item) => nodesOf(contentOf(item)))) {
    if (closure.kind !== "funarg") continue;
    for (const name of reachableNames(freeNamesOf(closure), (used) => alist.get(used))) {
      if (!unwarned.has(name)) continue;
      unwarned.delete(name);
      reporter.warn(
        closure.span,
        `this function keeps the value that the special variable ${spell(name)} has when it is made`,
        "Common Lisp uses the value when it is called; if they can differ, pass it as an argument",
      );
    }
  }
}
