// Generates small programs that each exercise one part of an eval: a primitive, a parameter list, a conditional or the
// alist. In a large program a rare case seldom arises, and its value is often thrown away. Here that value is the
// result. The numbers given to the dice are weights and percentages: they decide only how often each shape of program
// appears.
import { cons, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import * as tree from "../syntax/tree.js";
import type { Dice } from "./dice.js";
import type { TestProgram } from "./generate.js";
import { apply, clause, listOf, TRUE, tagger } from "./pieces.js";
import type { Vocabulary } from "./vocabulary.js";

const PRIMITIVES = ["CAR", "CDR", "CONS", "ATOM", "EQ", "EQ"] as const;
/** The values that evals most often confuse: NIL, the truth values, and the shortest lists. */
const EDGE_CASES: SExpr[] = [NIL, NIL, NIL, "T", "F", "F", "A", list([NIL]), list([NIL]), list(["A"])];
/** Data that look like code, which an eval must not evaluate again. */
const CODE: SExpr[] = [
  list(["QUOTE", "A"]),
  list(["LAMBDA", list(["X"]), "X"]),
  list(["LABEL", "G", "CAR"]),
  list(["CAR", "X"]),
  list(["COND", list(["T", "A"])]),
];
/** The most parameters, clauses and elements. */
const WIDEST = 8;

/** A program from one of the generators that are listed at the end of this function. */
export function focusedProgram(dice: Dice, dialect: Dialect, vocabulary: Vocabulary): TestProgram {
  const falsity = dialect.lenient ? NIL : "F";
  const variables = [...new Set([dice.chance(50) ? vocabulary.variable() : "X", ..."YXZUVWLB"])];
  const functions = [...new Set([dice.chance(35) ? vocabulary.function() : "G", ..."HGKIPQ"])].filter(
    (name) => !variables.includes(name),
  );
  const bindings = new Map<tree.Name, tree.Fn | tree.Constant>();
  const sharedVariables = variables.slice(0, 1 + dice.upTo(1));

  const tag = tagger();
  const small = (): SExpr => vocabulary.among([NIL, NIL, "T", "F", "A"]);
  const datum = (): SExpr =>
    dice.weighted<SExpr>([
      [12, small],
      [2, () => dice.pick(sharedVariables)],
      [2, vocabulary.datum],
      [3, () => dice.pick(CODE)],
      [4, () => cons(small(), small())],
      [2, () => list([vocabulary.datum(), datum()])],
      [1, () => list(dice.several(dice.upTo(WIDEST), tag), small())],
      [2, () => cons(datum(), datum())],
    ]);
  const tagPercent = dice.pick([0, 60, 90]);
  const value = (): tree.Constant => tree.constant(dice.chance(tagPercent) ? tag() : datum());
  const undefinedForm = (): tree.Form =>
    dice.pick([apply("CAR", tree.constant("A")), tree.variable("UNSET"), apply("UNKNOWN")]);

  function variable(): tree.Form {
    const name = dice.pick(sharedVariables);
    if (!bindings.has(name) && !tree.isPrimitive(name) && dice.chance(65)) bindings.set(name, value());
    return tree.variable(name);
  }

  let nestings = dice.pick([0, 0, 1, 2]);
  function operand(): tree.Form {
    if (nestings > 0 && dice.chance(35)) {
      nestings--;
      return dice.pick([primitive, primitive, wideLambda, conditionalForm])();
    }
    return dice.chance(12) ? variable() : value();
  }

  /** About `needed` arguments. Now and then one is undefined, which must show even if it is surplus. */
  function operands(needed: number, make = operand): tree.Form[] {
    const args = dice.several(Math.max(0, needed + dice.pick([-2, -1, -1, 1, 1, 1, 2, 3, ...Array(12).fill(0)])), make);
    if (args.length === 0 || !dice.chance(args.length > needed ? 40 : 10)) return args;
    return args.with(dice.chance(50) ? args.length - 1 : dice.upTo(args.length - 1), undefinedForm());
  }

  let functionsUsed = 0;
  /** The same function, perhaps reached through names and labels. */
  function indirect(fn: tree.Fn, percent = 40): tree.Fn {
    const name = dice.chance(percent) ? functions[functionsUsed++] : undefined;
    if (name === undefined) return fn;
    if (dice.chance(35)) return indirect(tree.recursion("label", name, fn), 50);
    bindings.set(name, fn);
    return indirect(tree.named(name), 55);
  }

  function primitive(): tree.Form {
    const name = dice.pick(PRIMITIVES);
    const isSelector = name === "CAR" || name === "CDR";
    const pair = (): tree.Form =>
      dice.chance(50)
        ? tree.call(tree.named("CONS"), operands(2))
        : tree.constant(dice.chance(25) ? dice.pick(CODE) : cons(datum(), datum()));
    const args = operands(tree.ARITY[name], () => {
      if (isSelector && dice.chance(60)) return pair();
      return dice.chance(40) ? tree.constant(small()) : operand();
    });
    const [first] = args;
    return tree.call(indirect(tree.named(name), 25), first && args[1] && dice.chance(15) ? args.with(1, first) : args);
  }

  function edgeValuesFor(name: tree.Name): readonly SExpr[] {
    if (name === "EQ" && dice.chance(50)) return [NIL, "T", "F"];
    return dice.chance(20) ? CODE : EDGE_CASES;
  }

  /** A primitive applied to edge cases, sometimes with a surplus argument. */
  function edgeCase(): tree.Form {
    const name = dice.pick([...PRIMITIVES, "EQ"] as const);
    const pool = edgeValuesFor(name);
    const some = (): tree.Form => tree.constant(vocabulary.among(pool));
    // A pair is sometimes made on the spot, with a half that an eval may think it can skip.
    const made = (): tree.Form => apply("CONS", ...dice.shuffled([some(), dice.chance(70) ? undefinedForm() : some()]));
    const args = dice.several(tree.ARITY[name], () => (dice.chance(15) ? made() : some()));
    if (dice.chance(25)) args.push(dice.chance(65) ? undefinedForm() : some());
    return apply(name, ...args);
  }

  /** A name that an eval may wrongly treat as special, such as T or CAR, used as a variable. */
  function specialName(): tree.Form {
    const builtIn = dice.pick(PRIMITIVES);
    const hiding = tree.lambda([builtIn], tree.call(tree.named(builtIn), operands(tree.ARITY[builtIn])));
    if (dice.chance(20)) return tree.call(hiding, [value()]);
    const x = tree.variable(vocabulary.variable());
    const use = dice.pick([
      x,
      apply("CONS", x, x),
      tree.conditional([clause(x, value()), clause(TRUE, value())]),
      tree.conditional([clause(tree.constant(falsity), value()), clause(x, value())]),
      tree.conditional([clause(TRUE, x)]),
    ]);
    return dice.chance(50) ? use : tree.call(tree.lambda([x.name], use), [tree.constant(small())]);
  }

  /** A λ with up to `WIDEST` parameters, whose value is some or all of them. */
  function wideLambda(): tree.Form {
    const distinct = dice.shuffled(variables.slice(0, dice.upTo(WIDEST)));
    const params = dice.chance(25) ? distinct.map((name) => (dice.chance(40) ? dice.pick(distinct) : name)) : distinct;
    const shown = dice.chance(60) ? params : params.filter(() => dice.chance(40));
    const body = listOf([...shown.map((name) => tree.variable(name)), ...(dice.chance(30) ? [variable()] : [])]);
    return tree.call(indirect(tree.lambda(params, body)), operands(params.length));
  }

  /** A conditional that passes over some clauses, meets one that decides, and has others after it. */
  function conditionalForm(): tree.Form {
    const testThatIs = (truth: boolean): tree.Form =>
      dice.pick([
        tree.constant(truth ? "T" : falsity),
        tree.constant(truth ? "T" : falsity),
        apply("ATOM", tree.constant(truth ? "A" : cons("A", NIL))),
        apply("EQ", tree.constant("A"), tree.constant(truth ? "A" : "B")),
      ]);
    const unused = (): tree.Form => (dice.chance(15) ? undefinedForm() : value());
    const passed = dice.several(dice.upTo(dice.pick([1, WIDEST - 1])), () => clause(testThatIs(false), unused()));
    const test = dice.weighted([
      [5, () => testThatIs(true)],
      [2, variable],
      [2, operand],
      [2, () => tree.constant(vocabulary.among(EDGE_CASES))],
    ]);
    const later = dice.several(dice.pick([0, 1, 1, 2]), () =>
      clause(dice.chance(20) ? undefinedForm() : testThatIs(dice.chance(80)), unused()),
    );
    const inner = (): tree.Form => tree.conditional([clause(testThatIs(dice.chance(35)), testThatIs(dice.chance(50)))]);
    const result = dice.weighted([
      [1, undefinedForm],
      [3, inner],
      [9, operand],
    ]);
    return tree.conditional([...passed, ...(dice.chance(92) ? [clause(test, result)] : []), ...later]);
  }

  /** A recursion down a list, which piles up the alist. */
  function listRecursion(): tree.Form {
    const name = functions[functionsUsed++] ?? "G";
    const x = tree.variable("L");
    const y = tree.variable("B");
    const head = apply("CAR", x);
    const recur = apply(name, apply("CDR", x), dice.pick([y, head, apply("CONS", head, y)]));
    const step = dice.pick([recur, apply("CONS", head, recur), apply("CONS", recur, y)]);
    const base = dice.chance(50) ? y : variable();
    const fn = tree.lambda(["L", "B"], tree.conditional([clause(apply("ATOM", x), base), clause(TRUE, step)]));
    const labelled = tree.recursion("label", name, indirect(fn, 50));
    if (dice.chance(35)) bindings.set(name, fn);
    const items = tree.constant(list(dice.several(dice.upTo(2 * WIDEST), tag)));
    return tree.call(bindings.has(name) ? tree.named(name) : labelled, [items, value()]);
  }

  /**
   * Two or three function names, bound again and again. So that the program tends to end, a function calls only the
   * first `rank` names freely, and the others only on a cdr.
   */
  function nestedScopes(): tree.Form {
    const names = functions.slice(0, 2 + dice.upTo(1));
    function form(depth: number, rank: number): tree.Form {
      if (depth <= 0) return dice.chance(70) ? variable() : value();
      return dice.weighted([
        [2, () => apply("CONS", form(depth - 1, rank), form(depth - 1, rank))],
        [rank > 0 ? 4 : 0, () => apply(dice.pick(names.slice(0, rank)), form(depth - 2, rank))],
        [5, () => tree.call(fn(depth - 1, rank), [argument(depth - 2, rank)])],
      ]);
    }
    const argument = (depth: number, rank: number): tree.Form =>
      dice.chance(35) ? tree.constant(list(dice.several(2, tag))) : form(depth, rank);
    function fn(depth: number, rank: number): tree.Fn {
      const x = tree.variable(dice.pick(sharedVariables));
      const onward = (): tree.Form => apply(dice.pick(names), apply("CDR", x));
      const guarded = (): tree.Form =>
        tree.conditional([clause(apply("ATOM", x), form(depth - 1, rank)), clause(TRUE, onward())]);
      const labelled = (index: number): tree.Fn =>
        tree.recursion("label", names[index] ?? "G", fn(depth - dice.upTo(1), Math.min(rank, index)));
      return dice.weighted<tree.Fn>([
        [5, () => tree.lambda(dice.chance(75) ? [x.name] : [], form(depth, rank))],
        [3, () => tree.lambda([x.name], guarded())],
        [rank > 0 ? 1 : 0, () => tree.named(dice.pick(names.slice(0, rank)))],
        [depth >= 0 ? 4 : 0, () => labelled(dice.upTo(names.length - 1))],
      ]);
    }
    for (const [rank, name] of names.entries()) if (dice.chance(80)) bindings.set(name, fn(dice.upTo(1), rank));
    if (dice.chance(85)) return form(2 + dice.upTo(1), names.length);
    // The argument calls the label's own name, and must not see the label's binding of it.
    const name = dice.pick(names);
    return tree.call(tree.recursion("label", name, fn(0, names.indexOf(name))), [apply(name, value())]);
  }

  /** A label rebinds a name, and then reaches it through another function, which must see the new binding. */
  function rebinding(): tree.Form {
    const name = functions[functionsUsed++] ?? "G";
    const x = tree.variable("L");
    const caller = indirect(dice.pick([tree.named(name), tree.lambda(["L"], apply(name, x))]), 100);
    if (dice.chance(70)) bindings.set(name, tree.lambda([], value()));
    const body = tree.conditional([clause(apply("ATOM", x), value()), clause(TRUE, tree.call(caller, [value()]))]);
    return tree.call(tree.recursion("label", name, tree.lambda(["L"], body)), [tree.constant(list(["A"]))]);
  }

  const form = dice.weighted([
    [1, rebinding],
    [10, primitive],
    [6, wideLambda],
    [6, conditionalForm],
    [7, nestedScopes],
    [2, listRecursion],
    [11, edgeCase],
    [4, specialName],
    [1, () => tree.constant(datum())],
    [1, () => tree.call(tree.named(vocabulary.function()), operands(1 + dice.upTo(1)))],
  ]);
  return { bindings: dice.shuffled([...bindings].map(([name, bound]) => tree.binding(name, bound))), form };
}
