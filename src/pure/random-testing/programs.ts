// The source of random programs: a fast-check arbitrary that mixes this folder's generators, and a program's text.
import fc from "fast-check";
import type { SExpr } from "../../core/data/sexpr.js";
import { InputError } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import { NOWHERE } from "../../core/text/source.js";
import { readPure } from "../jobs/load.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { fileItemDoc, showBindings } from "../syntax/print-m.js";
import { arithmeticProgram } from "./arithmetic.js";
import { Dice } from "./dice.js";
import { focusedProgram } from "./drills.js";
import { extentProgram } from "./extents.js";
import { type TestProgram, wellSortedProgram } from "./generate.js";
import { idiomProgram } from "./idioms.js";
import { simplerPrograms } from "./shrink.js";
import { vocabulary } from "./vocabulary.js";

/** Programs for fast-check. They shrink as trees, which gets much further than shrinking the random choices would. */
export class Programs extends fc.Arbitrary<TestProgram> {
  constructor(
    private readonly dialect: Dialect,
    private readonly mayBreakHypotheses = false,
    private readonly clues: readonly SExpr[] = [],
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<TestProgram> {
    const dice = new Dice(random);
    const words = vocabulary(dice, this.clues);
    const program = dice.weighted([
      [56, () => focusedProgram(dice, this.dialect, words)],
      [22, () => wellSortedProgram(dice, this.dialect, words, this.mayBreakHypotheses)],
      [12, () => idiomProgram(dice, this.dialect)],
      [this.dialect.funarg ? 25 : 10, () => extentProgram(dice, this.dialect)],
      [this.dialect.extended ? 50 : 0, () => arithmeticProgram(dice)],
    ]);
    return new fc.Value(program, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is TestProgram {
    return false;
  }

  shrink(program: TestProgram): fc.Stream<fc.Value<TestProgram>> {
    return fc.stream(simplerPrograms(program)).map((simpler) => new fc.Value(simpler, undefined));
  }
}

/** A program as a file that can be run as it stands. */
export function programText({ bindings, form }: TestProgram, dialect: Dialect): string {
  const header = dialectName(dialect) === "strict" ? "" : `# dialect: ${dialectName(dialect)}\n`;
  return (
    header + showBindings(bindings, dialect) + oneLine(fileItemDoc({ kind: "query", form, span: NOWHERE }, dialect))
  );
}

/**
 * The program that a user gets by saving this one's text, if it can be read. It is not always the same:
 * a call of `list`, say, becomes an abbreviation once shrinking has removed its definition.
 */
export function asSaved(program: TestProgram, dialect: Dialect): TestProgram | undefined {
  try {
    const files = [{ name: "<search>", text: programText(program, dialect) }];
    const { bindings, queries } = readPure({ files, expressions: [] }).program;
    return queries[0] && { bindings, form: queries[0].form };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
