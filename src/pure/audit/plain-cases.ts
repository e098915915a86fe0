// The differences that show in the text alone. They are looked for only if a run is too long to be followed to its end.
import { type Span, textOf } from "../../core/text/source.js";
import { type Fn, type Form, nodesOf, type RealLisp } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { type Difference, Differences, NO_IDENTITY } from "./differences.js";
import { atomOf, schemeConstant } from "./values.js";

/** Finds `(eq x x)`, and in Scheme a test, predicate or comparison of constants, such as `(null? #f)`. */
export function plainDifference(term: Term, lisp: RealLisp): Difference | undefined {
  const real = new Differences(lisp);
  const constantIn = (form: Form | undefined) =>
    real.isScheme && form?.kind === "constant" && typeof form.value === "string" ? schemeConstant(form) : undefined;
  for (const node of reachedNodes(term)) {
    for (const { test } of node.kind === "conditional" ? node.clauses : [])
      real.isTrue(constantIn(test) ?? "T", test.span);
    if (node.kind !== "call") continue;
    const [x, y] = node.args.map(constantIn);
    if (x && node.fn.kind === "name") real.classify(x, node.span);
    if (node.fn.kind !== "primitive" || node.fn.name !== "EQ") continue;
    if (x && y && atomOf(x)) real.same(x, y, node.span);
    if (isComparedWithItself(node.span)) real.note(node.span, "any object is the same as itself", NO_IDENTITY);
  }
  return real.first;
}

const isComparedWithItself = (span: Span): boolean => /^\(\S+\s+([^\s()'\d]\S*)\s+\1\)$/.test(textOf(span));

/** The nodes of the form, and of the user's definitions that it reaches. */
function reachedNodes({ form, alist }: Term): (Form | Fn)[] {
  const unreached = new Map(alist.filter(({ span }) => !span.source.isBundled).map(({ name, value }) => [name, value]));
  const nodes = nodesOf(form);
  for (const node of nodes) {
    const definition = node.kind === "name" ? unreached.get(node.name) : undefined;
    if (node.kind === "name") unreached.delete(node.name);
    for (const inner of definition ? nodesOf(definition) : []) nodes.push(inner);
  }
  return nodes;
}
