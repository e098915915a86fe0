// Rewrites every constant and primitive of a term, in its form and in its alist alike.
import type { SExpr } from "../../core/data/sexpr.js";
import * as tree from "../syntax/tree.js";
import type { Term } from "./program.js";

/** The term with its constants changed, and with some primitives replaced by functions, which are left as they are. */
export function rewritten(
  { form, alist, dialect }: Term,
  change: (value: SExpr) => SExpr,
  replacements: Readonly<Partial<Record<tree.Primitive, tree.Fn>>> = {},
): Term {
  const inFn = (fn: tree.Fn): tree.Fn =>
    fn.kind === "primitive" ? (replacements[fn.name] ?? fn) : tree.mapBody(fn, inForm);
  const inForm = (e: tree.Form): tree.Form =>
    e.kind === "constant" ? tree.constant(change(e.value), e.span) : tree.mapForm(e, inForm, inFn);
  const inBinding = ({ name, value, span }: tree.Binding): tree.Binding =>
    tree.binding(name, value.kind === "constant" ? tree.constant(change(value.value), value.span) : inFn(value), span);
  return { form: inForm(form), alist: alist.map(inBinding), dialect };
}
