// Binds local variables to unique ids, and translates assignments, refusing those that rebinding cannot express.

import { brief } from "../../../core/data/print.js";
import { isAtom } from "../../../core/data/sexpr.js";
import { type Span, textOf } from "../../../core/text/source.js";
import { spell } from "../../syntax/print-m.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { Name } from "../../syntax/tree.js";
import { decodeName } from "../decode.js";
import type { Flow } from "./flow.js";
import type { Resolver } from "./resolve.js";
import { type LexicalScope, type NameMeaning, refuseIfCapturedAndAssigned, usesOf, withMeanings } from "./scope.js";
import { headWord } from "./template.js";
import { MUTATION, refuseUnsupported } from "./unsupported.js";

/** Whether a form is `(declare (special … name …))`, or is the block of a `defun` that holds one. */
function declaresSpecial(form: Located, name: Name): boolean {
  const parts = form.items ?? [];
  if (headWord(form) === "block") return parts.some((part) => declaresSpecial(part, name));
  const isAboutName = (part: Located): boolean => part.items?.some(({ datum }) => datum === name) ?? false;
  return headWord(form) === "declare" && parts.some((part) => headWord(part) === "special" && isAboutName(part));
}

/** Extends a scope with `params`, and gives their ids. `forms` is the code in which they are bound. */
export function withVariables(
  resolver: Resolver,
  params: readonly Located[],
  forms: readonly Located[],
  scope: LexicalScope,
): { ids: Name[]; scope: LexicalScope } {
  const variables = params.map((param) => {
    const name = decodeName(param);
    const twin = params.find(({ datum }) => datum === name) ?? param;
    const earlier = textOf(twin.span);
    const later = textOf(param.span);
    if (resolver.style === "scheme" && earlier !== later && earlier.toUpperCase() === later.toUpperCase())
      refuseUnsupported(
        param.span,
        `${earlier} and ${later} are one name, since case does not count`,
        "rename one of them",
      );
    const global = resolver.program.globals.get(name);
    if (global && "isSpecial" in global && !global.isSpecial && forms.some((form) => declaresSpecial(form, name)))
      refuseUnsupported(param.span, `a declaration cannot make ${spell(name)} special`, "define it with defvar");
    if ((global?.kind === "computed" || global?.kind === "function") && global.isSpecial) {
      refuseUnsupported(
        param.span,
        `${spell(name)} is a special variable whose first value is computed, so it cannot be bound again`,
        "give it a constant at first, or pass it as an argument",
      );
    }
    const holdsData = (): boolean => [...usesOf(name, forms, resolver.owner)].some((use) => use !== "head");
    return [
      name,
      {
        kind: "variable",
        id: resolver.fresh(name),
        frame: scope.frame,
        holdsData,
        namesFunction: "namesFunction" in param,
        hides: scope.names.get(name),
      },
    ] as const;
  });
  return { ids: variables.map(([, { id }]) => id), scope: withMeanings(scope, variables) };
}

/**
 * Assigns in parallel to variables of the current function. `isWritten` is true for the program's own assignments, and
 * false for the step of a loop.
 */
export function assignment(
  resolver: Resolver,
  pairs: readonly (readonly [Located, Located, ...Located[]])[],
  scope: LexicalScope,
  span: Span,
  isWritten: boolean,
): Flow {
  const values = pairs.map(([, value]) => resolver.form(value, scope));
  const ids = pairs.map(([target]) => {
    const meaning = isAtom(target.datum) ? resolver.meaningOf(target.datum, scope) : undefined;
    if (meaning?.kind !== "variable" || meaning.frame !== scope.frame) return refuseAssignment(target, meaning, span);
    if (isWritten) {
      meaning.assigned = span;
      refuseIfCapturedAndAssigned(meaning);
    }
    return meaning.id;
  });
  return resolver.flows.assign(ids, values, span);
}

function refuseAssignment({ datum }: Located, meaning: NameMeaning | undefined, span: Span): never {
  const word = /[^\s()[\]]+/.exec(textOf(span))?.[0].toLowerCase() ?? "setq";
  let whose = "another function's variable";
  if (!isAtom(datum)) whose = "not a variable";
  else if (!meaning) whose = "not a variable of this function";
  else if (meaning.kind === "local function" || meaning.kind === "label") whose = "a local function";
  else if (meaning.kind === "function") whose = "a function of the whole program";
  else if (meaning.kind !== "variable") whose = "a variable of the whole program";
  const message = `this ${word} cannot be expressed: ${brief(datum).toLowerCase()} is ${whose}`;
  const why =
    "an assignment only binds a name again, for the rest of the function that it is in; so give the new value as a result";
  return refuseUnsupported(span, message, why, ...(word === "setq" ? [] : [MUTATION]));
}
