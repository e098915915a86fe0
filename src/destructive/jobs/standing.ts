// The items after a derivation see the program that it ends with, even if it was refused. Each such item says so.

import type { Attempt } from "../../core/attempt.js";
import type { Answer } from "../../core/proof/answer.js";
import type { RunLimits } from "../../core/request.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { type Definitions, type Derivation, type Expr, spell } from "../syntax/tree.js";
import { functionOf } from "../translate/stages.js";
import { usageOf } from "../translate/usage.js";

/** A derivation before some item. `answer` gives what it was found to be, and checks it if nothing has yet. */
export interface Earlier {
  readonly derivation: Derivation;
  answer(limits: RunLimits): Answer["answer"];
}

/** A sentence for each derivation that does not hold, and whose functions these expressions reach. */
export type Doubts = (exprs: readonly Expr[], limits: RunLimits) => string[];

export function doubtsAbout(earlier: readonly Earlier[], definitions: Definitions): Doubts {
  return (exprs, limits) =>
    earlier.flatMap(({ derivation, answer }) => {
      const changed = derivation.steps.flatMap(({ results }) => results.map(functionOf));
      if (!usageOf(exprs, definitions).definitions.some(({ name }) => changed.includes(name))) return [];
      const found = answer(limits);
      if (found === "holds") return [];
      const standing = found === "fails" ? "is refused" : "is not shown";
      return [`This rests on the derivation of ${spell(derivation.name)}, which ${standing}.`];
    });
}

/** The attempt, with the doubts as its warning. */
export function withDoubts(attempt: Attempt, span: Span, [first, ...others]: readonly string[]): Attempt {
  if (first === undefined) return attempt;
  const notes = [...others, ...(attempt.notice ? [attempt.notice.message] : [])];
  return { ...attempt, notice: diagnostic("warning", span, first.replace(/^This(.*)\.$/, "this$1"), ...notes) };
}
