// The forms that are only abbreviations. Each rule rewrites one towards the few that resolve.ts knows.
import { fail } from "../../../core/text/diagnostic.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import { properList } from "../decode.js";
import { takingList } from "./definitions.js";
import { type Args, byPattern, headWord, nameAndValue, partsOfList, type Write, wordOf } from "./template.js";

type Rule = (args: Args, to: Write) => Located;

const bindingsIn = (node: Located, most?: number): Args[] =>
  properList(node, "the bindings").map((each) => nameAndValue(each, most));

export const ruleFor = byPattern<Rule>({
  "when test form…": ([test, ...body], to) => to`(if ${test} (progn ${body}))`,
  "unless test form…": ([test, ...body], to) => to`(if ${test} nil (progn ${body}))`,
  "not form": ([form], to) => to`(if ${form} nil t)`,
  "and form…": (forms, to) =>
    forms.slice(0, -1).reduceRight((rest, form) => to`(if ${form} ${rest} nil)`, forms.at(-1) ?? to`t`),
  "cond clause…": (clauses, to) =>
    clauses.reduceRight<Located | undefined>((rest, each) => clause(each, rest, to), undefined) ?? to`nil`,
  "case key clause…": ([key, ...clauses], to) =>
    to`(let ((key ${key})) (cond ${clauses.map((each) => caseClause(each, to))}))`,
  "ecase key clause…": ([key, ...clauses], to) =>
    to`(let ((key ${key})) (case key ${clauses} (t (error ${'"no clause of ecase has the key ~a"'} key))))`,
  "assert test anything…": ([test], to) => to`(if ${test} nil (error ${'"an assertion is false"'}))`,

  "begin form…": (forms, to) => to`(progn ${forms})`,
  "prog1 first form…": ([first, ...forms], to) => to`(let ((value ${first})) ${forms} value)`,
  "prog2 first second form…": ([first, ...forms], to) => to`(progn ${first} (prog1 ${forms}))`,
  "declare anything…": (_, to) => to`nil`,
  "the type form": ([, form]) => form,

  "let* bindings form…": ([bindings, ...body], to) =>
    properList(bindings, "the bindings").reduceRight(
      (inner, each) => to`(let (${each}) ${inner})`,
      to`(progn ${body})`,
    ),
  "letrec|letrec* bindings form…": ([bindings, ...body], to) =>
    to`(progn ${bindingsIn(bindings).map(([name, value]) => to`(define ${name} ${value})`)} (progn ${body}))`,
  "labels functions form…": ([functions, ...body], to) => to`(letrec ${localFunctions(functions, to)} ${body})`,
  "flet functions form…": ([functions, ...body], to) => to`(let ${localFunctions(functions, to)} ${body})`,
  "destructuring-bind parameters list form…": ([params, items, ...body], to) =>
    to`(funcall ${takingList(to`(lambda ${params} (progn ${body}))`)} ${items})`,

  "prog variables statement…": ([variables, ...statements], to) =>
    to`(block nil (let ${variables} (tagbody ${statements})))`,
  "return [value]": (value, to) => to`(return-from nil ${value})`,
  "do variables ending statement…": (args, to) => iteration("let", args, to),
  "do* variables ending statement…": (args, to) => iteration("let*", args, to),
  "dolist header statement…": ([header, ...statements], to) => {
    const [x, items, ...result] = partsOfList(header, "(variable list [result])", 2, 3);
    return to`(do ((tail ${items} (cdr tail))) ((null tail) ${result.map((form) => to`(let ((${x} nil)) ${form})`)})
      (let ((${x} (car tail))) (tagbody ${statements})))`;
  },
  "dotimes header statement…": ([header, ...statements], to) => {
    const [i, count, ...result] = partsOfList(header, "(variable count [result])", 2, 3);
    return to`(do ((end ${count}) (${i} 0 (plus ${i} 1))) ((ge ${i} end) ${result}) ${statements})`;
  },

  "set! variable value": ([x, value], to) => to`(setq ${x} ${value})`,
  "incf variable [amount]": ([x, ...amount], to) => to`(setq ${x} (plus ${x} ${amount.length > 0 ? amount : "1"}))`,
  "decf variable [amount]": ([x, ...amount], to) =>
    to`(setq ${x} (difference ${x} ${amount.length > 0 ? amount : "1"}))`,
  "push value variable": ([value, x], to) => to`(setq ${x} (cons ${value} ${x}))`,
  "pop variable": ([x], to) => to`(prog1 (car ${x}) (setq ${x} (cdr ${x})))`,

  "backquote|quasiquote template": ([template], to) => filledIn(template, 0, to),
  "delay form": ([form], to) => to`(lambda () ${form})`,
  "cons-stream first rest": ([first, rest], to) => to`(cons ${first} (delay ${rest}))`,
});

/** A clause of COND, with the form that the later clauses make. */
function clause(node: Located, later: Located | undefined, to: Write): Located {
  const [test, ...body] = partsOfList(node, "(test form …)", 1, Infinity);
  const rest = later ? [later] : [];
  if (body.length === 0) return to`(or ${test} ${rest})`;
  if (wordOf(body[0]) === "=>") return to`(let ((value ${test})) (if value (funcall ${body.slice(1)} value) ${rest}))`;
  return to`(if ${test} (progn ${body}) ${rest})`;
}

function caseClause(node: Located, to: Write): Located {
  const [keys, ...body] = partsOfList(node, "(keys form …)", 1, Infinity);
  const isLast = ["else", "otherwise", "t"].includes(wordOf(keys) ?? "");
  const tests = (elementsOf(keys) ?? [keys]).map((each) => to`(eq key (quote ${each}))`);
  const result = wordOf(body[0]) === "=>" ? to`(funcall ${body.slice(1)} key)` : to`(progn ${body})`;
  return to`(${isLast ? "t" : to`(or ${tests})`} ${result})`;
}

/** `((f (x …) form …) …)` as the bindings of a `let`. */
const localFunctions = (node: Located, to: Write): Located =>
  to`(${properList(node, "the functions").map((each) => {
    const [name, params, ...body] = partsOfList(each, "(name parameters form …)", 2, Infinity);
    return to`(${name} (lambda ${params} (block ${name} ${body})))`;
  })})`;

/** `(do ((x first next) …) (test result …) statement …)`. With `let*` each variable sees those before it. */
function iteration(binder: "let" | "let*", [variables, ending, ...statements]: Args, to: Write): Located {
  const [test, ...result] = partsOfList(ending, "(test result …)", 1, Infinity);
  const all = bindingsIn(variables, 3);
  const moves = all.flatMap(([x, , ...next]) => (next.length > 0 ? [to`(${x} ${next})`] : []));
  const steps = binder === "let" ? [to`(step ${moves})`] : moves.map((move) => to`(step ${move})`);
  return to`(block nil (${binder} (${all.map(([x, first]) => to`(${x} ${first})`)})
    (tagbody loop (if ${test} (return (progn ${result}))) ${statements} ${steps} (go loop))))`;
}

const COMMAS = ["comma", "unquote"];
const SPLICES = ["splice", "unquote-splicing"];

/** The form that builds a backquoted template. `depth` counts the backquotes that lie within the outermost. */
function filledIn(node: Located, depth: number, to: Write): Located {
  const { items = [], tail } = node;
  const [mark = "", [, operand]] = [headWord(node), items];
  const isComma = operand && [...COMMAS, ...SPLICES].includes(mark);
  if (isComma && depth === 0)
    return COMMAS.includes(mark) ? operand : fail(node.span, ",@ must stand among the elements of a list");
  if (items.length === 0) return to`(quote ${node})`;
  const inner = depth + Number(mark === "backquote" || mark === "quasiquote") - Number(Boolean(isComma));
  return items.reduceRight(
    (rest, item) => {
      const spliced = inner === 0 && SPLICES.includes(headWord(item) ?? "") ? item.items?.[1] : undefined;
      return spliced ? to`(append ${spliced} ${rest})` : to`(cons ${filledIn(item, inner, to)} ${rest})`;
    },
    tail ? filledIn(tail, inner, to) : to`nil`,
  );
}
