// What a REPL needs to know about its text before it keeps it.
import type { Host } from "../../core/host.js";
import type { Request } from "../../core/request.js";
import { dialectName } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { primitivesOf } from "../syntax/tree.js";
import { readPure } from "./load.js";

export interface Survey {
  /** The names that the request's expressions bind. */
  readonly defined: readonly string[];
  /** Whether they hold a form to evaluate. */
  readonly hasForms: boolean;
  readonly hasLaws: boolean;
  /** Every name that could be used next. */
  readonly names: readonly string[];
  /** Those of them that are defined as functions. */
  readonly functions: readonly string[];
  readonly dialect: string;
}

export function surveyProgram(request: Request, host: Host<Survey>): void {
  const { program, context } = readPure(request);
  const isNew = (source: string): boolean => request.expressions.some(({ name }) => name === source);
  const names = [
    ...program.bindings.map(({ name }) => name),
    ...context.library.names(),
    ...primitivesOf(program.dialect),
  ];
  host.emit({
    defined: program.bindings.filter(({ span }) => isNew(span.source.name)).map(({ name }) => spell(name)),
    hasForms: program.queries.length > 0,
    hasLaws: program.laws.length > 0,
    names: [...new Set([...names.map(spell), "lambda", "label", "list", "and", "or", "not"])].sort(),
    functions: [
      ...program.bindings.flatMap(({ name, value }) => (value.kind === "constant" ? [] : name)),
      ...context.library.names(),
    ].map(spell),
    dialect: dialectName(program.dialect),
  });
}
