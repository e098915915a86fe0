// Makes residual code read as a person's would. Each λ entered is a step, so this makes it quicker too.
import { cons, isAtom, NIL } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import {
  call,
  conditional,
  constant,
  type Form,
  lambda,
  mapBody,
  mapForm,
  type Name,
  nodesOf,
} from "../syntax/tree.js";

const primitiveOf = (e: Form): Name | undefined =>
  e.kind === "call" && e.fn.kind === "primitive" ? e.fn.name : undefined;
const isConstant = (e: Form | undefined, atom: string): boolean => e?.kind === "constant" && e.value === atom;
const falsity = ({ lenient }: Dialect): string => (lenient ? NIL : "F");

/** Whether a form has a value, whatever its variables hold. */
function isTotal(e: Form, dialect: Dialect): boolean {
  if (e.kind !== "call") return e.kind !== "conditional";
  const name = primitiveOf(e) ?? "";
  const isSafe =
    ["CONS", "ATOM", "NUMBERP", "STRINGP", "FUNCTIONP"].includes(name) || (name === "EQ" && dialect.lenient);
  return isSafe && e.args.every((arg) => isTotal(arg, dialect));
}

function isTruthValued(e: Form, dialect: Dialect): boolean {
  if (e.kind === "conditional") return e.clauses.every(({ result }) => isTruthValued(result, dialect));
  return isConstant(e, "T") || isConstant(e, falsity(dialect)) || /^(?:ATOM|EQ|LESSP|\w+P)$/.test(primitiveOf(e) ?? "");
}

/** Whether a form is car or cdr of an atom, and has no value for that reason. */
function sticksAtOnce(e: Form, { lenient }: Dialect): boolean {
  const [arg] = e.kind === "call" && /^C[AD]R$/.test(primitiveOf(e) ?? "") ? e.args : [];
  return arg?.kind === "constant" && isAtom(arg.value) && !(lenient && arg.value === NIL);
}

/** [p → yes; T → no] */
export function choice(p: Form, yes: Form, no: Form, dialect: Dialect): Form {
  // A strict conditional sticks by itself if no test is true.
  const others =
    no.kind === "conditional"
      ? no.clauses
      : !dialect.lenient && sticksAtOnce(no, dialect)
        ? []
        : [{ test: constant("T"), result: no }];
  return conditional([{ test: p, result: yes }, ...others]);
}

/** One form, given that its parts are as simple as they can be. */
function simplified(e: Form, dialect: Dialect): Form {
  /** The p of [p → T; T → F]. */
  const tested = (form: Form): Form | undefined => {
    const [first, second, third] = form.kind === "conditional" ? form.clauses : [];
    const isIdentity =
      isConstant(first?.result, "T") && isConstant(second?.test, "T") && isConstant(second?.result, falsity(dialect));
    return isIdentity && !third ? first?.test : undefined;
  };
  if (e.kind === "conditional") {
    const p = tested(e);
    if (p && isTruthValued(p, dialect)) return p;
    return conditional(e.clauses.map(({ test, result }) => ({ test: tested(test) ?? test, result })));
  }
  const [x, y] = e.kind === "call" ? e.args : [];
  if (primitiveOf(e) === "CONS" && x?.kind === "constant" && y?.kind === "constant")
    return constant(cons(x.value, y.value));
  return primitiveOf(e) === "EQ" && x && isConstant(y, "T") && isTruthValued(x, dialect) ? x : e;
}

export function simplify(e: Form, dialect: Dialect): Form {
  const inner = (part: Form): Form => simplify(part, dialect);
  return simplified(
    mapForm(e, inner, (fn) => mapBody(fn, inner)),
    dialect,
  );
}

const usesOf = (name: Name, e: Form): number =>
  nodesOf(e).filter((node) => node.kind === "variable" && node.name === name).length;

/** Whether evaluating `e` comes to the variable before anything that could fail. */
function comesFirst(name: Name, e: Form, dialect: Dialect): boolean {
  if (e.kind === "variable") return e.name === name;
  const parts =
    e.kind === "conditional" ? e.clauses.slice(0, 1).map(({ test }) => test) : e.kind === "call" ? e.args : [];
  const first = parts.find((part) => usesOf(name, part) > 0 || !isTotal(part, dialect));
  return first !== undefined && comesFirst(name, first, dialect);
}

/** No two residual variables have one name, so nothing can be captured. */
function substituted(name: Name, value: Form, e: Form): Form {
  const inner = (part: Form): Form => substituted(name, value, part);
  return e.kind === "variable" && e.name === name ? value : mapForm(e, inner, (fn) => mapBody(fn, inner));
}

/** A form that evaluates the bindings in order, and then `result`. */
export function bindAll(bindings: readonly (readonly [Name, Form])[], result: Form, dialect: Dialect): Form {
  return bindings.reduceRight((rest: Form, [name, value]) => {
    const uses = usesOf(name, rest);
    if (isTotal(value, dialect) ? uses <= 1 : uses === 1 && comesFirst(name, rest, dialect))
      return substituted(name, value, rest);
    // Bindings that do not depend on each other share a λ.
    if (rest.kind === "call" && rest.fn.kind === "lambda" && rest.args.every((arg) => usesOf(name, arg) === 0))
      return call(lambda([name, ...rest.fn.params], rest.fn.body), [value, ...rest.args]);
    return call(lambda([name], rest), [value]);
  }, result);
}
