// The coding of M-expressions as S-expressions: e*, fn* and a* (Gordon 1975, Definition 4).

import { cons, list, NIL, type Pair, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Binding, Fn, Form, Item, Law } from "../syntax/tree.js";

/** For a cell of coded program, the node that its car codes. An alist entry maps to the node that its cdr codes. */
export type Origins = Map<Pair, Form | Fn>;

export function code(node: Form | Fn, origins?: Origins): SExpr {
  switch (node.kind) {
    case "constant":
      return list(["QUOTE", node.value]);
    case "variable":
    case "primitive":
    case "name":
      return node.name;
    case "call":
      return codeAll([node.fn, ...node.args], origins);
    case "conditional":
      return cons("COND", list(node.clauses.map(({ test, result }) => codeAll([test, result], origins))));
    case "funarg":
      return cons(node.closed ? "FUNCTION" : "QUOTE", codeAll([node.fn], origins));
    case "lambda":
      return list(["LAMBDA", list(node.params)], codeAll([node.body], origins));
    case "label":
    case "mu": // Theorem 3: on any alist, μ and label mean the same.
      return list(["LABEL", node.name], codeAll([node.body], origins));
  }
}

/** The list of the nodes' codes. */
export function codeAll(nodes: readonly (Form | Fn)[], origins?: Origins): SExpr {
  return nodes.reduceRight<SExpr>((rest, node) => {
    const cell = cons(code(node, origins), rest);
    origins?.set(cell, node);
    return cell;
  }, NIL);
}

export function codeAlist(alist: readonly Binding[], origins?: Origins): SExpr {
  return list(
    alist.map(({ name, value }) => {
      const entry = cons(name, value.kind === "constant" ? value.value : code(value, origins));
      origins?.set(entry, value);
      return entry;
    }),
  );
}

/** An item as it stands in a file of S-expressions. */
export function codeItem(item: Item | Law, dialect: Dialect, origins?: Origins): SExpr {
  if (item.kind !== "binding") return code(item.form, origins);
  // In the extended dialect, only a DEFVAR can be bound again dynamically.
  const definer = dialect.extended ? "DEFVAR" : "DEFINE";
  return list([item.value.kind === "constant" ? definer : "LABEL", item.name], codeAll([item.value], origins));
}
