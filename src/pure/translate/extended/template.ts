// Templates (quasiquotation) for building S-expressions with source spans, and patterns for taking forms apart.
//
// The templates are hygienic. The reader gives every name in upper case, so no program can bind or capture a template's
// lower-case word. Such a word means the dialect's own form or function, or a temporary variable of the template.
import { isAtom, list } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { headOf } from "../decode.js";

type Interpolation = Located | readonly Located[] | string;

/** A template tag that builds an S-expression. An interpolated array is spliced in. */
export type Builder = (strings: TemplateStringsArray, ...parts: Interpolation[]) => Located;

const listAt = (span: Span, items: readonly Located[]): Located => ({
  datum: list(items.map(({ datum }) => datum)),
  span,
  items,
});

/** A template tag whose new nodes all have the given span. */
export const builderAt =
  (span: Span): Builder =>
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

/**
 * The arguments of a form, already counted against its pattern. The type lets the first three be destructured without a
 * check; it does not promise that there are three.
 */
export type Args = readonly [Located, Located, Located, ...Located[]];

/**
 * Makes a lookup from a table whose keys are patterns, such as `if test then [else]`. In a pattern, `a|b` gives two
 * names for the form, `[x]` is optional, and `x…` is any number of arguments. `fit` checks the number of arguments.
 */
export function byPattern<Handler>(
  table: Readonly<Record<string, Handler>>,
): (word: string) => { meaning: Handler; fit(args: readonly Located[], whole: Located): Args } | undefined {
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
export function asCode(node: Located): Located {
  const items = isAtom(node.datum) ? undefined : elementsOf(node);
  return items ? listAt(node.span, items.map(asCode)) : node;
}
