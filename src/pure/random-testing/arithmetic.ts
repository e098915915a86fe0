// Generates small programs for the extended dialect's own primitives, on boundary integers and on values of other
// types.
import { cons, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { NOWHERE } from "../../core/text/source.js";
import { EXTENDED } from "../syntax/dialect.js";
import * as tree from "../syntax/tree.js";
import type { Dice } from "./dice.js";
import type { TestProgram } from "./generate.js";
import { apply, clause, listOf, TRUE } from "./pieces.js";

const SMALL = ["0", "0", "1", "1", "2", "3", "7", "-1", "-2", "-7", "10"];
/** Either side of where a machine's integers end, and where a float's stop being exact. */
const LARGE = [2n ** 30n, 2n ** 31n, 2n ** 32n, 94_906_267n, 2n ** 53n, 10n ** 20n].flatMap((n) =>
  [n - 1n, n, n + 1n, -n, -n - 1n].map(String),
);
const NON_INTEGERS: SExpr[] = ["A", NIL, "T", '"1"', '"a"', list(["1"]), cons("1", "2")];

const OPERATORS = ["PLUS", "DIFFERENCE", "TIMES", "QUOTIENT", "REMAINDER"];
const PREDICATES = ["NUMBERP", "STRINGP", "FUNCTIONP", "ATOM"];

export function arithmeticProgram(dice: Dice): TestProgram {
  const primitive = (name: tree.Name, ...args: tree.Form[]): tree.Form =>
    tree.call(tree.named(name, NOWHERE, EXTENDED), args);
  const closure = (): tree.Form => tree.funarg(tree.named(dice.pick(OPERATORS), NOWHERE, EXTENDED), true);
  const integer = (): tree.Form => tree.constant(dice.pick(dice.chance(75) ? SMALL : LARGE));
  const anything = (): tree.Form =>
    dice.weighted([
      [2, integer],
      [3, () => tree.constant(dice.pick(NON_INTEGERS))],
      [1, closure],
    ]);
  const number = (depth: number): tree.Form =>
    dice.weighted([
      [20, integer],
      [1, anything],
      [
        depth > 0 ? 20 : 0,
        () =>
          primitive(
            dice.pick(OPERATORS),
            ...dice.several(dice.pick([1, 3, ...Array(20).fill(2)]), () => number(depth - 1)),
          ),
      ],
    ]);
  const n = tree.variable("N");
  const p = tree.variable("P");
  const countdown = tree.lambda(
    ["N"],
    tree.conditional([
      clause(primitive("LESSP", n, tree.constant("1")), integer()),
      clause(TRUE, primitive(dice.pick(OPERATORS), n, apply("G", primitive("DIFFERENCE", n, tree.constant("1"))))),
    ]),
  );
  const form = dice.weighted([
    [8, () => primitive(dice.pick(OPERATORS), number(1), number(1))],
    [4, () => primitive(dice.pick(["LESSP", "LESSP", "EQ"]), number(1), number(1))],
    [5, () => primitive(dice.pick(PREDICATES), anything())],
    [1, () => primitive("ERROR", anything())],
    [1, () => tree.call(tree.recursion("label", "G", countdown), [tree.constant(dice.pick(SMALL))])],
    // A closure in a list is kept, taken out and called.
    [
      1,
      () => tree.call(tree.lambda([p.name], apply(p.name, integer(), integer())), [apply("CAR", listOf([closure()]))]),
    ],
    [1, () => apply("CONS", anything(), anything())],
  ]);
  return { bindings: [], form };
}
