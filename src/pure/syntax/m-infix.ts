// The operators of M-expressions in the extended dialect. The old papers write n-1 with no spaces, and Lisp's names
// have hyphens; so a word with an operator inside is a name if something binds it, and is otherwise split.
import type { Notation } from "../../core/request.js";
import { atomNamed, type Cursor, spanFrom, take } from "../../core/text/cursor.js";
import type { Token } from "../../core/text/earley.js";
import { matchAt, type Source, textOf } from "../../core/text/source.js";
import type { MToken, Operator } from "./m-tokens.js";
import type { Name } from "./tree.js";

/** Each sign, how it binds, and the function that it calls between two operands. */
const OPERATORS: readonly (readonly [RegExp, Operator, Name])[] = [
  [/<=|≤/y, "compare", "le"],
  [/>=|≥/y, "compare", "ge"],
  [/\/=|≠/y, "compare", "unequal"],
  [/</y, "compare", "lessp"],
  [/>/y, "compare", "greaterp"],
  [/\+/y, "add", "plus"],
  [/[-−–](?![-–—−⎯]*[>→⟶])/y, "add", "-"],
  [/[*×·]/y, "multiply", "times"],
  [/\/(?!\\)|÷/y, "multiply", "divide"],
];

const SIGN = /[-−–+*×/÷<>≤≥≠]/g;
const AS_WRITTEN: Readonly<Record<string, Name>> = {
  "≤": "<=",
  "≥": ">=",
  "≠": "/=",
  "×": "*",
  "·": "*",
  "÷": "/",
  "−": "-",
  "–": "-",
};

const endsOperand = (token: Token | undefined): boolean => ["name", "constant", "close"].includes(token?.type ?? "");

/** The operator at the cursor, if there is one. Where an operand is due, it is a sign, or the name of its function. */
export function takeOperator(cursor: Cursor, previous: Token | undefined, startsItem: boolean): MToken | undefined {
  const { source, offset: start } = cursor;
  const isAhead = (pattern: RegExp): boolean => matchAt(pattern, source.text, cursor.offset) !== undefined;
  const token = (type: Operator | "name", value: Name): MToken => ({ type, value, span: spanFrom(cursor, start) });
  const isInfix = endsOperand(previous) && !(startsItem && !isAhead(/\S=? /y));
  if (!isInfix && previous && previous.type !== "equals" && take(cursor, /=(?=\s*[[\];,])/y)) return token("name", "=");
  const [, type, name] = OPERATORS.find(([pattern]) => take(cursor, pattern)) ?? [];
  if (!type || !name) return undefined;
  if (isInfix) return token(type, name);
  const sign = textOf(spanFrom(cursor, start));
  if (isAhead(/\[|[^\S\n]*(?:[\];,#]|$)/my)) return token("name", AS_WRITTEN[sign] ?? sign);
  if (name === "-" && !(sign === "-" && isAhead(/\d/y))) return token("negate", "-");
  cursor.offset = start; // a numeral's sign, or the start of a word
  return undefined;
}

/** As much of a word as is one name or one constant. */
export function firstPartOf(word: string, isCalled: boolean, isBound: (name: Name) => boolean): string {
  const cuts = [...word.matchAll(SIGN)].map(({ index }) => index).filter((index) => index > 0);
  const [first] = cuts;
  if (first === undefined || (/\p{Lu}/u.test(word) && word === word.toUpperCase())) return word;
  const bound = [word.length, ...cuts.reverse()].find((end) => isBound(atomNamed(word.slice(0, end))));
  // A function that nothing defines is better named whole than by its first half.
  return word.slice(0, bound ?? (isCalled && /^\p{L}[\p{L}\d-]+$/u.test(word) ? word.length : first));
}

const BINDERS =
  /^[^\S\n]*([^\s[\]=#]+(?:\s*\[[^[\]]*\])?)\s*=(?!>)|(?:λ|lambda)\s*\[\s*\[([^\]]*)\]|(?:label|mu|[μµ])\s*\[([^;,]*)/gim;

/** The words that a text may bind. This must be known before it is read, so it goes by looks. */
export function wordsBoundIn({ text }: Source, notation: Notation): Name[] {
  const binders = notation === "m" ? [...text.matchAll(BINDERS)].map((match) => match.slice(1).join(" ")) : [text];
  const words = binders.flatMap((binder) => binder.match(/[^\s()[\];,'|]+/g) ?? []);
  // The left side of an expectation looks like that of a definition, but no one binds n-1 or a+b.
  return words.filter((word) => notation !== "m" || !/^\d|^\p{L}-\d+$|\w[+*/]\w/u.test(word)).map(atomNamed);
}

/** Whether the parenthesis at the cursor groups arithmetic, as in `(a + b) * c`. No constant could stand there. */
export function isGrouping({ source, offset }: Cursor, previous: Token | undefined): boolean {
  if (
    ["add", "multiply", "negate"].includes(previous?.type ?? "") ||
    /^(?:le|ge|lessp|greaterp)$/.test(String(previous?.value))
  )
    return true;
  let depth = 0;
  for (let end = offset; end < Math.min(source.text.length, offset + 500); end++) {
    depth += Number(source.text[end] === "(") - Number(source.text[end] === ")");
    if (depth === 0)
      return matchAt(/[^\S\n]*(?:[+*×·÷<>≤≥]|\/(?![\\=])|[-−](?![-−]*[>→⟶]))/y, source.text, end + 1) !== undefined;
  }
  return false;
}

/** An item's first `=` outside brackets makes a binding or an expectation. Any other compares. */
export function withComparisons(item: readonly MToken[]): MToken[] {
  let [depth, isFirst] = [0, true];
  return item.map((token) => {
    depth += Number(token.type === "open") - Number(token.type === "close");
    if (token.type !== "equals") return token;
    if (depth > 0 || !isFirst) return { type: "compare", value: "equal", span: token.span };
    isFirst = false;
    return token;
  });
}
