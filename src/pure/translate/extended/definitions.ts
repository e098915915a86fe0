// The ways in which people write a definition and its parameters.
import { isAtom } from "../../../core/data/sexpr.js";
import type { Span } from "../../../core/text/source.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { properList } from "../decode.js";
import { refuseByName } from "./refused.js";
import { type Callee, usesOf } from "./scope.js";
import {
  type Args,
  byPattern,
  headWord,
  nameAndValue,
  partsOfList,
  type Write,
  wordOf,
  writingAt,
} from "./template.js";

/** Each is brought to the shape `(define name value)`. */
export interface Definition {
  readonly name: Located;
  readonly value: Located;
  readonly span: Span;
  /** It is meant to be bound dynamically. */
  readonly isSpecial?: boolean;
}

type Definer = (args: Args, to: Write, span: Span) => Definition[];

const asFunction: Definer = ([name, params, ...body], to, span) => [
  { name, value: to`(lambda ${params} (block ${name} ${body}))`, span },
];

const definerFor = byPattern<Definer>({
  "defun name parameters form…": asFunction,
  "define|defn name [value…]": (args, to, span) => {
    const [target, ...body] = args;
    const [name, ...params] = target.items ?? [];
    const [value = to`nil`, second] = body;
    // LISP 1.5: (DEFINE ((F (LAMBDA …)) …))
    if (!isAtom(target.datum) && args.length === 1)
      return listedDefinitions(headWord(target) === "quote" ? (elementsOf(target)?.[1] ?? target) : target);
    if (!name) return second ? asFunction(args, to, span) : [{ name: target, value, span }];
    // Scheme: (define (f x . more) form …), where f may have parameters of its own.
    const rest = target.tail ? [to`&rest`, target.tail] : [];
    return definitionsIn(to`(define ${name} (lambda (${params} ${rest}) ${body}))`, span) ?? [];
  },
});

export const listedDefinitions = (node: Located): Definition[] =>
  properList(node, "what DEFINE takes").map((pair) => {
    const [name, value] = partsOfList(pair, "(name function)", 2);
    return { name, value, span: pair.span };
  });

/** What a form defines, if it is a definition. */
export function definitionsIn(node: Located, span = node.span): Definition[] | undefined {
  const definer = definerFor(headWord(node) ?? "");
  return definer?.meaning(definer.fit(properList(node, "a definition").slice(1), node), writingAt(span), span);
}

/** The parameters and body of `(lambda parameters form …)`. */
export function lambdaParts(node: Located): {
  params: readonly Located[];
  body: readonly Located[];
  takesList: boolean;
} {
  const [, written, ...body] = partsOfList(node, "(lambda parameters form …)", 3, Infinity);
  const to = writingAt(written.span);
  const tail = written.tail ?? (isAtom(written.datum) && !elementsOf(written) ? written : undefined);
  const params = tail ? [...(written.items ?? []), to`&rest`, tail] : properList(written, "the parameters");
  return { params, body, takesList: params.some((param) => wordOf(param)?.startsWith("&") || !isAtom(param.datum)) };
}

export const isLambda = (node: Located | undefined): boolean => headWord(node) === "lambda";

/** The same function, taking its arguments as one list and dealing them out to its parameters. */
export function takingList(node: Located): Located {
  const { params, body } = lambdaParts(node);
  const to = writingAt(node.span);
  const onward = to`(arguments (cdr arguments))`;
  let mode = "";
  const bindings = params.flatMap((param) => {
    const word = wordOf(param);
    if (word?.startsWith("&")) {
      mode = /^&(?:optional|rest|body|aux)$/.test(word)
        ? word
        : refuseByName(param.span, `there are no ${word} parameters`, "use &optional or &rest");
      return [];
    }
    if (mode === "" && !isAtom(param.datum))
      refuseByName(param.span, "a parameter must be a name", "one with a default goes after &optional");
    const [name, otherwise, ...isGiven] = nameAndValue(param, 3);
    if (mode === "&aux") return [to`(${name} ${otherwise})`];
    if (mode === "&rest" || mode === "&body") return [to`(${name} arguments)`];
    const value = isAtom(param.datum) ? to`(car arguments)` : to`(if arguments (car arguments) ${otherwise})`;
    return [to`(${name} ${value})`, ...isGiven.map((flag) => to`(${flag} (if arguments t))`), onward];
  });
  return to`(lambda (arguments) (let* (${bindings.at(-1) === onward ? bindings.slice(0, -1) : bindings}) ${body}))`;
}

export function calleeOf(id: Name, name: Name, value: Located): Callee {
  if (!isLambda(value)) return { id, takesList: false, called: [] };
  const { params, body, takesList } = lambdaParts(value);
  const isCalled = (param: Located): boolean => {
    const uses = usesOf(String(param.datum), body, name);
    return uses.size > 0 && !uses.has("data");
  };
  return { id, takesList, called: takesList ? [] : params.map(isCalled) };
}
