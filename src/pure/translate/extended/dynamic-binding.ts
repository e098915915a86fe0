// Where binding, being dynamic, may give another answer than the author of a program means.
import type { Reporter } from "../../../core/text/diagnostic.js";
import { spell } from "../../syntax/print-m.js";
import { contentOf, type Item, type Name, nodesOf } from "../../syntax/tree.js";
import { decodeName } from "../decode.js";
import type { Definition } from "./definitions.js";
import type { Entry } from "./entries.js";
import { freeNamesOf, type Namespace } from "./naming.js";
import type { Surroundings } from "./resolve.js";

/** Where a function still sees its caller's variable. `binders` are the names that the program binds anywhere. */
export function warnOfDynamicBinding(
  definitions: readonly (Definition & Entry)[],
  { dynamic }: Namespace,
  { strangers, reporter }: Surroundings,
  binders: ReadonlySet<Name>,
): void {
  const ofM = definitions
    .filter(({ isSpecial, name, span }) => isSpecial && name.span === span)
    .map(({ name, span }) => ({ name: decodeName(name), span }));
  const warned = new Set<Name>();
  for (const { name, span } of [...strangers, ...ofM]) {
    if (!binders.has(name) || !dynamic.has(name) || warned.size === warned.add(name).size) continue;
    const message = `binding is dynamic, so a function that uses ${spell(name)} freely sees a caller's parameter of that name`;
    reporter.warn(span, message, "if that is not meant, rename the parameter");
  }
}

/** A closure keeps the whole alist, where one of Common Lisp keeps no special variable. */
export function warnOfKeptSpecials(items: readonly Item[], rebound: readonly Name[], reporter: Reporter): void {
  if (rebound.length === 0) return;
  const alist = new Map(items.flatMap((item) => (item.kind === "binding" ? [[item.name, item] as const] : [])));
  const unwarned = new Set(rebound);
  for (const closure of items.flatMap((item) => nodesOf(contentOf(item)))) {
    if (closure.kind !== "funarg") continue;
    const reached = new Set(freeNamesOf(closure));
    for (const name of reached) {
      const entry = alist.get(name);
      for (const free of entry ? freeNamesOf(entry) : []) reached.add(free);
      if (!unwarned.delete(name)) continue;
      reporter.warn(
        closure.span,
        `this function keeps the value that the special variable ${spell(name)} has when it is made`,
        "Common Lisp uses the value when it is called; if they can differ, pass it as an argument",
      );
    }
  }
}
