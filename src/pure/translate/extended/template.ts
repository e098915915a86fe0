// Writing and taking apart S-expressions that know their places.
//
// The reader gives every name in upper case. So a word in lower case, as a template has them, is one that no program
// can bind or capture: it means the dialect's own form or function, or a variable of the rule's own.
import { isAtom, list } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { headOf } from "../decode.js";

type Part = Located | readonly Located[] | string;

/** Builds an S-expression from a template. An array is spliced in, and what is new gets the place of the whole. */
export type Write = (strings: TemplateStringsArray, ...parts: Part[]) => Located;

const listAt = (span: Span, items: readonly Located[]): Located => ({
  datum: list(items.map(({ datum }) => datum)),
  span,
  items,
});

export const writingAt =
  (span: Span): Write =>
  (strings, ...parts) => {
    const open: Located[][] = [[]];
    const put = (part: Located | string): unknown =>
      open.at(-1)?.push(typeof part === "string" ? { datum: part, span } : part);
    strings.forEach((text, i) => {
      for (const [word] of text.matchAll(/[()]|[^\s()]+/g)) {
        if (word === "(") open.push([]);
        else put(word === ")" ? listAt(span, open.pop() ?? []) : word);
      }
      for (const part of [parts[i] ?? []].flat()) put(part);
    });
    return open[0]?.[0] as Located;
  };

/** A name in lower case, however it was written. */
export const wordOf = (node: Located | undefined): string | undefined =>
  node && isAtom(node.datum) ? node.datum.toLowerCase() : undefined;

/** The word at the head of a list. */
export const headWord = (node: Located | undefined): string | undefined => node && headOf(node)?.toLowerCase();

/** The arguments of a form. Its pattern says how many there are, and they have been counted. */
export type Args = readonly [Located, Located, Located, ...Located[]];

/** Finds a form by the first word of its pattern, such as `if test then [else]`, and holds it to that pattern. */
export function byPattern<Meaning>(
  table: Readonly<Record<string, Meaning>>,
): (word: string) => { meaning: Meaning; fit(args: readonly Located[], whole: Located): Args } | undefined {
  const forms = new Map(
    Object.entries(table).flatMap(([pattern, meaning]) => {
      const [names = "", ...parts] = pattern.split(" ");
      const least = parts.filter((part) => !/[[…]/.test(part)).length;
      const most = pattern.includes("…") ? Infinity : parts.length;
      const fit = (args: readonly Located[], whole: Located): Args => {
        if (args.length >= least && args.length <= most) return args as Args;
        return fail((args[most] ?? whole).span, `this must have the shape (${[headWord(whole), ...parts].join(" ")})`);
      };
      return names.split("|").map((name) => [name, { meaning, fit }] as const);
    }),
  );
  return (word) => forms.get(word);
}

/** The elements of a list that has from `least` to `most` of them. */
export function partsOfList(node: Located, shape: string, least: number, most = least): Args {
  const items = elementsOf(node);
  return items && items.length >= least && items.length <= most
    ? (items as Args)
    : fail(node.span, `this must have the shape ${shape}`);
}

/** `x`, `(x)` or `(x value …)`, as a `let` or a list of parameters has it. */
export function nameAndValue(node: Located, most = 2): Args {
  const parts = isAtom(node.datum) ? [node] : partsOfList(node, "(name value)", 1, most);
  const [name = node, value = { datum: "nil", span: node.span }, ...others] = parts;
  return [name, value, ...others] as unknown as Args;
}

/** A constant, with its parts given places so that it can be read as code. */
export function opened(node: Located): Located {
  const items = isAtom(node.datum) ? undefined : elementsOf(node);
  return items ? listAt(node.span, items.map(opened)) : node;
}
