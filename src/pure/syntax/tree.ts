// The syntax of pure LISP (Gordon 1975, 2.2). Both notations are read into this tree.
//
//   e  ::= A | x | fn[e; …] | [e → e; …]
//   fn ::= car | cdr | cons | atom | eq | f | λ[[x; …]; e] | label[f; fn] | μ[f; fn]
import type { SExpr } from "../../core/data/sexpr.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import type { Dialect } from "./dialect.js";

/** An identifier, kept as the upper-case atom that codes it. */
export type Name = string;

/** How many arguments each primitive needs. */
const PAPERS = { CAR: 1, CDR: 1, CONS: 2, ATOM: 1, EQ: 2 } as const;
const ADDED = {
  PLUS: 2,
  DIFFERENCE: 2,
  TIMES: 2,
  QUOTIENT: 2,
  REMAINDER: 2,
  LESSP: 2,
  NUMBERP: 1,
  STRINGP: 1,
  FUNCTIONP: 1,
  ERROR: 1,
} as const;
export const ARITY = { ...PAPERS, ...ADDED };
export type Primitive = keyof typeof ARITY;

/** The papers' five are primitives in every dialect. */
export const primitivesOf = (dialect: Dialect): Name[] => Object.keys(dialect.extended ? ARITY : PAPERS);
export const isPrimitive = (name: Name, dialect?: Dialect): name is Primitive =>
  Object.hasOwn(dialect?.extended ? ARITY : PAPERS, name);

type Node<Kind, Fields> = Readonly<{ kind: Kind; span: Span } & Fields>;

/** `quoted` is where the datum of a quotation was written, in the extended dialect. */
export type Constant = Node<"constant", { value: SExpr; quoted?: Span }>;
export type Variable = Node<"variable", { name: Name }>;
export type Call = Node<"call", { fn: Fn; args: readonly Form[] }>;
export type Conditional = Node<"conditional", { clauses: readonly Clause[] }>;
/** In the funarg dialect: `function[fn]`, which is closed over its bindings, or `quote[fn]`, which is not. */
export type Funarg = Node<"funarg", { fn: Fn; closed: boolean }>;
export type Form = Constant | Variable | Call | Conditional | Funarg;

export interface Clause {
  readonly test: Form;
  readonly result: Form;
}

export type PrimitiveFn = Node<"primitive", { name: Primitive }>;
export type FunctionName = Node<"name", { name: Name }>;
export type Lambda = Node<"lambda", { params: readonly Name[]; body: Form }>;
export type Recursion = Node<"label" | "mu", { name: Name; body: Fn }>;
export type Fn = PrimitiveFn | FunctionName | Lambda | Recursion;

/** An entry of a program's alist. */
export type Binding = Node<"binding", { name: Name; value: Fn | Constant }>;

export type RealLisp = "Scheme" | "Racket" | "Common Lisp" | "other Lisps";

export const BOTTOM = Symbol("⊥");
export type Expectation = SExpr | typeof BOTTOM;

/** A form to evaluate, perhaps with the outcome that its author expects. */
export type Query = Node<
  "query",
  {
    form: Form;
    expected?: Expectation;
    /** The definitions that it sees, where names are defined more than once. */
    bindings?: readonly Binding[];
    /** The functions that a card deck has asked to trace. */
    traced?: readonly Name[];
    /** The Lisp that it was written for, whose value its author expects. */
    writtenFor?: RealLisp;
  }
>;

/** `l ≡ r when p`, or with ⊑. Its `form` is the call of that sign on l, r and any p, which is how S-expressions write it. */
export type Law = Node<"law", { form: Call & { fn: FunctionName } } & Pick<Query, "bindings" | "writtenFor">>;

export type Item = Binding | Query;

export const constant = (value: SExpr, span = NOWHERE): Constant => ({ kind: "constant", value, span });
export const variable = (name: Name, span = NOWHERE): Variable => ({ kind: "variable", name, span });
/** A primitive takes the place of its whole call, since that is what a message about it should mark. */
export const call = (fn: Fn, args: readonly Form[], span = NOWHERE): Call => ({
  kind: "call",
  fn: fn.kind === "primitive" ? { ...fn, span } : fn,
  args,
  span,
});
export const conditional = (clauses: readonly Clause[], span = NOWHERE): Conditional => ({
  kind: "conditional",
  clauses,
  span,
});
export const funarg = (fn: Fn, closed: boolean, span = NOWHERE): Funarg => ({ kind: "funarg", fn, closed, span });

/** The function that a name stands for. */
export const named = (name: Name, span = NOWHERE, dialect?: Dialect): PrimitiveFn | FunctionName =>
  isPrimitive(name, dialect) ? { kind: "primitive", name, span } : { kind: "name", name, span };
/** The call of the function that a name stands for. */
export const applied = (name: Name, ...args: Form[]): Form => call(named(name), args);
export const lambda = (params: readonly Name[], body: Form, span = NOWHERE): Lambda => ({
  kind: "lambda",
  params,
  body,
  span,
});
export const recursion = (kind: Recursion["kind"], name: Name, body: Fn, span = NOWHERE): Recursion => ({
  kind,
  name,
  body,
  span,
});
export const binding = (name: Name, value: Fn | Constant, span = NOWHERE): Binding => ({
  kind: "binding",
  name,
  value,
  span,
});

export const isForm = (node: Form | Fn): node is Form =>
  ["constant", "variable", "call", "conditional", "funarg"].includes(node.kind);

/** The forms and functions directly inside a node. */
export function partsOf(node: Form | Fn): readonly (Form | Fn)[] {
  switch (node.kind) {
    case "constant":
    case "variable":
    case "primitive":
    case "name":
      return [];
    case "call":
      return [node.fn, ...node.args];
    case "conditional":
      return node.clauses.flatMap(({ test, result }) => [test, result]);
    case "funarg":
      return [node.fn];
    case "lambda":
    case "label":
    case "mu":
      return [node.body];
  }
}

/** A node and everything inside it, in the order of the text. */
export function nodesOf(root: Form | Fn): (Form | Fn)[] {
  const nodes: (Form | Fn)[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const part of partsOf(node).toReversed()) pending.push(part);
  }
  return nodes;
}

/** The form or function that an item holds. */
export const contentOf = (item: Item | Law): Form | Fn => (item.kind === "binding" ? item.value : item.form);

/** A copy of a form with `onForm` and `onFn` applied to its parts. */
export function mapForm(form: Form, onForm: (part: Form) => Form, onFn: (part: Fn) => Fn): Form {
  switch (form.kind) {
    case "constant":
    case "variable":
      return form;
    case "call":
      return call(onFn(form.fn), form.args.map(onForm), form.span);
    case "conditional":
      return conditional(
        form.clauses.map(({ test, result }) => ({ test: onForm(test), result: onForm(result) })),
        form.span,
      );
    case "funarg":
      return funarg(onFn(form.fn), form.closed, form.span);
  }
}

/** A copy of a form or function with each name that it binds or uses replaced. */
export function renamed<N extends Form | Fn>(root: N, rename: (name: Name) => Name): N {
  const inForm = (e: Form): Form =>
    e.kind === "variable" ? variable(rename(e.name), e.span) : mapForm(e, inForm, inFn);
  const inFn = (fn: Fn): Fn => {
    if (fn.kind === "lambda") return lambda(fn.params.map(rename), inForm(fn.body), fn.span);
    if ("body" in fn) return recursion(fn.kind, rename(fn.name), inFn(fn.body), fn.span);
    return fn.kind === "name" ? named(rename(fn.name), fn.span) : fn;
  };
  return (isForm(root) ? inForm(root) : inFn(root)) as N;
}

/**
 * Substitution: a copy of a form with other forms in place of some of its free variables. No binder is renamed, so the
 * caller must see that nothing is captured. `renamed` differs in replacing names by names, bound ones included.
 */
export function substituted(form: Form, values: ReadonlyMap<Name, Form>): Form {
  const without = (outer: typeof values, names: readonly Name[]): typeof values =>
    new Map([...outer].filter(([name]) => !names.includes(name)));
  const inFn = (fn: Fn, outer: typeof values): Fn => {
    if (fn.kind === "lambda") return lambda(fn.params, substituted(fn.body, without(outer, fn.params)), fn.span);
    return "body" in fn ? recursion(fn.kind, fn.name, inFn(fn.body, without(outer, [fn.name])), fn.span) : fn;
  };
  if (form.kind === "variable") return values.get(form.name) ?? form;
  return mapForm(
    form,
    (part) => substituted(part, values),
    (fn) => inFn(fn, values),
  );
}

/** A copy of a function with `onForm` applied to the body of its λ, if it has one. */
export function mapBody(fn: Fn, onForm: (body: Form) => Form): Fn {
  if (fn.kind === "lambda") return lambda(fn.params, onForm(fn.body), fn.span);
  return "body" in fn ? recursion(fn.kind, fn.name, mapBody(fn.body, onForm), fn.span) : fn;
}

/** A copy of an alist with each of its functions changed. Its constants stay as they are. */
export const mapFunctions = (alist: readonly Binding[], onFn: (fn: Fn, name: Name) => Fn): Binding[] =>
  alist.map((entry) => (entry.value.kind === "constant" ? entry : { ...entry, value: onFn(entry.value, entry.name) }));
