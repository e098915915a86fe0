// Reads a file of M-expressions into items. Abbreviations stay calls until translate/expand.ts knows what is bound.
import { lazy } from "../../core/lazy.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import { parser, type Token } from "../../core/text/earley.js";
import { readItems, startsLine } from "../../core/text/items.js";
import { NOWHERE, type Source, spanning, textOf } from "../../core/text/source.js";
import { queryOf } from "./expectation.js";
import grammar from "./generated/m-expression.js";
import extendedGrammar from "./generated/m-extended.js";
import { withComparisons } from "./m-infix.js";
import { lexM, type MStyle } from "./m-lexer.js";
import { explainMistake } from "./m-mistakes.js";
import type { MEquation } from "./m-nodes.js";
import { withProgs } from "./m-prog.js";
import type { MToken } from "./m-tokens.js";
import { type Binding, BOTTOM, binding, call, type Form, type Item, lambda, named, type Variable } from "./tree.js";

const parseItem = parser<MToken, MEquation>(grammar, explainMistake);
const extendedParser = lazy(() => parser<MToken, MEquation>(extendedGrammar, explainMistake));

export function readM(source: Source, style: MStyle, reporter: Reporter): Item[] {
  const tokens = lexM(source, style, reporter);
  const isMixed = mixesArrows(tokens);
  return readItems<MToken, Item>(
    tokens,
    reporter,
    (index, closers) => continuesItem(tokens, index, closers),
    (item) => {
      warnOfMixedArrows(item, isMixed, reporter);
      return classify(
        style.isBound ? extendedParser()(withComparisons(withProgs(item))) : parseItem(item),
        style,
        reporter,
      );
    },
  );
}

const isDoubleArrow = ({ type, value }: Token): boolean => type === "arrow" && /[=⇒⟹]/.test(String(value));

const mixesArrows = (tokens: readonly Token[]): boolean =>
  tokens.some(isDoubleArrow) && tokens.some((token) => token.type === "arrow" && !isDoubleArrow(token));

/** Whoever writes both arrows may mean Scheme's `=>` by one of them. */
function warnOfMixedArrows(item: readonly Token[], isTextMixed: boolean, reporter: Reporter): void {
  if (!isTextMixed) return;
  const arrow = item.find((token, i) => isDoubleArrow(token) && (item[i + 1]?.type === "lambda" || mixesArrows(item)));
  const advice = "it does not pass the test's value on to a function; for that, bind the value with a λ";
  if (arrow) reporter.warn(arrow.span, `the arrows are mixed, but ${arrow.value} means just what → does`, advice);
}

const BETWEEN = ["equals", "law", "when", "and", "or", "compare", "add", "multiply"];

/** An item starts on a new line, unless the line before is unfinished or this one cannot start one. */
function continuesItem(tokens: readonly Token[], index: number, closers: ReadonlyMap<number, number>): boolean {
  if (!startsLine(tokens, index)) return true;
  const previous = tokens[index - 1]?.type ?? "";
  const type = tokens[index]?.type ?? "";
  if ([...BETWEEN, "not", "negate", "lambda", "label", "mu"].includes(previous)) return true;
  if (BETWEEN.includes(type)) return true;
  if (type !== "open" || !["name", "close"].includes(previous)) return false;
  // Arguments go with the function on the line before. A conditional, known by its arrow, starts an item.
  const close = closers.get(index) ?? index;
  for (let inner = index + 1; inner < close; inner = (closers.get(inner) ?? inner) + 1) {
    if (tokens[inner]?.type === "arrow") return false;
  }
  return close > index + 1 || (close > index && previous === "name");
}

const isVariable = (form: Form): form is Variable => form.kind === "variable";

/** A left side that is a name, or a name applied only to identifiers, makes a binding. */
function classify({ left, right, span }: MEquation, style: MStyle, reporter: Reporter): Item {
  if (right === undefined) {
    if (left.kind === "funarg" && left.fn.kind === "label") return binding(left.fn.name, left.fn.body, span);
    if (left.kind === "constant" && /^\(\s*\p{Ll}/u.test(textOf(span))) {
      const advice = "one text has one notation; to skip a header, end it with a line #!m-expr";
      reporter.warn(span, "among M-expressions this list is a constant, and is not run", advice);
    }
    return queryOf(left, span, reporter, style.lexis);
  }
  const isBottom = right === "⊥" || (isVariable(right) && textOf(right.span) === "undefined");
  if (
    isVariable(left) &&
    style.isBound &&
    right !== "⊥" &&
    !isBottom &&
    right.kind !== "constant" &&
    right.kind !== "funarg"
  ) {
    // No binding holds a form, so this is left as a call for the extended dialect to translate.
    return { kind: "query", form: call(named("define"), [left, right], span), span };
  }
  if (isVariable(left)) return bindName(left, right, isBottom);
  if (left.kind === "call" && "name" in left.fn && !("body" in left.fn) && left.args.every(isVariable)) {
    const isConnective =
      left.fn.span.start !== left.span.start || left.fn.name === "funcall" || left.fn.span === NOWHERE;
    if (!isConnective) {
      if (right === "⊥" || (isBottom && !left.args.some(({ name }) => name === "UNDEFINED"))) {
        const advice = "to expect an undefined outcome, follow the form with the comment # expect: undefined";
        fail(span, `this defines ${left.fn.name.toLowerCase()}, and a definition needs a form on its right`, advice);
      }
      const params = left.args.map(({ name }) => name);
      return binding(left.fn.name, lambda(params, right, span), span);
    }
  }
  if (isBottom) return { kind: "query", form: left, expected: BOTTOM, span };
  if (right.kind === "constant") return { kind: "query", form: left, expected: right.value, span };
  fail(
    right.span,
    "an expectation must be a constant, or undefined",
    "a definition has only lower-case identifiers as parameters, as in f[x; y] = …",
    "a law is written with ==",
  );
}

/** `x = A` or `f = fn` */
function bindName(left: Variable, right: Form | "⊥", isBottom: boolean): Binding {
  if (right !== "⊥" && !isBottom) {
    const span = spanning(left.span, right.span);
    if (right.kind === "constant") return binding(left.name, right, span);
    if (right.kind === "variable") return binding(left.name, named(right.name, right.span), span);
    if (right.kind === "funarg") return binding(left.name, right.fn, span);
  }
  const name = textOf(left.span);
  fail(
    right === "⊥" ? left.span : right.span,
    `${name} can be bound only to a constant or a function`,
    `to name a computation, define a function: ${name}[] = …`,
  );
}
