// Builds the residual program, by let-insertion. Each dynamic computation is bound to a variable, once and in order, so
// that none is copied, moved or dropped: even a computation whose value is unused may be ⊥.
import { cons, isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import { call, constant, type Form, type Name, named, variable } from "../syntax/tree.js";
import { bindAll } from "./tidy.js";
import {
  type DynamicValue,
  GaveUp,
  keyOf,
  OpaqueValueUsed,
  type PartialPair,
  type PartialValue,
  partialPair,
} from "./values.js";

/** A binding in the block that is being written. A pair's binding is dropped unless the residual program needs the pair. */
type PendingBinding = PartialPair | { readonly kind: "computed"; readonly variable: Name; readonly form: Form };

/** Thrown where the interpreter is sure to have no value. The current block then ends in `form`, which has no value either. */
export class CertainlyStuck {
  constructor(readonly form: Form = call(named("CAR"), [constant("UNDEFINED")])) {}
}

export interface ResidualFunction {
  readonly name: Name;
  readonly params: readonly Name[];
  readonly body: Form;
}

const pairOf = (car: Form, cdr: Form): Form =>
  car.kind === "constant" && cdr.kind === "constant"
    ? constant(cons(car.value, cdr.value))
    : call(named("CONS"), [car, cdr]);

/** The residual program of one pass. Its variables and functions have numbers for names, until naming.ts renames them. */
export class Residual {
  readonly functions: ResidualFunction[] = [];
  /** The name that each numbered variable or function should get, if that name is free. */
  readonly nameHints = new Map<Name, Name>();
  /** The input for which each placeholder in the program's code stands. */
  readonly placeholders = new Map<SExpr, DynamicValue>();
  /** How many of the program's own operations have been met, static or dynamic. calls.ts measures a call's size by this. */
  work = 0;
  /** How many dynamic computations have been written. */
  computations = 0;
  private pending: PendingBinding[] = [];
  private readonly neededPairs = new Set<PartialPair>();
  private nextVariable = 0;

  constructor(private readonly dialect: Dialect) {}

  fresh(): DynamicValue {
    return { kind: "dynamic", variable: `${this.nextVariable++}` };
  }

  /** Binds a computation to a new variable in the current block. */
  compute(form: Form): DynamicValue {
    const result = this.fresh();
    this.work++;
    this.computations++;
    this.pending.push({ kind: "computed", variable: result.variable, form });
    return result;
  }

  /** Makes a pair now, and remembers where the residual program would have to make it. */
  cons(car: PartialValue, cdr: PartialValue): PartialPair {
    const pair = partialPair(car, cdr, this.fresh().variable);
    this.pending.push(pair);
    const key = keyOf(pair);
    if (key !== undefined || pair.isData) this.work++;
    // A value is named after the variable that the program binds to it, whether the entry is (X . v) or (X v).
    const bound = cdr.kind === "pair" && !cdr.isData ? cdr.car : cdr;
    if (key !== undefined && "variable" in bound && !this.nameHints.has(bound.variable))
      this.nameHints.set(bound.variable, key);
    this.nameAfterFrame(car, cdr);
    if (cdr.kind === "pair") this.nameAfterFrame(car, cdr.car);
    return pair;
  }

  /** Names values after their variables, where an environment has frames such as ((X Y) . (v w)) or ((X Y) (v w)). */
  private nameAfterFrame(names: PartialValue, values: PartialValue): void {
    if (names.kind !== "static" || names.origin !== "code") return;
    let rest = values;
    for (let list = names.value; !isAtom(list) && isAtom(list.car) && rest.kind === "pair"; list = list.cdr) {
      if (rest.car.kind === "dynamic" && !this.nameHints.has(rest.car.variable))
        this.nameHints.set(rest.car.variable, list.car);
      rest = rest.cdr;
    }
  }

  /** Residualises a value: gives a form that has this value when the residual program runs. */
  formOf(value: PartialValue): Form {
    if (value.kind === "static") return value.origin === "code" ? this.filledIn(value.value) : constant(value.value);
    // A pair of static values is written out in place, and not by its variable. It may be the entry for one of the
    // program's functions, used inside a residual function, where the main form's variables are out of scope.
    if (value.kind === "pair" && value.car.kind === "static" && value.cdr.kind === "static")
      return pairOf(this.formOf(value.car), this.formOf(value.cdr));
    if (value.kind === "pair" && !this.neededPairs.has(value)) {
      this.formOf(value.car);
      this.formOf(value.cdr);
      this.neededPairs.add(value);
    }
    if ("variable" in value) return variable(value.variable);
    if (value.kind === "closure")
      throw new GaveUp("one of the interpreter's own closures depends on the program's data");
    throw new OpaqueValueUsed(value);
  }

  /** A form that makes a piece of the program's code, with an input in place of each placeholder. */
  private filledIn(piece: SExpr): Form {
    const input = this.placeholders.get(piece);
    if (input) return variable(input.variable);
    if (isAtom(piece) || this.placeholders.size === 0) return constant(piece);
    return pairOf(this.filledIn(piece.car), this.filledIn(piece.cdr));
  }

  /** Runs `evaluate` in a new block, and gives one form: the bindings that it wrote, around its result. */
  block(evaluate: () => PartialValue): Form {
    const outer = this.pending;
    const pending: PendingBinding[] = [];
    this.pending = pending;
    let result: Form;
    try {
      result = this.formOf(evaluate());
    } catch (error) {
      if (!(error instanceof CertainlyStuck)) throw error;
      result = error.form;
    } finally {
      this.pending = outer;
    }
    const bindings = pending.flatMap((each): [Name, Form][] => {
      if (each.kind === "computed") return [[each.variable, each.form]];
      return this.neededPairs.has(each) ? [[each.variable, pairOf(this.formOf(each.car), this.formOf(each.cdr))]] : [];
    });
    return bindAll(bindings, result, this.dialect);
  }

  /** Gives a function that removes every binding written in the current block after this moment. */
  checkpoint(): () => void {
    const { pending } = this;
    const { length } = pending;
    return () => pending.splice(length);
  }
}
