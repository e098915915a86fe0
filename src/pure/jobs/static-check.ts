// The warnings about a whole program that need no run: those of reading it, its slips, and its unsupported features.
import { type Diagnostic, diagnostic, placeOf, REFUSED } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { statementOf } from "../prove/kernel/statement.js";
import { type Binding, binding, contentOf, lambda, nodesOf, partsOf } from "../syntax/tree.js";
import { refusalsIn } from "../translate/extended/refusals.js";
import { type Library, linker } from "../translate/link.js";
import { bindersIn, type Program } from "../translate/program.js";
import { type Slip, slipsIn } from "../translate/slips.js";
import { namesIn } from "../translate/usage.js";
import type { Read } from "./load.js";

/** `slipsIn` checks definitions, so each form, and each part of a law, becomes the body of one that has no name. */
function asDefinitions({ items, bindings, dialect }: Program): Binding[] {
  return items.flatMap((item) => {
    if (item.kind === "binding") return item;
    if (item.kind === "query") return binding("", lambda([], item.form), item.span);
    const { variables, left, right, when } = statementOf(item, bindings, dialect);
    return [left, right, when].map((part) => binding("", lambda(variables, part), item.span));
  });
}

/** The slips that are mistakes however the program's names are bound when it runs. */
function certainSlips(program: Program, own: readonly Binding[], library: Library): Slip[] {
  const { items, bindings, dialect } = program;
  const { borrowed, usages } = linker(bindings, library)(own.map(contentOf));
  const defined = new Set([...own, ...borrowed].map(({ name }) => name));
  const missing = [...namesIn(usages, "freeFunctions")].filter((name) => !defined.has(name));
  const { labels, parameters } = bindersIn([...items, ...borrowed]);
  const latest = new Set(bindings);
  const redefined = new Set(own.filter((each) => !latest.has(each)).map(({ name }) => name));
  // A quoted function sees the parameters of whichever function calls it in the end.
  const quotesFunction = own.some(({ value }) => nodesOf(value).some((node) => node.kind === "funarg" && !node.closed));
  return slipsIn({ alist: [...own, ...borrowed], unused: [], missing, dialect }, library.names()).filter(
    ({ feature, form }) => {
      const used = form.kind === "call" ? form.fn : form;
      const name = "name" in used ? used.name : undefined;
      if (feature !== "count of arguments") return !(quotesFunction && name && parameters.has(name));
      // The lenient dialect gives NIL for a missing argument. Scheme and Common Lisp do not, but the library of the
      // extended dialect takes its optional arguments in that way, as in (iota 5).
      if (dialect.lenient && (!dialect.extended || borrowed.some((entry) => entry.name === name))) return false;
      return !(name && (labels.has(name) || redefined.has(name)));
    },
  );
}

export function staticWarnings({ program, context, warnings }: Read): Diagnostic[] {
  const own = asDefinitions(program);
  const isWarnedOf = ({ span }: { readonly span: Span }): boolean => {
    const here = placeOf(span);
    return warnings.some(({ place }) => place && place.line === here?.line && place.column === here.column);
  };
  // Reading has warned already of a surplus argument, at that argument, and of a name from a larger Lisp.
  const slips = certainSlips(program, own, context.library)
    .filter(({ form }) => ![form, ...partsOf(form)].some(isWarnedOf))
    .map(({ feature, form, message }) => {
      const culprit = feature === "unknown function" && form.kind === "call" ? form.fn : form;
      return diagnostic("warning", culprit.span, message);
    });
  const refusals = own
    .flatMap(refusalsIn)
    .map(({ span, message }) => diagnostic("warning", span, message.slice(REFUSED.length)));
  return [...warnings, ...slips, ...refusals];
}
