// Keeps a binding of a special variable from reaching code that, in Common Lisp, runs outside that binding.
import type { Reporter } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { spell } from "../../syntax/print-m.js";
import { type Binding, binding, call, type Item, lambda, type Name } from "../../syntax/tree.js";
import { freeNamesOf } from "./naming.js";

/** A jump out of a `let` that binds special variables. `onward` gives the names that the code after the jump uses. */
export interface SpecialExit {
  readonly specials: readonly Name[];
  readonly span: Span;
  readonly onward: () => readonly Name[];
}

const bindingsIn = (items: readonly Item[]): Binding[] => items.filter((item) => item.kind === "binding");

/** The names that `roots` reach, by way of any of the definitions that a name has. */
function reachedFrom(roots: readonly Name[], bindings: readonly Binding[]): Set<Name> {
  const reached = new Set(roots);
  for (const name of reached)
    for (const free of bindings.filter((each) => each.name === name).flatMap(freeNamesOf)) reached.add(free);
  return reached;
}

/** A jump is a call, so the code after it runs with the binding still on the alist. Warns if that code can see it. */
export function warnOfSpecialExits(exits: readonly SpecialExit[], items: readonly Item[], reporter: Reporter): void {
  for (const { specials, span, onward } of exits) {
    const reached = reachedFrom(onward(), bindingsIn(items));
    const seen = specials.find((name) => reached.has(name));
    if (seen === undefined) continue;
    reporter.warn(
      span,
      `a jump out of this binding of ${spell(seen)} does not undo it, so the code after the jump sees the inner value`,
      "let the binding give a value, and jump after it has ended",
    );
  }
}

/**
 * A computed global is worked out each time that it is used, perhaps under a new binding of a special variable. So its
 * form first binds each `rebound` variable that it reaches to the value that the variable had at the definition:
 * `b[] = λ[[*a*]; plus[*a*; 1]][1]`.
 */
export function withSpecialsAsDefined<Part extends { readonly isComputed: boolean; readonly items: readonly Item[] }>(
  parts: readonly Part[],
  rebound: readonly Name[],
): readonly Part[] {
  if (rebound.length === 0) return parts;
  const all = bindingsIn(parts.flatMap(({ items }) => items));
  return parts.map((part) => {
    const [first, ...others] = part.items;
    if (!part.isComputed || first?.kind !== "binding" || first.value.kind !== "lambda") return part;
    const reached = reachedFrom(freeNamesOf(first), all);
    const above = all.slice(0, all.indexOf(first));
    let body = first.value.body;
    for (const name of new Set(rebound)) {
      const value = above.findLast((each) => each.name === name)?.value;
      if (reached.has(name) && value?.kind === "constant")
        body = call(lambda([name], body, first.span), [value], first.span);
    }
    return { ...part, items: [binding(first.name, lambda([], body, first.value.span), first.span), ...others] };
  });
}
