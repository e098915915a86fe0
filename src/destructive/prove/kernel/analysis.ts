// Static effect analysis of a program: which functions recur, write or allocate, and which fields they touch. It covers
// every function that a call can reach, so it may overstate what a call does, but never understates it.
import { memoised } from "../../../core/lazy.js";
import { FIELD_SET, type Operation } from "../../engines/operations.js";
import { FIELDS, type Field } from "../../equivalence/partial-memory.js";
import { call, type Definitions, type Expr, type Name, partsOf } from "../../syntax/tree.js";
import { isRecursive, readsOrPrints, usageOf } from "../../translate/usage.js";

const FIELD_READ: Partial<Record<Operation, Field>> = { CAR: "car", CDR: "cdr", M: "m", F: "f" };

/** The field that an operation reads or writes. */
export const fieldOf = (name: Operation): Field | undefined => FIELD_READ[name] ?? FIELD_SET[name];

/** What a proof may take for granted about a program's functions. */
export class ProgramAnalysis {
  constructor(
    readonly definitions: Definitions,
    /** In a derivation: the functions whose definitions may not be used, with whether each is read-only. */
    readonly changeable: ReadonlyMap<Name, { readonly isReadOnly: boolean }> = new Map(),
  ) {}

  private readonly found = new Map<string, unknown>();

  /**
   * Memoises a fact about a function for every later plan, so `work` must depend only on the key and the definitions.
   * Work that a limit cuts short stores nothing. A replay makes its own `ProgramAnalysis`, and sees nothing that a search
   * stored.
   */
  once<T>(key: string, work: () => T): T {
    if (!this.found.has(key)) this.found.set(key, work());
    return this.found.get(key) as T;
  }

  /** Whether evaluating these expressions may write a field, read input or print. */
  writes(exprs: readonly Expr[]): boolean {
    return usageOf(exprs, this.definitions).parts.some(
      (e) => readsOrPrints(e) || (e.kind === "operation" && e.name in FIELD_SET),
    );
  }

  /** Whether an expression's evaluation is sure to end. */
  isFinite(expr: Expr): boolean {
    const usage = usageOf([expr], this.definitions);
    return !isRecursive(usage) && !usage.parts.some((e) => e.kind === "call" && this.changeable.has(e.name));
  }

  readonly isReadOnly = memoised(
    (name: Name) => this.changeable.get(name)?.isReadOnly ?? !this.writes([call(name, [])]),
  );

  /** The fields that a function may touch, those that it may write, and whether it writes just to mark. */
  readonly fieldsOf = memoised((name: Name) => {
    if (this.changeable.has(name))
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

  /** Whether a function neither writes nor allocates, and so gives the same value on the same arguments and memory. */
  readonly neitherWritesNorAllocates = memoised(
    (name: Name) =>
      this.isReadOnly(name) &&
      !usageOf([call(name, [])], this.definitions).parts.some(
        (e) =>
          e.kind === "quote" ||
          (e.kind === "operation" && e.name === "CONS") ||
          (e.kind === "call" && this.changeable.has(e.name)),
      ),
  );

  /** Whether a function calls itself, directly or through others. */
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
