// The forms that bind, assign and jump. Every other is a call, or abbreviates these.
import { brief } from "../../../core/data/print.js";
import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import { type Span, textOf } from "../../../core/text/source.js";
import { isString } from "../../syntax/atoms.js";
import { spell } from "../../syntax/print-m.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { call, constant, funarg, type Lambda, type Name, named } from "../../syntax/tree.js";
import { decodeName, headOf, properList } from "../decode.js";
import { calleeOf, definitionsIn, isLambda } from "./definitions.js";
import { type Flow, type Next, pure } from "./flow.js";
import { libraryName, VARIADICS } from "./functions.js";
import { MUTATION, refuseByName } from "./refused.js";
import type { Resolver } from "./resolve.js";
import { extended, type Meaning, refuseIfKept, type Scope, usesOf } from "./scope.js";
import { type Args, byPattern, headWord, nameAndValue, wordOf, writingAt } from "./template.js";

type Special = (item: Resolver, args: Args, scope: Scope, whole: Located) => Flow;

const nil = (span: Span): Flow => pure(constant(NIL, span));

export const specialForm = byPattern<Special>({
  "quote datum": (item, [datum], _, { span }) => pure({ ...item.constant(datum), span }),
  "function function": (item, [fn], scope) => item.functionValue(fn, scope),
  "lambda|label|mu parameters form form…": (item, _, scope, whole) => item.functionValue(whole, scope),
  "comma|splice|unquote|unquote-splicing form": (_, __, ___, { span }) =>
    fail(span, "a comma must be inside a backquote"),
  // quote[fn], from an M-expression.
  "fluid function": (item, [fn], scope, { span }) => pure(funarg(item.fn(fn, scope, false), false, span)),
  // An argument that a function of the library will call, with that many arguments.
  "passed form arity": (item, [form, arity], scope) => {
    const isMarked = headWord(form) === "function" && !item.meaningOf(headOf(form) ?? "", scope);
    const fn = isMarked ? (form.items?.[1] ?? form) : form;
    const meaning = isAtom(fn.datum) ? item.meaningOf(fn.datum, scope) : undefined;
    const isFunction =
      isMarked ||
      !isAtom(fn.datum) ||
      (meaning ? "called" in meaning : VARIADICS.has(libraryName(wordOf(fn) ?? "", false)));
    return isFunction
      ? item.functionValue(fn, scope, arity.datum === "any" ? "any" : Number(arity.datum))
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
    const groups = headWord(whole) === "psetq" ? [pairs] : pairs.map((pair) => [pair]);
    return inTurn(
      item,
      groups.map((group) => assignment(item, group, scope, whole.span, true)),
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

const inTurn = (item: Resolver, flows: readonly Flow[], span: Span): Flow =>
  flows.length > 0 ? flows.reduceRight((rest, first) => item.flows.sequence(first, rest)) : nil(span);

/** A scope with new variables in it, which `forms` will use. */
export function withVariables(
  item: Resolver,
  params: readonly Located[],
  forms: readonly Located[],
  scope: Scope,
): { ids: Name[]; scope: Scope } {
  const variables = params.map((param) => {
    const name = decodeName(param);
    const global = item.around.globals.get(name);
    if (global?.kind === "computed" && global.isSpecial) {
      refuseByName(
        param.span,
        `${spell(name)} is a special variable whose first value is computed, so it cannot be bound again`,
        "give it a constant at first, or pass it as an argument",
      );
    }
    const holdsData = (): boolean => [...usesOf(name, forms, item.owner)].some((use) => use !== "head");
    return [name, { kind: "variable", id: item.fresh(name), frame: scope.frame, holdsData }] as const;
  });
  return { ids: variables.map(([, { id }]) => id), scope: extended(scope, variables) };
}

/** `((lambda (x …) form …) arg …)` */
export function applied(
  item: Resolver,
  fn: { params: readonly Located[]; body: readonly Located[] },
  args: readonly Located[],
  scope: Scope,
  span: Span,
): Flow {
  const values = args.map((arg) => item.form(arg, scope));
  const inner = withVariables(item, fn.params, fn.body, scope);
  return item.flows.let(inner.ids, values, body(item, fn.body, inner.scope, span), span);
}

/** Several forms, some of which may be definitions. Each of those is in sight throughout. */
function body(item: Resolver, forms: readonly Located[], outer: Scope, span: Span): Flow {
  const parts = forms.map((form) => ({
    form,
    defined: item.meaningOf(headOf(form) ?? "", outer) ? undefined : definitionsIn(form)?.[0],
  }));
  const definitions = parts.flatMap(({ defined }) => defined ?? []);
  if (definitions.length === 0)
    return inTurn(
      item,
      forms.map((form) => item.form(form, outer)),
      span,
    );

  const functions = definitions
    .filter(({ value }) => isLambda(value))
    .map(({ name, value }) => {
      const callee = calleeOf(item.fresh(decodeName(name)), decodeName(name), value);
      return { value, meaning: [decodeName(name), { kind: "local function", ...callee }] as const };
    });
  const values = definitions.filter(({ value }) => !isLambda(value));
  const { ids, scope: withValues } = withVariables(
    item,
    values.map(({ name }) => name),
    forms,
    outer,
  );
  const scope = extended(
    withValues,
    functions.map(({ meaning }) => meaning),
  );
  for (const { value, meaning } of functions) item.define(meaning[1].id, item.fn(value, scope, true) as Lambda);

  const steps = parts.flatMap(({ form, defined }) => {
    const id = defined && ids[values.indexOf(defined)];
    return defined && !id ? [] : [{ id, flow: item.form(defined?.value ?? form, scope), span: form.span }];
  });
  const last = steps.at(-1)?.id === undefined ? steps.pop() : undefined;
  return steps.reduceRight(
    (rest, { id, flow, span }) => (id ? item.flows.let([id], [flow], rest, span) : item.flows.sequence(flow, rest)),
    last?.flow ?? nil(span),
  );
}

function assignment(
  item: Resolver,
  pairs: readonly (readonly [Located, Located, ...Located[]])[],
  scope: Scope,
  span: Span,
  isWritten: boolean,
): Flow {
  const values = pairs.map(([, value]) => item.form(value, scope));
  const ids = pairs.map(([target]) => {
    const meaning = isAtom(target.datum) ? item.meaningOf(target.datum, scope) : undefined;
    if (meaning?.kind !== "variable" || meaning.frame !== scope.frame) return refuseAssignment(target, meaning, span);
    if (isWritten) meaning.assigned = span;
    if (isWritten) refuseIfKept(meaning);
    return meaning.id;
  });
  return item.flows.assign(ids, values, span);
}

function refuseAssignment({ datum }: Located, meaning: Meaning | undefined, span: Span): never {
  const word = /[^\s()[\]]+/.exec(textOf(span))?.[0].toLowerCase() ?? "setq";
  const whose = !isAtom(datum)
    ? "not a variable"
    : meaning && meaning.kind !== "variable"
      ? "a variable of the whole program"
      : "another function's variable";
  const message = `this ${word} cannot be expressed: ${brief(datum).toLowerCase()} is ${whose}`;
  const why =
    "an assignment only binds a name again, for the rest of the function that it is in; so give the new value as a result";
  return word === "setq" ? fail(span, message, why) : refuseByName(span, message, why, MUTATION);
}

/** The statements of a PROG, among which an atom is a label. */
function labelled(item: Resolver, statements: readonly Located[], outer: Scope, span: Span): Flow {
  const groups: { name: Name; label: Name; forms: Located[] }[] = [{ name: "", label: "", forms: [] }];
  for (const statement of statements) {
    const { datum: name } = statement;
    if (!isAtom(name) || name === NIL || isString(name)) groups.at(-1)?.forms.push(statement);
    else if (groups.some((group) => group.name === name)) fail(statement.span, `the label ${name} is given twice`);
    else groups.push({ name, label: item.fresh(name), forms: [] });
  }
  const scope = {
    ...outer,
    labels: new Map([...outer.labels, ...groups.map(({ name, label }) => [name, label] as const)]),
  };
  const variables = [...scope.names.values()].filter((meaning) => meaning.kind === "variable");
  const before = variables.map(({ assigned }) => assigned);
  const [start, ...parts] = groups.map(({ label, forms }) => ({ label, body: body(item, forms, scope, span) }));
  // In a loop, an assignment also comes after a closure that is written below it.
  if (parts.length > 0) variables.filter(({ assigned }, i) => assigned !== before[i]).forEach(refuseIfKept);
  return item.flows.labelled(start?.body ?? nil(span), parts, span);
}
