// Looks for values on which a law fails. Only the referee's word counts.

import { brief, show } from "../../core/data/print.js";
import { atomsOf, cons, equal, isAtom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { denotational } from "../engines/denotational.js";
import { runEngine } from "../engines/run.js";
import { spell } from "../syntax/print-m.js";
import { binding, constant, type Form } from "../syntax/tree.js";
import type { Term as Program } from "../translate/program.js";
import { usageOf } from "../translate/usage.js";
import type { Statement } from "./kernel/equations.js";

export type Values = readonly SExpr[];

/** A cheap source of values that probably refute the law, given how large they may be. */
export type Suspects = (size: number) => Values | undefined;

const MOST_ENUMERATED = 600;
const STEPS = { small: 2000, large: 400_000 };

export class Refuter {
  private readonly atoms: readonly string[];
  /** Whether any values that it has tried met the law's `when`. */
  isMet = false;

  constructor(
    private readonly law: Statement,
    private readonly program: Omit<Program, "form">,
  ) {
    const own = [law.left, law.right, law.when, ...program.alist].flatMap((node) => usageOf(node).constants);
    const others = [...new Set(own.flatMap((value) => [...atomsOf(value)]))].filter(
      (atom) => !["T", "F", NIL].includes(atom),
    );
    this.atoms = [
      ...new Set([
        NIL,
        ...(program.dialect.extended ? ["0", "1", "2", "-1"] : []),
        "A",
        ...others.slice(0, 3),
        "B",
        "T",
        "F",
      ]),
    ];
  }

  /** What the sides give, if that is as the law forbids. A run that does not end shows nothing. */
  confirm(values: Values, fuel = STEPS.large): readonly [left: string, right: string] | undefined {
    const { variables, left, right, when, isBothWays } = this.law;
    const { alist, dialect } = this.program;
    const bound = variables.map((name, i) => binding(name, constant(values[i] as SExpr)));
    const limits = { fuel, seconds: 1, megabytes: 512 };
    const run = (form: Form) =>
      runEngine(
        denotational,
        { form, alist: [...bound, ...alist.filter(({ name }) => !variables.includes(name))], dialect },
        limits,
      ).outcome;
    const p = run(when);
    if (p.kind !== "value" || (dialect.lenient ? p.value === NIL : p.value !== "T")) return undefined;
    this.isMet = true;
    const [l, r] = [run(left), run(right)];
    if (l.kind === "unfinished" || r.kind === "unfinished") return undefined;
    const differ =
      l.kind === "value" ? r.kind !== "value" || !equal(l.value, r.value) : isBothWays && r.kind === "value";
    return differ
      ? ([l, r].map((side) => (side.kind === "value" ? brief(side.value, 200) : "undefined")) as [string, string])
      : undefined;
  }

  private readonly ofSize = memoised((pairs: number): SExpr[] => {
    if (pairs === 0) return [...this.atoms];
    const halves = (n: number): SExpr[] => this.ofSize(n).slice(0, n === 0 ? 3 : 12);
    return Array.from({ length: pairs }, (_, n) =>
      halves(pairs - 1 - n).flatMap((cdr) => halves(n).map((car) => cons(car, cdr))),
    ).flat();
  });

  private *tuples(count: number, pairs: number): Generator<SExpr[]> {
    if (count === 0 && pairs === 0) yield [];
    for (let own = count === 1 ? pairs : 0; count > 0 && own <= pairs; own++)
      for (const first of this.ofSize(own).slice(0, count + pairs > 4 ? 4 : undefined))
        for (const rest of this.tuples(count - 1, pairs - own)) yield [first, ...rest];
  }

  /** The smallest values, in order. */
  amongSmall(isPatient: () => boolean): Values | undefined {
    let tried = 0;
    for (let pairs = 0; pairs < 6; pairs++) {
      for (const values of this.tuples(this.law.variables.length, pairs)) {
        if (++tried > MOST_ENUMERATED || !isPatient()) return undefined;
        if (this.confirm(values, values.length === 0 ? STEPS.large : STEPS.small)) return values;
      }
    }
    return undefined;
  }

  /** With no equations to run backwards, it can only try lists and numbers of each size. */
  readonly blindly: Suspects = (size) =>
    this.law.variables.map((_, i) => {
      const n = Math.floor(size / (1 + ((size + i) % 3)));
      const isNumber = this.program.dialect.extended && (size >> i) % 2 === 0;
      return isNumber
        ? String(n)
        : list(Array.from({ length: n }, (_, j) => this.atoms[1 + ((j * (size + i)) % 3)] as string));
    });

  amongLarge(suspects: Suspects, tries: number, largest: number, isPatient: () => boolean): Values | undefined {
    for (let i = 0; i < tries && isPatient(); i++) {
      const values = suspects(Math.ceil(largest ** (((i % 64) + 1) / 64)));
      if (values && this.confirm(values)) return values;
    }
    return undefined;
  }

  shrunk(first: Values, isPatient: () => boolean): Values {
    let least = first;
    for (let hasShrunk = true; hasShrunk; ) {
      hasShrunk = false;
      for (const values of simpler(least)) {
        if (!isPatient()) return least;
        hasShrunk = this.confirm(values) !== undefined;
        if (!hasShrunk) continue;
        least = values;
        break;
      }
    }
    return least;
  }
}

/** A value with one part replaced by NIL, or by a part of its own. */
function* smaller(x: SExpr): Generator<SExpr> {
  if (x !== NIL) yield NIL;
  if (isAtom(x)) {
    if (/^-?\d+$/.test(x) && x !== "0") yield* [BigInt(x) / 2n, BigInt(x) - (x.startsWith("-") ? -1n : 1n)].map(String);
    else if (x !== NIL && x !== "A") yield "A";
    return;
  }
  yield* [x.cdr, x.car, ...(isAtom(x.cdr) ? [] : [x.cdr.cdr, x.cdr.car])];
  for (const cdr of smaller(x.cdr)) yield cons(x.car, cdr);
  for (const car of smaller(x.car)) yield cons(car, x.cdr);
}

/** Values that must stay as long as each other can only shrink together. */
function* simpler(values: Values): Generator<Values> {
  if (values.filter((x) => !isAtom(x)).length > 1) yield values.map((x) => (isAtom(x) ? x : x.cdr));
  for (const [i, value] of values.entries()) for (const other of smaller(value)) yield values.with(i, other);
}

export const bindingsOf = ({ variables }: Statement, values: Values): Record<string, string> =>
  Object.fromEntries(variables.map((name, i) => [spell(name), show(values[i] as SExpr)]));
