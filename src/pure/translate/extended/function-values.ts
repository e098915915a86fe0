// Translates functions, both at the head of a call and as values (closures) that can be passed and returned.

import { brief } from "../../../core/data/print.js";
import { isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Located } from "../../syntax/s-nodes.js";
import { call, type Fn, funarg, lambda, named, recursion, variable } from "../../syntax/tree.js";
import { decodeName, headOf } from "../decode.js";
import { isLambda, lambdaParts, takingList } from "./definitions.js";
import { seeksElement } from "./differences.js";
import { type Flow, formOf, pure } from "./flow.js";
import { MOST_PASSED, TAKES_LISTS, TAKES_OPTIONS, VARIADICS } from "./functions.js";
import { onListOfArguments } from "./library-calls.js";
import { refusalFor } from "./refusals.js";
import type { Resolver } from "./resolve.js";
import { functionScope, type LexicalScope, noteUse, withMeanings } from "./scope.js";
import { type Builder, builderAt, headWord, partsOfList } from "./template.js";
import { unsupportedErrorFor } from "./unsupported.js";
import { withVariables } from "./variables.js";

/**
 * Whether a node is a λ, label or μ expression. Only the translation writes `mu`, so a written `MU` is an ordinary
 * name.
 */
export function isFunction(resolver: Resolver, node: Located, scope: LexicalScope): boolean {
  return (
    ["lambda", "label", "mu"].includes(headWord(node) ?? "") &&
    headOf(node) !== "MU" &&
    !resolver.meaningOf(headOf(node) ?? "", scope)
  );
}

/**
 * Translates a λ, label or μ, or a name that is the body of a label or μ. `escapes` says that the function may be
 * called after the variables around it have been assigned again.
 */
export function functionOf(resolver: Resolver, node: Located, scope: LexicalScope, escapes: boolean): Fn {
  if (isLambda(node)) {
    const { params, body, takesList } = lambdaParts(node);
    if (takesList) return functionOf(resolver, takingList(node), scope, escapes);
    const inner = withVariables(resolver, params, body, functionScope(scope, escapes));
    return lambda(inner.ids, formOf(resolver.form(builderAt(node.span)`(progn ${body})`, inner.scope)), node.span);
  }
  if (isFunction(resolver, node, scope)) {
    const [, name, body] = partsOfList(node, "(label name function)", 3);
    const id = resolver.fresh(`@${decodeName(name)}`);
    const inner = withMeanings(scope, [[decodeName(name), { kind: "label", id }]]);
    return recursion(
      headWord(node) === "mu" ? "mu" : "label",
      id,
      functionOf(resolver, body, inner, escapes),
      node.span,
    );
  }
  const value = isAtom(node.datum) ? formOf(functionValue(resolver, node, scope, 2)) : undefined;
  if (value?.kind === "funarg") return value.fn;
  if (value?.kind === "variable") return named(value.name, node.span);
  if (value?.kind !== "call") fail(node.span, `${brief(node.datum)} is not a function`);
  // The value of the name is computed, so its arity is unknown. Wrap it in a λ that passes on eight arguments.
  const build = builderAt(node.span);
  const parameters = build`(x1 x2 x3 x4 x5 x6 x7 x8)`;
  return functionOf(resolver, build`(lambda ${parameters} (${node} ${parameters.items ?? []}))`, scope, escapes);
}

/**
 * Translates `(function f)`. If the value goes straight to a library function, `arity` says how many arguments it will
 * be given. A variadic function needs the count, since a missing argument looks just like NIL.
 */
export function functionValue(resolver: Resolver, node: Located, scope: LexicalScope, arity?: number | "any"): Flow {
  const { span } = node;
  const build = builderAt(span);
  const closure = (fn: Fn): Flow => pure(funarg(fn, true, span));
  const parameters = (count: number): Located[] => Array.from({ length: count }, (_, i) => build`${`x${i + 1}`}`);
  /** η-expansion: the closure `(lambda (x1 … xn) (f x1 … xn))`. */
  const etaExpanded = (count: number): Flow =>
    closure(
      functionOf(
        resolver,
        build`(lambda (${parameters(count)}) (${node} ${parameters(count)}))`,
        scope,
        arity === undefined,
      ),
    );
  /** Turns a function of one list of arguments into a function of any number of arguments. */
  const variadic = (onList: Flow, countsNil = true): Flow => {
    // In Scheme and Common Lisp, audit/ warns of this only if it changes a value.
    const isAudited = resolver.program.lisp !== undefined && resolver.program.lisp !== "lisp 1.5";
    if (countsNil && arity === undefined && !isAudited) {
      resolver.program.reporter.warn(
        span,
        "as a value, a function of any number of arguments cannot tell a last argument of NIL from none",
        "call it through apply, or pass a lambda with fixed parameters",
      );
    }
    return resolver.flows.apply(named("variadic", span), [onList], span);
  };
  /** A function of any number of arguments, whose `body` finds them in the list `arguments`. */
  const onArguments = (body: Located): Flow =>
    variadic(closure(functionOf(resolver, build`(lambda (arguments) ${body})`, scope, false)), false);
  const callWith = (count: number): Located =>
    build`(${node} ${Array.from({ length: count }, (_, i) => build`(nth ${String(i)} arguments)`)})`;
  /** Whether `apply-to` is about to call a function that has more parameters than it passes one by one. */
  const isTooWide = (count: number): boolean => {
    if (count > MOST_PASSED && arity === undefined) resolver.program.wideFunctions.push(span);
    return count > MOST_PASSED && arity === "any";
  };

  if (!isAtom(node.datum)) {
    if (!isFunction(resolver, node, scope)) return resolver.form(node, scope);
    const count = isLambda(node) && !lambdaParts(node).takesList ? lambdaParts(node).params.length : 0;
    if (isTooWide(count)) return onArguments(callWith(count));
    const made = closure(functionOf(resolver, node, scope, arity === undefined));
    return isLambda(node) && lambdaParts(node).takesList ? variadic(made) : made;
  }
  const meaning = resolver.calledMeaning(node.datum, node, scope);
  if (meaning?.kind === "label") return closure(named(meaning.id, span));
  if (meaning?.kind === "variable" && meaning.namesFunction) {
    noteUse(meaning, scope, span);
    return pure(variable(meaning.id, span));
  }
  if (meaning && !("called" in meaning)) return resolver.form(node, scope);
  if (meaning && isTooWide(meaning.called.length)) return onArguments(callWith(meaning.called.length));
  if (meaning?.takesList && typeof arity === "number") return etaExpanded(arity);
  if (meaning) {
    // A local function takes the variables around it as arguments, so its value must be a closure that passes them.
    const count = meaning.takesList ? 1 : meaning.called.length;
    const params = parameters(count).map(({ datum }) => resolver.fresh(String(datum)));
    const direct = named(meaning.id, span);
    const args = params.map((param) => variable(param, span));
    const made = closure(meaning.kind === "function" ? direct : lambda(params, call(direct, args, span), span));
    return meaning.takesList ? variadic(made) : made;
  }
  const supplied = resolver.suppliedAs(node.datum);
  const unsupported = supplied ? undefined : unsupportedErrorFor(node.datum.toLowerCase(), span);
  if (unsupported) return closure(lambda([], refusalFor(unsupported), span));
  if (!supplied) return closure(named(resolver.unboundFunction(node.datum, span), span));
  const variadicRule = VARIADICS.get(supplied);
  const { lisp } = resolver.program;
  if (lisp === "common" && supplied === "atom" && arity === "any") return closure(resolver.libraryFn("atomp", span));
  const usual = resolver.program.arityOf(supplied) ?? 0;
  if (TAKES_LISTS.test(supplied) || TAKES_OPTIONS.test(supplied)) {
    if (typeof arity === "number" && arity > usual) return etaExpanded(arity);
    if (typeof arity !== "number" && TAKES_LISTS.test(supplied)) return onArguments(onListOfArguments(supplied, build));
    if (arity === "any")
      return onArguments(
        checked(supplied, usual, callWith(usual), seeksElement(lisp, node.datum.toLowerCase()), build),
      );
  }
  if (!variadicRule) return closure(resolver.libraryFn(supplied, span));
  if (typeof arity === "number") return etaExpanded(arity);
  return variadic(
    closure(
      functionOf(resolver, build`(lambda (arguments) ${variadicRule.spread(build`arguments`, build)})`, scope, false),
    ),
    variadicRule.countsNil ?? false,
  );
}

/** `form`, after a check that the list `arguments` asks nothing of the function `name` that the library cannot do. */
function checked(name: string, usual: number, form: Located, seeks: boolean, build: Builder): Located {
  const faults = [build`(nthcdr ${String(usual)} arguments)`];
  if (name === "equal") faults.push(build`(null (cdr arguments))`);
  if (seeks) faults.push(build`(functionp (car arguments))`);
  const message = '"this function cannot take the arguments ~a through apply; call it directly"';
  return build`(if (or ${faults}) (error ${message} arguments) ${form})`;
}
