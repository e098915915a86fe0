// The candidates for shrinking a program: all programs that are one step simpler, with the largest reductions first.
// From car[cons[A; x]], for example, come A, cons[A; x] and car[cons[A; A]], among others.
import { cons, isAtom, NIL, type SExpr } from "../../core/data/sexpr.js";
import * as tree from "../syntax/tree.js";
import { namesIn, usageOf } from "../translate/usage.js";
import type { TestProgram } from "./generate.js";

const without = <T>(items: readonly T[], index: number): T[] => items.toSpliced(index, 1);

function* mapLazily<T, U>(items: Iterable<T>, make: (item: T) => U): Generator<U> {
  for (const item of items) yield make(item);
}

/** The list with each element in turn made simpler. */
function* simplerElements<T>(items: readonly T[], simpler: (item: T) => Iterable<T>): Generator<T[]> {
  for (const [i, item] of items.entries()) yield* mapLazily(simpler(item), (simple) => items.with(i, simple));
}

const formsIn = (node: tree.Form | tree.Fn): tree.Form[] => tree.nodesOf(node).slice(1).filter(tree.isForm);

function* simplerData(x: SExpr): Generator<SExpr> {
  if (x !== "A") yield "A";
  if (isAtom(x)) return;
  yield* [x.car, x.cdr];
  if (x.cdr !== NIL) yield cons(x.car, NIL);
  yield* mapLazily(simplerData(x.car), (car) => cons(car, x.cdr));
  if (!isAtom(x.cdr)) yield* mapLazily(simplerData(x.cdr), (cdr) => cons(x.car, cdr));
}

/** The constants that are tried in place of any larger form. */
const STAND_INS = ["A", "B", "T", "F", NIL, cons("A", NIL)].map((value) => tree.constant(value));

function* simplerForms(e: tree.Form): Generator<tree.Form> {
  if (e.kind === "constant") return yield* mapLazily(simplerData(e.value), (value) => tree.constant(value));
  yield* STAND_INS;
  yield* formsIn(e);
  if (e.kind === "funarg") yield* mapLazily(simplerFunctions(e.fn), (fn) => tree.funarg(fn, e.closed));
  if (e.kind === "conditional") {
    yield* e.clauses.map((_, i) => tree.conditional(without(e.clauses, i)));
    const simplerClauses = function* ({ test, result }: tree.Clause): Generator<tree.Clause> {
      yield* mapLazily(simplerForms(test), (simple) => ({ test: simple, result }));
      yield* mapLazily(simplerForms(result), (simple) => ({ test, result: simple }));
    };
    yield* mapLazily(simplerElements(e.clauses, simplerClauses), (clauses) => tree.conditional(clauses));
  }
  if (e.kind !== "call") return;
  const { fn, args } = e;
  if (fn.kind === "lambda") {
    yield* fn.params.map((_, i) => tree.call(tree.lambda(without(fn.params, i), fn.body), without(args, i)));
  }
  yield* args.map((_, i) => tree.call(fn, without(args, i)));
  yield* mapLazily(simplerFunctions(fn), (simple) => tree.call(simple, args));
  yield* mapLazily(simplerElements(args, simplerForms), (simple) => tree.call(fn, simple));
}

function* simplerFunctions(fn: tree.Fn): Generator<tree.Fn> {
  if (!("body" in fn)) return;
  yield tree.named("ATOM");
  if (fn.kind === "lambda") {
    yield* fn.params.map((_, i) => tree.lambda(without(fn.params, i), fn.body));
    yield* mapLazily(simplerForms(fn.body), (body) => tree.lambda(fn.params, body));
  } else {
    yield fn.body;
    yield* mapLazily(simplerFunctions(fn.body), (body) => tree.recursion(fn.kind, fn.name, body));
  }
}

/** The program with one parameter of the function `name` gone, from its definitions and its calls alike. */
function withoutParameter({ bindings, form }: TestProgram, name: tree.Name, index: number): TestProgram {
  const trim = (fn: tree.Fn): tree.Fn => (fn.kind === "lambda" ? tree.lambda(without(fn.params, index), fn.body) : fn);
  const inFn = (fn: tree.Fn): tree.Fn => {
    if (fn.kind === "lambda") return tree.lambda(fn.params, inForm(fn.body));
    return "body" in fn ? tree.recursion(fn.kind, fn.name, inFn(fn.name === name ? trim(fn.body) : fn.body)) : fn;
  };
  const inForm = (e: tree.Form): tree.Form => {
    const isCall = e.kind === "call" && "name" in e.fn && e.fn.name === name;
    return tree.mapForm(isCall ? tree.call(e.fn, without(e.args, index)) : e, inForm, inFn);
  };
  const inDefinition = (fn: tree.Fn, defined: tree.Name): tree.Fn => inFn(defined === name ? trim(fn) : fn);
  return { bindings: tree.mapFunctions(bindings, inDefinition), form: inForm(form) };
}

const PLAIN_VARIABLES = [..."XYZUVW"];
const PLAIN_FUNCTIONS = [..."GHK"];

function renamed({ bindings, form }: TestProgram, from: tree.Name, to: tree.Name): TestProgram {
  const rename = (name: tree.Name): tree.Name => (name === from ? to : name);
  const inBinding = ({ name, value }: tree.Binding): tree.Binding =>
    tree.binding(rename(name), tree.renamed(value, rename));
  return { bindings: bindings.map(inBinding), form: tree.renamed(form, rename) };
}

/**
 * The program with one name replaced by a plain one. An unusual name that survives shrinking is then part of the fault.
 */
function* plainerNames(program: TestProgram): Generator<TestProgram> {
  const usages = [program.form, ...program.bindings].map(usageOf);
  const variables = namesIn(usages, "variables");
  const functions = namesIn(usages, "functions");
  for (const name of new Set([...variables, ...functions])) {
    const plain = variables.has(name) ? PLAIN_VARIABLES : PLAIN_FUNCTIONS;
    const free = plain.find((other) => !variables.has(other) && !functions.has(other));
    if (free && !plain.includes(name)) yield renamed(program, name, free);
  }
}

/** The program with a binding gone and its value written where its name was, unless that would copy code. */
function* inlined({ bindings, form }: TestProgram, { name, value }: tree.Binding): Generator<TestProgram> {
  let uses = 0;
  const use = <T>(replacement: T): T => {
    uses++;
    return replacement;
  };
  const inForm = (e: tree.Form): tree.Form =>
    e.kind === "variable" && e.name === name && value.kind === "constant" ? use(value) : tree.mapForm(e, inForm, inFn);
  const inFn = (fn: tree.Fn): tree.Fn => {
    if (fn.kind === "lambda") return tree.lambda(fn.params, inForm(fn.body));
    if ("body" in fn) return tree.recursion(fn.kind, fn.name, inFn(fn.body));
    return fn.name === name && value.kind !== "constant" ? use(value) : fn;
  };
  const others = bindings.filter((entry) => entry.name !== name);
  const program = { bindings: tree.mapFunctions(others, inFn), form: inForm(form) };
  if (uses === 1 || (uses > 1 && !("body" in value))) yield program;
}

/** The programs that are one step simpler than this one. */
export function* simplerPrograms(program: TestProgram): Generator<TestProgram> {
  const { bindings, form } = program;
  yield* bindings.map((_, i) => ({ bindings: without(bindings, i), form }));
  // A form inside a definition may fail by itself. The definition then goes, so that each step makes the program
  // smaller.
  for (const [i, { value }] of bindings.entries()) {
    yield* formsIn(value).map((inner) => ({ bindings: without(bindings, i), form: inner }));
  }
  yield* mapLazily(simplerForms(form), (simple) => ({ bindings, form: simple }));
  const definitions = [...bindings, ...[form, ...bindings.map(({ value }) => value)].flatMap(tree.nodesOf)];
  for (const node of definitions) {
    if (node.kind !== "binding" && node.kind !== "label" && node.kind !== "mu") continue;
    const fn = node.kind === "binding" ? node.value : node.body;
    if (fn.kind === "lambda") yield* mapLazily(fn.params.keys(), (i) => withoutParameter(program, node.name, i));
  }
  const simplerBindings = ({ name, value }: tree.Binding): Iterable<tree.Binding> =>
    value.kind === "constant"
      ? mapLazily(simplerData(value.value), (simple) => tree.binding(name, tree.constant(simple)))
      : mapLazily(simplerFunctions(value), (simple) => tree.binding(name, simple));
  yield* mapLazily(simplerElements(bindings, simplerBindings), (simple) => ({ bindings: simple, form }));
  // On the alist, a recursive function can be replaced by a simpler one and still be called by its name.
  if (form.kind === "call" && form.fn.kind === "label") {
    const { name, body } = form.fn;
    const others = bindings.filter((entry) => entry.name !== name);
    yield { bindings: [...others, tree.binding(name, body)], form: tree.call(tree.named(name), form.args) };
  }
  for (const entry of bindings) yield* inlined(program, entry);
  yield* plainerNames(program);
}
