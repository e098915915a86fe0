import fc from "fast-check";
import { type Dialect, dialectName } from "../../syntax/dialect.js";
import { oneLine } from "../../syntax/layout.js";
import { fileItemDoc, showBindings } from "../../syntax/print-m.js";
import { NOWHERE } from "../../syntax/source.js";
import { type Candidate, generate } from "./generate.js";
import { simplerPrograms } from "./shrink.js";

/** Programs for fast-check. They shrink as trees, which gets much further than shrinking the random choices would. */
export class Programs extends fc.Arbitrary<Candidate> {
  constructor(
    private readonly dialect: Dialect,
    private readonly unruly = false,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<Candidate> {
    return new fc.Value(generate(random, this.dialect, this.unruly), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Candidate {
    return false;
  }

  shrink(program: Candidate): fc.Stream<fc.Value<Candidate>> {
    return fc.stream(simplerPrograms(program)).map((simpler) => new fc.Value(simpler, undefined));
  }
}

/** A program as a file that can be run as it stands. */
export function programText({ bindings, form }: Candidate, dialect: Dialect): string {
  const header = dialectName(dialect) === "strict" ? "" : `# dialect: ${dialectName(dialect)}\n`;
  return (
    header + showBindings(bindings, dialect) + oneLine(fileItemDoc({ kind: "query", form, span: NOWHERE }, dialect))
  );
}
