// Keeps apart the names of a Scheme program that differ only in case. The reader makes `N` and `n` one atom, so where
// the program binds both, one of them is renamed. A program that writes one name in two ways is left as it is.
import { atomsOf, isAtom, list } from "../../../core/data/sexpr.js";
import { textOf } from "../../../core/text/source.js";
import type { Located } from "../../syntax/s-nodes.js";
import { unusedName } from "./naming.js";
import { headWord } from "./template.js";
import type { TopLevel } from "./top-level.js";

/** How a name was written, if the node is a name from the text. */
function spellingOf({ datum, items, span }: Located): string | undefined {
  if (items || !isAtom(datum) || span.end - span.start !== datum.length) return undefined;
  return textOf(span).toUpperCase() === datum ? textOf(span) : undefined;
}

/** A copy of some code with `change` applied to each atom that is not quoted. */
function mapNames(node: Located, change: (name: Located) => Located, isData = false): Located {
  if (!node.items) return isData ? node : change(node);
  const head = headWord(node) ?? "";
  if (head === "quote" && !isData) return node;
  const holdsData = /^(?:back|quasi)quote$/.test(head) || (isData && !/^(?:comma|splice|unquote.*)$/.test(head));
  const items = node.items.map((item, i) => {
    if (head !== "case" || isData || i < 2 || !item.items) return mapNames(item, change, holdsData);
    // A clause of `case` starts with its keys, which are data.
    return rebuilt(
      item,
      item.items.map((part, j) => mapNames(part, change, j === 0)),
    );
  });
  return rebuilt(node, items, node.tail && mapNames(node.tail, change, holdsData));
}

function rebuilt(node: Located, items: readonly Located[], tail = node.tail): Located {
  const data = items.map(({ datum }) => datum);
  return { ...node, datum: list(data, tail?.datum), items, ...(tail && { tail }) };
}

/** The names that some code binds, at any depth. */
function bindersIn(node: Located): Located[] {
  const [, first, second] = node.items ?? [];
  const head = headWord(node) ?? "";
  const inner = (node.items ?? []).flatMap(bindersIn);
  const nameOf = (binding: Located): Located => binding.items?.[0] ?? binding;
  if (!first || !/^(?:lambda|λ|define|do|let\*?|letrec\*?)$/.test(head)) return inner;
  const isNamedLet = head === "let" && !first.items;
  const bindings = (isNamedLet ? second : first)?.items ?? [];
  return [first.tail ?? first, ...bindings.map(nameOf), ...inner];
}

const codeOf = (topLevel: TopLevel): Located => (topLevel.kind === "form" ? topLevel.form : topLevel.value);
const spellingsOf = (names: readonly Located[]): Set<string> =>
  new Set(names.flatMap((name) => spellingOf(name) ?? []));

function spellingsUsedIn(topLevel: TopLevel): string[] {
  const used: Located[] = [];
  mapNames(codeOf(topLevel), (name) => {
    used.push(name);
    return name;
  });
  return [...spellingsOf(used)];
}

/** The spellings in `own` that must give way to another spelling of the same atom. Lower case is preferred. */
function clashing(own: ReadonlySet<string>, outer: readonly string[]): string[] {
  const kept = new Map(outer.map((spelling) => [spelling.toUpperCase(), spelling]));
  for (const spelling of [...own].sort().reverse())
    if (!kept.has(spelling.toUpperCase())) kept.set(spelling.toUpperCase(), spelling);
  return [...own].filter((spelling) => !outer.includes(spelling) && kept.get(spelling.toUpperCase()) !== spelling);
}

/** `isSupplied` says whether the dialect itself gives a meaning to a word, as it does to `list`. */
export function withCasesApart(topLevels: readonly TopLevel[], isSupplied: (word: string) => boolean): TopLevel[] {
  if (topLevels.some(({ style }) => style !== "scheme")) return [...topLevels];
  const taken = new Set(topLevels.flatMap((topLevel) => [...atomsOf(codeOf(topLevel).datum)]));
  const definedNames = topLevels.flatMap((topLevel) => (topLevel.kind === "definition" ? [topLevel.name] : []));
  for (const { datum } of definedNames) taken.add(String(datum));
  const renaming = (spellings: readonly string[]): [string, string][] =>
    spellings.map((spelling) => {
      const name = unusedName(spelling.toUpperCase(), (name) => taken.has(name) || isSupplied(name.toLowerCase()));
      taken.add(name);
      return [spelling, name];
    });
  const globals = spellingsOf(definedNames);
  const bound = spellingsOf(topLevels.map(codeOf).flatMap(bindersIn));
  const supplied = [...new Set(topLevels.flatMap(spellingsUsedIn))].filter(
    (word) => isSupplied(word) && !globals.has(word) && !bound.has(word),
  );
  const renamedGlobals = new Map(renaming(clashing(globals, supplied)));
  return topLevels.map((topLevel) => {
    const locals = spellingsOf(bindersIn(codeOf(topLevel)));
    const outer = spellingsUsedIn(topLevel).filter(
      (word) => globals.has(word) || (isSupplied(word) && !locals.has(word)),
    );
    const renamedLocals = new Map(renaming(clashing(locals, outer)));
    if (renamedGlobals.size + renamedLocals.size === 0) return topLevel;
    const rename = (name: Located): Located => {
      const spelling = spellingOf(name) ?? "";
      return { ...name, datum: renamedLocals.get(spelling) ?? renamedGlobals.get(spelling) ?? name.datum };
    };
    const code = mapNames(codeOf(topLevel), rename);
    return topLevel.kind === "form"
      ? { ...topLevel, form: code }
      : { ...topLevel, name: rename(topLevel.name), value: code };
  });
}
