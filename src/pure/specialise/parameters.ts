// Removes the parameters of residual functions that are useless (dead-parameter elimination, by a least fixed point).
// An eval with closures keeps old environments, so its residual functions pass on values that nothing ever reads.
import type { Dialect } from "../syntax/dialect.js";
import { call, type Form, mapBody, mapForm, type Name } from "../syntax/tree.js";
import type { ResidualFunction } from "./residual.js";
import { isTotal } from "./tidy.js";

export interface ResidualProgram {
  readonly functions: readonly ResidualFunction[];
  readonly main: Form;
}

/**
 * A parameter is kept if the code that is kept reads it. It is kept too if some call gives it an argument that may fail
 * or never return, so that no error or non-termination is lost. No two residual variables have the same name.
 */
export function withoutUselessParameters({ functions, main }: ResidualProgram, dialect: Dialect): ResidualProgram {
  const paramsOf = new Map(functions.map(({ name, params }) => [name, params]));
  const kept = new Set<Name>();

  /** Drops the arguments of parameters that are not kept so far, and adds to `kept` what the rest of the form needs. */
  function pruned(e: Form): Form {
    if (e.kind === "variable") kept.add(e.name);
    const params = e.kind === "call" && e.fn.kind === "name" ? paramsOf.get(e.fn.name) : undefined;
    if (e.kind !== "call" || !params) return mapForm(e, pruned, (fn) => mapBody(fn, pruned));
    for (const [i, arg] of e.args.entries()) if (!isTotal(arg, dialect)) kept.add(params[i] as Name);
    return call(e.fn, e.args.filter((_, i) => kept.has(params[i] as Name)).map(pruned));
  }

  for (;;) {
    const keptBefore = kept.size;
    const program = {
      functions: functions.map(({ name, params, body }) => ({
        name,
        params: params.filter((param) => kept.has(param)),
        body: pruned(body),
      })),
      main: pruned(main),
    };
    if (kept.size === keptBefore) return program;
  }
}
