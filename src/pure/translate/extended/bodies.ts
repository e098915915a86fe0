// Several forms in turn: the body of a let or a function, and the statements of a PROG.
import { isAtom, NIL } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { isString } from "../../syntax/atoms.js";
import { spell } from "../../syntax/print-m.js";
import type { Located } from "../../syntax/s-nodes.js";
import { constant, type Lambda, type Name } from "../../syntax/tree.js";
import { decodeName, headOf } from "../decode.js";
import { calleeOf, definitionsIn, isLambda } from "./definitions.js";
import { type Flow, onlyLast, pure } from "./flow.js";
import { functionOf } from "./function-values.js";
import { refuseByName } from "./refused.js";
import type { Resolver } from "./resolve.js";
import { extended, refuseIfKept, type Scope } from "./scope.js";
import { withVariables } from "./variables.js";

export const nil = (span: Span): Flow => pure(constant(NIL, span));

export const inTurn = (item: Resolver, flows: readonly Flow[], span: Span): Flow =>
  flows.length > 0 ? flows.reduceRight((rest, first) => item.flows.sequence(first, rest)) : nil(span);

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
  const inside = body(item, fn.body, inner.scope, span);
  const special = fn.params.find(({ datum }) => {
    const global = item.around.globals.get(String(datum));
    return global?.kind === "constant" && global.isSpecial;
  });
  if (!special) return item.flows.let(inner.ids, values, inside, span);
  // What follows a let that assigns outwards is written inside it, and would still see the special variable's binding.
  const refuse = (): never =>
    refuseByName(
      span,
      `this binding of ${spell(decodeName(special))} cannot be undone, since its body assigns a variable outside it`,
      "give that variable's new value as the result of the let",
    );
  const sealed = inside.ends && [...inside.effects].some((name) => !inner.ids.includes(name));
  return item.flows.let(inner.ids, values, sealed ? onlyLast(inside, refuse) : inside, span);
}

/** Several forms, some of which may be definitions. Each of those is in sight throughout. */
export function body(item: Resolver, forms: readonly Located[], outer: Scope, span: Span): Flow {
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
      return {
        value,
        meaning: [
          decodeName(name),
          { kind: "local function", hides: outer.names.get(decodeName(name)), ...callee },
        ] as const,
      };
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
  for (const { value, meaning } of functions)
    item.define(meaning[1].id, functionOf(item, value, scope, true) as Lambda);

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

/** The statements of a PROG, among which an atom is a label. */
export function labelled(item: Resolver, statements: readonly Located[], outer: Scope, span: Span): Flow {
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
