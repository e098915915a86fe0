// Generates random programs by type-directed generation, where the types are the sorts below. Most of a program is
// built to have a value, and up to two mistakes are then let in on purpose. One mistake in a working program tells two
// evaluators apart, while a program full of mistakes sticks at once.
//
// So that programs work under dynamic binding, each name keeps one sort throughout a program. So that they end, a
// function calls only functions of lower rank (earlier in `signatures`), and itself only on a part of its first
// argument.
import { cons, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import * as tree from "../syntax/tree.js";
import { code } from "../translate/code.js";
import type { Dice } from "./dice.js";
import type { Vocabulary } from "./vocabulary.js";

/** A form, with the definitions that go on its alist. */
export interface TestProgram {
  readonly bindings: readonly tree.Binding[];
  readonly form: tree.Form;
}

/** The type of a form. A `function` takes one argument, and occurs only in the funarg dialect. */
type Sort = "any" | "atom" | "pair" | "truth" | "function";

interface Signature {
  readonly name: tree.Name;
  readonly takes: readonly Sort[];
  readonly gives: Sort;
}

interface GeneratorScope {
  readonly variables: readonly tree.Name[];
  readonly functions: readonly Signature[];
  /** Only functions of lower rank than this may be called. */
  readonly rank: number;
  /** How much deeper forms may be nested. */
  readonly depth: number;
}

/** The weight of a call of atom or eq among the forms of each sort. */
const PREDICATE_WEIGHTS: Readonly<Record<Sort, number>> = { truth: 6, atom: 2, any: 1, pair: 0, function: 0 };

const ATOMS = ["A", "B", "C", "A", "B", NIL, "T", "F"];

/** A random program. With `mayBreakHypotheses`, some programs break the hypotheses of Theorem 5. */
export function wellSortedProgram(
  dice: Dice,
  dialect: Dialect,
  vocabulary: Vocabulary,
  mayBreakHypotheses: boolean,
): TestProgram {
  let mistakesLeft = dice.pick([0, 0, 0, 1, 1, 1, 1, 2]);
  /** Decides whether to make a mistake here, and counts it if so. */
  function makesMistake(percent = 8): boolean {
    if (mistakesLeft === 0 || !dice.chance(percent)) return false;
    mistakesLeft--;
    return true;
  }
  const falsity = dialect.lenient ? NIL : "F";

  const oddVariable = dice.chance(30) ? vocabulary.variable() : "W";
  const sorts = new Map<tree.Name, Sort>([
    ["X", "any"],
    ["Y", "any"],
    ["Z", "any"],
    ["U", "atom"],
    ["L", "pair"],
    ["B", "truth"],
  ]);
  // A clue may be one of these names. It keeps its sort, or that sort might be left with no variable.
  if (!sorts.has(oddVariable)) sorts.set(oddVariable, "any");
  if (dialect.funarg) sorts.set("P", "function").set("Q", "function");
  const namesOf = (sort: Sort): tree.Name[] => [...sorts.keys()].filter((name) => sorts.get(name) === sort);
  const someSort = (): Sort =>
    dialect.funarg && dice.chance(30)
      ? "function"
      : dice.pick<Sort>(["any", "any", "any", "any", "atom", "pair", "truth"]);
  const someSorts = (): Sort[] => dice.several(dice.pick([0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5]), someSort);

  const third = dice.chance(15) ? vocabulary.function() : "F";
  const names = [...new Set(["G", "H", third, "K"])].filter((name) => !sorts.has(name));
  if (mayBreakHypotheses && dice.chance(15))
    names[dice.upTo(1)] = dice.pick(["QUOTE", "COND"].filter((name) => name !== oddVariable));
  const signatures = names.map((name): Signature => ({ name, takes: someSorts(), gives: someSort() }));
  const isNice = !mayBreakHypotheses || dice.chance(50);

  const atom = (): SExpr => (dice.chance(8) ? vocabulary.datum() : dice.pick(ATOMS));
  function datum(depth: number): SExpr {
    if (depth <= 0 || dice.chance(45)) return atom();
    return dice.chance(5) ? list(["QUOTE", atom()]) : pair(depth);
  }
  const pair = (depth: number): SExpr =>
    dice.chance(35)
      ? cons(datum(depth - 1), datum(depth - 1))
      : list(dice.several(1 + dice.upTo(2), () => datum(depth - 1)));
  function literal(sort: Sort): SExpr {
    if (sort === "truth") return dice.pick(["T", falsity]);
    if (sort === "atom") return atom();
    return sort === "pair" ? pair(2) : datum(2);
  }

  const primitive = (name: tree.Primitive, takes: Sort[], scope: GeneratorScope): tree.Form =>
    call(tree.named(name), takes, scope);

  function call(fn: tree.Fn, takes: readonly Sort[], scope: GeneratorScope): tree.Form {
    const inner = { ...scope, depth: scope.depth - (takes.length > 2 ? 2 : 1) };
    const args = takes.map((sort) => form(sort, inner));
    if (args.length > 0 && makesMistake(6)) args.pop();
    else if (dice.chance(8)) args.push(makesMistake(40) ? mistake("any", inner) : form("any", { ...inner, depth: 0 }));
    return tree.call(fn, args);
  }

  const fits = (have: Sort | undefined, want: Sort): boolean =>
    have === want || (want === "any" && have !== "function") || (want === "atom" && have === "truth");
  const callable = (scope: GeneratorScope, sort: Sort): Signature[] =>
    scope.functions.filter((f) => signatures.indexOf(f) < scope.rank && fits(f.gives, sort));

  function form(sort: Sort, scope: GeneratorScope): tree.Form {
    if (makesMistake(5)) return mistake(sort, scope);
    const variables = scope.variables.filter((name) => fits(sorts.get(name), sort));
    const variable = (): tree.Form => tree.variable(dice.pick(variables));
    const functionValue = (): tree.Form => tree.funarg(fn({ takes: ["any"], gives: "any" }, scope), dice.chance(60));
    const leaf = sort === "function" ? functionValue : (): tree.Form => tree.constant(literal(sort));
    if (scope.depth <= 0) return variables.length > 0 && dice.chance(75) ? variable() : leaf();
    const functions = callable(scope, sort);
    const functionVariables = sort === "any" ? scope.variables.filter((name) => sorts.get(name) === "function") : [];
    const isData = sort === "any" || sort === "pair";
    const predicateWeight = PREDICATE_WEIGHTS[sort];
    return dice.weighted<tree.Form>([
      [sort === "function" ? 8 : 1, leaf],
      [variables.length > 0 ? 3 : 0, variable],
      [isData ? 5 : 0, () => primitive("CONS", ["any", "any"], scope)],
      [sort === "any" ? 3 : 0, () => primitive(dice.pick(["CAR", "CDR"] as const), ["pair"], scope)],
      [predicateWeight, () => primitive("ATOM", ["any"], scope)],
      [predicateWeight, () => primitive("EQ", ["atom", "atom"], scope)],
      [3, () => conditional(sort, scope)],
      [functions.length > 0 ? 6 : 0, () => callOf(dice.pick(functions), scope)],
      [functionVariables.length > 0 ? 10 : 0, () => call(tree.named(dice.pick(functionVariables)), ["any"], scope)],
      [5, () => callAnonymous(sort, scope)],
      [scope.rank > 0 ? 3 : 0, () => callRecursion(sort, scope)],
    ]);
  }

  const callOf = ({ name, takes }: Signature, scope: GeneratorScope): tree.Form => call(tree.named(name), takes, scope);

  function callAnonymous(gives: Sort, scope: GeneratorScope): tree.Form {
    const takes = someSorts();
    return call(lambda({ takes, gives }, scope), takes, scope);
  }

  function callRecursion(sort: Sort, scope: GeneratorScope): tree.Form {
    const choices = callable({ ...scope, functions: signatures }, sort);
    if (choices.length === 0) return conditional(sort, scope);
    const f = dice.pick(choices);
    return call(recursion(f, scope), f.takes, scope);
  }

  function recursion(f: Signature, scope: GeneratorScope): tree.Fn {
    const body = definition(f, { ...scope, functions: [...scope.functions, f] });
    return tree.recursion(dice.chance(25) ? "mu" : "label", f.name, body);
  }

  function conditional(sort: Sort, scope: GeneratorScope): tree.Form {
    const inner = { ...scope, depth: scope.depth - 1 };
    const testSort = (): Sort => {
      const isAnyValue = dialect.lenient ? dice.chance(30) : makesMistake(12);
      return isAnyValue ? "any" : "truth";
    };
    const clauses = dice.several(dice.pick([0, 1, 1, 1, 2, 2, 3, 4]), () =>
      // A clause that is passed over may hold anything at all.
      dice.chance(30)
        ? {
            test: tree.constant(falsity),
            result: dice.chance(30) ? mistake(sort, inner) : form(sort, { ...inner, depth: 0 }),
          }
        : { test: form(testSort(), inner), result: form(sort, inner) },
    );
    if (!makesMistake(25)) clauses.push({ test: tree.constant("T"), result: form(sort, inner) });
    if (dice.chance(8)) clauses.push({ test: mistake("truth", inner), result: tree.constant(atom()) });
    return tree.conditional(clauses);
  }

  /** A form that is likely to be undefined, each time in another way. */
  function mistake(sort: Sort, scope: GeneratorScope): tree.Form {
    const flat = { ...scope, depth: Math.min(scope.depth, 1) };
    const twice = tree.constant(pair(1));
    return dice.weighted<tree.Form>([
      [3, () => tree.variable(dice.pick([...sorts.keys(), oddVariable, oddVariable]))],
      [2, () => callOf(dice.pick(signatures), flat)], // unbound, or perhaps endless
      [3, () => tree.call(tree.named(dice.pick(["CAR", "CDR"])), [tree.constant(dice.pick([NIL, atom()]))])],
      [
        2,
        () =>
          primitive(
            "EQ",
            dice.pick<Sort[]>([
              ["pair", "atom"],
              ["atom", "pair"],
              ["pair", "pair"],
            ]),
            flat,
          ),
      ],
      [1, () => tree.call(tree.named("EQ"), [twice, twice])],
      [
        2,
        () =>
          tree.conditional([
            { test: tree.constant(dice.pick([NIL, datum(1)])), result: tree.constant("A") },
            { test: tree.constant("T"), result: tree.constant("B") },
          ]),
      ],
      [1, () => tree.constant(literal(sort === "truth" ? "any" : "atom"))],
      [dialect.funarg ? 3 : 0, () => form("function", flat)],
      [isNice ? 0 : 8, () => tree.variable(dice.pick(names))],
      [isNice ? 0 : 8, () => quotedCall(flat)],
    ]);
  }

  /** A call of quoted code, λ[[x]; x[…]][(LAMBDA …)], which makes a program not nice. */
  function quotedCall(scope: GeneratorScope): tree.Form {
    const quoted = tree.constant(code(fn({ takes: ["any"], gives: "any" }, scope)));
    return tree.call(tree.lambda(["X"], call(tree.named("X"), ["any"], scope)), [quoted]);
  }

  function parameters(takes: readonly Sort[]): tree.Name[] {
    const chosen: tree.Name[] = [];
    for (const sort of takes) {
      const fresh = namesOf(sort).filter((name) => !chosen.includes(name));
      chosen.push(dice.pick(fresh.length > 0 && !dice.chance(15) ? fresh : namesOf(sort)));
    }
    return chosen;
  }

  /** The parameters are listed twice, so that they are used more often than outer variables. */
  const within = (params: readonly tree.Name[], scope: GeneratorScope): GeneratorScope => ({
    ...scope,
    variables: [...scope.variables, ...params, ...params],
    depth: scope.depth - 1,
  });

  function lambda({ takes, gives }: Omit<Signature, "name">, scope: GeneratorScope): tree.Fn {
    const params = parameters(takes);
    return tree.lambda(params, form(gives, within(params, scope)));
  }

  /** Any kind of function with this signature. */
  function fn(wanted: Omit<Signature, "name">, scope: GeneratorScope): tree.Fn {
    const suits = ({ takes, gives }: Omit<Signature, "name">): boolean =>
      fits(gives, wanted.gives) && takes.every((sort, i) => i < wanted.takes.length && fits(wanted.takes[i], sort));
    const primitives: Signature[] = [
      { name: "CAR", takes: ["pair"], gives: "any" },
      { name: "CDR", takes: ["pair"], gives: "any" },
      { name: "CONS", takes: ["any", "any"], gives: "pair" },
      { name: "ATOM", takes: ["any"], gives: "truth" },
    ];
    const aliases = [...primitives, ...callable(scope, wanted.gives)].filter(suits);
    const recursive = callable({ ...scope, functions: signatures }, wanted.gives).filter(suits);
    return dice.weighted<tree.Fn>([
      [6, () => lambda(wanted, scope)],
      [aliases.length > 0 ? 3 : 0, () => tree.named(dice.pick(aliases).name)],
      [recursive.length > 0 && scope.depth > 0 ? 2 : 0, () => recursion(dice.pick(recursive), scope)],
    ]);
  }

  /** What a label or the alist binds `f` to. It often recurses down its first argument. */
  function definition(f: Signature, outer: GeneratorScope): tree.Fn {
    const scope = { ...outer, rank: signatures.indexOf(f) };
    const params = parameters(f.takes);
    const [first] = params;
    if (!first || f.takes[0] !== "any" || dice.chance(40)) return fn(f, scope);
    const inner = { ...within(params, scope), depth: Math.min(scope.depth - 1, 1) };
    const x = tree.variable(first);
    const recur = (): tree.Form => {
      const part = makesMistake(5) ? x : tree.call(tree.named(dice.pick(["CAR", "CDR", "CDR"])), [x]);
      return tree.call(tree.named(f.name), [part, ...f.takes.slice(1).map((sort) => form(sort, inner))]);
    };
    const builds = fits("pair", f.gives) && dice.chance(70);
    const step = builds
      ? tree.call(tree.named("CONS"), [dice.chance(30) ? recur() : form("any", inner), recur()])
      : recur();
    const base = { test: tree.call(tree.named("ATOM"), [x]), result: form(f.gives, inner) };
    return tree.lambda(params, tree.conditional([base, { test: tree.constant("T"), result: step }]));
  }

  const globals = [...sorts].filter(([, sort]) => sort !== "function" && dice.chance(15));
  const functions = signatures.filter(() => dice.chance(40));
  const top = { variables: globals.map(([name]) => name), functions, rank: Infinity, depth: 1 + dice.upTo(3) };
  const bindings = [
    ...globals.map(([name, sort]) => tree.binding(name, tree.constant(literal(sort)))),
    ...functions.map((f) => {
      // A free variable that only a caller may bind is what shows dynamic binding.
      const variables = dice.chance(25) ? [...top.variables, dice.pick(["X", "Y"])] : top.variables;
      return tree.binding(f.name, definition(f, { ...top, variables, depth: 1 + dice.upTo(2) }));
    }),
  ];
  const main = !isNice && dice.chance(30) ? mistake("any", top) : form(dice.chance(90) ? "any" : someSort(), top);
  return { bindings: dice.shuffled(bindings.filter(({ name }) => !tree.isPrimitive(name))), form: main };
}
