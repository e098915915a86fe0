// Normalises the ways of writing a definition (`defun`, `define`, `DEFINE`) and a parameter list (`&optional`, `&rest`).
import { isAtom } from "../../../core/data/sexpr.js";
import type { Span } from "../../../core/text/source.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { properList } from "../decode.js";
import { type Callee, usesOf } from "./scope.js";
import {
  type Args,
  type Builder,
  builderAt,
  byPattern,
  headWord,
  nameAndValue,
  partsOfList,
  wordOf,
} from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

/** A definition in any style, reduced to the parts of `(define name value)`. */
export interface WrittenDefinition {
  readonly name: Located;
  readonly value: Located;
  readonly span: Span;
  /** Whether it declares a special (dynamically bound) variable, as `defvar` does. */
  readonly isSpecial?: boolean;
}

type Definer = (args: Args, build: Builder, span: Span) => WrittenDefinition[];

const asFunction: Definer = ([name, params, ...body], build, span) => [
  { name, value: build`(lambda ${params} (block ${name} ${body}))`, span },
];

const definerFor = byPattern<Definer>({
  "defun name parameters form…": asFunction,
  "define|defn name [value…]": (args, build, span) => {
    const [target, ...body] = args;
    const [name, ...params] = target.items ?? [];
    const [value = build`nil`, second] = body;
    // LISP 1.5: (DEFINE ((F (LAMBDA …)) …))
    if (!isAtom(target.datum) && args.length === 1)
      return listedDefinitions(headWord(target) === "quote" ? (elementsOf(target)?.[1] ?? target) : target);
    if (!name) return second ? asFunction(args, build, span) : [{ name: target, value, span }];
    // Scheme: (define (f x . more) form …), where f may have parameters of its own.
    const rest = target.tail ? [build`&rest`, target.tail] : [];
    return definitionsIn(build`(define ${name} (lambda (${params} ${rest}) ${body}))`, span) ?? [];
  },
});

/** The definitions in the argument of LISP 1.5's DEFINE: `((name function) …)`. */
export const listedDefinitions = (node: Located): WrittenDefinition[] =>
  properList(node, "what DEFINE takes").map((pair) => {
    const [name, value] = partsOfList(pair, "(name function)", 2);
    return { name, value, span: pair.span };
  });

/** What a form defines, if it is a definition. */
export function definitionsIn(node: Located, span = node.span): WrittenDefinition[] | undefined {
  const definer = definerFor(headWord(node) ?? "");
  return definer?.meaning(definer.fit(properList(node, "a definition").slice(1), node), builderAt(span), span);
}

/**
 * The parameters and body of `(lambda parameters form …)`. `takesList` is true unless the parameters are plain names.
 */
export function lambdaParts(node: Located): {
  params: readonly Located[];
  body: readonly Located[];
  takesList: boolean;
} {
  const [, written, ...body] = partsOfList(node, "(lambda parameters form …)", 3, Infinity);
  const build = builderAt(written.span);
  const tail = written.tail ?? (isAtom(written.datum) && !elementsOf(written) ? written : undefined);
  const params = tail ? [...(written.items ?? []), build`&rest`, tail] : properList(written, "the parameters");
  return { params, body, takesList: params.some((param) => wordOf(param)?.startsWith("&") || !isAtom(param.datum)) };
}

export const isLambda = (node: Located | undefined): boolean => headWord(node) === "lambda";

/**
 * Rewrites a λ to take its arguments as one list. `(lambda (x &rest y) …)` becomes `(lambda (arguments) (let* ((x (car
 * arguments)) (arguments (cdr arguments)) (y arguments)) …))`.
 */
export function takingList(node: Located): Located {
  const { params, body } = lambdaParts(node);
  const build = builderAt(node.span);
  const advance = build`(arguments (cdr arguments))`;
  let mode = "";
  const bindings = params.flatMap((param) => {
    const word = wordOf(param);
    if (word?.startsWith("&")) {
      if (!/^&(?:optional|rest|body|aux)$/.test(word))
        refuseUnsupported(param.span, `there are no ${word} parameters`, "use &optional or &rest");
      mode = word;
      return [];
    }
    // Racket writes an optional parameter as [name default], with no &optional before it.
    if (mode === "" && param.items?.length === 2) mode = "defaults";
    if (mode === "defaults" && param.items?.length !== 2)
      refuseUnsupported(param.span, "a parameter after an optional one must have the shape [name default]");
    if (mode === "" && !isAtom(param.datum))
      refuseUnsupported(param.span, "a parameter must be a name, or a name and its default");
    const [name, otherwise, ...suppliedFlags] = nameAndValue(param, 3);
    if (mode === "&aux") return [build`(${name} ${otherwise})`];
    if (mode === "&rest" || mode === "&body") return [build`(${name} arguments)`];
    const value = isAtom(param.datum) ? build`(car arguments)` : build`(if arguments (car arguments) ${otherwise})`;
    return [build`(${name} ${value})`, ...suppliedFlags.map((flag) => build`(${flag} (if arguments t))`), advance];
  });
  return build`(lambda (arguments) (let* (${bindings.at(-1) === advance ? bindings.slice(0, -1) : bindings}) ${body}))`;
}

/** What callers need to know about the function `value`, which is defined as `name`. */
export function calleeOf(id: Name, name: Name, value: Located): Callee {
  if (!isLambda(value)) return { id, takesList: false, called: [] };
  const { params, body, takesList } = lambdaParts(value);
  const isCalled = (param: Located): boolean => {
    const uses = usesOf(String(param.datum), body, name);
    return uses.size > 0 && !uses.has("data");
  };
  return { id, takesList, called: takesList ? [] : params.map(isCalled) };
}
