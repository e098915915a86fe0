// Settles what depends on the names that a program binds: abbreviations, bare T, F and NIL, and functions as forms.
import { NIL } from "../../core/data/sexpr.js";
import { fail } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import * as tree from "../syntax/tree.js";

/** What the whole program binds, and how the item at hand was written. */
export interface ExpansionContext {
  readonly dialect: Dialect;
  /** The names that the program's alist binds. */
  readonly alist: ReadonlyMap<tree.Name, tree.Binding>;
  /** The names that some label or μ binds. */
  readonly labels: ReadonlySet<tree.Name>;
  /** The names that some λ binds. */
  readonly parameters: ReadonlySet<tree.Name>;
  /**
   * The names bound by a λ that does not come from a let. A function bound to such a name may be called from anywhere.
   */
  readonly passed: ReadonlySet<tree.Name>;
  readonly inLibrary: (name: tree.Name) => boolean;
  /** In `canonical` text, which evalquote printed, every name means just what it says. */
  readonly style: "m" | "s" | "canonical";
}

const SELECTORS = new Map([
  ["FIRST", "CAR"],
  ["REST", "CDR"],
  ["SECOND", "CADR"],
  ["THIRD", "CADDR"],
]);

/** The binders around a node, innermost first. */
type Binders = {
  readonly names: readonly tree.Name[];
  readonly by: "lambda" | "label";
  readonly outer: Binders;
} | null;

function binderOf(name: tree.Name, scope: Binders): "lambda" | "label" | undefined {
  for (let inner = scope; inner; inner = inner.outer) if (inner.names.includes(name)) return inner.by;
  return undefined;
}

export function expandItem(item: tree.Item, context: ExpansionContext): tree.Item {
  const { dialect, alist, labels, parameters, passed, style } = context;
  const falsity = dialect.lenient ? NIL : "F";

  function expandForm(form: tree.Form, scope: Binders): tree.Form {
    if (form.kind === "variable") return style === "canonical" ? form : resolveName(form, scope);
    const funarg = form.kind === "call" ? asFunarg(form, scope) : form;
    if (funarg?.kind === "funarg" && !dialect.funarg) {
      const advice = hint("to use functions as arguments or results", "dialect", "funarg");
      fail(form.span, "a function stands here, where a form is expected", advice);
    }
    const expanded = tree.mapForm(
      funarg ?? form,
      (part) => expandForm(part, scope),
      (part) => expandFn(part, scope),
    );
    return expanded.kind === "call" ? (abbreviation(expanded, scope) ?? expanded) : expanded;
  }

  function expandFn(fn: tree.Fn, scope: Binders): tree.Fn {
    if (fn.kind === "lambda") {
      return tree.lambda(fn.params, expandForm(fn.body, { names: fn.params, by: "lambda", outer: scope }), fn.span);
    }
    if (fn.kind === "name") return tree.named(selectorFor(fn.name, scope) ?? fn.name, fn.span, dialect);
    if (fn.kind === "primitive") return fn;
    refuseReserved(fn.name, fn);
    return tree.recursion(
      fn.kind,
      fn.name,
      expandFn(fn.body, { names: [fn.name], by: "label", outer: scope }),
      fn.span,
    );
  }

  const isBound = (name: tree.Name, scope: Binders): boolean =>
    alist.has(name) || labels.has(name) || binderOf(name, scope) !== undefined;

  /** Whether one of the abbreviations from larger Lisps is in force. */
  const isFree = (name: tree.Name, scope: Binders): boolean =>
    style !== "canonical" && !isBound(name, scope) && !passed.has(name);

  const selectorFor = (name: tree.Name, scope: Binders): tree.Name | undefined =>
    SELECTORS.has(name) && isFree(name, scope) ? SELECTORS.get(name) : undefined;

  function resolveName(form: tree.Variable, scope: Binders): tree.Form {
    const { name, span } = form;
    if (style === "s" && ["T", "F", NIL].includes(name) && !isBound(name, scope) && !parameters.has(name)) {
      return tree.constant(name === "F" ? falsity : name, span);
    }
    if (!dialect.funarg) return form;
    const selector = selectorFor(name, scope);
    if (selector) return tree.funarg(tree.named(selector, span), true, span);
    const binder = binderOf(name, scope);
    const entry = alist.get(name);
    const isGlobal = (): boolean =>
      entry ? entry.value.kind !== "constant" : tree.isPrimitive(name) || context.inLibrary(name);
    return (binder ? binder === "label" : isGlobal()) ? tree.funarg(tree.named(name, span), true, span) : form;
  }

  /** `function[fn]` or `quote[fn]` */
  function asFunarg({ fn, args, span }: tree.Call, scope: Binders): tree.Funarg | undefined {
    const [arg] = args;
    if (fn.kind !== "name" || (fn.name !== "FUNCTION" && fn.name !== "QUOTE") || args.length !== 1) return undefined;
    if (arg?.kind !== "variable" && arg?.kind !== "funarg") return undefined;
    if (style === "canonical" && !dialect.funarg) return undefined;
    if (style !== "canonical" && isBound(fn.name, scope)) {
      if (!dialect.funarg) return undefined;
      fail(span, `in the funarg dialect this makes a function, so it cannot call your ${spell(fn.name)}`, "rename it");
    }
    if (!dialect.funarg && fn.name === "QUOTE" && arg.kind === "variable") return undefined;
    return tree.funarg(arg.kind === "funarg" ? arg.fn : tree.named(arg.name, arg.span), fn.name === "FUNCTION", span);
  }

  function abbreviation({ fn, args, span }: tree.Call, scope: Binders): tree.Form | undefined {
    if (fn.kind !== "name" || style === "canonical" || isBound(fn.name, scope)) return undefined;
    const yes = tree.constant("T", span);
    const no = tree.constant(falsity, span);
    const choose = (test: tree.Form, result: tree.Form, otherwise: tree.Form): tree.Form =>
      tree.conditional(
        [
          { test, result },
          { test: yes, result: otherwise },
        ],
        span,
      );
    const [first, second, third] = args;
    const nothing = tree.constant(NIL, span);
    // With the wrong number of arguments these stay calls, which do no harm unless they are reached.
    const takes = (most: number): boolean => args.length <= most && isFree(fn.name, scope);
    switch (fn.name) {
      case "not":
      case "NOT":
        return first && args.length === 1 ? choose(first, no, yes) : fail(span, "not takes exactly one argument");
      case "and":
      case "AND":
        return first ? args.reduceRight((q, p) => choose(p, q, no)) : yes;
      case "or":
      case "OR":
        return first ? args.reduceRight((q, p) => choose(p, yes, q)) : no;
      case "IF":
        return first && second && takes(3) ? choose(first, second, third ?? nothing) : undefined;
      case "WHEN":
        return first && second && takes(2) ? choose(first, second, nothing) : undefined;
      case "UNLESS":
        return first && second && takes(2) ? choose(first, nothing, second) : undefined;
      case "let":
      case "let*":
        return isBound(fn.name.toUpperCase(), scope)
          ? fail(span, `this program defines ${fn.name}, so this must be a call of it`)
          : first;
      case "LET":
      case "LET*":
        return first?.kind === "constant" && first.value === NIL && second && takes(2)
          ? tree.call(tree.lambda([], second, span), [], span)
          : undefined;
      case "LIST":
        return args.reduceRight<tree.Form>(
          (rest, element) => tree.call(tree.named("CONS", fn.span), [element, rest], span),
          nothing,
        );
      default:
        return undefined;
    }
  }

  if (item.kind === "query") return { ...item, form: expandForm(item.form, null) };
  if (item.value.kind !== "constant" || tree.isPrimitive(item.name)) refuseReserved(item.name, item);
  return item.value.kind === "constant" ? item : { ...item, value: expandFn(item.value, null) };
}

function refuseReserved(name: tree.Name, { span }: tree.Binding | tree.Fn): void {
  if (tree.isPrimitive(name)) fail(span, `${spell(name)} is a primitive, and cannot be bound`, "choose another name");
  if (name === "LAMBDA" || name === "LABEL") fail(span, `a function cannot be named ${name.toLowerCase()}`);
}
