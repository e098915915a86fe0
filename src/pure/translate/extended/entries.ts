// The top level of a text in any notation, as definitions and forms that are S-expressions.
import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import { fail, type Reporter } from "../../../core/text/diagnostic.js";
import { type Source, type Span, spanning, textOf } from "../../../core/text/source.js";
import { EXTENDED } from "../../syntax/dialect.js";
import { expectationAfter } from "../../syntax/expectation.js";
import { readM } from "../../syntax/m-reader.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { readS } from "../../syntax/s-reader.js";
import type { Fn, Form, Name, Query } from "../../syntax/tree.js";
import { headOf, properList } from "../decode.js";
import { definitionsGiven, doubletsIn, refuseStrayAtom } from "../decode-items.js";
import { type Definition, definitionsIn, isLambda, listedDefinitions } from "./definitions.js";
import type { Style } from "./resolve.js";
import { usesOf } from "./scope.js";
import { type Args, byPattern, headWord, opened, wordOf, writingAt } from "./template.js";

export type Entry = { readonly style: Style } & (
  | ({ readonly kind: "definition" } & Definition)
  | ({ readonly kind: "form"; readonly form: Located; readonly span: Span } & Pick<Query, "expected" | "traced">)
);

/** What tells a compiler or a module system something, and means nothing here. */
const PASSED_OVER =
  /^(?:require|provide|import|export|use-modules|in-package|defpackage|declaim|proclaim|(?:un)?special|(?:un)?common|compile)$/;

/** A module is only what is in it: there is one alist. */
function outOfModules(node: Located): readonly Located[] {
  const [, name, ...parts] = node.items ?? [];
  const isLibrary = /^(?:define-)?library$/.test(headWord(node) ?? "") && name?.items;
  if (!isLibrary || !parts.some((part) => headWord(part) === "export")) return [node];
  return parts.flatMap((part) => (headWord(part) === "begin" ? (part.items ?? []).slice(1) : part));
}

export function entriesOfS(source: Source, reporter: Reporter): Entry[] {
  const nodes = readS(source, false, reporter, "modern").flatMap(outOfModules);
  const heads = new Set(nodes.map(headWord));
  const isScheme =
    nodes.some((node) => headWord(node) === "define" && (node.items?.length ?? 0) > 2) || /^#lang\b/m.test(source.text);
  const style = heads.has("defun") ? "common" : isScheme ? "scheme" : "classic";
  const entriesOf = (node: Located): Entry[] => {
    if (PASSED_OVER.test(headWord(node) ?? "")) return [];
    const inner = ["begin", "progn"].includes(headWord(node) ?? "") ? (node.items ?? []).slice(1) : [];
    if (inner.some((part) => topDefinitions(part))) return inner.flatMap(entriesOf);
    const definitions = topDefinitions(node);
    if (definitions) return definitions.map((definition) => ({ kind: "definition", style, ...definition }));
    return [{ kind: "form", style, form: node, span: node.span, ...expectationAfter(node.span, reporter, "modern") }];
  };
  return nodes.flatMap((node, i) =>
    reporter.attempt(() => {
      if (isAtom(node.datum) && /^[\p{Lu}=]/u.test(textOf(node.span)) && node.datum !== NIL)
        refuseStrayAtom(node, nodes[i + 1]);
      return entriesOf(node);
    }),
  );
}

type TopDefiner = (args: Args, span: Span, whole: Located) => Definition[];

const special: TopDefiner = ([name, value = { datum: "nil", span: name.span }], span) => [
  { name, value, span, isSpecial: true },
];

const topDefinerFor = byPattern<TopDefiner>({
  "defvar|defparameter name [value] [remark]": special,
  "defconstant|csetq|set! name value [remark]": ([name, value], span) => [{ name, value, span }],
  "cset name value": ([name, value], span) => [
    { name: headWord(name) === "quote" ? (elementsOf(name)?.[1] ?? name) : name, value, span },
  ],
  "setq name value more…": (args, span) =>
    args.flatMap((name, i) =>
      i % 2 === 0 ? [{ name, value: args[i + 1] ?? fail(name.span, "this name has no value after it"), span }] : [],
    ),
  "label name function": ([name, value], span) => [{ name, value, span }],
  // The name is then refused wherever a form reaches it.
  "defmacro|define-syntax|define-syntax-rule|define-macro name form…": ([name], span, whole) => [
    { name: name.items?.[0] ?? name, value: writingAt(span)`(${whole.items?.[0] ?? []})`, span },
  ],
});

function topDefinitions(node: Located): Definition[] | undefined {
  const definer = topDefinerFor(headWord(node) ?? "");
  return definer
    ? definer.meaning(definer.fit(properList(node, "a definition").slice(1), node), node.span, node)
    : definitionsIn(node);
}

/** `(setq f '(lambda …))` defines a function, if the program calls `f` and never takes it as data. */
export function withQuotedFunctions(entries: readonly Entry[]): Entry[] {
  const code = entries.map((entry) => (entry.kind === "form" ? entry.form : entry.value));
  return entries.map((entry) => {
    const quoted = entry.kind === "definition" && headWord(entry.value) === "quote" && elementsOf(entry.value)?.[1];
    if (!quoted || !isLambda(quoted)) return entry;
    const uses = usesOf(String(entry.name.datum), code);
    return uses.has("head") && !uses.has("data") ? { ...entry, value: opened(quoted) } : entry;
  });
}

/** A deck of doublets, each a function and the list of its arguments, which are not evaluated. */
export function entriesOfDeck(source: Source, reporter: Reporter): Entry[] {
  const nodes = readS(source, true, reporter, "extended");
  reporter.finish(); // with one expression missing, the rest would pair up wrongly
  let traced: Name[] = [];
  return doubletsIn(nodes, reporter, (fn, args, argList): Entry[] => {
    const span = spanning(fn.span, argList.span);
    const to = writingAt(span);
    const word = wordOf(fn) ?? "";
    const defining = (definitions: Definition[] = []): Entry[] =>
      definitions.map((each) => ({ kind: "definition", style: "classic", ...each }));
    if (word === "define") return defining(listedDefinitions(definitionsGiven(args, argList)));
    if (word === "cset" || word === "csetq")
      return defining(
        topDefinitions(
          to`(csetq ${args.slice(0, 1)} ${word === "cset" ? to`(quote ${args.slice(1)})` : args.slice(1).map(opened)})`,
        ),
      );
    if (word === "trace" || word === "untrace") {
      const names = [...atomsOf(argList.datum)].filter((name) => name !== NIL);
      traced = word === "trace" ? [...traced, ...names] : traced.filter((name) => !names.includes(name));
    }
    if (/^(?:un)?trace(?:set)?$/.test(word) || PASSED_OVER.test(word)) return [];
    // A special form takes its arguments as they are written.
    const isSpecial = /^(?:and|or|cond|prog|quote)$/.test(word);
    const form = to`(${fn} ${args.map((arg) => (isSpecial ? opened(arg) : to`(quote ${arg})`))})`;
    return [
      {
        kind: "form",
        style: "classic",
        form,
        span,
        ...expectationAfter(span, reporter, "extended"),
        ...(traced.length > 0 && { traced }),
      },
    ];
  });
}

export function entriesOfM(source: Source, isBound: (name: Name) => boolean, reporter: Reporter): Entry[] {
  return readM(source, { dialect: EXTENDED, lexis: "extended", isBound }, reporter).map((item): Entry => {
    const { span } = item;
    if (item.kind === "binding") {
      const name = { datum: item.name, span };
      return {
        kind: "definition",
        style: "classic",
        name,
        value: coded(item.value),
        span,
        isSpecial: item.value.kind === "constant",
      };
    }
    const form = coded(item.form);
    const [definition] = headOf(form) === "define" ? (definitionsIn(form) ?? []) : [];
    return definition
      ? { kind: "definition", style: "classic", ...definition }
      : { ...item, kind: "form", style: "classic", form };
  });
}

/** An M-expression as the S-expression that means the same. */
function coded(node: Form | Fn): Located {
  const { span } = node;
  const to = writingAt(span);
  switch (node.kind) {
    case "constant":
      return to`(quote ${{ datum: node.value, span }})`;
    case "variable":
    case "primitive":
    case "name":
      return to`${node.name}`;
    case "call": {
      const [only, ...others] = node.args;
      const isFluid =
        node.fn.kind === "name" && node.fn.name === "QUOTE" && only?.kind !== "constant" && others.length === 0;
      return to`(${isFluid ? "fluid" : coded(node.fn)} ${node.args.map(coded)})`;
    }
    case "conditional":
      return to`(cond ${node.clauses.map(({ test, result }) => to`(${coded(test)} ${coded(result)})`)})`;
    case "funarg":
      return coded(node.fn);
    case "lambda":
      return to`(lambda (${node.params.map((name) => to`${name}`)}) ${coded(node.body)})`;
    case "label":
    case "mu":
      return to`(${node.kind} ${node.name} ${coded(node.body)})`;
  }
}
