// Generates programs that test the extent of a binding: when it starts to hold, and when it stops. A probe, a form that
// reads some names, is wrapped in layers that bind those names around it, beside it, or in a test before it. With
// funargs, a function is made in one such layer and called in another.
import { list, NIL } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import * as tree from "../syntax/tree.js";
import type { Dice } from "./dice.js";
import type { TestProgram } from "./generate.js";
import { apply, clause, listOf, TRUE, tagger } from "./pieces.js";

const VARIABLES = ["X", "X", "Y"];
/** The function that probes call and layers rebind. A probe passes it an atom, on which every binding of it ends. */
const PROBED_FUNCTION = "H";
const PAIR = tree.constant(list(["A"]));

export function extentProgram(dice: Dice, dialect: Dialect): TestProgram {
  const nextTag = tagger();
  const tag = (): tree.Constant => tree.constant(nextTag());
  const variable = (): tree.Form => tree.variable(dice.pick(VARIABLES));
  const operand = (): tree.Form => (dice.chance(25) ? variable() : tag());
  const bindings = ["X", "Y"].filter(() => dice.chance(65)).map((name) => tree.binding(name, tag()));
  if (dice.chance(85))
    bindings.push(tree.binding(PROBED_FUNCTION, tree.lambda(dice.pick([[], ["U"], ["Y"]]), variable())));

  const probe = (): tree.Form =>
    dice.weighted([
      [3, variable],
      [4, () => apply(PROBED_FUNCTION, dice.chance(50) ? variable() : tag())],
      [1, () => apply("CONS", tree.variable("X"), tree.variable("Y"))],
    ]);

  /** `body`, with variables or the probed function bound again around it. */
  function bound(body: tree.Form): tree.Form {
    if (dice.chance(80)) {
      const params = dice.pick([["X"], ["X"], ["Y"], ["X", "Y"], ["Y", "X"]]);
      return tree.call(tree.lambda(params, body), dice.several(params.length, operand));
    }
    const l = tree.variable("L");
    const guarded = (onward: tree.Form): tree.Form =>
      tree.conditional([clause(apply("ATOM", l), operand()), clause(TRUE, onward)]);
    const labelled = (fn: tree.Fn): tree.Fn => tree.recursion("label", PROBED_FUNCTION, fn);
    if (dice.chance(70)) return tree.call(labelled(tree.lambda(["L"], guarded(body))), [PAIR]);
    // With no parameter, only a free variable can end the recursion.
    const parameterless = labelled(tree.lambda([], guarded(tree.call(tree.lambda(["L"], body), [tag()]))));
    return tree.call(tree.lambda(["L"], tree.call(parameterless, [])), [PAIR]);
  }

  /** `body`, reached through a function on the alist. */
  function called(body: tree.Form): tree.Form {
    const name = `G${bindings.length}`;
    const params = dice.pick([[], ["X"], ["Y"]]);
    bindings.push(tree.binding(name, tree.lambda(params, body)));
    return apply(name, ...dice.several(params.length, operand));
  }

  const falsity = tree.constant(dialect.lenient ? NIL : "F");
  const layer = (body: tree.Form): tree.Form =>
    dice.weighted([
      [8, () => bound(body)],
      [3, () => called(body)],
      // These bindings have ended by the time that `body` is reached.
      [1, () => tree.conditional([clause(bound(TRUE), body)])],
      [1, () => tree.conditional([clause(bound(falsity), tag()), clause(TRUE, body)])],
      [1, () => tree.call(tree.lambda(["U", "V"], tree.variable("V")), [bound(probe()), body])],
      [1, () => tree.call(tree.lambda(["V"], tree.variable("V")), [body, bound(probe())])],
    ]);
  const wrapped = (body: tree.Form, layers: number): tree.Form =>
    layers > 0 ? wrapped(layer(body), layers - 1) : body;
  const perhapsWrapped = (body: tree.Form): tree.Form => wrapped(body, dice.pick([0, 1, 1]));

  /** A function to pass as a funarg. */
  function fn(arity: number): tree.Fn {
    const params = ["U", "V", "W"].slice(0, arity);
    const lambda = (): tree.Fn =>
      tree.lambda(params, arity === 0 ? probe() : listOf([...params.map((name) => tree.variable(name)), probe()]));
    // Given an atom, this calls itself once.
    const recursive = (): tree.Fn => {
      const again = clause(apply("ATOM", tree.variable("U")), apply("K", PAIR));
      return tree.lambda(["U"], tree.conditional([again, clause(TRUE, probe())]));
    };
    return dice.weighted<tree.Fn>([
      [5, lambda],
      [3, () => tree.recursion(dice.pick(["label", "mu"] as const), "K", arity === 1 ? recursive() : lambda())],
      [2, () => tree.named(PROBED_FUNCTION)],
      [1, () => tree.named(arity > 1 ? "CONS" : "ATOM")],
    ]);
  }

  /** Binds `p` to what `made` gives, and calls it, or passes it on, or calls it from within another function. */
  function received(made: tree.Form, arity: number, [p = "P", ...others]: readonly tree.Name[]): tree.Form {
    const call = apply(p, ...dice.several(arity, operand));
    const onward = others.length > 0 ? 1 : 0;
    const use = dice.weighted([
      [3, () => call],
      [onward, () => received(perhapsWrapped(tree.variable(p)), arity, others)],
      [onward, () => received(perhapsWrapped(tree.funarg(tree.lambda([], call), true)), 0, others)],
    ]);
    return tree.call(tree.lambda([p], perhapsWrapped(use)), [made]);
  }

  const passing = (arity: number): tree.Form =>
    perhapsWrapped(received(perhapsWrapped(tree.funarg(fn(arity), dice.chance(75))), arity, ["P", "Q"]));
  const form =
    dialect.funarg && dice.chance(75) ? passing(dice.pick([0, 0, 1, 1, 2, 3])) : wrapped(probe(), 1 + dice.upTo(2));
  return { bindings: dice.shuffled(bindings), form };
}
