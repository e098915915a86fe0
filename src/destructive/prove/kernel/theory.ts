// What a proof may take for granted about a program's functions.
import { memoised } from "../../../core/lazy.js";
import { FIELD_SET } from "../../engines/operations.js";
import { call, type Definitions, type Expr, type Name, partsOf } from "../../syntax/tree.js";
import { isRecursive, usageOf } from "../../translate/usage.js";

/** What is assumed of a law's variables. Whatever else its `when` says is left out, which only makes the law stronger. */
export type Premise =
  | { readonly kind: "list" | "well-founded"; readonly of: Expr }
  /** No path leads from `of` to `cell`. */
  | { readonly kind: "avoids"; readonly of: Expr; readonly cell: Expr }
  /** It is true, and writes nothing. Only a recursive test calls a recursive function. */
  | { readonly kind: "test" | "recursive test"; readonly of: Expr };

/** left ≃ right, for all values of the variables and all memories that meet the premises. */
export interface Claim {
  readonly variables: readonly Name[];
  readonly left: Expr;
  readonly right: Expr;
  readonly premises: readonly Premise[];
  /** Only ≡ is claimed. */
  readonly isWeak: boolean;
}

/** Thrown when a proof does not go through. */
export class Unproved {
  constructor(readonly reason: string) {}
}

export function unproved(reason: string): never {
  throw new Unproved(reason);
}

export class Theory {
  constructor(
    readonly definitions: Definitions,
    /** In a derivation: the functions whose definitions may not be used, with whether each is read-only. */
    readonly unsettled: ReadonlyMap<Name, { readonly isReadOnly: boolean }> = new Map(),
  ) {}

  writes(exprs: readonly Expr[]): boolean {
    return usageOf(exprs, this.definitions).parts.some(
      (e) => e.kind === "operation" && (e.name in FIELD_SET || e.name === "READ" || e.name === "PRINT"),
    );
  }

  /** Whether an expression's evaluation is sure to end. */
  isFinite(expr: Expr): boolean {
    const usage = usageOf([expr], this.definitions);
    return !isRecursive(usage) && !usage.parts.some((e) => e.kind === "call" && this.unsettled.has(e.name));
  }

  readonly isReadOnly = memoised(
    (name: Name) => this.unsettled.get(name)?.isReadOnly ?? !this.writes([call(name, [])]),
  );

  /** Whether a function can only give what was there already, and so gives the same each time. */
  readonly onlyLooks = memoised(
    (name: Name) =>
      this.isReadOnly(name) &&
      !usageOf([call(name, [])], this.definitions).parts.some(
        (e) =>
          e.kind === "quote" ||
          (e.kind === "operation" && e.name === "CONS") ||
          (e.kind === "call" && this.unsettled.has(e.name)),
      ),
  );

  readonly recurs = memoised((name: Name): boolean => {
    const body = this.definitions.get(name)?.body;
    return body !== undefined && usageOf([body], this.definitions).definitions.some((each) => each.name === name);
  });

  /** The calls that a function's own text makes. */
  callsIn(name: Name): Extract<Expr, { kind: "call" }>[] {
    const body = this.definitions.get(name)?.body;
    return body ? [...partsOf(body)].filter((e) => e.kind === "call") : [];
  }
}
