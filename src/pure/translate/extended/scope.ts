// Lexical scopes: what each name means at one place of a program, and which variables closures have captured.
import { placeOf } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { headOf } from "../decode.js";
import type { Continuation } from "./flow.js";
import { arityPassedBy, libraryName } from "./functions.js";
import { headWord } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

/**
 * One function's body, within the bodies around it. A function that `escapes` may be called after the variables around
 * it have been assigned again.
 */
export interface FunctionFrame {
  readonly escapes: boolean;
  readonly outer?: FunctionFrame;
}

/** A function whose definition is known. One with `&optional` or `&rest` parameters takes its arguments as one list. */
export interface Callee {
  readonly id: Name;
  readonly takesList: boolean;
  /** For each parameter, whether it is only ever called. */
  readonly called: readonly boolean[];
}

export interface LocalVariable {
  readonly kind: "variable";
  readonly id: Name;
  readonly frame: FunctionFrame;
  /** Whether the variable is used other than by calling it. If so, in Common Lisp, it hides no function of its name. */
  readonly holdsData: () => boolean;
  /** Whether `flet` bound it, so that in Common Lisp it is the name of a function. */
  readonly namesFunction: boolean;
  /** What the variable's name means in the enclosing scope. */
  readonly hides: NameMeaning | undefined;
  /** Where a closure first captured the variable. */
  kept?: Span;
  /** Where the variable was last assigned. */
  assigned?: Span;
}

export type NameMeaning =
  | LocalVariable
  | { readonly kind: "label"; readonly id: Name }
  | ({
      readonly kind: "local function" | "function";
      readonly hides?: NameMeaning | undefined;
      readonly isSpecial?: boolean;
    } & Callee)
  /** A variable of the program. A `computed` one has become a function of no arguments. */
  | { readonly kind: "constant" | "computed"; readonly id: Name; readonly isSpecial: boolean };

export interface LexicalScope {
  readonly names: ReadonlyMap<Name, NameMeaning>;
  /** Where `go` and `return-from` can jump. */
  readonly labels: ReadonlyMap<Name, Name>;
  readonly blocks: ReadonlyMap<Name, { readonly id: Name; next?: Continuation }>;
  readonly frame: FunctionFrame;
}

/** The scope at the start of a function's body. Outer names are visible, but outer labels and blocks are not. */
export const functionScope = (outer: LexicalScope | undefined, escapes: boolean): LexicalScope => ({
  names: outer?.names ?? new Map(),
  labels: new Map(),
  blocks: new Map(),
  frame: { escapes, ...(outer && { outer: outer.frame }) },
});

export const withMeanings = (
  scope: LexicalScope,
  meanings: readonly (readonly [Name, NameMeaning])[],
): LexicalScope => ({
  ...scope,
  // Reversed, so that the first of a repeated name wins.
  names: new Map([...scope.names, ...meanings.toReversed()]),
});

/** Records that a variable is captured, if this use lies in an escaping function inside the scope of the variable. */
export function noteUse(variable: LocalVariable, { frame: innermost }: LexicalScope, span: Span): void {
  for (let frame: FunctionFrame | undefined = innermost; frame && frame !== variable.frame; frame = frame.outer) {
    if (frame.escapes) variable.kept ??= span;
  }
}

/**
 * Refuses a variable that is both captured and assigned. An assignment only binds the variable again, so an earlier
 * closure would not see the new value.
 */
export function refuseIfCapturedAndAssigned({ kept, assigned }: LocalVariable): void {
  if (!kept || !assigned) return;
  refuseUnsupported(
    assigned,
    "this assignment cannot be expressed: a closure has kept the variable, and would not see it",
    `it is kept at line ${placeOf(kept)?.line}; bind a new variable with let`,
  );
}

/**
 * How `forms` use a name, judged by syntax alone and ignoring binders: called ("head"), given to a higher-order library
 * function ("function"), or otherwise ("data"). An argument in a recursive call of `self` does not count.
 */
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
