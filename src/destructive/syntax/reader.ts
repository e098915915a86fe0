// Reads a file of the external language into items, as they are written.

import { fail, type Reporter } from "../../core/text/diagnostic.js";
import { type Expected, parser, type Token } from "../../core/text/earley.js";
import { warnOfStrayExpectations } from "../../core/text/expectations.js";
import { readItems, startsLine } from "../../core/text/items.js";
import { NOWHERE, type Source, spanning, textOf } from "../../core/text/source.js";
import { clip, oneOf } from "../../core/text/words.js";
import { cursorAt } from "../data/datum.js";
import { DerivationReader, isWord, splitAtMeasure } from "./derivation.js";
import { readExpectComment } from "./expectation.js";
import grammar from "./generated/destructive.js";
import { type ExternalToken, lex } from "./lexer.js";
import type { EquationNode } from "./nodes.js";
import type { Definition, Equation, Item, Law, Query } from "./tree.js";

const parseItem = parser<ExternalToken, EquationNode | Query | Law>(grammar, explainMistake);

export function readExternal(source: Source, reporter: Reporter): Item[] {
  const tokens = lex(source, reporter);
  const parse = (item: readonly ExternalToken[]) => parseItem(item.map(withBraces));
  const expecting = (what: string, [first]: readonly ExternalToken[]): never =>
    fail(first?.span ?? NOWHERE, `${what} is expected here`);
  const derivations = new DerivationReader(
    (item) => {
      const parsed = parse(item);
      return parsed.kind === "query" ? parsed.expr : expecting("the left side of an equation", item);
    },
    (item) => {
      const parsed = parse(item);
      return parsed.kind === "equation" ? parsed : expecting("an equation, a step or end", item);
    },
  );
  const items = readItems<ExternalToken, Item[]>(
    tokens,
    reporter,
    (index) => continuesItem(tokens, index),
    (item) => {
      if (derivations.wants(item)) return derivations.read(item);
      const [law, by] = splitAtMeasure(item);
      const parsed = parse(law);
      if (parsed.kind === "law" && by) return [{ ...parsed, by }];
      if (parsed.kind === "equation") return [definitionOf(parsed)];
      if (parsed.kind === "law" || parsed.expected !== undefined) return [parsed];
      return [{ ...parsed, expected: readExpectComment(cursorAt(source, parsed.span.end, reporter)) }];
    },
  ).flat();
  reporter.attempt(() => [derivations.finish()]);
  warnOfStrayExpectations(
    source,
    items.flatMap(({ kind, span }) => (kind === "query" ? [span] : [])),
    reporter,
  );
  return items;
}

function withBraces(token: ExternalToken): ExternalToken {
  if (token.type === "open" && token.value === "{") return { ...token, type: "brace" };
  return token.type === "close" && token.value === "}" ? { ...token, type: "unbrace" } : token;
}

/** An item starts on a new line, unless the line before is unfinished or this one cannot start one. */
function continuesItem(tokens: readonly Token[], index: number): boolean {
  const [previous, type = ""] = [tokens[index - 1], tokens[index]?.type];
  if (!startsLine(tokens, index) || ["arrow", "relation", "when", "expectation"].includes(type)) return true;
  if (isWord(tokens[index], "BY") && isWord(tokens[index + 1], "INDUCTION")) return true;
  if (previous?.type === "close") return previous.value === "}";
  return ["arrow", "relation", "when", "binder"].includes(previous?.type ?? "");
}

export function definitionOf({ head, body, when }: Equation): Definition {
  if (when) fail(when.span, "only a law, or an equation in a derivation, has a when");
  if (head.kind !== "call") {
    fail(head.span, "only a function can be defined", "write f(x) <- …, or f() <- …; to name a value, use let{x <- …}");
  }
  const params = head.args.map((arg) =>
    arg.kind === "variable" ? arg : fail(arg.span, "a parameter must be a name, in lower case"),
  );
  return { kind: "definition", name: head.name, params, body, span: spanning(head.span, body.span) };
}

function explainMistake(tokens: readonly ExternalToken[], index: number, expected: Expected): never {
  const previous = tokens[index - 1];
  const token = tokens[index];
  const before = clip(textOf(previous?.span ?? NOWHERE), 30);
  if (!token) fail(previous?.span ?? NOWHERE, `${describe(expected)} must follow ${before}`);
  const text = clip(textOf(token.span), 30);
  if (token.type === "open" && previous?.type === "datum" && /^\p{L}/u.test(before)) {
    fail(previous.span, "function names are in lower case", `write ${before.toLowerCase()}(…)`);
  }
  if (token.type === "open" && expected.has("datum")) {
    const advice = "a call is written f(x, y); one file has one notation, either this or S-expressions";
    fail(token.span, "a list needs a quote mark, as in '(A B)", advice);
  }
  if (text === "<<") fail(token.span, "in destructive Lisp, a law is written with ==, ~= or ~~");
  if (token.type === "datum" && /^[-+*/<>]+$|^[-+]\d/.test(text) && !expected.has("datum")) {
    fail(token.span, "the only arithmetic is add1(n) and sub1(n)");
  }
  if (token.type === "datum" && expected.has("name")) fail(token.span, `${text} is an atom; a name is in lower case`);
  if (token.type === "arrow" && expected.has("close")) {
    fail(token.span, "an arrow binds only in a definition or in let{x <- …}");
  }
  const depth = (type: string): number => tokens.slice(0, index).filter((other) => other.type === type).length;
  if (token.type === "close" && depth("open") === depth("close") && !expected.has("unbrace")) {
    fail(token.span, "this ) closes nothing");
  }
  fail(token.span, `expected ${describe(expected)}, but found ${text}`);
}

function describe(expected: Expected): string {
  const words = Object.entries({
    "an expression": expected.has("datum"),
    "a name": expected.has("name") && !expected.has("datum"),
    "<-": expected.has("arrow") && expected.size === 1,
    "a comma": expected.has("comma"),
    ")": expected.has("close"),
    "}": expected.has("unbrace"),
  }).flatMap(([word, isExpected]) => (isExpected ? [word] : []));
  return words.length > 0 ? oneOf(words) : "the end of the line";
}
