// The names of the translated program. Until now each variable has had one of its own, such as `X#12`, and the
// library's functions have been in lower case. Each gets the name that was written, unless that would hide another.
//
// Binding is dynamic, so a parameter also hides a name from every function that is called while it is bound. Renaming
// such a parameter gives what the authors of Scheme and Common Lisp programs mean.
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

/** The name of a label starts with this. It is no variable, and is found on the alist wherever it is needed. */
const LABEL = "@";

export const idOf = (word: string, serial: number): Name => `${word}#${serial}`;
export const isVariableId = (name: Name): boolean => name.includes("#") && !name.startsWith(LABEL);
export const serialOf = (id: Name): number => Number(id.slice(id.lastIndexOf("#") + 1));
export const writtenAs = (id: Name): Name => id.replace(/^@|#\d+$/g, "");

export function freeNamesOf(node: Form | Fn | Binding): Name[] {
  const { freeVariables, freeFunctions } = usageOf(node);
  return [...freeVariables, ...freeFunctions];
}

/** To an eval these mean something at the head of a call. */
export const isReserved = (name: Name): boolean =>
  isPrimitive(name, EXTENDED) || ["QUOTE", "COND", "LAMBDA", "LABEL", "FUNCTION", "FUNARG"].includes(name);

/** `word`, or else `word1`, `word2`, … */
export function unlike(word: string, isTaken: (name: Name) => boolean): Name {
  const base = word.toUpperCase();
  let name = base;
  for (let n = 1; isTaken(name) || isReserved(name) || isNumeral(name); n++)
    name = /[-+\d]$/.test(base) ? `${base}_${n}` : `${base}${n}`;
  return name;
}

export interface Namespace {
  /** What each name of the alist has become, if not itself. */
  readonly globals: ReadonlyMap<Name, Name>;
  /** The names that some definition uses freely. */
  readonly inUse: ReadonlySet<Name>;
  /** Those of them that the program may bind again on purpose. */
  readonly dynamic: ReadonlySet<Name>;
}

export function withNames<N extends Form | Fn>(root: N, { globals, inUse, dynamic }: Namespace): N {
  type Names = ReadonlyMap<Name, Name>;
  const nameOf = (id: Name, names: Names, span: Span): Name => {
    const name = names.get(id) ?? globals.get(id);
    if (name === undefined && isVariableId(id))
      fail(span, `${spell(writtenAs(id).toUpperCase())} is used before it has a value`);
    return name ?? writtenAs(id).toUpperCase();
  };

  function bind(ids: readonly Name[], binder: Fn, outer: Names): Names {
    // A quoted function's variables count as free even where they are bound inside, and those have no names yet.
    const free = freeNamesOf(binder).filter((id) => !isVariableId(id) || outer.has(id));
    const taken = new Set(free.map((id) => nameOf(id, outer, binder.span)));
    const names = new Map(outer);
    for (const id of ids) {
      const word = writtenAs(id);
      const mayHide = (name: Name): boolean => name === word && (dynamic.has(name) || id.startsWith(LABEL));
      const name = unlike(word, (name) => taken.has(name) || (inUse.has(name) && !mayHide(name)));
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
