// Static checks, for the grader and the language server: the slips that show without a run. They are a wrong count of
// arguments, an unbound variable and an unknown function. Only the user's own definitions are checked.
import { isInLibrary } from "../../core/calls.js";
import { lazy } from "../../core/lazy.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { counted } from "../../core/text/words.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import { spell } from "../syntax/print-m.js";
import { ARITY, type Binding, type Call, type Name, nodesOf, primitivesOf, type Variable } from "../syntax/tree.js";
import type { OwnInterpreter } from "./own-interpreter.js";
import { namesIn, usageOf } from "./usage.js";

export interface Slip {
  readonly feature: "count of arguments" | "unbound variable" | "unknown function";
  readonly form: Call | Variable;
  readonly message: string;
}

/** Whether a span is in the user's own file. An entry point that was given as a form is not. */
export const isSubmitted = (span: Span): boolean =>
  span.source !== NOWHERE.source && !isInLibrary(span) && span.source.name !== "<entry>";

/** For each name, the definitions in which it is free. */
function usersByName(alist: readonly Binding[]): Map<Name, Binding[]> {
  const users = new Map<Name, Binding[]>();
  for (const definition of alist) {
    const { freeFunctions, freeVariables } = usageOf(definition);
    for (const name of [...freeFunctions, ...freeVariables]) {
      if (!users.has(name)) users.set(name, []);
      users.get(name)?.push(definition);
    }
  }
  return users;
}

/** Binding is dynamic, so a definition sees the parameters of each definition that can lead to a call of it. */
function namesVisibleIn(definition: Binding, users: ReadonlyMap<Name, readonly Binding[]>): Set<Name> {
  const callers = new Set([definition]);
  for (const { name } of callers) for (const user of users.get(name) ?? []) callers.add(user);
  const usages = [...callers].map(usageOf);
  return new Set([...namesIn(usages, "parameters"), ...namesIn(usages, "defined")]);
}

/** The slips outside the `unused` definitions, in the order of the text. A misspelt name may be one of `otherNames` too. */
export function slipsIn(
  { alist, unused, missing, dialect }: Pick<OwnInterpreter, "alist" | "unused" | "missing" | "dialect">,
  otherNames: readonly Name[] = [],
): Slip[] {
  const reached = alist.filter((each) => !unused.includes(each));
  const users = usersByName(reached);
  const definitions = new Map(alist.map(({ name, value }) => [name, value]));

  function inVariable(form: Variable, isVisible: (name: Name) => boolean): Slip | undefined {
    const { name } = form;
    const definition = definitions.get(name);
    if (definition && (dialect.funarg || definition.kind === "constant")) return undefined;
    if ((dialect.lenient && LENIENT_DEFAULTS.has(name)) || isVisible(name)) return undefined;
    const message = `nothing binds the variable ${spell(name)}; if the atom is meant, write the constant ${name}`;
    return { feature: "unbound variable", form, message };
  }

  function inCall(form: Call, isVisible: (name: Name) => boolean, parameters: ReadonlySet<Name>): Slip | undefined {
    const { fn, args } = form;
    if (fn.kind === "name" && missing.includes(fn.name)) {
      // To call `error` is a way to stick on purpose, even in a dialect that lacks it.
      if (fn.name === "ERROR" || isVisible(fn.name)) return undefined;
      const guesses = didYouMean(fn.name, [...definitions.keys(), ...primitivesOf(dialect), ...otherNames], spell);
      const message = [`nothing defines the function ${spell(fn.name)}`, ...guesses].join("; ");
      return { feature: "unknown function", form, message };
    }
    if (fn.kind === "name" && parameters.has(fn.name)) return undefined;
    const called = fn.kind === "name" ? definitions.get(fn.name) : fn;
    if (called?.kind !== "primitive" && called?.kind !== "lambda") return undefined;
    const arity = called.kind === "primitive" ? ARITY[called.name] : called.params.length;
    if (arity === args.length) return undefined;
    const name = "name" in fn ? spell(fn.name) : "this function";
    const message = `${name} takes ${counted(arity, "argument")}, but is given ${args.length} here`;
    return { feature: "count of arguments", form, message };
  }

  return reached.flatMap((definition) => {
    if (!isSubmitted(definition.span)) return [];
    const nodes = nodesOf(definition.value);
    // A name that a λ or a label binds again may stand for a function with any count of parameters.
    const labels = nodes.flatMap((node) => (node.kind === "label" || node.kind === "mu" ? [node.name] : []));
    const rebound = new Set([...usageOf(definition).parameters, ...labels]);
    // Finding the callers is slow in a long program, and most definitions use only their own parameters.
    const visible = lazy(() => namesVisibleIn(definition, users));
    const isVisible = (name: Name): boolean => rebound.has(name) || visible().has(name);
    return nodes
      .filter(({ span }) => isSubmitted(span))
      .flatMap((node) => {
        if (node.kind === "variable") return inVariable(node, isVisible) ?? [];
        return node.kind === "call" ? (inCall(node, isVisible, rebound) ?? []) : [];
      });
  });
}
