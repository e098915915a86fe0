import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { show } from "../../../src/core/data/print.js";
import { list } from "../../../src/core/data/sexpr.js";
import { ATOM, atomNamed, isNumeral } from "../../../src/core/text/cursor.js";
import { layout } from "../../../src/core/text/layout.js";
import { tidy } from "../../../src/core/text/preamble.js";
import { matchAt, NOWHERE } from "../../../src/core/text/source.js";
import { Programs } from "../../../src/pure/random-testing/programs.js";
import { parseDialect, STRICT } from "../../../src/pure/syntax/dialect.js";
import { isWord } from "../../../src/pure/syntax/m-lexer.js";
import { fileItemDoc } from "../../../src/pure/syntax/print-m.js";
import { sexprDoc } from "../../../src/pure/syntax/print-s.js";
import * as tree from "../../../src/pure/syntax/tree.js";
import { codeItem } from "../../../src/pure/translate/code.js";
import { readProgram } from "../../../src/pure/translate/program.js";
import { warnOfLosses } from "../../../src/pure/translate/warnings.js";

const SEED = { seed: Number(process.env.SEED ?? 1975), numRuns: Number(process.env.RUNS ?? 150) };

const query = (form) => ({ kind: "query", form, span: NOWHERE });
const read = (text, reading) => readProgram([{ name: "test", text }], reading);
const asM = (items, dialect, page = 80) => items.map((item) => layout(fileItemDoc(item, dialect), page)).join("\n");
const asS = (items, page = 80) => items.map((item) => layout(sexprDoc(codeItem(item, {})), page)).join("\n");
/** A tree without its places. */
const shape = (items) => JSON.stringify(items, (key, value) => (key === "span" ? undefined : value));
const pages = fc.constantFrom(20, 80, Infinity);

describe.each(["strict", "lenient", "funarg", "lenient,funarg"])("in the %s dialect", (name) => {
  const dialect = parseDialect(name);
  const programs = fc
    .oneof(new Programs(dialect), new Programs(dialect, true))
    .map(({ bindings, form }) => [...bindings, query(form)])
    // In the funarg dialect, quote and function are part of the notation.
    .filter((items) => !dialect.funarg || !/"name":"(?:QUOTE|FUNCTION)"/.test(shape(items)));

  test("printing and then reading loses nothing, at any page width", () => {
    const property = fc.property(programs, pages, (items, page) => {
      expect(shape(read(asM(items, dialect, page), { dialect, from: "m", canonical: true }).items)).toBe(shape(items));
    });
    fc.assert(property, SEED);
  });

  test("coding and then decoding turns μ into label, and loses nothing else without a warning", () => {
    const property = fc.property(programs, pages, (items, page) => {
      const written = read(asM(items, dialect), { dialect });
      warnOfLosses(written);
      fc.pre(!written.reporter.warnings.some(({ message }) => message.includes("read back")));
      const back = read(asS(written.items, page), { dialect, from: "s" });
      expect(shape(back.items)).toBe(shape(written.items).replaceAll('"kind":"mu"', '"kind":"label"'));
    });
    fc.assert(property, { ...SEED, maxSkipsPerRun: 1 });
  });
});

const PIECES = [..."aZ19-+*/\\<>=~¬∧∨⊥→⇒λΛμµßİΐǆ&?!:_{}%$@^字😀."];
const WORDS = ["lambda", "label", "mu", "undefined", "->", "nil", "t", "f"];
const piece = fc.oneof(
  { arbitrary: fc.constantFrom(...PIECES, ...WORDS), weight: 6 },
  fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
);
/** Any atom that S-expression text can hold. */
const atoms = fc
  .array(piece, { minLength: 1, maxLength: 3 })
  .map((pieces) => tidy({ name: "", text: pieces.join("") }).text)
  .filter((text) => matchAt(ATOM, text, 0) === text)
  .map(atomNamed);
const MANY = { ...SEED, numRuns: 4 * SEED.numRuns };

test("any name survives the trip to either notation and back", () => {
  const names = atoms.filter((name) => !isNumeral(name) && !["LAMBDA", "LABEL"].includes(name));
  const property = fc.property(names, (name) => {
    const body = tree.call(tree.named(name), [tree.variable(name), tree.variable(name)]);
    const items = [
      tree.binding(name, tree.lambda([name], body)),
      query(tree.call(tree.named("ATOM"), [tree.variable(name)])),
    ];
    expect(shape(read(asM(items, STRICT), {}).items)).toBe(shape(items));
    expect(shape(read(asS(items), {}).items)).toBe(shape(items));
  });
  fc.assert(property, MANY);
});

test("any printed value, pasted back in as a constant, is the same value", () => {
  const { value: values } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, atoms, tie("pair")),
    pair: fc
      .tuple(fc.array(tie("value"), { minLength: 1, maxLength: 3 }), fc.oneof(fc.constant("NIL"), atoms))
      .map(([items, tail]) => list(items, tail)),
  }));
  const property = fc.property(values, (value) => {
    const items = [query(tree.call(tree.named("ATOM"), [tree.constant(value)]))];
    // An atom that holds a sign of the notation, such as A=B, needs a quote mark.
    const pasted = typeof value === "string" && !isWord(value) ? `'${value}` : show(value);
    for (const text of [`atom[${pasted}]`, `(atom '${show(value)})`, asM(items, STRICT, 20)]) {
      expect(shape(read(text, {}).items)).toBe(shape(items));
    }
  });
  fc.assert(property, MANY);
});

test.each([
  ["quote[x] = x\nquote[A]", "strict", 1],
  ["atom[f]", "strict", 1],
  ["λ[[f]; atom[f]][A]", "strict", 0],
  ["atom[(LAMBDA (X) X)]", "strict", 0],
  ["atom[(LAMBDA (X) X)]", "funarg", 1],
  ["atom[(LAMBDA X)]", "funarg", 0],
  ["atom[quote[car]]", "funarg", 1],
])("coding %j in the %s dialect warns of %i losses", (text, name, losses) => {
  const program = read(text, { dialect: parseDialect(name) });
  warnOfLosses(program);
  expect(program.reporter.warnings).toHaveLength(losses);
});

test("a constant is read alike before and after the point where it counts as bulk", () => {
  const tail = "a1 B2 (C . D) 12 (E.F) G, H\nI) ";
  const [{ form }] = read(`atom[(${"X ".repeat(60_000)}${tail}]`, {}).queries;
  expect(show(form.args[0].value).slice(120_001)).toBe("A1 B2 (C . D) 12 (E . F) G H I)");
});
