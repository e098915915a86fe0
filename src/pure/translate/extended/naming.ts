// Chooses the final names of variables, by capture-avoiding renaming (α-conversion). Before this pass each local name is
// a unique id, such as `X#12`, and the library's functions are in lower case. Each id gets back the name that was
// written, unless that name would hide another; then it gets a number, as in `X1`.
//
// Pure LISP binds dynamically, so a parameter also hides a global from every function called while the parameter is
// bound. Renaming such a parameter gives the lexical scope that authors of Scheme and Common Lisp programs expect.
import { isNumeral } from "../../../core/text/cursor.js";
import { fail } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { EXTENDED } from "../../syntax/dialect.js";
import { spell } from "../../syntax/print-m.js";
import {
  type Binding,
  type Fn,
  type Form,
  isForm,
  isPrimitive,
  lambda,
  mapForm,
  type Name,
  named,
  recursion,
  variable,
} from "../../syntax/tree.js";
import { usageOf } from "../usage.js";

/**
 * Starts the id of a function bound by `label` or μ. Such a function is found on the alist, so lambda lifting does not
 * pass it as an argument.
 */
const LABEL = "@";

/** The unique id of a local name: `idOf("X", 12)` is `X#12`. `serialOf` and `writtenAs` take an id apart. */
export const idOf = (word: string, serial: number): Name => `${word}#${serial}`;
export const isVariableId = (name: Name): boolean => name.includes("#") && !name.startsWith(LABEL);
export const serialOf = (id: Name): number => Number(id.slice(id.lastIndexOf("#") + 1));
export const writtenAs = (id: Name): Name => id.replace(/^@|#\d+$/g, "");

/** The free variables and free function names of a node. */
export function freeNamesOf(node: Form | Fn | Binding): Name[] {
  const { freeVariables, freeFunctions } = usageOf(node);
  return [...freeVariables, ...freeFunctions];
}

/** The given names, with the free names of their definitions, and so on: a transitive closure, breadth first. */
export function reachableNames(
  roots: Iterable<Name>,
  definitionOf: (name: Name) => Fn | Binding | undefined,
): Set<Name> {
  const reached = new Set(roots);
  // A loop over a Set also visits the members that are added during the loop.
  for (const name of reached) {
    const definition = definitionOf(name);
    if (!definition) continue;
    for (const free of freeNamesOf(definition)) reached.add(free);
  }
  return reached;
}

/** Whether an eval gives this name a fixed meaning at the head of a call. */
export const isReserved = (name: Name): boolean =>
  isPrimitive(name, EXTENDED) || ["QUOTE", "COND", "LAMBDA", "LABEL", "FUNCTION", "FUNARG"].includes(name);

/** The first of `WORD`, `WORD1`, `WORD2`, … that is free. A word that ends in a digit or a sign goes on as `X1_1`. */
export function unusedName(word: string, isTaken: (name: Name) => boolean): Name {
  const base = word.toUpperCase();
  let name = base;
  for (let n = 1; isTaken(name) || isReserved(name) || isNumeral(name); n++)
    name = /[-+\d]$/.test(base) ? `${base}_${n}` : `${base}${n}`;
  return name;
}

export interface Namespace {
  /** The final name of each global or lifted function that is renamed. */
  readonly globals: ReadonlyMap<Name, Name>;
  /** The names that some definition uses freely. */
  readonly inUse: ReadonlySet<Name>;
  /** The names in use that a parameter may hide on purpose: special variables, and names that nothing defines. */
  readonly dynamic: ReadonlySet<Name>;
}

/** A copy of a form or function with each id replaced by its final name. */
export function withNames<N extends Form | Fn>(root: N, { globals, inUse, dynamic }: Namespace): N {
  type Names = ReadonlyMap<Name, Name>;
  const nameOf = (id: Name, names: Names, span: Span): Name => {
    const name = names.get(id) ?? globals.get(id);
    if (name === undefined && isVariableId(id))
      fail(span, `${spell(writtenAs(id).toUpperCase())} is used before it has a value`);
    return name ?? writtenAs(id).toUpperCase();
  };

  /** Adds to `outer` a final name for each id that `binder` binds. */
  function bind(ids: readonly Name[], binder: Fn, outer: Names): Names {
    // `usageOf` counts the variables of a quoted function as free even when a λ inside `binder` binds them. Such
    // variables have no final names yet, so they are left out.
    const free = freeNamesOf(binder).filter((id) => !isVariableId(id) || outer.has(id));
    const taken = new Set(free.map((id) => nameOf(id, outer, binder.span)));
    const names = new Map(outer);
    for (const id of ids) {
      const word = writtenAs(id);
      const mayHide = (name: Name): boolean => name === word && (dynamic.has(name) || id.startsWith(LABEL));
      const name = unusedName(word, (name) => taken.has(name) || (inUse.has(name) && !mayHide(name)));
      taken.add(name);
      names.set(id, name);
    }
    return names;
  }

  const inForm = (e: Form, names: Names): Form =>
    e.kind === "variable"
      ? variable(nameOf(e.name, names, e.span), e.span)
      : mapForm(
          e,
          (part) => inForm(part, names),
          (part) => inFn(part, names),
        );

  function inFn(fn: Fn, outer: Names): Fn {
    if (fn.kind === "primitive") return fn;
    if (fn.kind === "name") return named(nameOf(fn.name, outer, fn.span), fn.span);
    const names = bind(fn.kind === "lambda" ? fn.params : [fn.name], fn, outer);
    const own = (id: Name): Name => nameOf(id, names, fn.span);
    return fn.kind === "lambda"
      ? lambda(fn.params.map(own), inForm(fn.body, names), fn.span)
      : recursion(fn.kind, own(fn.name), inFn(fn.body, names), fn.span);
  }

  return (isForm(root) ? inForm(root, new Map()) : inFn(root, new Map())) as N;
}
