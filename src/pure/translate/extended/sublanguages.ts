// The derived forms that have a grammar of their own: `loop` and the pattern matchers. They are kept apart from rules.ts
// because programs often call a function of their own `loop` or `match`, and because `match` differs between Lisps.
import type { Located } from "../../syntax/s-nodes.js";
import { expandLoop } from "./loop.js";
import { expandMatch } from "./match.js";
import type { PatternSyntax } from "./patterns.js";

import { type Args, type Builder, byPattern } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";
import type { Lisp } from "./which-lisp.js";

type Expansion = (args: Args, build: Builder, lisp: Lisp | undefined) => Located;

/** The rule for the form that starts with a given word. */
export const sublanguageFor = byPattern<Expansion>({
  "loop clause…": expandLoop,
  "match value clause…": ([value, ...clauses], build, lisp) =>
    expandMatch(value, clauses, syntaxOf(value, lisp), build),
  "match-lambda clause clause…": (clauses, build, lisp) =>
    build`(lambda (argument) ${expandMatch(build`argument`, clauses, syntaxOf(clauses[0], lisp), build)})`,
  "pmatch value clause…": ([value, ...clauses], build) => expandMatch(value, clauses, "pmatch", build),
});

/** Whose `match` a program uses. Guile's is known by its import. */
function syntaxOf({ span }: Located, lisp: Lisp | undefined): PatternSyntax {
  if (lisp === "racket") return "racket";
  if (/\(ice-9\s+match\)/.test(span.source.text)) return "guile";
  if (lisp === "common" && /[:"](?:trivia|optima)\b/i.test(span.source.text))
    refuseUnsupported(span, "this match is a Common Lisp library's, and only Racket's and Guile's are understood");
  return "either";
}
