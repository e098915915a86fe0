// Translates sequences of forms: the body of a let or a function, with its local definitions, and the statements of a PROG.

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
import { freeNamesOf } from "./naming.js";
import type { Resolver } from "./resolve.js";
import { type LexicalScope, refuseIfCapturedAndAssigned, withMeanings } from "./scope.js";
import { headWord } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";
import { withVariables } from "./variables.js";

export const nil = (span: Span): Flow => pure(constant(NIL, span));

/** Runs the flows in order, and gives the value of the last, or NIL if there is none. */
export const inSequence = (resolver: Resolver, flows: readonly Flow[], span: Span): Flow =>
  flows.length > 0 ? flows.reduceRight((rest, first) => resolver.flows.sequence(first, rest)) : nil(span);

/** `((lambda (x …) form …) arg …)` */
export function applied(
  resolver: Resolver,
  fn: { params: readonly Located[]; body: readonly Located[] },
  args: readonly Located[],
  scope: LexicalScope,
  span: Span,
): Flow {
  const values = args.map((arg) => resolver.form(arg, scope));
  const inner = withVariables(resolver, fn.params, fn.body, scope);
  const inside = body(resolver, fn.body, inner.scope, span);
  const specials = fn.params.filter(({ datum }) => {
    const global = resolver.program.globals.get(String(datum));
    return global?.kind === "constant" && global.isSpecial;
  });
  const [special] = specials;
  if (!special) return resolver.flows.let(inner.ids, values, inside, span);
  const onward = (): Name[] => [
    ...[...scope.labels.values()].filter((label) => inside.effects.has(label)),
    ...[...scope.blocks.values()].flatMap(({ id, next }) =>
      next && inside.effects.has(id) ? freeNamesOf(next(constant(NIL, span))) : [],
    ),
  ];
  resolver.program.specialExits.push({ specials: specials.map((param) => decodeName(param)), span, onward });
  // If the body assigns an outer variable, the code after the let is written inside the let's λ. That code would
  // wrongly see the special variable's inner binding, so such a let is allowed only in tail position.
  const refuse = (): never =>
    refuseUnsupported(
      span,
      `this binding of ${spell(decodeName(special))} cannot be undone, since its body assigns a variable outside it`,
      "give that variable's new value as the result of the let",
    );
  const mustBeLast = inside.ends && [...inside.effects].some((name) => !inner.ids.includes(name));
  return resolver.flows.let(inner.ids, values, mustBeLast ? onlyLast(inside, refuse) : inside, span);
}

/** The forms of a `begin` that holds definitions, since those belong to the body around it. Other forms are unchanged. */
function spliced(resolver: Resolver, form: Located, scope: LexicalScope): readonly Located[] {
  if (headOf(form) !== "BEGIN" || resolver.meaningOf("BEGIN", scope)) return [form];
  const inner = (form.items ?? []).slice(1).flatMap((part) => spliced(resolver, part, scope));
  return inner.some((part) => headWord(part) === "define") ? inner : [form];
}

/** A body: forms, some of which may be local definitions. Each defined name is in scope throughout the body. */
export function body(resolver: Resolver, forms: readonly Located[], outer: LexicalScope, span: Span): Flow {
  const parts = forms
    .flatMap((form) => spliced(resolver, form, outer))
    .map((form) => ({
      form,
      defined: resolver.meaningOf(headOf(form) ?? "", outer) ? undefined : definitionsIn(form)?.[0],
    }));
  for (const { form, defined } of parts) {
    if (defined && headOf(form) === "DEFUN" && resolver.program.globals.has(decodeName(defined.name)))
      refuseUnsupported(form.span, "a defun in a body cannot replace a global function", "use flet or labels");
  }
  const definitions = parts.flatMap(({ defined }) => defined ?? []);
  if (definitions.length === 0)
    return inSequence(
      resolver,
      forms.map((form) => resolver.form(form, outer)),
      span,
    );

  const functions = definitions
    .filter(({ value }) => isLambda(value))
    .map(({ name, value }) => {
      const written = decodeName(name);
      const callee = calleeOf(resolver.fresh(written), written, value);
      const meaning = { kind: "local function", hides: outer.names.get(written), ...callee } as const;
      return { name: written, value, meaning };
    });
  const values = definitions.filter(({ value }) => !isLambda(value));
  const { ids, scope: withValues } = withVariables(
    resolver,
    values.map(({ name }) => name),
    forms,
    outer,
  );
  const scope = withMeanings(
    withValues,
    functions.map(({ name, meaning }) => [name, meaning] as const),
  );
  for (const { value, meaning } of functions)
    resolver.define(meaning.id, functionOf(resolver, value, scope, true) as Lambda);

  // The functions are lifted out. Each other definition becomes a let around the forms after it.
  const steps = parts.flatMap(({ form, defined }) => {
    const id = defined && ids[values.indexOf(defined)];
    return defined && !id ? [] : [{ id, flow: resolver.form(defined?.value ?? form, scope), span: form.span }];
  });
  const last = steps.at(-1)?.id === undefined ? steps.pop() : undefined;
  return steps.reduceRight(
    (rest, { id, flow, span }) =>
      id ? resolver.flows.let([id], [flow], rest, span) : resolver.flows.sequence(flow, rest),
    last?.flow ?? nil(span),
  );
}

/** The statements of a PROG, among which an atom is a label. */
export function labelled(resolver: Resolver, statements: readonly Located[], outer: LexicalScope, span: Span): Flow {
  const groups: { name: Name; label: Name; forms: Located[] }[] = [{ name: "", label: "", forms: [] }];
  for (const statement of statements) {
    const { datum: name } = statement;
    if (!isAtom(name) || name === NIL || isString(name)) groups.at(-1)?.forms.push(statement);
    else if (groups.some((group) => group.name === name)) fail(statement.span, `the label ${name} is given twice`);
    else groups.push({ name, label: resolver.fresh(name), forms: [] });
  }
  const scope = {
    ...outer,
    labels: new Map([...outer.labels, ...groups.map(({ name, label }) => [name, label] as const)]),
  };
  const variables = [...scope.names.values()].filter((meaning) => meaning.kind === "variable");
  const before = variables.map(({ assigned }) => assigned);
  const [start, ...parts] = groups.map(({ label, forms }) => ({ label, body: body(resolver, forms, scope, span) }));
  // Labels may make a loop, in which an assignment can run after a closure that is written below the assignment.
  if (parts.length > 0)
    variables.filter(({ assigned }, i) => assigned !== before[i]).forEach(refuseIfCapturedAndAssigned);
  return resolver.flows.labelled(start?.body ?? nil(span), parts, span);
}
