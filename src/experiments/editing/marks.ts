// Turns a diagnostic into a mark in an editor's text, with a quick fix for each piece of its advice that is an edit.
import { atomNamed } from "../../core/text/cursor.js";
import { type Diagnostic, worded } from "../../core/text/diagnostic.js";
import type { Wording } from "../../core/text/hints.js";
import { nameMeantIn } from "../../core/text/misspelling.js";
import { directive } from "../../core/text/preamble.js";
import type { Span } from "../../core/text/source.js";
import { partAt } from "../../core/text-index.js";
import type { EditedText, Stretch } from "./edited-text.js";

/** An edit, which puts `text` in place of its stretch. */
export interface Fix extends Stretch {
  readonly title: string;
  readonly text: string;
}

export interface Mark extends Stretch {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly related?: Stretch & { readonly message: string };
  readonly fixes: readonly Fix[];
}

/** An editor has no flags, so it passes over the hints that a file cannot follow by itself. */
const inAnEditor: Wording = ({ control, value }) => {
  if (control === "dialect") return `name the dialect in a comment, "dialect: ${value}"`;
  return control === "language" && value === "destructive" ? "end the file's name in .dl" : undefined;
};

/** What must stay at the top of a file: a blanked header, and a line that starts with #! or #lang. */
const HEADER = /^\s*(?:#(?:!|lang\b).*\n)?/;

function namingDialect(dialect: string, edited: EditedText): Fix {
  const title = `Use the ${dialect} dialect`;
  const named = directive(edited.source, "dialect");
  if (named) return { title, ...edited.stretchOf(named.span), text: dialect };
  const top = HEADER.exec(edited.source.text)?.[0].length ?? 0;
  const text = `${edited.index.isSExpressions ? ";" : "#"} dialect: ${dialect}${edited.lineEnd}`;
  return { title, ...edited.stretchOf({ start: top, end: top }), text };
}

function respelling(message: string, span: Span | undefined, edited: EditedText): Fix[] {
  const meant = nameMeantIn(message);
  const word = span && partAt(edited.index.words, span.start);
  if (!meant || !word || !("name" in word) || word.span.end !== span.end) return [];
  const text = edited.index.isSExpressions ? edited.spell(atomNamed(meant.replaceAll("|", ""))) : meant;
  return [{ title: `Change to ${text}`, ...edited.stretchOf(span), text }];
}

/** A diagnostic with no place in the text is marked at the text's start. */
export function markOf(problem: Diagnostic, edited: EditedText): Mark {
  const { severity, message: first, notes, place, related, hints = [] } = worded(problem, inAnEditor);
  const span = edited.spanOf(place);
  const relatedSpan = edited.spanOf(related?.place);
  const message = [first, ...notes].join("\n");
  const dialects = hints.flatMap(({ control, value }) => (control === "dialect" && value ? [value] : []));
  return {
    ...edited.stretchOf(span ?? { start: 0, end: 0 }),
    severity,
    message,
    ...(related && relatedSpan && { related: { ...edited.stretchOf(relatedSpan), message: related.message } }),
    fixes: [...respelling(message, span, edited), ...dialects.map((dialect) => namingDialect(dialect, edited))],
  };
}
