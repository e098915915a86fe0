// Translates a list that starts with a name. The name is tried, in order, as one of the program's own names, a core form
// (special.ts), a derived form (rules.ts), and a function of the library.

import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import type { Span } from "../../../core/text/source.js";
import { isLiteral } from "../../syntax/atoms.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { type Name, named } from "../../syntax/tree.js";
import { isFunctionCode } from "../decode.js";
import { refuseFalseFriend, seeksElement } from "./differences.js";
import type { Flow } from "./flow.js";
import { arityPassedBy, VARIADICS } from "./functions.js";
import { plainerCall } from "./library-calls.js";
import type { Resolver } from "./resolve.js";
import { ruleFor } from "./rules.js";
import { type LexicalScope, noteUse } from "./scope.js";
import { INTERNAL, specialForm } from "./special.js";
import { sublanguageFor } from "./sublanguages.js";
import { asCode, builderAt, headWord, wordOf } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

/** Translates `whole`, which is `(head args…)`, where `head` is the atom `name`. */
export function namedCall(
  resolver: Resolver,
  name: Name,
  head: Located,
  args: readonly Located[],
  whole: Located,
  scope: LexicalScope,
): Flow {
  const { span } = whole;
  const build = builderAt(span);
  const meaning = resolver.calledMeaning(name, head, scope);
  if (resolver.program.macros.has(name) && meaning === resolver.program.globals.get(name))
    refuseUnsupported(head.span, `${name.toLowerCase()} is a macro, and pure LISP has none`, "write it as a function");
  if (meaning?.kind === "computed") return resolver.form(build`(let ((callee ${head})) (callee ${args}))`, scope);
  if (meaning?.kind === "variable") noteUse(meaning, scope, head.span);
  if (meaning) {
    const { called = [], takesList = false } = "called" in meaning ? meaning : {};
    const given = args.map((arg, i) => (called[i] ? unquoted(arg) : arg));
    return resolver.apply(named(meaning.id, head.span), takesList ? [build`(list ${args})`] : given, scope, span);
  }
  const word = name.toLowerCase();
  // A setf of local variables changes no cell: it is another spelling of setq.
  const isLocal = ({ datum }: Located): boolean => isAtom(datum) && scope.names.get(datum)?.kind === "variable";
  if (word === "setf" && args.length > 0 && args.every((arg, i) => i % 2 === 1 || isLocal(arg)))
    return resolver.form(build`(setq ${args})`, scope);
  const special = specialForm(word);
  if (special && !INTERNAL.includes(name)) return special.meaning(resolver, special.fit(args, whole), scope, whole);
  const rule = ruleFor(word) ?? sublanguageFor(word);
  if (rule) return resolver.form(rule.meaning(rule.fit(args, whole), build, resolver.program.lisp), scope);
  const supplied = resolver.suppliedAs(name);
  refuseFalseFriend(resolver.program.lisp, name, head.span);
  if (!supplied) return resolver.apply(named(resolver.unboundFunction(name, head.span), head.span), args, scope, span);

  return libraryCall(resolver, supplied, head, args, span, scope);
}

/** Translates a call of the function that the library knows as `supplied`. */
function libraryCall(
  resolver: Resolver,
  supplied: string,
  head: Located,
  args: readonly Located[],
  span: Span,
  scope: LexicalScope,
): Flow {
  const build = builderAt(span);
  if (supplied === "apply" && resolver.program.isInterpreter && args.length === 3)
    return resolver.apply(named(supplied, head.span), args, scope, span);
  const { lisp, reporter } = resolver.program;
  const [first, second] = args;
  if (lisp === "common" && head.datum === "ATOM" && namesFunction(resolver, first, scope))
    return resolver.form(build`(atomp ${args})`, scope);
  // Common Lisp's subst compares with eql, and a pair that is quoted in the call is no part of the tree.
  if (lisp === "common" && head.datum === "SUBST" && args.length === 3 && isQuotedPair(second))
    return resolver.form(build`(progn ${args})`, scope);
  if (seeksElement(lisp, wordOf(head) ?? "") && namesFunction(resolver, first, scope))
    reporter.warn(span, `here ${wordOf(head)} calls this function, whereas the real one seeks it as an element`);
  if (lisp === "scheme" && supplied === "equal" && args.length < 2) refuseUnsupported(span, "this compares two values");
  const plain = plainerCall(supplied, args, build);
  if (plain) return resolver.form(plain, scope);
  const given = passedTo(supplied, args, resolver.style === "scheme");
  const [callee] = given;
  // A variable that holds a function can be called as it is.
  const held = supplied === "funcall" && callee ? resolver.valueMeaning(String(callee.datum), scope) : undefined;
  if (callee && held?.kind === "variable") {
    // Resolving the variable records whether a closure captures it. The flow itself is not needed.
    resolver.form(callee, scope);
    return resolver.apply(named(held.id, callee.span), args.slice(1), scope, span);
  }
  const rewritten = VARIADICS.get(supplied)?.call(given, build);
  return rewritten
    ? resolver.form(rewritten, scope)
    : resolver.apply(resolver.libraryFn(supplied, head.span), given, scope, span);
}

/**
 * Turns `'car` or `'(lambda …)` into `(function …)`, for an argument that will be called. Other arguments are
 * unchanged.
 */
function unquoted(arg: Located): Located {
  const quoted = headWord(arg) === "quote" ? elementsOf(arg)?.[1] : undefined;
  if (!quoted || !(isAtom(quoted.datum) ? quoted.datum !== NIL && !isLiteral(quoted.datum) : isFunctionCode(quoted)))
    return arg;
  return builderAt(arg.span)`(function ${asCode(quoted)})`;
}

const isQuotedPair = (form: Located | undefined): boolean =>
  form !== undefined && headWord(form) === "quote" && !isAtom(elementsOf(form)?.[1]?.datum ?? NIL);

/** Whether a form is plainly a function: a `lambda`, a `#'f`, or a function's name. */
function namesFunction(resolver: Resolver, form: Located | undefined, scope: LexicalScope): boolean {
  if (!form || !isAtom(form.datum)) return /^(?:function|lambda)$/.test(headWord(form) ?? "");
  const meaning = resolver.valueMeaning(form.datum, scope);
  return meaning ? "called" in meaning : resolver.suppliedAs(form.datum) !== undefined;
}

const mayAssign = ({ datum }: Located): boolean =>
  [...atomsOf(datum)].some((atom) => /^(?:p?setq|set!|incf|decf|push|pop)$/i.test(atom));

/**
 * The arguments of a library function, with each function argument `f` wrapped as `(passed f arity)`. The wrapper says
 * how many arguments `f` will get, and that the closure does not outlive the call.
 */
function passedTo(name: string, args: readonly Located[], isScheme: boolean): readonly Located[] {
  const arity = arityPassedBy(name, args.length);
  // The interpreter's own apply takes a constant, and an alist last.
  const isInterpreters =
    name === "apply" &&
    args.length === 3 &&
    !isAtom(args[0]?.items?.[1]?.datum ?? NIL) &&
    headWord(args[0]) === "quote";
  if (arity === undefined || isInterpreters) return args;
  const isFirst = ["lambda", "function"].includes(headWord(args[0]) ?? "");
  const mayBeLast = args.length === 2 && !isFirst && ["mapcar", "maplist", "sort"].includes(name);
  const lastFunctionIndex = mayBeLast ? 1 : 0;
  return args.map((arg, i) => {
    if (i > lastFunctionIndex || headWord(arg) === "passed") return arg;
    // The function is called after the later arguments are evaluated. If they may assign a variable, leave the function
    // unwrapped, so that its captured variables are checked.
    if (!isAtom(arg.datum) && headWord(arg) !== "quote" && args.slice(i + 1).some(mayAssign)) return arg;
    const given = isScheme && i > 0 ? arg : unquoted(arg);
    if (name === "funcall" && isAtom(given.datum)) return arg;
    return builderAt(arg.span)`(passed ${given} ${String(arity)})`;
  });
}
