// Decides which definitions each form sees, when a name is defined more than once, as at a prompt. A form sees the
// latest definition above it, or else the first below it.
import { type Binding, binding, type Fn, type Form, type Item, type Name, renamed } from "../../syntax/tree.js";
import { freeNamesOf, type Namespace, reachableNames, unusedName } from "./naming.js";

/** A top-level definition or form, translated and with its final names. */
export interface NamedTopLevel {
  readonly defines: Name | undefined;
  /** Whether it defines a computed value, which has become a function of no arguments. */
  readonly isComputed: boolean;
  readonly items: readonly Item[];
}

/** The items, with each query told which definitions it sees. */
export function withDefinitionsInForce(topLevels: readonly NamedTopLevel[], { inUse }: Namespace): Item[] {
  const bindingsOf = ({ items }: NamedTopLevel): Binding[] => items.filter((item) => item.kind === "binding");
  const lastDefinitions = new Map(topLevels.map((topLevel) => [topLevel.defines, topLevel]));
  const alist = new Map<Name, Binding>();
  const seen = new Set<Name>();
  /** Puts a definition's bindings in force. */
  const putInForce = (topLevel: NamedTopLevel, bindings = bindingsOf(topLevel)): void => {
    for (const each of bindings) alist.set(each.name, each);
  };
  // Start from the first definition of each name, so that a form can use a definition below it.
  for (const topLevel of topLevels) {
    if (topLevel.defines !== undefined) {
      if (seen.has(topLevel.defines)) continue;
      seen.add(topLevel.defines);
    }
    putInForce(topLevel);
  }
  const isRedefined = topLevels.filter(({ defines }) => defines !== undefined).length > seen.size;

  const reachedFrom = (root: Form | Fn): Set<Name> => reachableNames(freeNamesOf(root), (name) => alist.get(name));

  /**
   * The bindings of a computed value, with renamed copies of the definitions that it uses and that will be replaced.
   * The value is evaluated at each use, so in `(define x 1) (define y (+ x 1)) (define x 5)`, y needs a copy of the
   * first x.
   */
  function withSnapshot(topLevel: NamedTopLevel, passed: ReadonlySet<NamedTopLevel>, isFirst: boolean): Binding[] {
    const own = bindingsOf(topLevel);
    const reached = new Set(own.flatMap(({ value }) => [...reachedFrom(value)]));
    const isReplaced = (name: Name): boolean =>
      name === topLevel.defines
        ? !isFirst
        : lastDefinitions.has(name) && !passed.has(lastDefinitions.get(name) as NamedTopLevel) && passedNames.has(name);
    const stale = [...reached].flatMap((name) => {
      const old = alist.get(name);
      return old && !own.includes(old) && [name, ...reachedFrom(old.value)].some(isReplaced) ? [old] : [];
    });
    const copies = new Map<Name, Name>();
    for (const { name } of stale)
      copies.set(
        name,
        unusedName(name, (other) => alist.has(other) || inUse.has(other) || [...copies.values()].includes(other)),
      );
    const rename = (name: Name): Name => copies.get(name) ?? name;
    return [
      ...stale.map((old) => binding(rename(old.name), renamed(old.value, rename), old.span)),
      ...own.map((each) => ({ ...each, value: renamed(each.value, rename) })),
    ];
  }

  // The definitions above the current place, and their names.
  const passed = new Set<NamedTopLevel>();
  const passedNames = new Set<Name | undefined>();
  let visible: readonly Binding[] | undefined;
  return topLevels.flatMap((topLevel): readonly Item[] => {
    if (topLevel.defines !== undefined) {
      const bindings =
        topLevel.isComputed && isRedefined
          ? withSnapshot(topLevel, passed, !passedNames.has(topLevel.defines))
          : bindingsOf(topLevel);
      if (isRedefined) visible = undefined;
      putInForce(topLevel, bindings);
      passed.add(topLevel);
      passedNames.add(topLevel.defines);
      return bindings;
    }
    return topLevel.items.map((item) => {
      if (item.kind === "binding") return item;
      if (!isRedefined) return item;
      visible ??= [...alist.values()];
      return { ...item, bindings: visible };
    });
  });
}
