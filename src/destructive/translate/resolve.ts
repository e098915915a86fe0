// The checks before a run (Mason 1986, 2.2.2), and the abbreviations (2.2.1).
import { diagnostic, fail, InputError, type Reporter } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import type { Span } from "../../core/text/source.js";
import { NIL, T } from "../data/memory.js";
import { arityOf, BIT_OPERATIONS, isOperation, OPERATIONS, type Operation } from "../engines/operations.js";
import {
  type Call,
  constant,
  type Definition,
  type Expr,
  type Name,
  partsOf,
  spell,
  type Variable,
} from "../syntax/tree.js";

/** How many arguments each defined function takes. */
export type Arities = ReadonlyMap<Name, number>;

export const CONTROL = ["IF", "SEQ", "LET", "IFN", "IFS", "AND", "OR", "NOT"];

const SELECTOR = /^C[AD]{2,4}R$/;

export const isBuiltIn = (name: Name): boolean =>
  CONTROL.includes(name) || isOperation(name) || SELECTOR.test(name) || name === "LIST";

export const isReserved = (name: Name): boolean =>
  CONTROL.includes(name) || (isOperation(name) && !BIT_OPERATIONS.includes(name));

/** The definitions by name, with their bodies resolved. They may also call the functions in `others`. */
export function resolveDefinitions(
  written: readonly Definition[],
  reporter: Reporter,
  others: Arities = new Map(),
): Map<Name, Definition> {
  const firsts = new Map<Name, Definition>();
  for (const definition of written) {
    reporter.attempt(() => {
      checkName(definition, firsts.get(definition.name));
      return [firsts.set(definition.name, definition)];
    });
  }
  const arities = new Map([...others, ...aritiesOf(firsts)]);
  const resolved = [...firsts.values()].flatMap((definition) =>
    reporter.attempt(() => [{ ...definition, body: resolve(definition.body, arities, distinct(definition.params)) }]),
  );
  // A definition with a faulty body stays, so that its calls are not reported too.
  return new Map([...firsts, ...resolved.map((definition) => [definition.name, definition] as const)]);
}

export const aritiesOf = (definitions: ReadonlyMap<Name, Definition>): Arities =>
  new Map(Array.from(definitions, ([name, { params }]) => [name, params.length]));

const MOST_PARAMETERS = 1000;

function checkName({ name, params, span: whole }: Definition, first: Definition | undefined): void {
  const span = { ...whole, end: whole.start + name.length };
  if (isReserved(name)) {
    fail(span, `${spell(name)} is built in, and cannot be defined`, "choose another name");
  }
  if (params.length > MOST_PARAMETERS) fail(span, `this has more than the limit of ${MOST_PARAMETERS} parameters`);
  if (!first) return;
  const related = diagnostic("note", first.span, "it is first defined here");
  throw new InputError([{ ...diagnostic("error", span, `${spell(name)} is defined twice`), related }]);
}

function distinct(variables: readonly Variable[]): Name[] {
  const names = new Set<Name>();
  for (const { name, span } of variables) {
    if (names.has(name)) fail(span, `${spell(name)} is bound twice here`);
    names.add(name);
  }
  return [...names];
}

/** The expression in the core language. `bound` are its free variables. */
export function resolve(written: Expr, arities: Arities, bound: readonly Name[] = []): Expr {
  const inScope = new Map(bound.map((name) => [name, 1]));
  const taken = new Set([...bound, ...Array.from(partsOf(written), (e) => (e.kind === "variable" ? e.name : ""))]);
  let spare = "FOUND";
  while (taken.has(spare) || arities.has(spare)) spare += "*";

  function visit(e: Expr): Expr {
    if (e.kind === "variable" && !inScope.get(e.name)) unbound(e);
    if (e.kind === "call") return resolveCall({ ...e, args: e.args.map(visit) }, arities, spare);
    if (e.kind !== "let") return e;
    const names = distinct(e.names);
    const args = e.args.map(visit);
    for (const name of names) inScope.set(name, (inScope.get(name) ?? 0) + 1);
    const body = visit(e.body);
    for (const name of names) inScope.set(name, (inScope.get(name) ?? 0) - 1);
    return { ...e, args, body };
  }

  function unbound({ name, span }: Variable): never {
    const visible = [...inScope].flatMap(([other, count]) => (count > 0 ? [other] : []));
    const advice =
      arities.has(name) || (isOperation(name) && name.length > 1)
        ? `functions are not values; to call it, write ${spell(name)}(…)`
        : `atoms are in upper case: ${name}`;
    fail(span, `the variable ${spell(name)} is unbound`, ...didYouMean(name, visible, spell), advice);
  }

  return visit(written);
}

/** `spare` is a variable that the arguments do not use. */
function resolveCall(e: Call, arities: Arities, spare: Name): Expr {
  const { name, args, span } = e;
  const no = constant(NIL, span);
  const yes = constant(T, span);
  const [a = no, b = no, c = no] = args;
  const branch = (test: Expr, then: Expr, otherwise: Expr): Expr => ({
    kind: "if",
    args: [test, then, otherwise],
    span,
  });
  const operate = (name: Operation, ...args: Expr[]): Expr => ({ kind: "operation", name, args, span });
  const taking = (count: number, expr: Expr): Expr => (args.length === count ? expr : wrongCount(e, count));
  const fold = (empty: Expr, join: (first: Expr, rest: Expr) => Expr): Expr =>
    args.length === 0 ? empty : args.reduceRight((rest, first) => join(first, rest));

  const arity = arities.get(name);
  if (arity !== undefined && !CONTROL.includes(name)) return taking(arity, e);
  if (isOperation(name)) return taking(arityOf(name), operate(name, ...args.slice(0, 2)));
  if (SELECTOR.test(name)) {
    const path = [...name.slice(1, -1)];
    return taking(
      1,
      path.reduceRight((inner, letter) => operate(letter === "A" ? "CAR" : "CDR", inner), a),
    );
  }
  switch (name) {
    case "IF":
      return taking(3, branch(a, b, c));
    case "IFN":
      return taking(3, branch(a, c, b));
    case "NOT":
      return taking(1, branch(a, no, yes));
    case "SEQ":
      return args.length > 0 ? { kind: "seq", args, span } : fail(span, "seq takes at least 1 argument");
    case "AND":
      return fold(yes, (first, rest) => branch(first, rest, no));
    case "OR": {
      const found: Variable = { kind: "variable", name: spare, span };
      return fold(no, (first, rest) => ({
        kind: "let",
        names: [found],
        args: [first],
        body: branch(found, found, rest),
        span,
      }));
    }
    case "IFS":
      if (args.length % 2 === 1) fail(span, "ifs takes tests and results in pairs", "for a last resort, end with T, …");
      return args.reduceRight<Expr>((rest, test, i) => (i % 2 ? rest : branch(test, args[i + 1] ?? no, rest)), no);
    case "LIST":
      return args.reduceRight<Expr>((rest, first) => operate("CONS", first, rest), no);
    default:
      return unknown(name, span, arities);
  }
}

function wrongCount({ name, args, span }: Call, count: number): never {
  fail(span, `${spell(name)} takes ${count} argument${count === 1 ? "" : "s"}, but is given ${args.length}`);
}

const ADVICE: ReadonlyMap<Name, string> = new Map([
  ["LET", "write let{x <- e} body"],
  ["COND", "write ifs(test, result, …)"],
  ["NULL", "write not(x)"],
  ["QUOTE", "write 'datum"],
  ["PROGN", "write seq(…)"],
  ["SETQ", "variables cannot be assigned; bind one with let{x <- e}, or change a cell with rplaca"],
]);

function unknown(name: Name, span: Span, arities: Arities): never {
  const known = [...arities.keys(), ...Object.keys(OPERATIONS), ...CONTROL];
  const advice = ADVICE.get(name);
  const notes = advice ? [advice] : didYouMean(name, known, spell);
  if (notes.length === 0) notes.push(`define it, as in ${spell(name)}(x) <- …, among the definitions`);
  fail({ ...span, end: span.start + name.length }, `there is no function ${spell(name)}`, ...notes);
}

/** The free variables of some expressions as they are written, in order of appearance. */
export function freeVariables(exprs: readonly Expr[], bound: ReadonlySet<Name> = new Set()): Name[] {
  const free = exprs.flatMap((e): Name[] => {
    if (e.kind === "variable") return bound.has(e.name) ? [] : [e.name];
    const inArgs = "args" in e ? freeVariables(e.args, bound) : [];
    if (e.kind !== "let") return inArgs;
    return [...inArgs, ...freeVariables([e.body], new Set([...bound, ...e.names.map(({ name }) => name)]))];
  });
  return [...new Set(free)];
}
