// A list that starts with a name: a call of the program's own function, a special form, or a call of the library.
import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import { isLiteral } from "../../syntax/atoms.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { type Name, named } from "../../syntax/tree.js";
import { isFunctionCode } from "../decode.js";
import type { Flow } from "./flow.js";
import { arityPassedBy, VARIADICS } from "./functions.js";
import { plainerCall } from "./library-calls.js";
import type { Resolver } from "./resolve.js";
import { ruleFor } from "./rules.js";
import { noteUse, type Scope, type Variable } from "./scope.js";
import { INTERNAL, specialForm } from "./special.js";
import { headWord, opened, writingAt } from "./template.js";

export function namedCall(
  item: Resolver,
  name: Name,
  head: Located,
  args: readonly Located[],
  whole: Located,
  scope: Scope,
): Flow {
  const { span } = whole;
  const to = writingAt(span);
  const meaning = item.calledMeaning(name, head, scope);
  if (meaning?.kind === "computed") return item.form(to`(let ((callee ${head})) (callee ${args}))`, scope);
  if (meaning?.kind === "variable") noteUse(meaning, scope, head.span);
  if (meaning) {
    const { called = [], takesList = false } = "called" in meaning ? meaning : {};
    const given = args.map((arg, i) => (called[i] ? unquoted(arg) : arg));
    return item.apply(named(meaning.id, head.span), takesList ? [to`(list ${args})`] : given, scope, span);
  }
  const word = name.toLowerCase();
  const special = specialForm(word);
  if (special && !INTERNAL.includes(name)) return special.meaning(item, special.fit(args, whole), scope, whole);
  const rule = ruleFor(word);
  if (rule) return item.form(rule.meaning(rule.fit(args, whole), to), scope);
  const supplied = item.suppliedAs(word);
  if (!supplied) return item.apply(named(item.stranger(name, head.span), head.span), args, scope, span);

  if (supplied === "apply" && item.around.isInterpreter && args.length === 3)
    return item.apply(named(supplied, head.span), args, scope, span);
  const plain = plainerCall(supplied, args, to);
  if (plain) return item.form(plain, scope);
  const given = passedTo(supplied, args, item.style === "scheme");
  const [callee] = given;
  // A variable that holds a function can be called as it is.
  if (supplied === "funcall" && callee && item.meaningOf(String(callee.datum), scope)?.kind === "variable") {
    const { id } = item.meaningOf(String(callee.datum), scope) as Variable;
    item.form(callee, scope);
    return item.apply(named(id, callee.span), args.slice(1), scope, span);
  }
  const rewritten = VARIADICS.get(supplied)?.call(given, to);
  return rewritten ? item.form(rewritten, scope) : item.apply(item.libraryFn(supplied, head.span), given, scope, span);
}

/** `'car` or `'(lambda …)`, where it can only be meant as a function. */
function unquoted(arg: Located): Located {
  const quoted = headWord(arg) === "quote" ? elementsOf(arg)?.[1] : undefined;
  if (!quoted || !(isAtom(quoted.datum) ? quoted.datum !== NIL && !isLiteral(quoted.datum) : isFunctionCode(quoted)))
    return arg;
  return writingAt(arg.span)`(function ${opened(quoted)})`;
}

const mayAssign = ({ datum }: Located): boolean =>
  [...atomsOf(datum)].some((atom) => /^(?:p?setq|set!|incf|decf|push|pop)$/i.test(atom));

/** The arguments of a library function, with any function among them marked with how it will be called. */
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
  return args.map((arg, i) => {
    if (i > Number(mayBeLast) || headWord(arg) === "passed") return arg;
    // The function is called only after the later arguments, so it may have kept a variable that they assign.
    if (!isAtom(arg.datum) && headWord(arg) !== "quote" && args.slice(i + 1).some(mayAssign)) return arg;
    const given = isScheme && i > 0 ? arg : unquoted(arg);
    if (name === "funcall" && isAtom(given.datum)) return arg;
    return writingAt(arg.span)`(passed ${given} ${String(arity)})`;
  });
}
