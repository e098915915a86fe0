// The translate command for pure LISP: each item in another notation, at any level.

import { show } from "../../core/data/print.js";
import type { Host } from "../../core/host.js";
import type { TranslateRequest, Translation } from "../../core/language.js";
import type { Request } from "../../core/request.js";
import { warningOfBoxes } from "../../core/text/latex.js";
import { layout } from "../../core/text/layout.js";
import { exported, type Section } from "../export/export.js";
import { LISPS } from "../export/lisps.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { latexDisplay, latexSpelling } from "../syntax/latex.js";
import { fileItemDoc, itemDoc, showBindings, showExpectation, showLaw, showNode } from "../syntax/print-m.js";
import { sexprDoc } from "../syntax/print-s.js";
import type { Law } from "../syntax/tree.js";
import { type Binding, BOTTOM, contentOf, type Item, type Query } from "../syntax/tree.js";
import { codeAlist, codeItem } from "../translate/code.js";
import { lowestAt } from "../translate/interpreter.js";
import { linker } from "../translate/link.js";
import type { Program } from "../translate/program.js";
import { dialectNamedIn } from "../translate/program.js";
import { warnOfLosses } from "../translate/warnings.js";
import { readPure } from "./load.js";
import { type ProgramContext, subjectsIn } from "./subject.js";

export function translatePure(request: TranslateRequest, host: Host<Translation>): void {
  const { program, context, warnings } = readPure(request);
  const { to = program.notation === "m" ? "s" : "m", level = 0, canonical = false } = request;
  if (to === "s" && level === 0) warnOfLosses(program);
  for (const warning of [...warnings, ...program.reporter.warnings]) host.tell(warning);

  if (to === "scheme" || to === "common-lisp") {
    for (const item of exported(sectionsOf(program, context, level), LISPS[to])) host.emit(item);
    return;
  }
  const { dialect, alist }: { dialect: Dialect; alist: readonly Binding[] } =
    level > 0 ? lowestAt(context.interpreter(), level) : { dialect: program.dialect, alist: [] };
  if (to === "alist") {
    const own = (): readonly Binding[] => linker(program.bindings, context.library)(program.items.map(contentOf)).alist;
    const coded = codeAlist(level > 0 ? alist : own());
    host.emit({ kind: "alist", text: canonical ? show(coded) : layout(sexprDoc(coded)) });
    return;
  }
  const isDeclared = [...request.files, ...request.expressions].some(dialectNamedIn) && request.dialect === undefined;
  if ((isDeclared || dialectName(dialect) !== "strict") && !request.focus && to !== "latex" && !canonical) {
    host.emit({ kind: "comment", text: `${to === "s" ? ";" : "#"} dialect: ${dialectName(dialect)}` });
    // A translation is written with defun, but its names have the library's meanings and not Common Lisp's.
    if (dialect.extended && to === "s") host.emit({ kind: "comment", text: "; lisp: mixed" });
  }
  const shown = request.focus ? inFocus(program, context, request) : program.items;
  const subjectOf = subjectsIn(context);
  const lifted = (): Item[] =>
    program.queries.map((query) => ({ ...query, form: subjectOf(query).termAt(level).form }));
  const warnOfBoxes = warningOfBoxes(host.tell);
  for (const item of level > 0 ? [...alist, ...lifted()] : shown) {
    const expected = item.kind === "query" && item.expected !== undefined ? showExpectation(item.expected) : undefined;
    const text = canonical && to !== "latex" ? canonicalText(item, to, dialect) : laidOut(item, to, dialect, expected);
    if (to === "latex") warnOfBoxes(text);
    host.emit({ kind: item.kind === "query" ? "form" : item.kind, text, ...(expected !== undefined && { expected }) });
  }
}

/** The program's forms in order, with a new section wherever the definitions that they see change. */
function sectionsOf(program: Program, context: ProgramContext, level: number): Section[] {
  const subjectOf = subjectsIn(context);
  const groups: { bindings: readonly Binding[]; queries: Query[] }[] = [];
  for (const query of program.queries) {
    const bindings = query.bindings ?? context.bindings;
    if (groups.at(-1)?.bindings !== bindings) groups.push({ bindings, queries: [] });
    groups.at(-1)?.queries.push(query);
  }
  if (groups.at(-1)?.bindings !== context.bindings) groups.push({ bindings: context.bindings, queries: [] });
  return groups.map(({ bindings, queries }) => {
    const forms = queries.map((query) => ({
      form: query.expected === BOTTOM ? undefined : subjectOf(query).termAt(level).form,
      expected: query.expected === undefined ? undefined : showExpectation(query.expected),
    }));
    if (level > 0) return { ...lowestAt(context.interpreter(), level), forms };
    const { alist } = linker(bindings, context.library)([...bindings, ...queries].map(contentOf));
    return { alist, dialect: program.dialect, forms };
  });
}

function inFocus({ items, bindings }: Program, { library }: ProgramContext, { expressions }: Request): (Item | Law)[] {
  return items
    .filter(({ span }) => expressions.some(({ name }) => name === span.source.name))
    .map((item) => {
      const form = item.kind === "query" ? item.form : undefined;
      const bare = form?.kind === "funarg" ? form.fn : form;
      const name = bare?.kind === "variable" || bare?.kind === "name" ? bare.name : "";
      return bindings.find((entry) => entry.name === name) ?? library.get(name) ?? item;
    });
}

export function canonicalText(item: Item | Law, to: "s" | "m", dialect: Dialect): string {
  if (to === "s") return show(codeItem(item, dialect));
  if (item.kind === "law") return showLaw(item, dialect);
  return item.kind === "query" ? showNode(item.form, dialect) : showBindings([item], dialect).trimEnd();
}

export function laidOut(
  item: Item | Law,
  to: "s" | "m" | "latex",
  dialect: Dialect,
  expected: string | undefined,
): string {
  switch (to) {
    case "s":
      return layout(sexprDoc(codeItem(item, dialect))) + (expected === undefined ? "" : ` ; expect: ${expected}`);
    case "m":
      return layout(fileItemDoc(item, dialect));
    case "latex":
      return latexDisplay(itemDoc(item, latexSpelling()));
  }
}
