// Rewrites a program so that it means the same under lexical scope, by lambda lifting: a definition that uses its
// caller's variables takes them as extra parameters. What this cannot reach, the encoder refuses.
// It also rewrites what a compiler would warn of: unbound names, and calls with the wrong number of arguments.
import { freshNames } from "../../core/names.js";
import { NOWHERE } from "../../core/text/source.js";
import { Inexpressible } from "../conventions/writer.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import { spell } from "../syntax/print-m.js";
import {
  ARITY,
  binding,
  type Call,
  call,
  type Fn,
  type Form,
  funarg,
  lambda,
  mapForm,
  type Name,
  named,
  recursion,
  variable,
} from "../syntax/tree.js";
import { Needs } from "../translate/needs.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";

/** A form that has no value in either Lisp. */
const NO_VALUE = call({ kind: "primitive", name: "ERROR", span: NOWHERE }, []);

/** The function that each name in scope stands for, or `value` if the name is a variable. */
type Scope = ReadonlyMap<Name, Fn | "value">;

/** The form is a call that only holds a file's forms together, as its arguments. */
export function madeLexical({ form, alist, dialect }: Term & { readonly form: Call }): Term {
  const needs = new Needs(alist, [form]);
  const usages = [form, ...alist].map(usageOf);
  const defined = namesIn(usages, "defined");
  const fresh = freshNames([...namesIn(usages, "variables"), ...namesIn(usages, "functions")]);
  const outermost = new Map<Name, Fn | "value">();
  if (dialect.lenient) for (const name of LENIENT_DEFAULTS.keys()) outermost.set(name, "value");
  for (const { name, value } of alist) outermost.set(name, value.kind === "constant" ? "value" : value);

  const extraParameters = (name: Name): Name[] => {
    const fn = outermost.get(name);
    if (fn === undefined || fn === "value" || fn.kind !== "lambda" || needs.rebound.has(name)) return [];
    return needs.of(fn).filter((each) => !defined.has(each));
  };
  const isUnbound = (name: Name, scope: Scope): boolean => !scope.has(name) && !needs.rebound.has(name);
  const arityOf = (fn: Fn | "value" | undefined, scope: Scope, seen: readonly Name[] = []): number | undefined => {
    if (fn === undefined || fn === "value") return undefined;
    if (fn.kind === "primitive") return ARITY[fn.name];
    if (fn.kind === "lambda") return fn.params.length;
    if (fn.kind !== "name") return arityOf(fn.body, scope, seen);
    return seen.includes(fn.name) ? undefined : arityOf(scope.get(fn.name), scope, [...seen, fn.name]);
  };
  /** `λ[[v; …]; fn[v; …]]`, with `count` parameters, of which `fn` is given the first `used`. */
  const wrapped = (fn: Fn, count: number, used = count): Fn => {
    const params = Array.from({ length: count }, () => fresh("V"));
    const args = params.slice(0, used).map((name) => variable(name));
    return lambda(params, call(fn, args, fn.span), fn.span);
  };

  function inFn(fn: Fn, scope: Scope): Fn {
    if (fn.kind === "primitive") return fn;
    if (fn.kind === "name")
      return extraParameters(fn.name).length > 0 ? inFn(wrapped(fn, arityOf(fn, scope) ?? 0), scope) : fn;
    if (fn.kind !== "lambda")
      return recursion(fn.kind, fn.name, inFn(fn.body, new Map(scope).set(fn.name, fn.body)), fn.span);
    const inner = new Map(scope);
    for (const name of fn.params) inner.set(name, "value");
    return lambda(fn.params, inForm(fn.body, inner), fn.span);
  }

  function inCall({ fn, args, span }: Call, scope: Scope): Form {
    const arity = arityOf(fn, scope) ?? args.length;
    if (args.length < arity && !dialect.lenient) return NO_VALUE;
    if (args.length > arity) return inCall(call(wrapped(fn, args.length, arity), args, span), scope);
    const written = args.map((arg) => inForm(arg, scope));
    if (fn.kind !== "name") return call(inFn(fn, scope), written, span);
    const isData = scope.get(fn.name) === "value" && !(dialect.funarg && needs.rebound.has(fn.name));
    const isFixed = !needs.rebound.has(fn.name) || !defined.has(fn.name);
    if (isUnbound(fn.name, scope) || (isData && isFixed)) return NO_VALUE;
    const extras = extraParameters(fn.name);
    const unbound = extras.find((name) => !scope.has(name));
    if (unbound !== undefined)
      throw new Inexpressible(`dynamic binding, by which this call may look for ${spell(unbound)}`, span);
    return call(fn, [...extras.map((name) => variable(name, span)), ...written], span);
  }

  function inForm(e: Form, scope: Scope): Form {
    if (e.kind === "call") return inCall(e, scope);
    if (e.kind === "variable" && isUnbound(e.name, scope)) return NO_VALUE;
    if (e.kind === "variable" && extraParameters(e.name).length > 0)
      return funarg(inFn(named(e.name, e.span), scope), true, e.span);
    return mapForm(
      e,
      (part) => inForm(part, scope),
      (fn) => inFn(fn, scope),
    );
  }

  const lifted = alist.map((entry) => {
    const { name, value, span } = entry;
    if (value.kind === "constant") return entry;
    const fn = value.kind === "lambda" ? { ...value, params: [...extraParameters(name), ...value.params] } : value;
    return binding(name, inFn(fn, outermost), span);
  });
  return { form: { ...form, args: form.args.map((arg) => inForm(arg, outermost)) }, alist: lifted, dialect };
}
