// Derived forms, expanded like macros. Each rule rewrites a form one step towards the core forms of special.ts:
// `(when a b)` becomes `(if a (progn b))`. template.ts explains the patterns and the templates.
import { fail } from "../../../core/text/diagnostic.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { properList } from "../decode.js";
import { takingList } from "./definitions.js";
import { type Args, type Builder, byPattern, headWord, nameAndValue, partsOfList, wordOf } from "./template.js";

type Expansion = (args: Args, build: Builder) => Located;

const bindingsIn = (node: Located, most?: number): Args[] =>
  properList(node, "the bindings").map((each) => nameAndValue(each, most));

/** The rule for the derived form that starts with a given word. */
export const ruleFor = byPattern<Expansion>({
  "when test form…": ([test, ...body], build) => build`(if ${test} (progn ${body}))`,
  "unless test form…": ([test, ...body], build) => build`(if ${test} nil (progn ${body}))`,
  "not form": ([form], build) => build`(if ${form} nil t)`,
  "and form…": (forms, build) =>
    forms.slice(0, -1).reduceRight((rest, form) => build`(if ${form} ${rest} nil)`, forms.at(-1) ?? build`t`),
  "cond clause…": (clauses, build) =>
    clauses.reduceRight<Located | undefined>((rest, each) => clause(each, rest, build), undefined) ?? build`nil`,
  "case key clause…": ([key, ...clauses], build) =>
    build`(let ((key ${key})) (cond ${clauses.map((each) => caseClause(each, build))}))`,
  "ecase key clause…": ([key, ...clauses], build) =>
    build`(let ((key ${key})) (case key ${clauses} (t (error ${'"no clause of ecase has the key ~a"'} key))))`,
  "assert test anything…": ([test], build) => build`(if ${test} nil (error ${'"an assertion is false"'}))`,

  "begin form…": (forms, build) => build`(progn ${forms})`,
  "prog1 first form…": ([first, ...forms], build) => build`(let ((value ${first})) ${forms} value)`,
  "prog2 first second form…": ([first, ...forms], build) => build`(progn ${first} (prog1 ${forms}))`,
  "declare anything…": (_, build) => build`nil`,
  "the type form": ([, form]) => form,

  "let* bindings form…": ([bindings, ...body], build) =>
    properList(bindings, "the bindings").reduceRight(
      (inner, each) => build`(let (${each}) ${inner})`,
      build`(progn ${body})`,
    ),
  "letrec|letrec* bindings form…": ([bindings, ...body], build) =>
    build`(progn ${bindingsIn(bindings).map(([name, value]) => build`(define ${name} ${value})`)} (progn ${body}))`,
  "labels functions form…": ([functions, ...body], build) =>
    build`(letrec ${localFunctions(functions, build)} ${body})`,
  "flet functions form…": ([functions, ...body], build) => build`(let ${localFunctions(functions, build)} ${body})`,
  "destructuring-bind parameters list form…": ([params, items, ...body], build) =>
    build`(funcall ${takingList(build`(lambda ${params} (progn ${body}))`)} ${items})`,

  "prog variables statement…": ([variables, ...statements], build) =>
    build`(block nil (let ${variables} (tagbody ${statements})))`,
  "return [value]": (value, build) => build`(return-from nil ${value})`,
  "do variables ending statement…": (args, build) => iteration("let", args, build),
  "do* variables ending statement…": (args, build) => iteration("let*", args, build),
  "dolist header statement…": ([header, ...statements], build) => {
    const [x, items, ...result] = partsOfList(header, "(variable list [result])", 2, 3);
    return build`(do ((tail ${items} (cdr tail))) ((null tail) ${result.map((form) => build`(let ((${x} nil)) ${form})`)})
      (let ((${x} (car tail))) (tagbody ${statements})))`;
  },
  "dotimes header statement…": ([header, ...statements], build) => {
    const [i, count, ...result] = partsOfList(header, "(variable count [result])", 2, 3);
    return build`(do ((end ${count}) (${i} 0 (plus ${i} 1))) ((ge ${i} end) ${result}) ${statements})`;
  },

  "set! variable value": ([x, value], build) => build`(setq ${x} ${value})`,
  "incf variable [amount]": ([x, ...amount], build) =>
    build`(setq ${x} (plus ${x} ${amount.length > 0 ? amount : "1"}))`,
  "decf variable [amount]": ([x, ...amount], build) =>
    build`(setq ${x} (difference ${x} ${amount.length > 0 ? amount : "1"}))`,
  "push value variable": ([value, x], build) => build`(setq ${x} (cons ${value} ${x}))`,
  "pop variable": ([x], build) => build`(prog1 (car ${x}) (setq ${x} (cdr ${x})))`,

  "backquote|quasiquote template": ([template], build) => expandBackquote(template, 0, build),
  "delay form": ([form], build) => build`(lambda () ${form})`,
  "cons-stream first rest": ([first, rest], build) => build`(cons ${first} (delay ${rest}))`,
});

/** Expands a clause of COND. `later` is the expansion of the clauses after it. */
function clause(node: Located, later: Located | undefined, build: Builder): Located {
  const [test, ...body] = partsOfList(node, "(test form …)", 1, Infinity);
  const rest = later ? [later] : [];
  if (body.length === 0) return build`(or ${test} ${rest})`;
  if (wordOf(body[0]) === "=>")
    return build`(let ((value ${test})) (if value (funcall ${body.slice(1)} value) ${rest}))`;
  return build`(if ${test} (progn ${body}) ${rest})`;
}

function caseClause(node: Located, build: Builder): Located {
  const [keys, ...body] = partsOfList(node, "(keys form …)", 1, Infinity);
  const isLast = ["else", "otherwise", "t"].includes(wordOf(keys) ?? "");
  const tests = (elementsOf(keys) ?? [keys]).map((each) => build`(eq key (quote ${each}))`);
  const result = wordOf(body[0]) === "=>" ? build`(funcall ${body.slice(1)} key)` : build`(progn ${body})`;
  return build`(${isLast ? "t" : build`(or ${tests})`} ${result})`;
}

/** `((f (x …) form …) …)` as the bindings of a `let`. */
const localFunctions = (node: Located, build: Builder): Located =>
  build`(${properList(node, "the functions").map((each) => {
    const [name, params, ...body] = partsOfList(each, "(name parameters form …)", 2, Infinity);
    const marked = { ...name, namesFunction: true };
    return build`(${marked} (lambda ${params} (block ${name} ${body})))`;
  })})`;

/** `(do ((x first next) …) (test result …) statement …)`. With `let*` each variable sees those before it. */
function iteration(binder: "let" | "let*", [variables, ending, ...statements]: Args, build: Builder): Located {
  const [test, ...result] = partsOfList(ending, "(test result …)", 1, Infinity);
  const all = bindingsIn(variables, 3);
  const moves = all.flatMap(([x, , ...next]) => (next.length > 0 ? [build`(${x} ${next})`] : []));
  const steps = binder === "let" ? [build`(step ${moves})`] : moves.map((move) => build`(step ${move})`);
  return build`(block nil (${binder} (${all.map(([x, first]) => build`(${x} ${first})`)})
    (tagbody loop (if ${test} (return (progn ${result}))) ${statements} ${steps} (go loop))))`;
}

const COMMAS = ["comma", "unquote"];
const SPLICES = ["splice", "unquote-splicing"];

/** The form that builds a backquoted template. `depth` counts the backquotes that lie within the outermost. */
function expandBackquote(node: Located, depth: number, build: Builder): Located {
  const { items = [], tail } = node;
  const mark = headWord(node) ?? "";
  const operand = items[1];
  const isComma = operand && [...COMMAS, ...SPLICES].includes(mark);
  if (isComma && depth === 0)
    return COMMAS.includes(mark) ? operand : fail(node.span, ",@ must stand among the elements of a list");
  if (items.length === 0) return build`(quote ${node})`;
  let inner = depth;
  if (mark === "backquote" || mark === "quasiquote") inner += 1;
  if (isComma) inner -= 1;
  return items.reduceRight(
    (rest, item, i) => {
      const spliced = inner === 0 && SPLICES.includes(headWord(item) ?? "") ? item.items?.[1] : undefined;
      // What is spliced in last is the tail of the list, and may be an atom.
      if (spliced && !tail && i === items.length - 1) return spliced;
      return spliced
        ? build`(append ${spliced} ${rest})`
        : build`(cons ${expandBackquote(item, inner, build)} ${rest})`;
    },
    tail ? expandBackquote(tail, inner, build) : build`nil`,
  );
}
