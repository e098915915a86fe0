// Gets a program ready to be encoded: keeps only the definitions that its form reaches, and works out which kinds of
// value the program can make.
import { atomsOf, isAtom, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import { isString } from "../syntax/atoms.js";
import type { Dialect } from "../syntax/dialect.js";
import {
  type Binding,
  binding,
  call,
  constant,
  type Fn,
  type Form,
  mapBody,
  mapForm,
  mapFunctions,
  type Name,
  named,
  nodesOf,
} from "../syntax/tree.js";
import { linker, NO_LIBRARY } from "../translate/link.js";
import { Needs } from "../translate/needs.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import type { ValueKinds } from "./primitives.js";

const isConstant = (form: Form | undefined, value: string): boolean =>
  form?.kind === "constant" && form.value === value;

/** Whether a definition is, up to its names, `null[x] = [atom[x] → eq[x; NIL]; T → F]`. */
function isNullTest({ value: fn }: Binding, { lenient }: Dialect): boolean {
  if (fn.kind !== "lambda" || fn.params.length !== 1 || fn.body.kind !== "conditional") return false;
  const isCallOf = (form: Form | undefined, name: Name, ...constants: string[]): boolean => {
    if (form?.kind !== "call" || form.fn.kind !== "primitive" || form.fn.name !== name) return false;
    const [first, second] = form.args;
    const hasConstants = constants.every((each) => isConstant(second, each));
    return first?.kind === "variable" && first.name === fn.params[0] && hasConstants;
  };
  const [ifAtom, ifPair] = fn.body.clauses;
  return (
    isCallOf(ifAtom?.test, "ATOM") &&
    isCallOf(ifAtom?.result, "EQ", NIL) &&
    isConstant(ifPair?.test, "T") &&
    isConstant(ifPair?.result, lenient ? NIL : "F")
  );
}

/** Puts `eq[x; NIL]` for each call of such a definition, so that a Lisp with only `null?` can run the program. */
function withNullInline({ form, alist, dialect }: Term): Term {
  const { rebound } = new Needs(alist, [form]);
  const tests = alist.filter((each) => isNullTest(each, dialect) && !rebound.has(each.name)).map(({ name }) => name);
  const inFn = (fn: Fn): Fn => mapBody(fn, inForm);
  const inForm = (e: Form): Form =>
    e.kind === "call" && e.fn.kind === "name" && tests.includes(e.fn.name) && e.args.length === 1
      ? call(named("EQ"), [...e.args.map(inForm), constant(NIL, e.span)], e.span)
      : mapForm(e, inForm, inFn);
  return { form: inForm(form), alist: mapFunctions(alist, inFn), dialect };
}

/** The part of a program that its form reaches. The lenient dialect's `t`, `f` and `nil` become definitions. */
export function reachedPart(term: Term, hasNull: boolean, keepsUnreached = false): Term {
  const { form, alist, dialect } = hasNull ? withNullInline(term) : term;
  const kept = keepsUnreached ? alist.map(({ name }) => named(name)) : [];
  const { reached, usages } = linker(alist, NO_LIBRARY)([form, ...kept]);
  const free = namesIn(usages, "freeVariables");
  const defaults = [...LENIENT_DEFAULTS]
    .filter(([name]) => dialect.lenient && free.has(name) && !reached.has(name))
    .map(([name, value]) => binding(name, constant(value)));
  return { form, alist: [...alist.filter(({ name }) => reached.has(name)), ...defaults], dialect };
}

export function valueKindsOf({ form, alist, dialect }: Term): ValueKinds {
  const usages = [form, ...alist].map(usageOf);
  const nodes = [form, ...alist.map(({ value }) => value)].flatMap(nodesOf);
  // What `error` is given is never a value of the program.
  const messages = new Set(
    nodes.flatMap((node) =>
      node.kind === "call" && node.fn.kind === "primitive" && node.fn.name === "ERROR"
        ? node.args.flatMap(nodesOf)
        : [],
    ),
  );
  const data = nodes.filter((node) => !messages.has(node));
  const atoms = data.flatMap((node) => (node.kind === "constant" ? [...atomsOf(node.value)] : []));
  const defined = namesIn(usages, "defined");
  const namesFunction = [...namesIn(usages, "freeVariables")].some((name) => defined.has(name));
  return {
    numbers: atoms.some(isNumeral),
    strings: atoms.some(isString),
    functions: dialect.funarg && (namesFunction || nodes.some(({ kind }) => kind === "funarg")),
  };
}

export function hasDottedPair(x: SExpr): boolean {
  if (isAtom(x)) return false;
  const { items, tail } = split(x);
  return tail !== NIL || items.some(hasDottedPair);
}
