// The forms that bind, assign and jump. Every other is a call, or abbreviates these.
import { brief } from "../../../core/data/print.js";
import { atomsOf, isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { call, funarg, type Name, named } from "../../syntax/tree.js";
import { headOf, properList } from "../decode.js";
import { applied, body, inTurn, labelled, nil } from "./bodies.js";
import { type Flow, type Next, pure } from "./flow.js";
import { functionOf, functionValue } from "./function-values.js";
import { libraryName, VARIADICS } from "./functions.js";
import type { Resolver } from "./resolve.js";
import type { Scope } from "./scope.js";
import { type Args, byPattern, headWord, nameAndValue, wordOf, writingAt } from "./template.js";
import { assignment } from "./variables.js";

/** Forms that only the translation itself may write. */
export const INTERNAL = ["MU", "STEP", "FLUID", "PASSED", "COMMA", "SPLICE"];

type Special = (item: Resolver, args: Args, scope: Scope, whole: Located) => Flow;

export const specialForm = byPattern<Special>({
  "quote datum": (item, [datum], _, { span }) => pure({ ...item.constant(datum), span }),
  "function function": (item, [fn], scope) => functionValue(item, fn, scope),
  "lambda|label|mu parameters form form…": (item, _, scope, whole) => functionValue(item, whole, scope),
  "comma|splice|unquote|unquote-splicing form": (_, __, ___, { span }) =>
    fail(span, "a comma must be inside a backquote"),
  // quote[fn], from an M-expression.
  "fluid function": (item, [fn], scope, { span }) => pure(funarg(functionOf(item, fn, scope, false), false, span)),
  // An argument that a function of the library will call, with that many arguments.
  "passed form arity": (item, [form, arity], scope) => {
    const isMarked = headWord(form) === "function" && !item.meaningOf(headOf(form) ?? "", scope);
    const fn = isMarked ? (form.items?.[1] ?? form) : form;
    const meaning = isAtom(fn.datum) ? item.meaningOf(fn.datum, scope) : undefined;
    const isKnown =
      isMarked ||
      !isAtom(fn.datum) ||
      (meaning ? "called" in meaning : VARIADICS.has(libraryName(wordOf(fn) ?? "", false)));
    return isKnown
      ? functionValue(item, fn, scope, arity.datum === "any" ? "any" : Number(arity.datum))
      : item.form(fn, scope);
  },

  "if test then [else]": (item, [test, yes, ...no], scope, { span }) =>
    item.flows.choice(item.form(test, scope), item.form(yes, scope), no.map((form) => item.form(form, scope))[0], span),

  // (or a b) is (let ((value a)) (if value value b)), without the let where a gives only T or NIL.
  "or form…": (item, [first, ...others], scope, { span }) => {
    const to = writingAt(span);
    if (others.length === 0) return first ? item.form(first, scope) : nil(span);
    const isTruth =
      PREDICATE.test(libraryName(headWord(first) ?? "", false)) && !item.meaningOf(headOf(first) ?? "", scope);
    if (isTruth || isAtom(first.datum))
      return item.form(to`(if ${first} ${isTruth ? "t" : first} (or ${others}))`, scope);
    return item.form(to`(let ((value ${first})) (if value value (or ${others})))`, scope);
  },

  "let bindings form…": (item, [bindings, ...body], scope, { span }) => {
    const isNamed = isAtom(bindings.datum) && !elementsOf(bindings);
    const [written = bindings, ...forms] = isNamed ? body : [bindings, ...body];
    const pairs = properList(written, "the bindings").map((each) => nameAndValue(each));
    const [params, values] = [pairs.map(([name]) => name), pairs.map(([, value]) => value)];
    if (!isNamed) return applied(item, { params, body: forms }, values, scope, span);
    // A named let is a local function. Its first arguments are outside it.
    const to = writingAt(span);
    const start = (args: readonly Located[]): Located =>
      to`(progn (define ${bindings} (lambda (${params}) ${forms})) (${bindings} ${args}))`;
    const mentionsName = values.some(({ datum }) => [...atomsOf(datum)].includes(String(bindings.datum)));
    return item.form(mentionsName ? to`(let ${written} ${start(params)})` : start(values), scope);
  },

  "progn form…": (item, forms, scope, { span }) => body(item, forms, scope, span),
  "define|defun form…": (_, __, ___, { span }) =>
    fail(span, "a definition must stand at the top of a file, or in a body"),

  "setq|psetq variable value more…": (item, args, scope, whole) => {
    if (args.length % 2 === 1) fail(whole.span, "this must have the shape (setq variable value …)");
    const pairs = args.flatMap((name, i) => (i % 2 === 0 ? [[name, args[i + 1] ?? name] as const] : []));
    if (headWord(whole) === "psetq")
      return item.flows.sequence(assignment(item, pairs, scope, whole.span, true), nil(whole.span));
    return inTurn(
      item,
      pairs.map((pair) => assignment(item, [pair], scope, whole.span, true)),
      whole.span,
    );
  },
  // A loop's own variables are bound afresh on each turn, so a closure may keep them.
  "step move…": (item, moves, scope, { span }) =>
    assignment(
      item,
      moves.map((move) => nameAndValue(move)),
      scope,
      span,
      false,
    ),

  "block name form…": (item, [name, ...forms], scope, { span }) => {
    const block: { id: Name; next?: Next } = { id: item.fresh("block") };
    const inner = { ...scope, blocks: new Map([...scope.blocks, [wordOf(name) ?? "", block]]) };
    return item.flows.block(block.id, body(item, forms, inner, span), block, span);
  },
  "return-from name [value]": (item, [name, ...value], scope, { span }) => {
    const what = wordOf(name) === "nil" ? "PROG or loop" : `block named ${wordOf(name)}`;
    const block = scope.blocks.get(wordOf(name) ?? "") ?? fail(span, `there is no ${what} to return from`, WITHIN);
    return item.flows.jump(block.id, body(item, value, scope, span), (form) => block.next?.(form) ?? form);
  },
  "tagbody statement…": (item, statements, scope, { span }) => labelled(item, statements, scope, span),
  "go label": (item, [label], scope, { span }) => {
    const id =
      scope.labels.get(String(label.datum)) ?? fail(span, `there is no label ${brief(label.datum)} to go to`, WITHIN);
    return item.flows.jump(id, nil(span), () => call(named(id, span), [], span));
  },
});

const WITHIN = "a jump cannot leave the function that it is in";
const PREDICATE = /^(?:eq|equal|atom|null|consp|numberp|symbolp|zerop|lessp|greaterp|eqn|ne|le|ge)$/;
