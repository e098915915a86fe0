// Codes the external language as S-expressions of the internal one (Mason 1986, 9.1 and 9.2.3), and lifts an expression.
import type { Span } from "../../core/text/source.js";
import { Cell, isCell, list, NIL, revisited, T, type Value } from "../data/memory.js";
import {
  type ClosedExpr,
  call,
  constant,
  type Definition,
  type Definitions,
  type Expr,
  type Name,
  partsOf,
} from "../syntax/tree.js";

/** Names that mean something else to eval. A program's own get a star, as eval itself does one level up. */
const RESERVED = new Set([T, NIL, "EVAL", "QUOTE", "DEFUN", "DEFMACRO"]);

/** For each cell of the code, the place of the expression that its car stands for. */
export type Origins = Map<Cell, Span>;

export class Coder {
  private readonly taken = new Set<Name>();

  /** It must be told all that it will code, so that the names that it makes up are new. */
  constructor(
    definitions: Iterable<Definition>,
    exprs: readonly Expr[],
    private readonly origins?: Origins,
  ) {
    const bodies = [...exprs];
    for (const { name, params, body } of definitions) {
      for (const named of [{ name }, ...params]) this.taken.add(named.name);
      bodies.push(body);
    }
    for (const part of bodies.flatMap((body) => [...partsOf(body)])) {
      if (part.kind === "let") for (const { name } of part.names) this.taken.add(name);
    }
  }

  /** `(f (x …) e)`, which is an entry of the alist, and the cdr of a DEFUN. */
  entry({ name, params, body }: Definition): Value {
    return list([this.name(name), this.all(params)], this.all([body]));
  }

  defun(definition: Definition): Value {
    return new Cell("DEFUN", this.entry(definition));
  }

  expr(e: Expr): Value {
    switch (e.kind) {
      case "constant":
        return quoted(e.value);
      case "quote":
        return this.construction(e.datum);
      case "variable":
        return this.name(e.name);
      case "if":
      case "seq":
        return new Cell(e.kind.toUpperCase(), this.all(e.args));
      case "let":
        return list(["LET", list(e.names.map((name, i) => this.all([name, e.args[i] ?? e])))], this.all([e.body]));
      case "operation":
        return new Cell(e.name, this.all(e.args));
      case "call":
        return new Cell(this.name(e.name), this.all(e.args));
    }
  }

  private all(exprs: readonly Expr[]): Value {
    return exprs.reduceRight<Value>((rest, e) => {
      const cell = new Cell(this.expr(e), rest);
      this.origins?.set(cell, e.span);
      return cell;
    }, NIL);
  }

  private name = (name: Name): Name => (RESERVED.has(name) ? this.fresh(`${name}*`) : name);

  private fresh(name: Name): Name {
    return this.taken.has(name) ? this.fresh(`${name}*`) : name;
  }

  /** QUOTE would give the same cells every time, so a datum is built. A cell that is met twice is made first, and filled in later. */
  private construction(datum: Value): Value {
    const names = new Map([...revisited([datum]).shared].map((cell, i) => [cell, this.fresh(`CELL:${i + 1}`)]));
    const build = (value: Value): Value => {
      const cars: Value[] = [];
      let rest = value;
      for (; isCell(rest) && !names.has(rest); rest = rest.cdr) cars.push(build(rest.car));
      const end = (isCell(rest) && names.get(rest)) || quoted(rest);
      return cars.reduceRight<Value>((cdr, car) => list(["CONS", car, cdr]), end);
    };
    if (names.size === 0) return build(datum);
    const made = [...names.values()].map((name) => list([name, list(["CONS", NIL, NIL])]));
    const filled = [...names].flatMap(([{ car, cdr }, name]) => [
      list(["RPLACA", name, build(car)]),
      list(["RPLACD", name, build(cdr)]),
    ]);
    return list(["LET", list(made), list(["SEQ", ...filled, build(datum)])]);
  }
}

const quoted = (value: Value): Value =>
  value === T || value === NIL || typeof value === "bigint" ? value : list(["QUOTE", value]);

/** The book's alists start with T and NIL, so that DEFUN always has a cell to change (9.2.1). */
export const alistOf = (entries: readonly Value[]): Value => list([new Cell(T, T), new Cell(NIL, NIL), ...entries]);

/** The expression that has an interpreter evaluate a form of the internal language. It works on these very cells. */
export const interpreted = (form: Value, alist: Value, interpreter: Definitions): ClosedExpr => ({
  expr: call("EVAL", [constant(form), constant(alist)]),
  definitions: interpreter,
});

/** Lifting turns e with the definitions D into eval(e*, D*) with those of the interpreter. */
export function lift(closed: ClosedExpr, interpreter: () => Definitions, times: number): ClosedExpr {
  if (times === 0) return closed;
  const definitions = [...closed.definitions.values()];
  const coder = new Coder(definitions, [closed.expr]);
  const alist = alistOf(definitions.map((definition) => coder.entry(definition)));
  return lift(interpreted(coder.expr(closed.expr), alist, interpreter()), interpreter, times - 1);
}
