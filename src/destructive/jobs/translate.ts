// translate, and the page's side-by-side view, for destructive Lisp.
import { type Display, sideBySide } from "../../core/display.js";
import type { Host } from "../../core/host.js";
import type { TranslateRequest, Translation } from "../../core/language.js";
import type { Request } from "../../core/request.js";
import { refuse } from "../../core/text/diagnostic.js";
import { escapeLatex, warningOfBoxes } from "../../core/text/latex.js";
import { inGroups, latexRows } from "../../core/text/latex-rows.js";
import { layout, oneLine, standingFor } from "../../core/text/layout.js";
import { isCell, type Value } from "../data/memory.js";
import { showGraph } from "../data/print.js";
import { formDoc, itemDoc } from "../syntax/layout.js";
import type { Item } from "../syntax/tree.js";
import { alistOf, Coder, lift, type Origins } from "../translate/code.js";
import { decodeForms } from "../translate/decode.js";
import { codeItems, type ExternalProgram, type InternalForm, isDefinition } from "../translate/program.js";
import { aritiesOf, resolve } from "../translate/resolve.js";
import { readDestructive, setupOf } from "./load.js";

const defines = (form: Value): boolean => isCell(form) && (form.car === "DEFUN" || form.car === "DEFMACRO");

export function translateDestructive(request: TranslateRequest, host: Host<Translation>): void {
  const { interpreter } = setupOf(request);
  const read = readDestructive(request);
  const { to = read.notation === "external" ? "s" : "m", level = 0, canonical = false } = request;
  if (to === "scheme" || to === "common-lisp") refuse(`only pure LISP can be translated to ${to}`);
  if (read.notation === "internal" && (level > 0 || to === "alist")) {
    refuse("a program of S-expressions builds its alist as it runs, so it cannot be printed lifted or as an alist");
  }
  const program = read.notation === "external" && level > 0 ? lifted(read, interpreter(), level) : read;
  let forms: readonly InternalForm[] = [];
  let items: readonly Item[] = [];
  if (program.notation === "internal") {
    forms = [...program.context, ...program.forms];
    if (to !== "s") items = decodeForms(forms, read.reporter);
  } else {
    if (to === "s") forms = codeItems(program);
    items = program.items;
  }
  for (const warning of read.reporter.warnings) host.tell(warning);
  const emit = (isBinding: boolean, text: string, expected?: string): void =>
    host.emit({ kind: isBinding ? "binding" : "form", text, ...(expected !== undefined && { expected }) });
  const formText = (form: Value): string => (canonical ? showGraph(form) : layout(formDoc(form)));

  if (program.notation === "external" && to === "alist") {
    const definitions = [...program.definitions.values()];
    const coder = new Coder(definitions, []);
    host.emit({ kind: "alist", text: formText(alistOf(definitions.map((definition) => coder.entry(definition)))) });
  } else if (to === "s") {
    for (const { make, expected } of forms) {
      const form = make();
      emit(
        defines(form),
        formText(form) + (canonical || expected === undefined ? "" : ` ; expect: ${expected}`),
        expected,
      );
    }
  } else {
    const warnOfBoxes = warningOfBoxes(host.tell);
    for (const item of items) {
      const expected = item.kind === "query" ? item.expected : undefined;
      const bare = item.kind === "query" ? { ...item, expected: undefined } : item;
      const plainText = (): string => (canonical ? oneLine(itemDoc(bare)) : layout(itemDoc(item)));
      emit(isDefinition(item), to === "latex" ? warnOfBoxes(latexOf(item)) : plainText(), expected);
    }
  }
}

/** The interpreter's definitions, and each form as a call of its eval. */
function lifted(program: ExternalProgram, interpreter: ExternalProgram, level: number): ExternalProgram {
  const { definitions } = program;
  const arities = aritiesOf(definitions);
  const queries = program.items.flatMap((item) => {
    if (item.kind !== "query") return [];
    const closed = { expr: resolve(item.expr, arities), definitions };
    return [{ ...item, expr: lift(closed, () => interpreter.definitions, level).expr }];
  });
  return { ...interpreter, items: [...interpreter.items.filter(isDefinition), ...queries] };
}

const SIGNS: Readonly<Record<string, string>> = {
  "≡": "\\equiv",
  "≅": "\\cong",
  "≃": "\\simeq",
  "≢": "\\not\\equiv",
  "≇": "\\not\\cong",
  "≄": "\\not\\simeq",
};

/** As much as a page of `article` holds across, and well under what it holds down: an array cannot break. */
const LATEX_COLUMNS = 56;
const LATEX_ROWS = 25;

function latexOf(item: Item): string {
  const line = (text: string): string =>
    text
      .split(/([≡≅≃≢≇≄])/)
      .map((part) => SIGNS[part] ?? `\\texttt{${escapeLatex(part).replaceAll(" ", "\\ ")}}`)
      .join(" ");
  const rows = layout(itemDoc(item), LATEX_COLUMNS)
    .split("\n")
    .flatMap((text) => latexRows(line(text.trimStart()), (text.length - text.trimStart().length) * 0.525));
  return inGroups(rows, LATEX_ROWS)
    .map((group) => `\\[\\begin{array}{l}\n${group.join(" \\\\\n")}\n\\end{array}\\]`)
    .join("\n");
}

export function displayDestructive(request: Request, host: Host<Display>): void {
  setupOf(request); // so that the page can show a mistake in the interpreter while it is typed
  const program = readDestructive(request);
  for (const warning of program.reporter.warnings) host.tell(warning);
  if (program.notation === "internal") {
    const forms = program.forms.map((form) => ({ ...form, datum: form.make() }));
    const text = ({ datum, expected }: (typeof forms)[number]): string =>
      `${layout(formDoc(datum))}${expected === undefined ? "" : ` ; expect: ${expected}`}\n`;
    const items = forms.map(({ datum }) => ({
      kind: defines(datum) ? ("binding" as const) : ("form" as const),
      ...sideBySide("", formDoc(datum)),
    }));
    host.emit({ items, source: forms.map(text).join("") });
    return;
  }
  const arities = aritiesOf(program.definitions);
  const both = (item: Item): Display["items"][number] => {
    if (item.kind === "law" || item.kind === "derivation") return { kind: "form", ...sideBySide(itemDoc(item), "") };
    const origins: Origins = new Map();
    const core = item.kind === "query" ? resolve(item.expr, arities) : (program.definitions.get(item.name) ?? item);
    const coder = new Coder(program.definitions.values(), core.kind === "definition" ? [] : [core], origins);
    const coded = formDoc(core.kind === "definition" ? coder.defun(core) : coder.expr(core), origins);
    if (item.kind === "definition") return { kind: "binding", ...sideBySide(itemDoc(item), coded) };
    return { kind: "form", ...sideBySide(itemDoc(item), standingFor(item.expr.span, coded)) };
  };
  host.emit({
    items: program.items.map(both),
    source: program.items.map((item) => `${layout(itemDoc(item))}\n`).join(""),
  });
}
