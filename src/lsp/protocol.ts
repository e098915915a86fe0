// Puts what the workers found into the shapes of the Language Server Protocol.
import { pathToFileURL } from "node:url";
import {
  type CodeAction,
  CodeActionKind,
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Location,
  type MarkupContent,
  Range,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis, Role } from "../experiments/editing/analysis.js";
import type { Stretch } from "../experiments/editing/edited-text.js";
import type { Paragraph } from "../experiments/editing/hover.js";
import type { Mark } from "../experiments/editing/marks.js";
import { packagePath } from "../host/package.js";

const rangeOf = (document: TextDocument, { start, end }: Stretch): Range =>
  Range.create(document.positionAt(start), document.positionAt(end));

const locationOf = (document: TextDocument, stretch: Stretch): Location => ({
  uri: document.uri,
  range: rangeOf(document, stretch),
});

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  undefined: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  unfinished: DiagnosticSeverity.Information,
  note: DiagnosticSeverity.Information,
};

export function diagnosticOf(document: TextDocument, mark: Mark): Diagnostic {
  const { severity, message, related } = mark;
  return {
    range: rangeOf(document, mark),
    severity: SEVERITIES[severity],
    source: "evalquote",
    message,
    ...(related && { relatedInformation: [{ location: locationOf(document, related), message: related.message }] }),
  };
}

/** The fixes of the marks on the lines of `range`. */
export function quickFixes(document: TextDocument, marks: readonly Mark[], range: Range): CodeAction[] {
  const isOnThoseLines = ({ start, end }: Mark): boolean =>
    document.positionAt(start).line <= range.end.line && document.positionAt(end).line >= range.start.line;
  return marks.filter(isOnThoseLines).flatMap((mark) =>
    mark.fixes.map((fix) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(document, mark)],
      edit: { changes: { [document.uri]: [{ range: rangeOf(document, fix), newText: fix.text }] } },
    })),
  );
}

/** The protocol has no type for a quoted constant. Themes colour a string as literal data, which a constant is. */
export const TOKEN_TYPES = ["function", "parameter", "variable", "keyword", "operator", "string", "comment"];

export function semanticTokens(document: TextDocument, { highlights }: Analysis): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, role } of highlights) {
    const { line, character } = document.positionAt(start);
    builder.push(line, character, end - start, TOKEN_TYPES.indexOf(role === "constant" ? "string" : role), 0);
  }
  return { data: builder.build().data };
}

const SYMBOL_KINDS = { function: SymbolKind.Function, constant: SymbolKind.Constant, law: SymbolKind.Operator };

export const outline = (document: TextDocument, { items }: Analysis): SymbolInformation[] =>
  items.flatMap((item) =>
    item.kind === "form"
      ? []
      : { name: item.title, kind: SYMBOL_KINDS[item.kind], location: locationOf(document, item) },
  );

export function definitionAt(document: TextDocument, { highlights }: Analysis, offset: number): Location | undefined {
  const { definition } = highlights.find((word) => word.definition && word.start <= offset && offset <= word.end) ?? {};
  if (!definition) return undefined;
  if ("start" in definition) return locationOf(document, definition);
  const start = { line: definition.line - 1, character: definition.column - 1 };
  return { uri: pathToFileURL(packagePath(definition.file)).href, range: Range.create(start, start) };
}

function completionKind(role: Role): CompletionItemKind {
  if (role === "function") return CompletionItemKind.Function;
  return role === "keyword" ? CompletionItemKind.Keyword : CompletionItemKind.Variable;
}

/** The variables are those written since the last whole item, since the item that is being typed may not be readable. */
export function completionsAt(document: TextDocument, analysis: Analysis, offset: number): CompletionItem[] {
  const { highlights, items, completions } = analysis;
  const typed = highlights.find(({ start, end }) => start < offset && offset <= end);
  if (typed?.role === "comment" || typed?.role === "constant") return [];
  const itemStart = items.findLast(({ end }) => end < offset)?.end ?? 0;
  const variables = highlights
    .filter(
      ({ start, end, role }) => start >= itemStart && end < offset && (role === "parameter" || role === "variable"),
    )
    .map((word) => ({ label: document.getText(rangeOf(document, word)), role: word.role }));
  const roles = new Map([...completions, ...variables].map(({ label, role }) => [label, role]));
  // An editor's own idea of a word may stop at the hyphen of a name such as reverse-onto.
  const isName = typed && typed.role !== "operator";
  const range = rangeOf(document, { start: isName ? typed.start : offset, end: offset });
  return Array.from(roles, ([label, role]) => ({
    label,
    kind: completionKind(role),
    textEdit: { range, newText: label },
  }));
}

/** The fence is longer than any run of backquotes in the code, so the user's text is never taken for Markdown. */
function fenced(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${code}\n${fence}`;
}

export function hoverContents(paragraphs: readonly Paragraph[], isMarkdown: boolean): MarkupContent {
  const parts = paragraphs.flatMap(({ caption, code }) => [caption, isMarkdown ? fenced(code) : code]);
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.join("\n\n") };
}
