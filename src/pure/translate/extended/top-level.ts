// Reads the top level of a text, in any notation, as a list of definitions and forms whose code is S-expressions.
import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import type { Notation } from "../../../core/request.js";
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
import { definitionsIn, isLambda, listedDefinitions, type WrittenDefinition } from "./definitions.js";
import { usesOf } from "./scope.js";
import { type Args, asCode, builderAt, byPattern, headWord, wordOf } from "./template.js";

/**
 * Which Lisp a text appears to be: Scheme, Common Lisp (where functions and variables have separate namespaces), or
 * LISP 1.5.
 */
export type Style = "scheme" | "common" | "classic";

/** A definition, or a form to evaluate, with the style of the text that it came from. */
export type TopLevel = { readonly style: Style } & (
  | ({ readonly kind: "definition" } & WrittenDefinition)
  | ({ readonly kind: "form"; readonly form: Located; readonly span: Span } & Pick<Query, "expected" | "traced">)
);

/** A text of the extended dialect, as it is written. */
export function readTopLevel(
  source: Source,
  notation: Notation,
  isBound: (name: Name) => boolean,
  reporter: Reporter,
): TopLevel[] {
  if (notation === "m") return topLevelOfM(source, isBound, reporter);
  return notation === "s" ? topLevelOfS(source, reporter) : topLevelOfDeck(source, reporter);
}

/** Declarations for a compiler or a module system, which are ignored. */
const IGNORED_DECLARATIONS =
  /^(?:require|provide|import|export|use-modules|in-package|defpackage|declaim|proclaim|(?:un)?special|(?:un)?common|compile)$/;

/** Replaces a Scheme library by its contents, since all definitions share one alist. Other forms are unchanged. */
function outOfModules(node: Located): readonly Located[] {
  const [, name, ...parts] = node.items ?? [];
  const isLibrary = /^(?:define-)?library$/.test(headWord(node) ?? "") && name?.items;
  if (!isLibrary || !parts.some((part) => headWord(part) === "export")) return [node];
  return parts.flatMap((part) => (headWord(part) === "begin" ? (part.items ?? []).slice(1) : part));
}

/**
 * Reads a text of S-expressions. A `defun` marks the text as Common Lisp; failing that, `(define name value)` or
 * `#lang` marks it as Scheme.
 */
function topLevelOfS(source: Source, reporter: Reporter): TopLevel[] {
  const nodes = readS(source, false, reporter, "modern").flatMap(outOfModules);
  const heads = new Set(nodes.map(headWord));
  const isScheme =
    nodes.some((node) => headWord(node) === "define" && (node.items?.length ?? 0) > 2) || /^#lang\b/m.test(source.text);
  let style: Style = "classic";
  if (heads.has("defun")) style = "common";
  else if (isScheme) style = "scheme";
  const topLevelOf = (node: Located): TopLevel[] => {
    if (IGNORED_DECLARATIONS.test(headWord(node) ?? "")) return [];
    if (holdsDefinition(node)) return sequenceIn(node).flatMap(topLevelOf);
    const definitions = topDefinitions(node);
    if (definitions) return definitions.map((definition) => ({ kind: "definition", style, ...definition }));
    return [{ kind: "form", style, form: node, span: node.span, ...expectationAfter(node.span, reporter, "modern") }];
  };
  return nodes.flatMap((node, i) =>
    reporter.attempt(() => {
      if (isAtom(node.datum) && /^[\p{Lu}=]/u.test(textOf(node.span)) && node.datum !== NIL)
        refuseStrayAtom(node, nodes[i + 1]);
      return topLevelOf(node);
    }),
  );
}

const sequenceIn = (node: Located): readonly Located[] =>
  ["begin", "progn"].includes(headWord(node) ?? "") ? (node.items ?? []).slice(1) : [];

/** Whether a form is a `begin` or `progn` with a definition in it, at any depth of such forms. */
const holdsDefinition = (node: Located): boolean =>
  sequenceIn(node).some((part) => topDefinitions(part) ?? holdsDefinition(part));

type TopDefiner = (args: Args, span: Span, whole: Located) => WrittenDefinition[];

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
  // A macro is defined as the call `(defmacro)`, which is unsupported. So only a use of the macro is refused.
  "defmacro|define-syntax|define-syntax-rule|define-macro name form…": ([name], span) => [
    { name: name.items?.[0] ?? name, value: builderAt(span)`(defmacro)`, span },
  ],
});

/** What a form defines at the top level, where `defvar`, `setq` and the like are definitions too. */
function topDefinitions(node: Located): WrittenDefinition[] | undefined {
  const definer = topDefinerFor(headWord(node) ?? "");
  return definer
    ? definer.meaning(definer.fit(properList(node, "a definition").slice(1), node), node.span, node)
    : definitionsIn(node);
}

/** `(setq f '(lambda …))` defines a function, if the program calls `f` and never takes it as data. */
export function withQuotedFunctions(topLevels: readonly TopLevel[]): TopLevel[] {
  const code = topLevels.map((topLevel) => (topLevel.kind === "form" ? topLevel.form : topLevel.value));
  return topLevels.map((topLevel) => {
    const quoted =
      topLevel.kind === "definition" && headWord(topLevel.value) === "quote" && elementsOf(topLevel.value)?.[1];
    if (!quoted || !isLambda(quoted)) return topLevel;
    const uses = usesOf(String(topLevel.name.datum), code);
    return uses.has("head") && !uses.has("data") ? { ...topLevel, value: asCode(quoted) } : topLevel;
  });
}

/** A deck of doublets, each a function and the list of its arguments, which are not evaluated. */
function topLevelOfDeck(source: Source, reporter: Reporter): TopLevel[] {
  const nodes = readS(source, true, reporter, "extended");
  reporter.finish(); // with one expression missing, the rest would pair up wrongly
  let traced: Name[] = [];
  return doubletsIn(nodes, reporter, (fn, args, argList): TopLevel[] => {
    const span = spanning(fn.span, argList.span);
    const build = builderAt(span);
    const word = wordOf(fn) ?? "";
    const defining = (definitions: WrittenDefinition[] = []): TopLevel[] =>
      definitions.map((each) => ({ kind: "definition", style: "classic", ...each }));
    if (word === "define") return defining(listedDefinitions(definitionsGiven(args, argList)));
    if (word === "cset" || word === "csetq")
      return defining(
        topDefinitions(
          build`(csetq ${args.slice(0, 1)} ${word === "cset" ? build`(quote ${args.slice(1)})` : args.slice(1).map(asCode)})`,
        ),
      );
    if (word === "trace" || word === "untrace") {
      const names = [...atomsOf(argList.datum)].filter((name) => name !== NIL);
      traced = word === "trace" ? [...traced, ...names] : traced.filter((name) => !names.includes(name));
    }
    if (/^(?:un)?trace(?:set)?$/.test(word) || IGNORED_DECLARATIONS.test(word)) return [];
    // A special form takes its arguments as they are written.
    const isSpecial = /^(?:and|or|cond|prog|quote)$/.test(word);
    const form = build`(${fn} ${args.map((arg) => (isSpecial ? asCode(arg) : build`(quote ${arg})`))})`;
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

/** Reads a text of M-expressions. */
function topLevelOfM(source: Source, isBound: (name: Name) => boolean, reporter: Reporter): TopLevel[] {
  return readM(source, { dialect: EXTENDED, lexis: "extended", isBound }, reporter).map((item): TopLevel => {
    const { span } = item;
    if (item.kind === "binding") {
      const name = { datum: item.name, span };
      return {
        kind: "definition",
        style: "classic",
        name,
        value: asSExpression(item.value),
        span,
        isSpecial: item.value.kind === "constant",
      };
    }
    const form = asSExpression(item.form);
    const [definition] = headOf(form) === "define" ? (definitionsIn(form) ?? []) : [];
    return definition
      ? { kind: "definition", style: "classic", ...definition }
      : { ...item, kind: "form", style: "classic", form };
  });
}

/** An M-expression as the S-expression that means the same. */
function asSExpression(node: Form | Fn): Located {
  const { span } = node;
  const build = builderAt(span);
  switch (node.kind) {
    case "constant":
      return build`(quote ${{ datum: node.value, span }})`;
    case "variable":
    case "primitive":
    case "name":
      return build`${node.name}`;
    case "call": {
      const [only, ...others] = node.args;
      const isFluid =
        node.fn.kind === "name" && node.fn.name === "QUOTE" && only?.kind !== "constant" && others.length === 0;
      return build`(${isFluid ? "fluid" : asSExpression(node.fn)} ${node.args.map(asSExpression)})`;
    }
    case "conditional":
      return build`(cond ${node.clauses.map(({ test, result }) => build`(${asSExpression(test)} ${asSExpression(result)})`)})`;
    case "funarg":
      return asSExpression(node.fn);
    case "lambda":
      return build`(lambda (${node.params.map((name) => build`${name}`)}) ${asSExpression(node.body)})`;
    case "label":
    case "mu":
      return build`(${node.kind} ${node.name} ${asSExpression(node.body)})`;
  }
}
