// Warnings about truth in the lenient dialect, where any value can serve as a test and so a slip gives no error.
import { atomsOf, NIL } from "../../core/data/sexpr.js";
import { type Span, textOf } from "../../core/text/source.js";
import { contentOf, type Fn, type Form, isForm, type Name, nodesOf } from "../syntax/tree.js";
import type { Library } from "./link.js";
import type { Program } from "./program.js";

/** expand.ts makes `p ∨ q` into `[p → T; T → q]`, whose T has the place of the whole. This gives `p`. */
function firstOfOr(e: Form): Form | undefined {
  const [first] = e.kind === "conditional" ? e.clauses : [];
  return first?.result.kind === "constant" && first.result.value === "T" && first.result.span === e.span
    ? first.test
    : undefined;
}

/** The forms, one of which gives the value of `e`. */
const resultsOf = (e: Form | Fn): (Form | Fn)[] => {
  if (e.kind === "conditional") return e.clauses.flatMap(({ result }) => resultsOf(result));
  if (e.kind === "call") return resultsOf(e.fn);
  return "body" in e ? resultsOf(e.body) : [e];
};

/** Other Lisps' `or` gives the value that was true. Here it gives T, which shows wherever that value is put to use. */
export function warnOfOr({ items, bindings, reporter }: Program, library: Library): void {
  const own = new Map(bindings.map(({ name, value }) => [name, value]));
  const givesTruth = (e: Form | Fn, assumed = new Set<Name>()): boolean =>
    resultsOf(e).every((result) => {
      if (result.kind === "constant") return result.value === "T" || result.value === NIL;
      if (result.kind === "primitive") return result.name === "ATOM" || result.name === "EQ";
      if (result.kind !== "name") return false;
      const definition = own.get(result.name) ?? library.get(result.name)?.value;
      // Of a function that is bound out of sight nothing is known, and it gets the benefit of the doubt.
      return assumed.has(result.name) || !definition || givesTruth(definition, assumed.add(result.name));
    });

  // A function's value is put to use if some call's is.
  const used = new Set<Form | Fn>();
  const use = (e: Form | Fn | undefined): void => {
    if (!e || used.has(e)) return;
    used.add(e);
    if (e.kind === "conditional") for (const { result } of e.clauses) use(result);
    else if (e.kind === "call" || e.kind === "funarg") use(e.fn);
    else if ("body" in e) use(e.body);
    else if (e.kind === "name") use(own.get(e.name));
  };
  const nodes = items.flatMap((item) => nodesOf(contentOf(item)));
  if (!nodes.some((node) => isForm(node) && firstOfOr(node))) return;
  for (const item of items) if (item.kind === "query") use(item.form);
  for (const node of nodes) if (node.kind === "call") node.args.forEach(use);

  const warned = new Set<Span>();
  for (const node of nodes) {
    const operand = isForm(node) && used.has(node) && !warned.has(node.span) ? firstOfOr(node) : undefined;
    if (!operand || givesTruth(operand)) continue;
    warned.add(node.span);
    reporter.warn(
      node.span,
      "this or gives T, as in LISP 1.5, and not the value that was true",
      "to keep the value, write a conditional",
    );
  }
}

/** A bare F is NIL, but the F in a list is not. */
export function warnOfF({ items, reporter }: Program): void {
  const nodes = items.flatMap((item) => nodesOf(contentOf(item)));
  const args = nodes.flatMap((node) => (node.kind === "call" ? node.args : []));
  const bare = args.filter((arg) => arg.kind === "constant" && arg.value === NIL && /^f$/i.test(textOf(arg.span)));
  if (bare.length === 0 || !nodes.some((node) => node.kind === "constant" && [...atomsOf(node.value)].includes("F")))
    return;
  for (const { span } of bare)
    reporter.warn(span, "this F is NIL, but the F within a constant is not", "for the atom, write 'F");
}
