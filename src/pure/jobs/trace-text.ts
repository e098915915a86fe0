// How the terms of a computation, and the claims of a derivation tree, are written.

import { brief, showUpTo } from "../../core/data/print.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { Unfinished } from "../../core/limits.js";
import type { TraceOptions } from "../../core/subject.js";
import { oneLine } from "../../core/text/layout.js";
import { type Alist, type Bound, BoundFunction } from "../engines/alist.js";
import type { CalculusState } from "../engines/calculus.js";
import type { DerivationTree } from "../engines/derivation.js";
import { FunctionValue } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { latexSpelling, toLatex } from "../syntax/latex.js";
import { nodeDoc, plainSpelling } from "../syntax/print-m.js";
import { conditional, type Fn, type Form, funarg } from "../syntax/tree.js";

/** When folded, only this many of an alist's newest entries are shown. */
const ENTRIES_SHOWN = 3;

export function traceWriter(dialect: Dialect, { latex, full }: TraceOptions, size: number) {
  const inFull = (value: SExpr): string => {
    const { text, whole } = showUpTo(value, size);
    if (!whole) throw new Unfinished("size");
    return text;
  };
  const datum = (value: SExpr): string => (full ? inFull(value) : brief(value));
  const spelling = latex ? latexSpelling(datum) : plainSpelling(dialect, datum);
  const finish = (text: string): string => (latex ? toLatex(text) : text);
  const written = new WeakMap<Form | Fn, string>();

  function node(part: Form | Fn): string {
    const text = written.get(part) ?? oneLine(nodeDoc(part, spelling));
    written.set(part, text);
    return text;
  }

  function bound(w: Bound): string {
    if (w instanceof BoundFunction) return node(w.fn);
    return w instanceof FunctionValue ? node(funarg(w.fn, w.bindings !== undefined)) : oneLine(spelling.constant(w));
  }

  const values = (args: readonly Bound[]): string => `[${args.map(bound).join("; ")}]`;

  /** The newest entries, newest first. */
  function entries(a: Alist, most: number): { name: string; value: Bound }[] {
    const found = [];
    for (let { top } = a; top && found.length < most; top = top.rest.top) {
      found.push({ name: oneLine(spelling.name(top.name)), value: top.value });
    }
    return found;
  }

  /** As the paper writes it, with the newest entry last: `NIL[A/x][B/y]`. */
  function alist(a: Alist): string {
    const shown = entries(a, full ? Infinity : ENTRIES_SHOWN).reverse();
    const folded = ({ name, value }: (typeof shown)[number]): string =>
      `[${!full && value instanceof BoundFunction && "body" in value.fn ? "λ…" : bound(value)}/${name}]`;
    const hidden = a.length - shown.length;
    return bound("NIL") + (hidden > 0 ? `[…${hidden}…]` : "") + shown.map(folded).join("");
  }

  function redex(p: CalculusState): string {
    if (p.kind === "value") return bound(p.value);
    return p.kind === "form" ? node(p.form) : node(p.fn) + values(p.args);
  }

  return {
    redex,
    entries: (a: Alist, most: number) => entries(a, most).map(({ name, value }) => ({ name, value: bound(value) })),
    state: (p: CalculusState): string => finish(p.kind === "value" ? redex(p) : `⟨${redex(p)} | ${alist(p.alist)}⟩`),

    /** What a node of a derivation tree is about, and what it says that this gives. */
    claim(d: DerivationTree): { from: string; to: string } {
      const about = (subject: string, to: string) => ({
        from: finish(`(${subject}, ${alist(d.alist)})`),
        to: finish(to),
      });
      switch (d.relation) {
        case "R_ap":
          return about(`${node(d.fn)}, ${values(d.args)}`, bound(d.result));
        case "R_ev":
          return about(
            node(d.form.kind === "conditional" ? conditional(d.form.clauses.slice(d.skip)) : d.form),
            bound(d.result),
          );
        case "R_evl":
          return about(`[${d.forms.slice(d.skip).map(node).join("; ")}]`, values(d.result));
      }
    },
  };
}
