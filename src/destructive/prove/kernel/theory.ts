// What a proof may take for granted about a program's functions.
import { memoised } from "../../../core/lazy.js";
import { FIELD_SET, type Operation } from "../../engines/operations.js";
import { FIELDS, type Field } from "../../equivalence/partial-memory.js";
import { call, type Definitions, type Expr, type Name, partsOf } from "../../syntax/tree.js";
import { isRecursive, readsOrPrints, usageOf } from "../../translate/usage.js";

/** What is assumed of a law's variables. Whatever else its `when` says is left out, which only makes the law stronger. */
export type Premise =
  | { readonly kind: "list" | "well-founded"; readonly of: Expr }
  /** The field bit is 0 in each cell that it reaches through unmarked cells. */
  | { readonly kind: "clear"; readonly of: Expr }
  /** No path leads from `of` to the cell `other`; or the two are lists whose spines share no cell. */
  | { readonly kind: "avoids" | "separate"; readonly of: Expr; readonly other: Expr }
  /** It is true, and writes nothing. Only a recursive test calls a recursive function. */
  | { readonly kind: "test" | "recursive test"; readonly of: Expr };

export type Domain = Exclude<Premise["kind"], "test" | "recursive test">;

export const expressionsOf = (premise: Premise): Expr[] =>
  "other" in premise ? [premise.of, premise.other] : [premise.of];

/** left ≃ right, for all values of the variables and all memories that meet the premises. */
export interface Claim {
  readonly variables: readonly Name[];
  readonly left: Expr;
  readonly right: Expr;
  readonly premises: readonly Premise[];
  /** Only ≡ is claimed. */
  readonly isWeak: boolean;
}

const FIELD_READ: Partial<Record<Operation, Field>> = { CAR: "car", CDR: "cdr", M: "m", F: "f" };

/** The field that an operation reads or writes. */
export const fieldOf = (name: Operation): Field | undefined => FIELD_READ[name] ?? FIELD_SET[name];

export class Theory {
  constructor(
    readonly definitions: Definitions,
    /** In a derivation: the functions whose definitions may not be used, with whether each is read-only. */
    readonly unsettled: ReadonlyMap<Name, { readonly isReadOnly: boolean }> = new Map(),
  ) {}

  private readonly found = new Map<string, unknown>();

  /**
   * What is found out about a function is kept for every later plan. It must depend only on the key and the definitions.
   * Work that a limit cuts short leaves nothing. A replay makes a theory of its own, so it sees nothing that a search kept.
   */
  once<T>(key: string, work: () => T): T {
    if (!this.found.has(key)) this.found.set(key, work());
    return this.found.get(key) as T;
  }

  writes(exprs: readonly Expr[]): boolean {
    return usageOf(exprs, this.definitions).parts.some(
      (e) => readsOrPrints(e) || (e.kind === "operation" && e.name in FIELD_SET),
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

  /** The fields that a function may touch, those that it may write, and whether it writes just to mark. */
  readonly fieldsOf = memoised((name: Name) => {
    if (this.unsettled.has(name))
      return { touched: FIELDS, written: this.isReadOnly(name) ? [] : FIELDS, onlyMarks: false };
    const operations = usageOf([call(name, [])], this.definitions).parts.filter((e) => e.kind === "operation");
    const writes = operations.filter((e) => e.name in FIELD_SET);
    const marks = writes.filter(
      ({ name, args: [, bit] }) => name === "SETM" && bit?.kind === "constant" && bit.value === 1n,
    );
    const among = (some: typeof operations) => FIELDS.filter((field) => some.some((e) => fieldOf(e.name) === field));
    return {
      touched: among(operations),
      written: among(writes),
      onlyMarks: marks.length > 0 && marks.length === writes.length,
    };
  });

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
