// Specialising an interpreter to a program leaves the program, and none of the interpreter. docs/collapse.md gives the method.
import { equal, NIL } from "../../core/data/sexpr.js";
import { type Limits, limitMet, Meter } from "../../core/limits.js";
import { binding, constant, lambda, type Name, named, nodesOf, primitivesOf } from "../syntax/tree.js";
import { codeAlist } from "../translate/code.js";
import type { Interpreter } from "../translate/interpreter.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import { Calls, Experience } from "./calls.js";
import { withNames } from "./naming.js";
import { Quotation } from "./quotation.js";
import { Residual } from "./residual.js";
import { Names } from "./scope.js";
import { unfolder } from "./unfold.js";
import { GaveUp, known, StartAgain, Touched, type Unknown, type Value } from "./values.js";

/** The most calls of the interpreter's that one round unfolds: so many, and so many more for each node of the program. */
const CALLS = { least: 150_000, perNode: 300 };

export interface SpecialiseOptions {
  /** The form's free variables whose values are not known yet. They are free in the residual program too. */
  readonly inputs?: readonly Name[];
  /** Names that no function or variable of the residual program may have. */
  readonly taken?: readonly Name[];
  /**
   * Whether each input stands for a constant in the form, so that the interpreter meets it as `(QUOTE value)`.
   * Otherwise it is a variable, with an entry at the front of the alist.
   */
  readonly quoted?: boolean;
}

/** The form that the interpreter is given, and any entries for the front of its alist. `input` makes an unknown. */
type Start = (
  quoted: Quotation,
  input: (name: Name) => Value,
  list: (...items: Value[]) => Value,
) => { form: Value; front?: readonly (readonly [Name, Value])[] };

/** One round: passes over the program, until one learns nothing new. */
function specialiseOnce(
  interpreter: Interpreter,
  { form, alist }: Omit<Term, "dialect">,
  start: Start,
  limits: Limits,
  { inputs: inputNames = [], taken = [], quoted = false }: SpecialiseOptions = {},
): Term {
  const { dialect } = interpreter;
  const names = new Names(interpreter.alist);
  const quotation = new Quotation(form, alist, quoted ? inputNames : []);
  const experience = new Experience();
  const size = [form, ...alist.map(({ value }) => value)].flatMap(nodesOf).length;
  const meter = new Meter({ ...limits, onProgress: undefined, fuel: CALLS.least + CALLS.perNode * size });

  function pass(): Term {
    const [residual, inputs, globals] = [new Residual(dialect), new Map<Name, Name>(), new Set<Value>()];
    const { perform } = new Calls(experience, quotation, residual, globals, meter);
    const apply = unfolder({ dialect, names, quotation, residual, perform });
    const input = (name: Name): Unknown => {
      const unknown = residual.fresh();
      inputs.set(unknown.variable, name);
      return unknown;
    };
    for (const [name, blank] of quotation.blanks) residual.blanks.set(blank, input(name));
    const end = known(NIL, "own");
    const list = (...items: Value[]): Value => items.reduceRight((rest, item) => residual.cons(item, rest), end);
    const main = residual.block(() => {
      const { form, front = [] } = start(quotation, input, list);
      const entries = [...front, ...quotation.entries].map(([name, value]) => {
        const entry = residual.cons(known(name, "code"), value);
        if (value.kind === "known" && value.origin === "code") globals.add(entry);
        return [name, entry] as const;
      });
      const whole: Value =
        experience.tables === "all"
          ? { kind: "table", entries: new Map(entries.toReversed()), end }
          : list(...entries.map(([, entry]) => entry));
      return apply(named(interpreter.entry), [form, whole]);
    });
    return { ...withNames(residual, main, inputs, taken, dialect), dialect };
  }

  for (;;) {
    const marks = experience.marked.size;
    try {
      const term = pass();
      if (experience.marked.size === marks) return term;
    } catch (error) {
      if (error instanceof Touched && experience.tables !== "none") {
        experience.tables = experience.tables === "all" ? "inner" : "none";
        experience.marked.clear();
        experience.lessons.clear();
      } else if (!(error instanceof StartAgain)) throw error;
    }
  }
}

/** The interpreter that does what `outer` does when it runs the source of `inner`. */
function composed(outer: Interpreter, inner: Interpreter, limits: Limits): Interpreter {
  const start: Start = (_, input, list) => {
    const quoted = (name: Name): Value => list(known("QUOTE", "code"), input(name));
    return { form: list(known(inner.entry, "code"), quoted("THE-FORM"), quoted("THE-ALIST")) };
  };
  const entry = "TOWER";
  const source = { form: constant(NIL), alist: inner.alist };
  const { form, alist, dialect } = specialiseOnce(outer, source, start, limits, { taken: [entry] });
  return { alist: [binding(entry, lambda(["THE-FORM", "THE-ALIST"], form)), ...alist], dialect, entry };
}

/** For each interpreter, the one that stands for each level from 1, as far as they have been wanted and still differ. */
const towers = new WeakMap<Interpreter, { levels: Interpreter[]; isSteady: boolean; trouble?: GaveUp }>();

/** Level 2 is the interpreter running its own source, so the tower is collapsed from the outside in. */
function towerOf(interpreter: Interpreter, level: number, limits: () => Limits): Interpreter {
  const tower = towers.get(interpreter) ?? { levels: [interpreter], isSteady: false };
  towers.set(interpreter, tower);
  const { levels } = tower;
  while (levels.length < level && !tower.isSteady) {
    if (tower.trouble) throw tower.trouble;
    const last = levels.at(-1) as Interpreter;
    try {
      const next = composed(last, interpreter, limits());
      tower.isSteady = last !== interpreter && equal(codeAlist(next.alist), codeAlist(last.alist));
      levels.push(next);
    } catch (error) {
      tower.trouble = new GaveUp(`on the interpreter's own source, ${reasonFor(error)}`);
    }
  }
  return levels[Math.min(level, levels.length) - 1] as Interpreter;
}

function reasonFor(error: unknown): string {
  if (error instanceof GaveUp) return error.reason;
  const limit = limitMet(error);
  return limit === "fuel" ? "unfolding the interpreter came to no end" : `specialising reached the ${limit} limit`;
}

/**
 * A program with the outcome of `term` at a level, once its `inputs` are bound; or the reason why none was found.
 * It binds no input, no name that is `taken`, and no function name that `term` leaves unbound.
 */
export function specialise(
  term: Term,
  interpreter: Interpreter,
  level: number,
  limits: Limits,
  { inputs = [], taken = [], quoted = false }: SpecialiseOptions = {},
): Term | string {
  if (level === 0) return term;
  const deadline = performance.now() + 1000 * limits.seconds;
  const left = (): Limits => ({ ...limits, seconds: (deadline - performance.now()) / 1000 });
  const start: Start = ({ form }, input) => ({ form, front: quoted ? [] : inputs.map((name) => [name, input(name)]) });
  const usages = [term.form, ...term.alist].map(usageOf);
  const defined = namesIn(usages, "defined");
  const unbound = [...namesIn(usages, "freeFunctions")].filter((name) => !defined.has(name));
  const options = { inputs, quoted, taken: [...taken, ...unbound, ...primitivesOf(term.dialect)] };
  try {
    return specialiseOnce(towerOf(interpreter, level, left), term, start, left(), options);
  } catch (error) {
    return reasonFor(error);
  }
}
