import fc from "fast-check";
import nearley from "nearley";
import { expect, test } from "vitest";
import { byTokenType } from "../../../src/core/text/earley.js";
import m from "../../../src/pure/syntax/generated/m-expression.js";
import s from "../../../src/pure/syntax/generated/s-expression.js";

/** Sentences of a grammar, as token types, made from its own rules so that none is left out. */
function sentences({ ParserRules, ParserStart }) {
  return fc.infiniteStream(fc.noBias(fc.nat())).map((choices) => {
    const derive = (symbol, depth: number) => {
      if (typeof symbol !== "string") return [symbol.type];
      const rules = ParserRules.filter(({ name }) => name === symbol);
      // The first rule of each symbol leads to an end.
      const { symbols } = rules[depth > 12 ? 0 : choices.next().value % rules.length];
      return symbols.flatMap((part) => derive(part, depth + 1));
    };
    return derive(ParserStart, 0);
  });
}

function countParses({ ParserRules, ParserStart }, types: string[]): number {
  const bare = ParserRules.map(({ name, symbols }) => ({ name, symbols }));
  const tokens = types.map((type) => ({ type, value: type })).values();
  const lexer = { ...byTokenType, next: () => tokens.next().value };
  return new nearley.Parser(nearley.Grammar.fromCompiled({ ParserRules: bare, ParserStart }), { lexer }).feed("")
    .results.length;
}

test.each([
  ["M-expressions", m],
  ["S-expressions", s],
])("every sentence of the grammar of %s has exactly one parse", (_, grammar) => {
  const property = fc.property(sentences(grammar), (types) => countParses(grammar, types) === 1);
  fc.assert(property, { seed: 1975, numRuns: 400 });
});

test("the count does show an ambiguity", () => {
  const ParserRules = [
    { name: "e", symbols: [{ type: "x" }] },
    { name: "e", symbols: ["e", "e"] },
  ];
  expect(countParses({ ParserRules, ParserStart: "e" }, ["x", "x", "x"])).toBe(2);
});
