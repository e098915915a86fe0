// The text that goes to a read-eval-print loop, and the answers in the text that comes back. A form is sent on one line
// as `(cons (quote MARK) (cons FORM (quote ())))`, so its answer is the list that starts with the mark, whatever banners
// and prompts surround it. In an echo of the input no parenthesis comes just before the mark, so an echo is no answer.
import { cons, isAtom, list, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import type { SentProgram } from "./convention.js";

/** How a loop wants its input written. */
export interface Wire {
  readonly isUpperCase: boolean;
  /** Whether `'x` is `(quote . x)`, as in PicoLisp, so that a datum can be quoted only with a quote mark. */
  readonly isQuoteDotted: boolean;
  /** The function that joins the mark to the answer. `list` serves a Lisp whose `cons` is missing or broken. */
  readonly joiner: "CONS" | "LIST";
}

export const USUAL_WIRE: Wire = { isUpperCase: false, isQuoteDotted: false, joiner: "CONS" };
/** In order of preference. */
export const OTHER_WIRES: readonly Wire[] = [
  { ...USUAL_WIRE, isUpperCase: true },
  { ...USUAL_WIRE, isQuoteDotted: true },
  { ...USUAL_WIRE, joiner: "LIST" },
];

/** The nth mark. It is short and all letters, since some readers take no digits in a name, or cut a long name. */
export const markOf = (n: number): string =>
  `ZQ${[...n.toString(26)].map((digit) => String.fromCharCode(65 + Number.parseInt(digit, 26))).join("")}`;

export const quoted = (x: SExpr): SExpr => list(["QUOTE", x]);

/** It keeps its own stack, as the reader below does, since data may be nested to any depth. */
function lineOf(form: SExpr, { isUpperCase, isQuoteDotted }: Wire): string {
  let line = "";
  const pending: (string | { readonly x: SExpr; readonly isData: boolean })[] = [{ x: form, isData: false }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") line += next;
    else if (next.x === NIL) line += "()";
    else if (isAtom(next.x)) line += isUpperCase || next.x.startsWith('"') ? next.x : next.x.toLowerCase();
    else {
      const { isData } = next;
      const { items, tail } = split(next.x);
      if (isQuoteDotted && !isData && items[0] === "QUOTE" && items.length === 2) {
        pending.push({ x: items[1] as SExpr, isData: true }, "'");
        continue;
      }
      pending.push(")");
      if (tail !== NIL) pending.push({ x: tail, isData }, " . ");
      for (let i = items.length - 1; i >= 0; i--) pending.push({ x: items[i] as SExpr, isData }, i > 0 ? " " : "(");
    }
  }
  return `${line}\n`;
}

/** The program's definitions and then its marked form, one to a line. */
export function wireText({ definitions = [], form }: SentProgram, mark: string, wire: Wire): string {
  const rest = wire.joiner === "CONS" ? list(["CONS", form, quoted(NIL)]) : form;
  return [...definitions, list([wire.joiner, quoted(mark), rest])].map((each) => lineOf(each, wire)).join("");
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's escape sequences start with a control character
const ESCAPES = /\u001b(?:\[[0-?]*[ -/]*[@-~]|[=>])|[\u0000-\u0008]/g;

export const withoutColour = (output: string): string => output.replace(ESCAPES, "");

export interface Answer {
  /** The text from the parenthesis before the mark. */
  readonly printed: string;
  /** Whether that parenthesis has been closed. */
  readonly isClosed: boolean;
  /** It has none if the text is not a list of the mark and one S-expression. */
  readonly value?: SExpr | undefined;
}

/** For each mark in the output, a function that reads its answer. */
export function answersIn(output: string, wire: Wire): Map<string, () => Answer> {
  const text = withoutColour(output);
  const starts = [...text.matchAll(/\(\s*[|"']?(zq[a-z]+)(?=[\s|"()∙])/gi)];
  const answers = new Map<string, () => Answer>();
  for (const [i, start] of starts.entries()) {
    const mark = (start[1] as string).toUpperCase();
    if (!answers.has(mark)) answers.set(mark, () => readAnswer(text.slice(start.index, starts[i + 1]?.index), wire));
  }
  return answers;
}

/** A string, an unreadable object such as `#<procedure>`, a name in bars, a prefix, a label, punctuation or a name. */
const TOKEN = /"(?:[^"\\\n]|\\.){0,999}"|#<[^>]{0,200}>+|\|[^|\n]{0,200}\||#'|,@|#\d+=|[()'`,∙]|[^\s()∙]+/g;
const ABBREVIATIONS = new Map([
  ["'", "QUOTE"],
  ["#'", "FUNCTION"],
  ["`", "QUASIQUOTE"],
  [",", "UNQUOTE"],
  [",@", "UNQUOTE-SPLICING"],
]);

/** A list that is being read: its items so far, how many came before a dot, and the prefixes of its next item. */
type OpenList = { readonly items: SExpr[]; readonly prefixes: string[]; dotAt?: number };

function readAnswer(text: string, wire: Wire): Answer {
  const open: OpenList[] = [];
  const labelled = new Map<string, SExpr>();
  let isWellFormed = true;
  const add = (datum: SExpr, { items, prefixes }: OpenList): void => {
    let item = datum;
    for (const prefix of prefixes.splice(0).reverse()) {
      const head = ABBREVIATIONS.get(prefix);
      if (head === undefined) labelled.set(prefix.replace("=", "#"), item);
      else item = wire.isQuoteDotted ? cons(head, item) : list([head, item]);
    }
    items.push(item);
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const current = open.at(-1);
    if (token === "(" || !current) open.push({ items: [], prefixes: [] });
    else if (token === "." || token === "∙") current.dotAt ??= current.items.length;
    else if (ABBREVIATIONS.has(token) || /^#\d+=$/.test(token)) current.prefixes.push(token);
    else if (token !== ")") add(labelled.get(token) ?? atomOf(token), current);
    else {
      const { items, dotAt, prefixes } = current;
      if (prefixes.length > 0 || (dotAt !== undefined && (dotAt === 0 || dotAt !== items.length - 1)))
        isWellFormed = false;
      const closed = dotAt === undefined ? list(items) : list(items.slice(0, -1), items.at(-1));
      open.pop();
      const outer = open.at(-1);
      if (outer) add(closed, outer);
      else {
        const answer = split(closed);
        const hasValue = isWellFormed && answer.items.length === 2 && answer.tail === NIL;
        return { printed: text.slice(0, index + 1), isClosed: true, value: hasValue ? answer.items[1] : undefined };
      }
    }
  }
  return { printed: text.trimEnd(), isClosed: false };
}

const atomOf = (token: string): SExpr =>
  token.startsWith('"') ? token : token.replace(/^\|(.+)\|$/, "$1").toUpperCase();
