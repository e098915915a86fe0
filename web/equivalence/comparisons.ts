// The comparison that an address asks for, and some to start from.

import { partsOfLaw } from "../../src/destructive/language.js";
import { api, type ComparisonTexts, HostError } from "../api.js";

const FIELDS = ["left", "right", "assume", "defs"] as const;

const BLANK: ComparisonTexts = { left: "", right: "", assume: "", defs: "" };

const WRITES = { left: "seq(rplaca(x, A), rplaca(y, B), T)", right: "seq(rplaca(y, B), rplaca(x, A), T)" };

const GIVEN: Readonly<Record<string, Partial<ComparisonTexts>>> = {
  "two writes, in either order": WRITES,
  "two writes, to different cells": { ...WRITES, assume: "not(eq(x, y))" },
  "car of a cons": { left: "car(cons(x, y))", right: "x" },
  "two cells, or one shared": { left: "cons(cons(T, T), cons(T, T))", right: "let{x <- cons(T, T)} cons(x, x)" },
  "an old cell, or a new one": { left: "rplacd(rplaca(x, T), T)", right: "cons(T, T)", assume: "not(atom(x))" },
  "append, or nconc": {
    left: "append(x, y)",
    right: "nconc(x, y)",
    defs: `append(u, v) <- if(u, cons(car(u), append(cdr(u), v)), v)
nconc(u, v) <- if(u, rplacd(u, nconc(cdr(u), v)), v)`,
  },
};

export const EXAMPLES = Object.entries(GIVEN).map(([title, given]) => ({ title, comparison: { ...BLANK, ...given } }));

export const areSame = (a: ComparisonTexts, b: ComparisonTexts): boolean =>
  FIELDS.every((field) => a[field] === b[field]);

export function addressOf(comparison: ComparisonTexts): string {
  const fields = FIELDS.filter((field) => comparison[field] || field === "left");
  return `/equiv?${new URLSearchParams(fields.map((field) => [field, comparison[field]]))}`;
}

export async function comparisonAt(query: URLSearchParams, signal: AbortSignal): Promise<ComparisonTexts> {
  const id = query.get("result");
  if (id) {
    const { dialect, form, bindings, language } = await api.result(id, signal);
    if (dialect !== "law") throw new HostError("this result is not a law, so it has no two sides to compare");
    const { left, right, assume } = partsOfLaw(form);
    const defs = bindings && (await api.answer("translate", { source: bindings, language }, signal)).source.trimEnd();
    return { left, right, assume, defs };
  }
  if (!FIELDS.some((field) => query.has(field))) return { ...BLANK, ...WRITES };
  return { ...BLANK, ...Object.fromEntries(FIELDS.map((field) => [field, query.get(field) ?? ""])) };
}
