// Functions: as they are written at the head of a call, and as values that can be passed and returned.
import { brief } from "../../../core/data/print.js";
import { isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Located } from "../../syntax/s-nodes.js";
import { call, type Fn, funarg, lambda, named, recursion, variable } from "../../syntax/tree.js";
import { decodeName, headOf } from "../decode.js";
import { isLambda, lambdaParts, takingList } from "./definitions.js";
import { type Flow, formOf, pure } from "./flow.js";
import { VARIADICS } from "./functions.js";
import type { Resolver } from "./resolve.js";
import { extended, functionScope, type Scope } from "./scope.js";
import { headWord, partsOfList, writingAt } from "./template.js";
import { withVariables } from "./variables.js";

export function isFunction(item: Resolver, node: Located, scope: Scope): boolean {
  return (
    ["lambda", "label", "mu"].includes(headWord(node) ?? "") &&
    headOf(node) !== "MU" &&
    !item.meaningOf(headOf(node) ?? "", scope)
  );
}

/** A λ, label or μ; or, as the body of one of the last two, a name. */
export function functionOf(item: Resolver, node: Located, scope: Scope, escapes: boolean): Fn {
  if (isLambda(node)) {
    const { params, body, takesList } = lambdaParts(node);
    if (takesList) return functionOf(item, takingList(node), scope, escapes);
    const inner = withVariables(item, params, body, functionScope(scope, escapes));
    return lambda(inner.ids, formOf(item.form(writingAt(node.span)`(progn ${body})`, inner.scope)), node.span);
  }
  if (isFunction(item, node, scope)) {
    const [, name, body] = partsOfList(node, "(label name function)", 3);
    const id = item.fresh(`@${decodeName(name)}`);
    const inner = extended(scope, [[decodeName(name), { kind: "label", id }]]);
    return recursion(headWord(node) === "mu" ? "mu" : "label", id, functionOf(item, body, inner, escapes), node.span);
  }
  const value = isAtom(node.datum) ? formOf(functionValue(item, node, scope, 2)) : undefined;
  if (value?.kind === "funarg") return value.fn;
  if (value?.kind === "variable") return named(value.name, node.span);
  if (value?.kind !== "call") fail(node.span, `${brief(node.datum)} is not a function`);
  // A name whose value is computed. It may take any arguments that a function value can.
  const to = writingAt(node.span);
  const xs = to`(x1 x2 x3 x4 x5 x6 x7 x8)`;
  return functionOf(item, to`(lambda ${xs} (${node} ${xs.items ?? []}))`, scope, escapes);
}

/**
 * `(function f)`. If it goes straight to a function of the library, `arity` says how that will call it.
 * A function of any number of arguments needs to know, since a missing argument looks just like NIL.
 */
export function functionValue(item: Resolver, node: Located, scope: Scope, arity?: number | "any"): Flow {
  const { span } = node;
  const to = writingAt(span);
  const closure = (fn: Fn): Flow => pure(funarg(fn, true, span));
  const xs = (count: number): Located[] => Array.from({ length: count }, (_, i) => to`${`x${i + 1}`}`);
  const calling = (count: number): Flow =>
    closure(functionOf(item, to`(lambda (${xs(count)}) (${node} ${xs(count)}))`, scope, arity === undefined));
  const variadic = (onList: Flow, countsNil = true): Flow => {
    if (countsNil && arity === undefined) {
      item.around.reporter.warn(
        span,
        "as a value, a function of any number of arguments cannot tell a last argument of NIL from none",
        "call it through apply, or pass a lambda with fixed parameters",
      );
    }
    return item.flows.apply(named("variadic", span), [onList], span);
  };

  if (!isAtom(node.datum)) {
    if (!isFunction(item, node, scope)) return item.form(node, scope);
    const made = closure(functionOf(item, node, scope, arity === undefined));
    return isLambda(node) && lambdaParts(node).takesList ? variadic(made) : made;
  }
  const meaning = item.calledMeaning(node.datum, node, scope);
  if (meaning?.kind === "label") return closure(named(meaning.id, span));
  if (meaning && !("called" in meaning)) return item.form(node, scope);
  if (meaning?.takesList && typeof arity === "number") return calling(arity);
  if (meaning) {
    // A local function takes the variables around it as arguments, so its value must be a closure that passes them.
    const count = meaning.takesList ? 1 : meaning.called.length;
    const params = xs(count).map(({ datum }) => item.fresh(String(datum)));
    const direct = named(meaning.id, span);
    const made = closure(
      meaning.kind === "function"
        ? direct
        : lambda(
            params,
            call(
              direct,
              params.map((x) => variable(x, span)),
              span,
            ),
            span,
          ),
    );
    return meaning.takesList ? variadic(made) : made;
  }
  const supplied = item.suppliedAs(node.datum.toLowerCase());
  if (!supplied) return closure(named(item.stranger(node.datum, span), span));
  const any = VARIADICS.get(supplied);
  if (!any) return closure(item.libraryFn(supplied, span));
  if (typeof arity === "number") return calling(arity);
  return variadic(
    closure(functionOf(item, to`(lambda (arguments) ${any.spread(to`arguments`, to)})`, scope, false)),
    any.countsNil ?? false,
  );
}
