// Calls of the library that take keywords or several lists, as calls that take neither.
import type { Located } from "../../syntax/s-nodes.js";
import { VARIADICS } from "./functions.js";
import { refuseByName } from "./refused.js";
import { headWord, opened, type Write, wordOf } from "./template.js";

/** One step towards a call with the arguments that the library's function has. Nothing, if it has them already. */
export function plainerCall(name: string, args: readonly Located[], to: Write): Located | undefined {
  const [first, second] = args;
  // Common Lisp's (map 'list f x) names the type of its result.
  const isTyped = headWord(first) === "quote" && ["function", "lambda"].includes(headWord(second) ?? "");
  if (name === "mapcar" && args.length > 2 && isTyped && wordOf(first?.items?.[1]) === "list")
    return to`(mapcar ${args.slice(1)})`;
  if (VARIADICS.has(name) || name === "getf") return undefined;
  if (
    /^(?:floor|ceiling|truncate)$/.test(name) &&
    args.length === 1 &&
    first?.items?.length === 3 &&
    headWord(first) === "/"
  )
    return to`(${name} ${first.items.slice(1)})`;
  return withoutKeywords(name, args, to) ?? withOneList(name, args, to);
}

/** `'car` is `#'car`. */
const asFunction = (fn: Located, to: Write): Located =>
  headWord(fn) === "quote" ? to`(function ${(fn.items ?? []).slice(1).map(opened)})` : fn;

/** A call without one of its keyword arguments. Those that would change the answer are refused. */
function withoutKeywords(name: string, args: readonly Located[], to: Write): Located | undefined {
  const index = args.findIndex(
    (arg, i) =>
      i > 0 &&
      i < args.length - 1 &&
      /^:(?:test|key|from-end|initial-value|initial-element|start|end|count)$/.test(wordOf(arg) ?? ""),
  );
  const [keyword, value] = args.slice(index);
  if (index < 0 || !keyword || !value)
    return name === "reduce" && args.length === 3 ? to`(reduce-or ${args})` : undefined;
  const others = args.toSpliced(index, 2);
  const word = wordOf(keyword);
  if (word === ":initial-element") return to`(${name} ${others} ${value})`;
  if (word === ":initial-value" && others.length === 2) return to`(fold-left ${others.toSpliced(1, 0, value)})`;
  if (word === ":key" && name === "sort" && others.length === 2)
    return to`(let ((items ${others.slice(0, 1)}) (before ${asFunction(others[1] ?? value, to)}) (key ${asFunction(value, to)}))
      (sort items (lambda (x y) (before (key x) (key y)))))`;
  if (word === ":test" && /^(?:eq|eql|equalp?|=|string=)$/.test(wordOf(value.items?.[1]) ?? ""))
    return to`(${name} ${others})`;
  return refuseByName(keyword.span, `${name} takes no ${word} here`, "pass a function that does that part");
}

/** Several lists become one list of rows, and the function is applied to each row. */
function withOneList(name: string, [fn, ...others]: readonly Located[], to: Write): Located | undefined {
  const starts = name.startsWith("fold") ? 1 : 0;
  if (!fn || others.length <= starts + 1 || !/^(?:some|every|append-map|fold|fold-left|fold-right)$/.test(name))
    return undefined;
  const onRow =
    name === "fold-left"
      ? to`(lambda (value row) (apply-to callee (cons value row)))`
      : starts > 0
        ? to`(lambda (row value) (apply-to callee (append row (list value))))`
        : to`(lambda (row) (apply-to callee row))`;
  return to`(let ((callee (passed ${asFunction(fn, to)} any)))
    (${name} ${onRow} ${others.slice(0, starts)} (mapcar list ${others.slice(starts)})))`;
}
