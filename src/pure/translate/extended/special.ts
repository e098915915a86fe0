// The core special forms, which quote, bind, branch, assign and jump. Every other form is a call, or expands to these.
import { brief } from "../../../core/data/print.js";
import { atomsOf, isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { call, funarg, type Name, named } from "../../syntax/tree.js";
import { headOf, properList } from "../decode.js";
import { applied, body, inSequence, labelled, nil } from "./bodies.js";
import { type Continuation, type Flow, pure } from "./flow.js";
import { functionOf, functionValue } from "./function-values.js";
import { hasVaryingArity, libraryName } from "./functions.js";
import type { Resolver } from "./resolve.js";
import type { LexicalScope } from "./scope.js";
import { type Args, builderAt, byPattern, headWord, nameAndValue, wordOf } from "./template.js";
import { assignment } from "./variables.js";

/** Forms that only the translation itself may write. */
export const INTERNAL = ["MU", "STEP", "FLUID", "PASSED", "COMMA", "SPLICE"];

type Special = (resolver: Resolver, args: Args, scope: LexicalScope, whole: Located) => Flow;

/** The translation of the core form that starts with a given word. */
export const specialForm = byPattern<Special>({
  "quote datum": (resolver, [datum], _, { span }) => pure({ ...resolver.constant(datum), span, quoted: datum.span }),
  "function function": (resolver, [fn], scope) => functionValue(resolver, fn, scope),
  "lambda|label|mu parameters form form…": (resolver, _, scope, whole) => functionValue(resolver, whole, scope),
  "comma|splice|unquote|unquote-splicing form": (_, __, ___, { span }) =>
    fail(span, "a comma must be inside a backquote"),
  // quote[fn] of an M-expression: a function value that is not closed over its variables.
  "fluid function": (resolver, [fn], scope, { span }) =>
    pure(funarg(functionOf(resolver, fn, scope, false), false, span)),
  // A function argument that a library function will call with `arity` arguments. calls.ts writes this form.
  "passed form arity": (resolver, [form, arity], scope) => {
    const isMarked = headWord(form) === "function" && !resolver.meaningOf(headOf(form) ?? "", scope);
    const fn = isMarked ? (form.items?.[1] ?? form) : form;
    const meaning = isAtom(fn.datum) ? resolver.valueMeaning(fn.datum, scope) : undefined;
    const isKnown =
      isMarked ||
      !isAtom(fn.datum) ||
      (meaning ? "called" in meaning : hasVaryingArity(libraryName(wordOf(fn) ?? "", false)));
    return isKnown
      ? functionValue(resolver, fn, scope, arity.datum === "any" ? "any" : Number(arity.datum))
      : resolver.form(fn, scope);
  },

  "if test then [else]": (resolver, [test, yes, ...no], scope, { span }) =>
    resolver.flows.choice(
      resolver.form(test, scope),
      resolver.form(yes, scope),
      no.map((form) => resolver.form(form, scope))[0],
      span,
    ),

  // (or a b) is (let ((value a)) (if value value b)), without the let where a gives only T or NIL.
  "or form…": (resolver, [first, ...others], scope, { span }) => {
    const build = builderAt(span);
    if (others.length === 0) return first ? resolver.form(first, scope) : nil(span);
    const isTruth =
      PREDICATE.test(libraryName(headWord(first) ?? "", false)) && !resolver.meaningOf(headOf(first) ?? "", scope);
    if (isTruth || isAtom(first.datum))
      return resolver.form(build`(if ${first} ${isTruth ? "t" : first} (or ${others}))`, scope);
    return resolver.form(build`(let ((value ${first})) (if value value (or ${others})))`, scope);
  },

  "let bindings form…": (resolver, [bindings, ...body], scope, { span }) => {
    const isNamed = isAtom(bindings.datum) && !elementsOf(bindings);
    const [written = bindings, ...forms] = isNamed ? body : [bindings, ...body];
    const pairs = properList(written, "the bindings").map((each) => nameAndValue(each));
    const params = pairs.map(([name]) => name);
    const values = pairs.map(([, value]) => value);
    if (!isNamed) return applied(resolver, { params, body: forms }, values, scope, span);
    // A named let is a local function. Its initial values lie outside the scope of the function's name, so they are
    // bound first if they mention that name.
    const build = builderAt(span);
    const start = (args: readonly Located[]): Located =>
      build`(progn (define ${bindings} (lambda (${params}) ${forms})) (${bindings} ${args}))`;
    const mentionsName = values.some(({ datum }) => [...atomsOf(datum)].includes(String(bindings.datum)));
    return resolver.form(mentionsName ? build`(let ${written} ${start(params)})` : start(values), scope);
  },

  "progn form…": (resolver, forms, scope, { span }) => body(resolver, forms, scope, span),
  "define|defun form…": (_, __, ___, { span }) =>
    fail(span, "a definition must stand at the top of a file, or in a body"),

  "setq|psetq variable value more…": (resolver, args, scope, whole) => {
    if (args.length % 2 === 1) fail(whole.span, "this must have the shape (setq variable value …)");
    const pairs = args.flatMap((name, i) => (i % 2 === 0 ? [[name, args[i + 1] ?? name] as const] : []));
    if (headWord(whole) === "psetq")
      return resolver.flows.sequence(assignment(resolver, pairs, scope, whole.span, true), nil(whole.span));
    return inSequence(
      resolver,
      pairs.map((pair) => assignment(resolver, [pair], scope, whole.span, true)),
      whole.span,
    );
  },
  // Advances the variables of a `do` loop. Each iteration has new bindings, so a closure may capture them.
  "step move…": (resolver, moves, scope, { span }) =>
    assignment(
      resolver,
      moves.map((move) => nameAndValue(move)),
      scope,
      span,
      false,
    ),

  "block name form…": (resolver, [name, ...forms], scope, { span }) => {
    const block: { id: Name; next?: Continuation } = { id: resolver.fresh("block") };
    const inner = { ...scope, blocks: new Map([...scope.blocks, [wordOf(name) ?? "", block]]) };
    return resolver.flows.block(block.id, body(resolver, forms, inner, span), block, span);
  },
  "return-from name [value]": (resolver, [name, ...value], scope, { span }) => {
    const what = wordOf(name) === "nil" ? "PROG or loop" : `block named ${wordOf(name)}`;
    const block = scope.blocks.get(wordOf(name) ?? "") ?? fail(span, `there is no ${what} to return from`, JUMP_ADVICE);
    return resolver.flows.jump(block.id, body(resolver, value, scope, span), (form) => block.next?.(form) ?? form);
  },
  "tagbody statement…": (resolver, statements, scope, { span }) => labelled(resolver, statements, scope, span),
  "go label": (resolver, [label], scope, { span }) => {
    const id =
      scope.labels.get(String(label.datum)) ??
      fail(span, `there is no label ${brief(label.datum)} to go to`, JUMP_ADVICE);
    return resolver.flows.jump(id, nil(span), () => call(named(id, span), [], span));
  },
});

const JUMP_ADVICE = "a jump cannot leave the function that it is in";
/** Functions that give only T or NIL. */
const PREDICATE = /^(?:eq|equal|atom|null|consp|numberp|symbolp|zerop|lessp|greaterp|eqn|ne|le|ge)$/;
