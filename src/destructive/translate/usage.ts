// What an expression reaches: its fragment of the language, and the names that eval would confuse.
import type { Caveat } from "../../core/agreement.js";
import type { Question } from "../../core/subject.js";
import { revisited } from "../data/memory.js";
import { BIT_OPERATIONS, FIELD_SET } from "../engines/operations.js";
import {
  type Comparison,
  type Definition,
  type Definitions,
  type Expr,
  type Name,
  type Operate,
  partsOf,
  spell,
} from "../syntax/tree.js";

export interface Usage {
  readonly definitions: readonly Definition[];
  /** Every part of the expressions, and of those definitions. */
  readonly parts: readonly Expr[];
}

export function usageOf(exprs: readonly Expr[], all: Definitions): Usage {
  const definitions = new Set<Definition>();
  const parts: Expr[] = [];
  const bodies = [...exprs];
  for (const body of bodies) {
    for (const part of partsOf(body)) {
      parts.push(part);
      const callee = part.kind === "call" ? all.get(part.name) : undefined;
      if (!callee || definitions.has(callee)) continue;
      definitions.add(callee);
      bodies.push(callee.body);
    }
  }
  return { definitions: [...definitions], parts };
}

export const usageOfComparison = ({ left, right, assumption }: Comparison, all: Definitions): Usage =>
  usageOf([left, right, ...(assumption ? [assumption] : [])], all);

export const readsOrPrints = (e: Expr): e is Operate & { name: "READ" | "PRINT" } =>
  e.kind === "operation" && (e.name === "READ" || e.name === "PRINT");

/** Whether a function that is reached can come to call itself. */
export function isRecursive({ definitions }: Usage): boolean {
  const callees = (body: Expr): Name[] => [...partsOf(body)].flatMap((e) => (e.kind === "call" ? [e.name] : []));
  const unsettled = new Map(definitions.map(({ name, body }) => [name, callees(body)]));
  // A function is settled once all that it calls is. Those on a cycle never are.
  for (let before = Infinity; unsettled.size < before; ) {
    before = unsettled.size;
    for (const [name, called] of [...unsettled].reverse()) {
      if (!called.some((other) => unsettled.has(other))) unsettled.delete(name);
    }
  }
  return unsettled.size > 0;
}

/** Mason 1986, 2.1.4: `pure` compares only atoms, `pure+` adds eq, and the rest is `full`. */
export function fragmentOf({ parts }: Usage): NonNullable<Question["fragment"]> {
  const needsFull = (e: Expr): boolean =>
    e.kind === "quote"
      ? revisited([e.datum]).looping.size > 0 // a cycle cannot be built with cons alone
      : e.kind === "operation" && (e.name in FIELD_SET || [...BIT_OPERATIONS, "READ", "PRINT"].includes(e.name));
  if (parts.some(needsFull)) return "full";
  return parts.some((e) => e.kind === "operation" && e.name === "EQ") ? "pure+" : "pure";
}

export const usesBits = ({ parts }: Usage): boolean =>
  parts.some((e) => e.kind === "operation" && BIT_OPERATIONS.includes(e.name));

/** The names that are bound as variables. */
const variablesOf = ({ definitions, parts }: Usage): Set<Name> =>
  new Set(
    [...definitions.flatMap(({ params }) => params), ...parts.flatMap((e) => (e.kind === "let" ? e.names : []))].map(
      ({ name }) => name,
    ),
  );

export function caveatsOf(usage: Usage): Caveat[] {
  const variables = variablesOf(usage);
  // eval looks for the operations on bits last, so that a program's own functions of those names win.
  const lookedUp = usage.parts.flatMap((e) =>
    e.kind === "call" || (e.kind === "operation" && BIT_OPERATIONS.includes(e.name)) ? [e.name] : [],
  );
  const both = lookedUp.find((name) => variables.has(name));
  if (both === undefined) return [];
  const why = `The name ${spell(both)} is used both as a variable and as a function. The external language keeps the two apart, but eval has one alist for both, so there the variable hides the function. Rename one of them.`;
  return [{ allows: "anything", why }];
}
