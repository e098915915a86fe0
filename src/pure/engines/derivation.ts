// Derivation trees in the relations R_ap, R_ev and R_evl of Gordon 2007 (section 3), and a checker for them.
// The checker evaluates nothing: it only asks of each node whether it is an instance of a rule.
import { equal, NIL } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Fn, Form, Name } from "../syntax/tree.js";
import { type Alist, type Bound, BoundFunction } from "./alist.js";
import { Stuck } from "./outcome.js";
import { applyPrimitive, FunctionValue, isTrue, takeArguments, unboundVariable, type Value } from "./value.js";

type V = Value<Alist>;

/** `skip` leaves out the first clauses of a conditional, or the first forms of a list: the paper's [gl] and [el]. */
export type Judgement =
  | { readonly relation: "R_ap"; readonly fn: Fn; readonly args: readonly V[]; readonly result: V }
  | { readonly relation: "R_ev"; readonly form: Form; readonly skip: number; readonly result: V }
  | {
      readonly relation: "R_evl";
      readonly forms: readonly Form[];
      readonly skip: number;
      readonly result: readonly V[];
    };

export type DerivationTree = Judgement & { readonly alist: Alist; readonly premises: readonly DerivationTree[] };

/** The first node that does not follow from its premises by a rule, if there is one. */
export function findFlaw(root: DerivationTree, dialect: Dialect): DerivationTree | undefined {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    try {
      if (!follows(node, dialect)) return node;
    } catch (error) {
      if (error instanceof Stuck) return node; // a side condition is undefined
      throw error;
    }
    pending.push(...node.premises);
  }
  return undefined;
}

function same(x: Bound | undefined, y: Bound | undefined): boolean {
  if (x === undefined || y === undefined) return false;
  if (x instanceof BoundFunction) return y instanceof BoundFunction && x.fn === y.fn;
  if (x instanceof FunctionValue) return y instanceof FunctionValue && x.fn === y.fn && x.bindings === y.bindings;
  return !(y instanceof BoundFunction || y instanceof FunctionValue) && equal(x, y);
}

const sameList = (xs: readonly V[], ys: readonly V[]): boolean =>
  xs.length === ys.length && xs.every((x, i) => same(x, ys[i]));

/** Whether `alist` is `base` with exactly these bindings added. */
function extension(alist: Alist, base: Alist, names: readonly Name[], values: readonly Bound[]): boolean {
  let rest = alist;
  for (const [i, name] of names.entries()) {
    if (rest.top?.name !== name || !same(rest.top.value, values[i])) return false;
    rest = rest.top.rest;
  }
  return rest === base;
}

function follows(node: DerivationTree, dialect: Dialect): boolean {
  const { alist, premises } = node;
  const [first, second] = premises;
  const evaluates = (premise: DerivationTree | undefined, form: Form, skip = 0) =>
    premise?.relation === "R_ev" && premise.form === form && premise.skip === skip ? premise : undefined;
  const lists = (premise: DerivationTree | undefined, forms: readonly Form[], skip: number) =>
    premise?.relation === "R_evl" && premise.forms === forms && premise.skip === skip ? premise : undefined;
  const applies = (premise: DerivationTree | undefined, fn: Fn, args: readonly V[]) =>
    premise?.relation === "R_ap" && premise.fn === fn && sameList(premise.args, args) ? premise : undefined;
  const count = (n: number): boolean => premises.length === n;

  if (node.relation === "R_ap") {
    const { fn, args, result } = node;
    if (fn.kind === "primitive") return count(0) && same(result, applyPrimitive(fn, args, dialect));
    if (!first || !count(1)) return false;
    if (fn.kind === "lambda") {
      const values = takeArguments(fn.params.length, args, fn, dialect);
      return same(result, evaluates(first, fn.body)?.result) && extension(first.alist, alist, fn.params, values);
    }
    if (fn.kind === "name") {
      const w = alist.get(fn.name);
      if (!(w instanceof BoundFunction || w instanceof FunctionValue)) return false;
      const bindings = (w instanceof FunctionValue && w.bindings) || alist;
      return same(result, applies(first, w.fn, args)?.result) && first.alist === bindings;
    }
    const bound = new BoundFunction(fn.kind === "mu" ? fn : fn.body);
    return same(result, applies(first, fn.body, args)?.result) && extension(first.alist, alist, [fn.name], [bound]);
  }

  if (premises.some((premise) => premise.alist !== alist)) return false;
  if (node.relation === "R_evl") {
    const form = node.forms[node.skip];
    if (!form) return count(0) && node.result.length === 0;
    const head = evaluates(first, form);
    const tail = lists(second, node.forms, node.skip + 1);
    return count(2) && !!head && !!tail && sameList(node.result, [head.result, ...tail.result]);
  }

  const { form, skip, result } = node;
  switch (form.kind) {
    case "constant":
      return count(0) && same(result, form.value);
    case "variable": {
      const w = alist.get(form.name) ?? unboundVariable(form, dialect);
      if (!(w instanceof BoundFunction)) return count(0) && same(result, w);
      const closes = result instanceof FunctionValue && result.bindings === alist;
      return count(0) && dialect.funarg && closes && result.fn.kind === "name" && result.fn.name === form.name;
    }
    case "funarg":
      return count(0) && same(result, new FunctionValue(form.fn, form.closed ? alist : undefined));
    case "call": {
      const args = lists(first, form.args, 0)?.result;
      return count(2) && !!args && same(result, applies(second, form.fn, args)?.result);
    }
    case "conditional": {
      const clause = form.clauses[skip];
      if (!clause) return count(0) && dialect.lenient && result === NIL;
      const test = evaluates(first, clause.test);
      if (!test || !count(2)) return false;
      const holds = isTrue(test.result, clause.test, dialect);
      return same(result, (holds ? evaluates(second, clause.result) : evaluates(second, form, skip + 1))?.result);
    }
  }
}
