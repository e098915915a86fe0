// Specialises one interpreter to one program, by iteration to a fixed point. Each pass writes the whole residual program
// afresh, and only the `Decisions` are carried from one pass to the next.
import { NIL } from "../../core/data/sexpr.js";
import { type Limits, Meter } from "../../core/limits.js";
import { entryIn, needsEncoding } from "../conventions/foreign.js";
import type { Dialect } from "../syntax/dialect.js";
import { type Name, named, nodesOf } from "../syntax/tree.js";
import type { Interpreter } from "../translate/interpreter.js";
import type { Term } from "../translate/program.js";
import { simplifyBranches } from "./branches.js";
import { CallHandler, Decisions } from "./calls.js";
import { withNames } from "./naming.js";
import { type ResidualProgram, withoutUselessParameters } from "./parameters.js";
import { QuotedProgram } from "./quotation.js";
import { Residual } from "./residual.js";
import { InterpreterNames } from "./scope.js";
import { fuelFor } from "./termination.js";
import { unfolder } from "./unfold.js";
import { type DynamicValue, OpaqueValueUsed, type PartialValue, RestartPass, staticValue } from "./values.js";

export interface SpecialiseOptions {
  /** The form's free variables whose values are dynamic. They are free in the residual program too. */
  readonly inputs?: readonly Name[];
  /** Names that no function or variable of the residual program may have. */
  readonly taken?: readonly Name[];
  /**
   * Whether each input stands for a constant in the form, so that the interpreter meets it as `(QUOTE value)`.
   * Otherwise an input is a variable, with an entry at the front of the alist.
   */
  readonly quoted?: boolean;
}

/**
 * Makes what the interpreter's entry point is given: the form, and any entries to go before the program's alist.
 * `input` makes the dynamic value of a named input.
 */
export type EntryArguments = (
  program: QuotedProgram,
  input: (name: Name) => PartialValue,
) => { form: PartialValue; firstEntries?: readonly (readonly [Name, PartialValue])[] };

/** Removes the tests and parameters that come of running a program under an eval with another convention. */
function withoutConventionNoise({ functions, main }: ResidualProgram, dialect: Dialect): ResidualProgram {
  const simpler = functions.map((fn) => ({ ...fn, body: simplifyBranches(fn.body, dialect) }));
  return withoutUselessParameters({ functions: simpler, main: simplifyBranches(main, dialect) }, dialect);
}

/** The residual program of the first pass that changes no decision. Throws `GaveUp`, or the error of a limit. */
export function specialiseInterpreter(
  interpreter: Interpreter,
  term: Term,
  entryArguments: EntryArguments,
  limits: Limits,
  { inputs: inputNames = [], taken = [], quoted = false }: SpecialiseOptions = {},
): Term {
  const { form, alist } = term;
  const { dialect } = interpreter;
  const foreign =
    interpreter.foreign && needsEncoding(interpreter.foreign, term.dialect) ? interpreter.foreign : undefined;
  const names = new InterpreterNames(interpreter.alist);
  const program = new QuotedProgram(term, inputNames, quoted, foreign);
  const decisions = new Decisions();
  const nodes = [form, ...alist.map(({ value }) => value)].flatMap(nodesOf).length;
  // All passes share this meter, so the fuel bounds the number of passes too.
  const meter = new Meter({ ...limits, onProgress: undefined, fuel: fuelFor(nodes) });

  function pass(): Term {
    const residual = new Residual(dialect);
    const inputOfVariable = new Map<Name, Name>();
    const functionEntries = new Set<PartialValue>();
    const { perform } = new CallHandler(decisions, program, residual, functionEntries, meter);
    const apply = unfolder({
      dialect,
      names,
      program,
      residual,
      perform,
      foldsCounts: interpreter.foreign !== undefined,
    });
    const input = (name: Name): DynamicValue => {
      const value = residual.fresh();
      inputOfVariable.set(value.variable, name);
      return value;
    };
    for (const [name, placeholder] of program.placeholders) residual.placeholders.set(placeholder, input(name));
    const end = staticValue(NIL, "interpreter");
    const list = (...items: PartialValue[]): PartialValue =>
      items.reduceRight((rest, item) => residual.cons(item, rest), end);
    const main = residual.block(() => {
      const { form, firstEntries = [] } = entryArguments(program, input);
      const entries = [...firstEntries, ...program.entries].map(([name, value]) => {
        const bound = (value.kind === "static" && residual.placeholders.get(value.value)) || value;
        const entry = entryIn(foreign, staticValue(name, "code"), bound, end, (car, cdr) => residual.cons(car, cdr));
        if (value.kind === "static" && value.origin === "code") functionEntries.add(entry);
        return [name, entry] as const;
      });
      const initialAlist: PartialValue =
        decisions.tables === "all" && (!foreign || entries.length > 0)
          ? { kind: "table", entries: new Map(entries.toReversed()), end }
          : list(...entries.map(([, entry]) => entry));
      return apply(named(interpreter.entry), [form, initialAlist]);
    });
    const written = { functions: residual.functions, main };
    // Under an eval of the bundled kind, the tests and parameters are the program's own, and stay as they were written.
    const tidied = interpreter.foreign ? withoutConventionNoise(written, dialect) : written;
    return { ...withNames(tidied, residual.nameHints, inputOfVariable, taken, dialect), dialect };
  }

  for (;;) {
    const residualisedBefore = decisions.residualised.size;
    try {
      const term = pass();
      // A call that this pass chose to residualise had already been unfolded once. Another pass removes that copy.
      if (decisions.residualised.size === residualisedBefore) return term;
    } catch (error) {
      if (error instanceof OpaqueValueUsed && decisions.tables !== "none") decisions.useFewerTables();
      else if (!(error instanceof RestartPass)) throw error;
    }
  }
}
