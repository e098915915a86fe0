// Rewrites library calls that have keyword arguments or several lists into calls that have neither. For example,
// `(reduce f xs :initial-value 0)` becomes `(fold-left f 0 xs)`.

import type { Located } from "../../syntax/s-nodes.js";
import { TAKES_LISTS, VARIADICS } from "./functions.js";
import { asCode, type Builder, headWord, wordOf } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

/** One rewriting step towards the arguments that the library's function takes. Undefined if no step is needed. */
export function plainerCall(name: string, args: readonly Located[], build: Builder): Located | undefined {
  const [first, second] = args;
  // Common Lisp's (map 'list f x) names the type of its result.
  const isTyped = headWord(first) === "quote" && ["function", "lambda"].includes(headWord(second) ?? "");
  if (name === "mapcar" && args.length > 2 && isTyped && wordOf(first?.items?.[1]) === "list")
    return build`(mapcar ${args.slice(1)})`;
  // LISP 1.5's search has four arguments.
  if (name === "search" && args.length === 2) return build`(search-sublist ${args})`;
  if (VARIADICS.has(name) || name === "getf") return undefined;
  if (
    /^(?:floor|ceiling|truncate)$/.test(name) &&
    args.length === 1 &&
    first?.items?.length === 3 &&
    headWord(first) === "/"
  )
    return build`(${name} ${first.items.slice(1)})`;
  return withoutKeywords(name, args, build) ?? withOneList(name, args, build);
}

/** `'car` is `#'car`. */
const asFunction = (fn: Located, build: Builder): Located =>
  headWord(fn) === "quote" ? build`(function ${(fn.items ?? []).slice(1).map(asCode)})` : fn;

/** Removes one keyword argument from a call, by rewriting the call. A keyword that has no rewriting is refused. */
function withoutKeywords(name: string, args: readonly Located[], build: Builder): Located | undefined {
  const index = args.findIndex(
    (arg, i) =>
      i > 0 &&
      i < args.length - 1 &&
      /^:(?:test|key|from-end|initial-value|initial-element|start|end|count)$/.test(wordOf(arg) ?? ""),
  );
  const [keyword, value] = args.slice(index);
  if (index < 0 || !keyword || !value)
    return name === "reduce" && args.length === 3 ? build`(reduce-or ${args})` : undefined;
  const others = args.toSpliced(index, 2);
  const word = wordOf(keyword);
  if (word === ":initial-element") return build`(${name} ${others} ${value})`;
  if (word === ":initial-value" && others.length === 2) return build`(fold-left ${others.toSpliced(1, 0, value)})`;
  if (word === ":key" && name === "sort" && others.length === 2)
    return build`(let ((items ${others.slice(0, 1)}) (before ${asFunction(others[1] ?? value, build)}) (key ${asFunction(value, build)}))
      (sort items (lambda (x y) (before (key x) (key y)))))`;
  if (word === ":test" && /^(?:eq|eql|equalp?|=|string=)$/.test(wordOf(value.items?.[1]) ?? ""))
    return build`(${name} ${others})`;
  return refuseUnsupported(keyword.span, `${name} takes no ${word} here`, "pass a function that does that part");
}

const initialValuesOf = (name: string): number => (name.startsWith("fold") ? 1 : 0);

/** The function that applies `callee` to one row, which holds an element of each list. */
function onRow(name: string, build: Builder): Located {
  if (name === "fold-left") return build`(lambda (value row) (apply-to callee (cons value row)))`;
  if (initialValuesOf(name) > 0) return build`(lambda (row value) (apply-to callee (append row (list value))))`;
  return build`(lambda (row) (apply-to callee row))`;
}

/** The call of a function that takes several lists, when the variable `arguments` holds all that it is given. */
export function onListOfArguments(name: string, build: Builder): Located {
  const initial = initialValuesOf(name) > 0 ? [build`(cadr arguments)`] : [];
  const lists = initial.length > 0 ? build`(cddr arguments)` : build`(cdr arguments)`;
  return build`(let ((callee (car arguments))) (${name} ${onRow(name, build)} ${initial} (map-lists (passed list any) ${lists})))`;
}

/** Several lists become one list of rows, and the function is applied to each row. */
function withOneList(name: string, [fn, ...others]: readonly Located[], build: Builder): Located | undefined {
  const initialValues = initialValuesOf(name);
  if (!fn || others.length <= initialValues + 1 || !TAKES_LISTS.test(name)) return undefined;
  return build`(let ((callee (passed ${asFunction(fn, build)} any)))
    (${name} ${onRow(name, build)} ${others.slice(0, initialValues)} (mapcar list ${others.slice(initialValues)})))`;
}
