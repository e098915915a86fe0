// Generates compositions of primitives and conditionals over one operand. An eval that takes a shortcut, such as x for
// cons[car[x]; cdr[x]], goes wrong only on a form whose parts repeat, and independent choices hardly ever make such a
// form.
import { cons, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import * as tree from "../syntax/tree.js";
import type { Dice } from "./dice.js";
import type { TestProgram } from "./generate.js";
import { apply, clause, TRUE, tagger } from "./pieces.js";

const SELECTORS = ["CAR", "CDR"];
/** The deepest constant, and the longest chain of selectors. */
const DEEPEST = 10;

export function idiomProgram(dice: Dice, dialect: Dialect): TestProgram {
  const tag = tagger();
  const truth = (): tree.Form => tree.constant(dice.pick(["T", dialect.lenient ? NIL : "F"]));

  function composition(x: tree.Form): tree.Form {
    const compared = (): tree.Form => apply("EQ", ...dice.shuffled([x, tree.constant(dice.pick([NIL, "T", "F"]))]));
    const part = (): tree.Form =>
      dice.weighted([
        [3, () => x],
        [6, () => apply(dice.pick(SELECTORS), x)],
        [1, () => apply("ATOM", x)],
        [1, () => apply(dice.pick(["CONS", "EQ"]), x, x)],
        [1, () => tree.constant(NIL)],
      ]);
    const result = dice.pick([truth, truth, part]);
    const choice = (): tree.Form =>
      tree.conditional([clause(dice.pick([() => x, compared, part])(), result()), clause(TRUE, result())]);
    return dice.weighted([
      [5, () => apply(dice.pick(["CONS", "CONS", "EQ"]), part(), part())],
      [2, () => apply(dice.pick([...SELECTORS, "ATOM"]), dice.chance(60) ? part() : choice())],
      [4, choice],
      [1, compared],
    ]);
  }

  const path = dice.several(1 + dice.upTo(DEEPEST - 1), () => dice.pick(SELECTORS));
  const beside = (): SExpr => (dice.chance(25) ? list([tag()]) : tag());
  /** A constant in which `path` leads to an atom. */
  const deep = (): SExpr =>
    path.reduceRight<SExpr>((rest, step) => (step === "CAR" ? cons(rest, beside()) : cons(beside(), rest)), tag());
  /** Applies the selectors of `path` to x: none of them, some, all, or all and one more. */
  const selection = (x: tree.Form): tree.Form =>
    [...path, dice.pick(SELECTORS)].slice(0, dice.upTo(path.length + 1)).reduce((e, step) => apply(step, e), x);

  const isComposition = dice.chance(75);
  const make = isComposition ? composition : selection;
  const datum = isComposition
    ? dice.pick<SExpr>(["A", "A", NIL, "T", list(["A"]), cons("A", "B"), cons(list(["A"]), list(["B"]))])
    : deep();
  const operand = tree.constant(datum);
  const form = dice.chance(40) ? make(operand) : tree.call(tree.lambda(["X"], make(tree.variable("X"))), [operand]);
  return { bindings: [], form };
}
