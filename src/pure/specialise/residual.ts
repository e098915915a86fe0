// The residual program as it is written down. Each computation is bound once and in order, since even an unused one may be ⊥.
import { cons, isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import { call, constant, type Form, type Name, named, variable } from "../syntax/tree.js";
import { bindAll } from "./tidy.js";
import { type Built, built, GaveUp, keyOf, Touched, type Unknown, type Value } from "./values.js";

type Statement = Built | { readonly kind: "computed"; readonly variable: Name; readonly form: Form };

/** Thrown where the interpreter is sure to have no value. `form` has none for the same reason. */
export class Sticks {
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

/** Its variables and functions have numbers for names, and `hints` says what to call them. */
export class Residual {
  readonly functions: ResidualFunction[] = [];
  readonly hints = new Map<Name, Name>();
  /** The input that fills each blank in the program's code. */
  readonly blanks = new Map<SExpr, Unknown>();
  /** How much of the program's own work has been met, and how much of that was written down. */
  work = 0;
  computed = 0;
  private statements: Statement[] = [];
  private readonly needed = new Set<Built>();
  private count = 0;

  constructor(private readonly dialect: Dialect) {}

  fresh(): Unknown {
    return { kind: "unknown", variable: `${this.count++}` };
  }

  compute(form: Form): Unknown {
    const result = this.fresh();
    this.work++;
    this.computed++;
    this.statements.push({ kind: "computed", variable: result.variable, form });
    return result;
  }

  cons(car: Value, cdr: Value): Built {
    const pair = built(car, cdr, this.fresh().variable);
    this.statements.push(pair);
    const key = keyOf(pair);
    if (key !== undefined || pair.isData) this.work++;
    // A value is named after the variable that the program binds to it, whether the entry is (X . v) or (X v).
    const bound = cdr.kind === "pair" && !cdr.isData ? cdr.car : cdr;
    if (key !== undefined && "variable" in bound && !this.hints.has(bound.variable))
      this.hints.set(bound.variable, key);
    return pair;
  }

  /** A form that has this value when the residual program runs. */
  formOf(value: Value): Form {
    if (value.kind === "known") return value.origin === "code" ? this.filledIn(value.value) : constant(value.value);
    // The entries of the program's functions reach residual functions, where no variable of the main form is in scope.
    if (value.kind === "pair" && value.car.kind === "known" && value.cdr.kind === "known")
      return pairOf(this.formOf(value.car), this.formOf(value.cdr));
    if (value.kind === "pair" && !this.needed.has(value)) {
      this.formOf(value.car);
      this.formOf(value.cdr);
      this.needed.add(value);
    }
    if ("variable" in value) return variable(value.variable);
    if (value.kind === "closure")
      throw new GaveUp("one of the interpreter's own closures depends on the program's data");
    throw new Touched(value);
  }

  /** A form that makes a piece of the program's code, with an input in each blank. */
  private filledIn(piece: SExpr): Form {
    const input = this.blanks.get(piece);
    if (input) return variable(input.variable);
    if (isAtom(piece) || this.blanks.size === 0) return constant(piece);
    return pairOf(this.filledIn(piece.car), this.filledIn(piece.cdr));
  }

  /** All that `evaluate` writes down, as one form. */
  block(evaluate: () => Value): Form {
    const [outer, statements] = [this.statements, [] as Statement[]];
    this.statements = statements;
    let result: Form;
    try {
      result = this.formOf(evaluate());
    } catch (error) {
      if (!(error instanceof Sticks)) throw error;
      result = error.form;
    } finally {
      this.statements = outer;
    }
    const bindings = statements.flatMap((each): [Name, Form][] => {
      if (each.kind === "computed") return [[each.variable, each.form]];
      return this.needed.has(each) ? [[each.variable, pairOf(this.formOf(each.car), this.formOf(each.cdr))]] : [];
    });
    return bindAll(bindings, result, this.dialect);
  }

  /** Gives a function that takes back all that is written down from now on, in this block. */
  checkpoint(): () => void {
    const { statements } = this;
    const { length } = statements;
    return () => statements.splice(length);
  }
}
