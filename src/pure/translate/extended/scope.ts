// What the names mean at one place of a program.
import { diagnostic, InputError } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { headOf } from "../decode.js";
import type { Next } from "./flow.js";
import { arityPassedBy, libraryName } from "./functions.js";
import { headWord } from "./template.js";

/** A function's body. A closure that `escapes` may be called after the variables around it have been assigned again. */
export interface Frame {
  readonly escapes: boolean;
  readonly outer?: Frame;
}

/** A function whose definition is known. One with `&optional` or `&rest` parameters takes its arguments as one list. */
export interface Callee {
  readonly id: Name;
  readonly takesList: boolean;
  /** For each parameter, whether it is only ever called. */
  readonly called: readonly boolean[];
}

export interface Variable {
  readonly kind: "variable";
  readonly id: Name;
  readonly frame: Frame;
  /** In Common Lisp such a variable does not hide a function of its name. */
  readonly holdsData: () => boolean;
  /** What its name meant outside it. */
  readonly hides: Meaning | undefined;
  /** Where a closure kept it, and where it was last assigned. */
  kept?: Span;
  assigned?: Span;
}

export type Meaning =
  | Variable
  | { readonly kind: "label"; readonly id: Name }
  | ({ readonly kind: "local function" | "function"; readonly hides?: Meaning | undefined } & Callee)
  /** A variable of the program. A `computed` one has become a function of no arguments. */
  | { readonly kind: "constant" | "computed"; readonly id: Name; readonly isSpecial: boolean };

export interface Scope {
  readonly names: ReadonlyMap<Name, Meaning>;
  /** Where `go` and `return-from` can jump. */
  readonly labels: ReadonlyMap<Name, Name>;
  readonly blocks: ReadonlyMap<Name, { readonly id: Name; next?: Next }>;
  readonly frame: Frame;
}

export const functionScope = (outer: Scope | undefined, escapes: boolean): Scope => ({
  names: outer?.names ?? new Map(),
  labels: new Map(),
  blocks: new Map(),
  frame: { escapes, ...(outer && { outer: outer.frame }) },
});

export const extended = (scope: Scope, meanings: readonly (readonly [Name, Meaning])[]): Scope => ({
  ...scope,
  // Reversed, so that the first of a repeated name wins.
  names: new Map([...scope.names, ...meanings.toReversed()]),
});

/** Notes a use of a variable, which a closure around that use then keeps. */
export function noteUse(variable: Variable, { frame: innermost }: Scope, span: Span): void {
  for (let frame: Frame | undefined = innermost; frame && frame !== variable.frame; frame = frame.outer) {
    if (frame.escapes) variable.kept ??= span;
  }
}

/** An assignment only binds a variable again, so a closure that was made before it would not see it. */
export function refuseIfKept({ kept, assigned }: Variable): void {
  if (!kept || !assigned) return;
  const error = diagnostic(
    "error",
    assigned,
    "this assignment cannot be expressed: a closure has kept the variable, and would not see it",
    "bind a new variable with let",
  );
  throw new InputError([{ ...error, related: diagnostic("note", kept, "it is kept here") }]);
}

/** How some forms use a name, by their looks. Passing it on to `self`, the function that they are in, is no use. */
export function usesOf(name: Name, forms: readonly Located[], self?: Name): Set<"head" | "function" | "data"> {
  const uses = new Set<"head" | "function" | "data">();
  const visit = (node: Located): void => {
    const word = headWord(node) ?? "";
    if (node.datum === name) uses.add("data");
    for (const [i, item] of (word === "quote" ? [] : (node.items ?? [])).entries()) {
      if (item.datum !== name) visit(item);
      else if (i === 0 || word === "function") uses.add("head");
      else if (arityPassedBy(libraryName(word, false), 2) !== undefined && i === (word === "sort" ? 2 : 1))
        uses.add("function");
      else if (self === undefined || headOf(node) !== self) uses.add("data");
    }
  };
  forms.forEach(visit);
  return uses;
}
