// Binding a variable, and assigning it.
import { brief } from "../../../core/data/print.js";
import { isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import { type Span, textOf } from "../../../core/text/source.js";
import { spell } from "../../syntax/print-m.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { decodeName } from "../decode.js";
import type { Flow } from "./flow.js";
import { MUTATION, refuseByName } from "./refused.js";
import type { Resolver } from "./resolve.js";
import { extended, type Meaning, refuseIfKept, type Scope, usesOf } from "./scope.js";

/** A scope with new variables in it, which `forms` will use. */
export function withVariables(
  item: Resolver,
  params: readonly Located[],
  forms: readonly Located[],
  scope: Scope,
): { ids: Name[]; scope: Scope } {
  const variables = params.map((param) => {
    const name = decodeName(param);
    const twin = params.find(({ datum }) => datum === name) ?? param;
    const [earlier, later] = [textOf(twin.span), textOf(param.span)];
    if (item.style === "scheme" && earlier !== later && earlier.toUpperCase() === later.toUpperCase())
      refuseByName(param.span, `${earlier} and ${later} are one name, since case does not count`, "rename one of them");
    const global = item.around.globals.get(name);
    if (global?.kind === "computed" && global.isSpecial) {
      refuseByName(
        param.span,
        `${spell(name)} is a special variable whose first value is computed, so it cannot be bound again`,
        "give it a constant at first, or pass it as an argument",
      );
    }
    const holdsData = (): boolean => [...usesOf(name, forms, item.owner)].some((use) => use !== "head");
    return [
      name,
      { kind: "variable", id: item.fresh(name), frame: scope.frame, holdsData, hides: scope.names.get(name) },
    ] as const;
  });
  return { ids: variables.map(([, { id }]) => id), scope: extended(scope, variables) };
}

export function assignment(
  item: Resolver,
  pairs: readonly (readonly [Located, Located, ...Located[]])[],
  scope: Scope,
  span: Span,
  isWritten: boolean,
): Flow {
  const values = pairs.map(([, value]) => item.form(value, scope));
  const ids = pairs.map(([target]) => {
    const meaning = isAtom(target.datum) ? item.meaningOf(target.datum, scope) : undefined;
    if (meaning?.kind !== "variable" || meaning.frame !== scope.frame) return refuseAssignment(target, meaning, span);
    if (isWritten) meaning.assigned = span;
    if (isWritten) refuseIfKept(meaning);
    return meaning.id;
  });
  return item.flows.assign(ids, values, span);
}

function refuseAssignment({ datum }: Located, meaning: Meaning | undefined, span: Span): never {
  const word = /[^\s()[\]]+/.exec(textOf(span))?.[0].toLowerCase() ?? "setq";
  const whose = !isAtom(datum)
    ? "not a variable"
    : meaning && meaning.kind !== "variable"
      ? "a variable of the whole program"
      : "another function's variable";
  const message = `this ${word} cannot be expressed: ${brief(datum).toLowerCase()} is ${whose}`;
  const why =
    "an assignment only binds a name again, for the rest of the function that it is in; so give the new value as a result";
  return word === "setq" ? fail(span, message, why) : refuseByName(span, message, why, MUTATION);
}
