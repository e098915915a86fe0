// A name may be defined again, as at a prompt. Each form sees the latest definition above it, or else the first below.
import { diagnostic, type Reporter } from "../../../core/text/diagnostic.js";
import { type Binding, binding, type Fn, type Form, type Item, type Name, renamed } from "../../syntax/tree.js";
import { freeNamesOf, type Namespace, unlike } from "./naming.js";
import type { Refusal } from "./refused.js";

/** An entry of the text, with its final names. */
export interface Named {
  readonly defines: Name | undefined;
  readonly isComputed: boolean;
  readonly items: readonly Item[];
  readonly refusal: Refusal | undefined;
}

/** The items, with each query told which definitions it sees. A query that reaches a refused definition is an error. */
export function inOrder(entries: readonly Named[], { inUse }: Namespace, reporter: Reporter): Item[] {
  const bindingsOf = ({ items }: Named): Binding[] => items.filter((item) => item.kind === "binding");
  const last = new Map(entries.map((entry) => [entry.defines, entry]));
  const refusals = new Map<Name, Refusal>();
  const alist = new Map<Name, Binding>();
  const seen = new Set<Name | undefined>();
  const adopt = (entry: Named, bindings = bindingsOf(entry)): void => {
    for (const each of bindings) alist.set(each.name, each);
    if (entry.defines === undefined) return;
    if (entry.refusal) refusals.set(entry.defines, entry.refusal);
    else refusals.delete(entry.defines);
  };
  for (const entry of entries.filter(({ defines }) => defines === undefined || seen.size < seen.add(defines).size))
    adopt(entry);
  const isRedefined = entries.filter(({ defines }) => defines !== undefined).length > seen.size;

  const reachedFrom = (root: Form | Fn): Set<Name> => {
    const reached = new Set(freeNamesOf(root));
    for (const name of reached) {
      const entry = refusals.has(name) ? undefined : alist.get(name);
      for (const free of entry ? freeNamesOf(entry) : []) reached.add(free);
    }
    return reached;
  };

  /** A computed value is worked out when it is used. So it takes copies of the definitions that will have changed by then. */
  function frozen(entry: Named, passed: ReadonlySet<Named>, isFirst: boolean): Binding[] {
    const own = bindingsOf(entry);
    const reached = new Set(own.flatMap(({ value }) => [...reachedFrom(value)]));
    const changes = (name: Name): boolean =>
      name === entry.defines
        ? !isFirst
        : last.has(name) && !passed.has(last.get(name) as Named) && passedNames.has(name);
    const stale = [...reached].flatMap((name) => {
      const old = alist.get(name);
      return old && !own.includes(old) && [name, ...reachedFrom(old.value)].some(changes) ? [old] : [];
    });
    const copies = new Map<Name, Name>();
    for (const { name } of stale)
      copies.set(
        name,
        unlike(name, (other) => alist.has(other) || inUse.has(other) || [...copies.values()].includes(other)),
      );
    const rename = (name: Name): Name => copies.get(name) ?? name;
    return [
      ...stale.map((old) => binding(rename(old.name), renamed(old.value, rename), old.span)),
      ...own.map((each) => ({ ...each, value: renamed(each.value, rename) })),
    ];
  }

  const passed = new Set<Named>();
  const passedNames = new Set<Name | undefined>();
  let visible: readonly Binding[] | undefined;
  return entries.flatMap((entry): readonly Item[] => {
    if (entry.defines !== undefined) {
      const bindings =
        entry.isComputed && isRedefined ? frozen(entry, passed, !passedNames.has(entry.defines)) : bindingsOf(entry);
      if (isRedefined) visible = undefined;
      adopt(entry, bindings);
      passed.add(entry);
      passedNames.add(entry.defines);
      return bindings;
    }
    return entry.items.map((item) => {
      if (item.kind === "binding") return item;
      const refusal =
        refusals.size > 0 ? [...reachedFrom(item.form)].map((name) => refusals.get(name)).find(Boolean) : undefined;
      if (refusal)
        reporter.reject(
          refusal.diagnostics.map((problem) => ({
            ...problem,
            related: diagnostic("note", item.span, "this form reaches it"),
          })),
        );
      if (!isRedefined) return item;
      visible ??= [...alist.values()];
      return { ...item, bindings: visible };
    });
  });
}
