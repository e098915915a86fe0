// Definitions of destructive Lisp, as a call tree sees them. Coded programs can change, so they are shown as they are.
import type { WatchedForm } from "../../core/watching.js";
import type { Value } from "../data/memory.js";
import { showUpTo } from "../data/print.js";
import { type Definitions, type Expr, partsOf, spell } from "../syntax/tree.js";

export function watchingOf(definitions: Definitions): Omit<WatchedForm, "entry" | "run"> {
  const callsIn = (body: Expr) =>
    [...partsOf(body)].flatMap((e) =>
      e.kind === "call"
        ? { name: e.name, args: e.args.map((arg) => (arg.kind === "variable" ? arg.name : undefined)) }
        : [],
    );
  return {
    outline: new Map(
      [...definitions].map(([name, { params, body }]) => [
        name,
        { params: params.map((param) => param.name), calls: callsIn(body) },
      ]),
    ),
    isUsers: () => true,
    spell,
    written: (name, args) => `${name}(${args.join(", ")})`,
    text: (value, limit) => showUpTo(value as Value, { limit }).text,
    asCode: () => undefined,
    placeOf: () => undefined,
    clauseAround: ({ span }) => span,
  };
}
