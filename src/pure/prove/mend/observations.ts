// Runs a law once on each of some small values, and keeps what happened. Every near law is then tested against this
// one table, with no further runs of its two sides.
import { cons, equal, isAtom, list, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { memoised } from "../../../core/lazy.js";
import { denotational } from "../../engines/denotational.js";
import type { Outcome } from "../../engines/outcome.js";
import { runEngine } from "../../engines/run.js";
import { seededDice } from "../../random-testing/dice.js";
import type { Dialect } from "../../syntax/dialect.js";
import { type Binding, binding, call, constant, type Form, lambda, type Name, named } from "../../syntax/tree.js";
import { type Library, linker } from "../../translate/link.js";
import type { Statement } from "../kernel/statement.js";
import { lawReferee, type Values } from "../referee.js";

/** What a law did at values that meet its `when`. `only right` refutes ≡ but not ⊑, and `differ` refutes both. */
export interface Observation {
  readonly values: Values;
  readonly result: "same value" | "only right" | "differ";
}

export interface Definitions {
  readonly bindings: readonly Binding[];
  readonly library: Library;
  readonly dialect: Dialect;
}

/** How many tuples are drawn at random. With more, a law that has no near law would be slow to answer. */
const TUPLES_DRAWN = 200;
/** The fuel for a run on small values, and for a run on a known counterexample, which may be large. */
export const FUEL = { small: 2000, large: 400_000 };
const MEGABYTES = 512;
/** How many of the program's own atoms the small values contain. */
const MOST_OWN_ATOMS = 4;

/** The most parts, its pairs and its atoms together, that a small counterexample has. */
const MOST_PARTS = 20;

/** The values and all their parts, unless there are too many of those for the values to be called small. */
export function partsIfSmall(values: Values): SExpr[] | undefined {
  const parts = [...values];
  for (const part of parts) {
    if (parts.length > MOST_PARTS) return undefined;
    if (!isAtom(part)) parts.push(part.car, part.cdr);
  }
  return parts;
}

/** Tries one law on values. After the `deadline`, on the clock of `performance.now`, it learns nothing more. */
export class Observer {
  private readonly link: ReturnType<typeof linker>;
  private readonly alist: readonly Binding[];
  /** Atoms, lists and dotted pairs, about as many of each. */
  private readonly smallValues: readonly SExpr[];

  constructor(
    private readonly law: Statement,
    private readonly definitions: Definitions,
    private readonly deadline: number,
  ) {
    const { bindings, library, dialect } = definitions;
    this.link = linker(bindings, library);
    this.alist = this.link([law.left, law.right, law.when].map((part) => lambda(law.variables, part))).alist;
    const { atoms: used } = lawReferee(law, { alist: this.alist, dialect });
    const own = used.filter((atom) => !["T", "F", NIL].includes(atom)).slice(0, MOST_OWN_ATOMS);
    const atoms = [...new Set([NIL, "A", "T", "F", ...(dialect.extended ? ["0", "1", "2"] : []), ...own])];
    this.smallValues = atoms.flatMap((atom) => [
      atom,
      list([atom]),
      list([atom, "B"]),
      list([list([atom]), NIL, atom]),
      cons(atom, "B"),
      cons(cons("B", atom), cons(atom, "A")),
    ]);
  }

  /** What happens at small values, which are the same on every run. `others` are of the kinds that the law is about. */
  small(others: readonly SExpr[]): Observation[] {
    const values = [...this.smallValues, ...others];
    const { variables } = this.law;
    const dice = seededDice(1);
    const alike = values.map((value) => variables.map(() => value));
    const drawn = Array.from({ length: variables.length > 1 ? TUPLES_DRAWN : 0 }, () =>
      variables.map(() => dice.pick(values)),
    );
    return [...alike, ...drawn].flatMap((values) => this.at(values, FUEL.small) ?? []);
  }

  /** Nothing is learnt where the `when` is not met, a run does not end, or neither side has a value. */
  at(values: Values, fuel: number): Observation | undefined {
    const { law } = this;
    const alist = [
      ...law.variables.map((name, i) => binding(name, constant(values[i] as SExpr))),
      ...this.alist.filter(({ name }) => !law.variables.includes(name)),
    ];
    if (!this.isTrue(this.run(law.when, alist, fuel))) return undefined;
    const left = this.run(law.left, alist, fuel);
    if (left.kind === "unfinished") return undefined;
    const right = this.run(law.right, alist, fuel);
    if (right.kind === "unfinished") return undefined;
    if (left.kind !== "value") return right.kind === "value" ? { values, result: "only right" } : undefined;
    return { values, result: right.kind === "value" && equal(left.value, right.value) ? "same value" : "differ" };
  }

  /** A function of the program as a predicate, if it gives nothing but truth values on the small values. */
  predicate(name: Name): ((value: SExpr) => boolean) | undefined {
    const { alist } = this.link([named(name)]);
    const outcomeAt = memoised((value: SExpr) => this.run(call(named(name), [constant(value)]), alist, FUEL.small));
    const truthValues = ["T", this.definitions.dialect.lenient ? NIL : "F"];
    const isTest = this.smallValues.every((value) => {
      const outcome = outcomeAt(value);
      return outcome.kind !== "value" || (isAtom(outcome.value) && truthValues.includes(outcome.value));
    });
    return isTest ? (value) => this.isTrue(outcomeAt(value)) : undefined;
  }

  private isTrue(outcome: Outcome): boolean {
    if (outcome.kind !== "value") return false;
    return this.definitions.dialect.lenient ? outcome.value !== NIL : outcome.value === "T";
  }

  private run(form: Form, alist: readonly Binding[], fuel: number): Outcome {
    const seconds = (this.deadline - performance.now()) / 1000;
    const limits = { fuel: seconds > 0 ? fuel : 0, seconds: Math.max(0, seconds), megabytes: MEGABYTES };
    return runEngine(denotational, { form, alist, dialect: this.definitions.dialect }, limits).outcome;
  }
}
