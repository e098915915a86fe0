// Post-processing of residual code: inlining of bindings, and peephole simplification. λ[[v]; cdr[v]][car[x]] becomes
// cdr[car[x]], and [atom[x] → T; T → F] becomes atom[x]. Each λ entered is a step, so inlining saves steps too.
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
  substituted,
} from "../syntax/tree.js";

export const primitiveOf = (e: Form): Name | undefined =>
  e.kind === "call" && e.fn.kind === "primitive" ? e.fn.name : undefined;
export const isConstant = (e: Form | undefined, atom: string): boolean => e?.kind === "constant" && e.value === atom;
const falsity = ({ lenient }: Dialect): string => (lenient ? NIL : "F");

/** Whether a form is sure to have a value, whatever its variables hold. */
export function isTotal(e: Form, dialect: Dialect): boolean {
  if (e.kind !== "call") return e.kind !== "conditional";
  const name = primitiveOf(e) ?? "";
  const isSafe =
    ["CONS", "ATOM", "NUMBERP", "STRINGP", "FUNCTIONP"].includes(name) || (name === "EQ" && dialect.lenient);
  return isSafe && e.args.every((arg) => isTotal(arg, dialect));
}

/** Whether a form's value, if it has one, is sure to be T or the dialect's falsity. */
export function isTruthValued(e: Form, dialect: Dialect): boolean {
  if (e.kind === "conditional") return e.clauses.every(({ result }) => isTruthValued(result, dialect));
  return isConstant(e, "T") || isConstant(e, falsity(dialect)) || /^(?:ATOM|EQ|LESSP|\w+P)$/.test(primitiveOf(e) ?? "");
}

/** Whether a form is car or cdr of an atom, and has no value for that reason. */
function sticksAtOnce(e: Form, { lenient }: Dialect): boolean {
  const [arg] = e.kind === "call" && /^C[AD]R$/.test(primitiveOf(e) ?? "") ? e.args : [];
  return arg?.kind === "constant" && isAtom(arg.value) && !(lenient && arg.value === NIL);
}

/** [p → yes; T → no], as one conditional even if `no` is a conditional too. */
export function ifThenElse(p: Form, yes: Form, no: Form, dialect: Dialect): Form {
  const first = { test: p, result: yes };
  if (no.kind === "conditional") return conditional([first, ...no.clauses]);
  // A strict conditional sticks by itself if no test is true.
  if (!dialect.lenient && sticksAtOnce(no, dialect)) return conditional([first]);
  return conditional([first, { test: constant("T"), result: no }]);
}

/** Applies the peephole rules at the top of a form whose parts are already simplified. */
function simplifyTop(e: Form, dialect: Dialect): Form {
  /** The p of [p → T; T → F]. */
  const redundantlyTested = (form: Form): Form | undefined => {
    const [first, second, third] = form.kind === "conditional" ? form.clauses : [];
    const isIdentity =
      isConstant(first?.result, "T") && isConstant(second?.test, "T") && isConstant(second?.result, falsity(dialect));
    return isIdentity && !third ? first?.test : undefined;
  };
  if (e.kind === "conditional") {
    const p = redundantlyTested(e);
    if (p && isTruthValued(p, dialect)) return p;
    return conditional(e.clauses.map(({ test, result }) => ({ test: redundantlyTested(test) ?? test, result })));
  }
  const [x, y] = e.kind === "call" ? e.args : [];
  if (primitiveOf(e) === "CONS" && x?.kind === "constant" && y?.kind === "constant")
    return constant(cons(x.value, y.value));
  return primitiveOf(e) === "EQ" && x && isConstant(y, "T") && isTruthValued(x, dialect) ? x : e;
}

/** Applies the peephole rules throughout a form, from the bottom up. */
export function simplify(e: Form, dialect: Dialect): Form {
  const inner = (part: Form): Form => simplify(part, dialect);
  return simplifyTop(
    mapForm(e, inner, (fn) => mapBody(fn, inner)),
    dialect,
  );
}

const usesOf = (name: Name, e: Form): number =>
  nodesOf(e).filter((node) => node.kind === "variable" && node.name === name).length;

/** Whether evaluating `e` comes to the variable before anything that could fail. */
function isEvaluatedFirst(name: Name, e: Form, dialect: Dialect): boolean {
  if (e.kind === "variable") return e.name === name;
  let parts: readonly Form[] = [];
  if (e.kind === "call") parts = e.args;
  if (e.kind === "conditional") parts = e.clauses.slice(0, 1).map(({ test }) => test);
  const first = parts.find((part) => usesOf(name, part) > 0 || !isTotal(part, dialect));
  return first !== undefined && isEvaluatedFirst(name, first, dialect);
}

/** A form that evaluates the bindings in order, and then `result`. A binding that is used once is inlined where that is safe. */
export function bindAll(bindings: readonly (readonly [Name, Form])[], result: Form, dialect: Dialect): Form {
  return bindings.reduceRight((rest: Form, [name, value]) => {
    const uses = usesOf(name, rest);
    const mayInline = isTotal(value, dialect) ? uses <= 1 : uses === 1 && isEvaluatedFirst(name, rest, dialect);
    // No two residual variables have the same name, so the substitution captures nothing.
    if (mayInline) return substituted(rest, new Map([[name, value]]));
    // Bindings that do not depend on each other share a λ.
    if (rest.kind === "call" && rest.fn.kind === "lambda" && rest.args.every((arg) => usesOf(name, arg) === 0))
      return call(lambda([name, ...rest.fn.params], rest.fn.body), [value, ...rest.args]);
    return call(lambda([name], rest), [value]);
  }, result);
}
