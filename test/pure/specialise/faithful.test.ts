// The residual program has the outcome of the real level 1, whatever is wrong with the interpreter.
import fc from "fast-check";
import { expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { Programs } from "../../../src/pure/random-testing/programs.js";
import { specialise } from "../../../src/pure/specialise/specialise.js";
import { edit, QUOTE } from "../random-testing/edits.js";
import { FAULTY } from "../random-testing/faults.js";
import { LEAKY } from "./leaks.js";
import { bothWays, read } from "./residuals.js";

/** The source of random choices itself, for a property that makes its own. */
class Choices extends fc.Arbitrary<fc.Random> {
  generate = (random: fc.Random) => new fc.Value(random.clone(), undefined);
  canShrinkWithoutContext = (_value: unknown): _value is fc.Random => false;
  shrink = () => fc.Stream.nil<fc.Value<fc.Random>>();
}

test.each([
  ["leak their alist or the code", Object.entries(LEAKY), 6],
  ["have another fault", Object.entries(FAULTY).filter((_, i) => i % 4 === 0), 2],
])("residual programs agree with level 1, quoted or not, under interpreters that %s", (_, sources, programsEach) => {
  const [random] = fc.sample(new Choices(), { seed: 23, numRuns: 1 });
  const results = sources.flatMap(([name, source]) => {
    const { interpreter } = read("A", source);
    const programs = new Programs(interpreter.dialect, true);
    return Array.from({ length: programsEach }, () => programs.generate(random).value)
      .flatMap((program) => [true, false].map((quoted) => bothWays(program, interpreter, quoted, random)))
      .map((result) => result && { name, ...result });
  });
  const compared = results.filter((result) => result !== undefined);
  expect(compared.filter(({ real, collapsed }) => real !== collapsed)).toEqual([]);
  expect(compared.length).toBeGreaterThan(0.8 * results.length);
});

test("an interpreter that builds a huge tree of code from shared halves is stopped by the time limit", () => {
  const huge = `${"twice[".repeat(50)}e${"]".repeat(50)}`;
  const source = edit(
    QUOTE,
    `eq[car[e]; QUOTE] → cadr[first[e; ${huge}]]`,
    "twice[x] = cons[x; x]\nfirst[x; y] = [null[x] → y; T → x]",
  );
  const { term, interpreter } = read("A", source);
  expect(specialise(term, interpreter, 1, { ...limitsOf({}), seconds: 0.1 })).toBe(
    "specialising reached the timeout limit",
  );
});
