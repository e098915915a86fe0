// The lines of a derivation. Its words are names anywhere else, so they are picked out before the grammar sees a line.
import { fail } from "../../core/text/diagnostic.js";
import { NOWHERE, type Span, spanning } from "../../core/text/source.js";
import { oneOf } from "../../core/text/words.js";
import type { ExternalToken } from "./lexer.js";
import { type Derivation, type Equation, type Expr, type Measure, type Name, RULES, type Step } from "./tree.js";

type Tokens = readonly ExternalToken[];

export const isWord = (token: ExternalToken | { type: string } | undefined, word: Name): boolean =>
  token?.type === "name" && "value" in token && token.value === word;

/** A law without its `by induction …`, and the measure that this names. */
export function splitAtMeasure(tokens: Tokens): [Tokens, Measure?] {
  const by = tokens.findIndex((token, i) => isWord(token, "BY") && isWord(tokens[i + 1], "INDUCTION"));
  if (by < 0 || !tokens.some(({ type }) => type === "relation")) return [tokens];
  const measure = tokens
    .slice(by + 2)
    .map(({ type, value }, i) => (i === 2 ? type : String(value)))
    .join(" ");
  if (!/^(?:STEPS|(?:SPINE|CELLS|UNMARKED) \( name \))$/.test(measure))
    fail(
      tokens[by + 2]?.span ?? tokens[by]?.span ?? NOWHERE,
      "the measures are spine(x), cells(x), unmarked(x) and steps",
    );
  const variable = tokens[by + 4];
  if (variable && !tokens.slice(0, by).some((token) => isWord(token, String(variable.value))))
    fail(variable.span, "this is no variable of the law");
  return [tokens.slice(0, by), String(tokens[by + 2]?.value).toLowerCase() as Measure];
}

function atCommas(tokens: Tokens): Tokens[] {
  const parts: ExternalToken[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.type === "open") - Number(token.type === "close");
    if (depth === 0 && token.type === "comma") parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

const none = (n: number) => n === 0;
const one = (n: number) => n === 1;
const some = (n: number) => n > 0;

/** How many equations each rule names, and how many it states. */
const COUNTS = {
  compose: { names: one, states: one },
  apply: { names: one, states: one },
  abstract: { names: none, states: some },
  simplify: { names: none, states: one },
  drop: { names: some, states: none },
} as const;
const SHAPE =
  "compose and apply take a left side and an equation; simplify an equation; abstract one or more; and drop some left sides";

export class DerivationReader {
  private open: { name: Name; span: Span; steps: (Step & { results: Equation[] })[] } | undefined;

  constructor(
    private readonly expression: (tokens: Tokens) => Expr,
    private readonly equation: (tokens: Tokens) => Equation,
  ) {}

  wants([first, second]: Tokens): boolean {
    return this.open !== undefined || (isWord(first, "DERIVE") && second?.type === "name");
  }

  /** Gives the derivation, once it has read its last line. */
  read(tokens: Tokens): Derivation[] {
    const [first, second] = tokens as [ExternalToken, ExternalToken?];
    const { open } = this;
    if (!open) {
      this.open = { name: String(second?.value), span: spanning(first.span, (second ?? first).span), steps: [] };
      if (tokens[2]) fail(tokens[2].span, "derive takes just the function's name, on a line of its own");
    } else if (isWord(first, "END") && !second) {
      this.open = undefined;
      for (const { rule, subjects, results, span } of open.steps)
        if (!COUNTS[rule].names(subjects.length) || !COUNTS[rule].states(results.length))
          fail(span, `this is not the shape of ${rule}`, SHAPE);
      return [{ kind: "derivation", ...open, span: spanning(open.span, first.span) }];
    } else if (isWord(first, "STEP") && second?.type === "name") {
      const rule =
        RULES.find((name) => name === second.value.toLowerCase()) ?? fail(second.span, `a step is ${oneOf(RULES)}`);
      const rest = tokens.slice(2);
      const isStated = (rule === "simplify" || rule === "abstract") && rest.length > 0;
      const [subjects, results] = isStated ? [[], [this.equation(rest)]] : [atCommas(rest).map(this.expression), []];
      open.steps.push({ kind: "step", rule, subjects, results, span: spanning(first.span, second.span) });
    } else
      (open.steps.at(-1) ?? fail(first.span, "a derivation goes on with step, or closes with end")).results.push(
        this.equation(tokens),
      );
    return [];
  }

  finish(): void {
    if (this.open) fail(this.open.span, "this derivation has no end");
  }
}
