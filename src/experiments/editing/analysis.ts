// All that an editor shows of a text while it is typed: marks, highlighting, an outline, and the names to complete.
import type { Host } from "../../core/host.js";
import { InputError, orRefusal, type Place, placeOf } from "../../core/text/diagnostic.js";
import { type Span, textOf } from "../../core/text/source.js";
import { headline } from "../../core/text/words.js";
import type { IndexedItem, Word } from "../../core/text-index.js";
import { inLanguage } from "../languages.js";
import { EditedText, type EditorRequest, type Stretch } from "./edited-text.js";
import { type Mark, markOf } from "./marks.js";

export type Role = "function" | "parameter" | "variable" | "keyword" | "operator" | "constant" | "comment";

/** A word, or the part of a word or comment that is on one line. */
export interface Highlight extends Stretch {
  readonly role: Role;
  /** Where the name is defined: in this text, or in a file of the library. */
  readonly definition?: Stretch | Place;
}

export interface Completion {
  readonly label: string;
  readonly role: Role;
}

export interface Analysis {
  readonly marks: readonly Mark[];
  /** In the order of the text, as are the items. */
  readonly highlights: readonly Highlight[];
  readonly items: readonly (Stretch & { readonly kind: IndexedItem["kind"]; readonly title: string })[];
  /** The names that mean something anywhere in the text. */
  readonly completions: readonly Completion[];
}

/** The most of a law's first line that an outline shows. */
const TITLE_WIDTH = 60;

const roleOfDefined = ({ kind }: IndexedItem): Role => (kind === "function" ? "function" : "variable");

function roleOf(word: Word, edited: EditedText): Role | undefined {
  if (word.kind !== "name") return word.kind === "punctuation" ? undefined : word.kind;
  if (edited.isLocal(word)) return "parameter";
  const definition = edited.definitionOf(word);
  if (definition && !definition.span.source.isBundled) return roleOfDefined(definition);
  if (edited.index.keywords.has(word.name)) return "keyword";
  return edited.index.supplied.has(word.name) ? "function" : "variable";
}

function highlightsOf(edited: EditedText): Highlight[] {
  const { source, index } = edited;
  const highlights: Highlight[] = [];
  const addMatches = (pattern: RegExp, span: Span, highlight: Omit<Highlight, keyof Stretch>): void => {
    for (const { 0: text, index: at } of textOf(span).matchAll(pattern)) {
      const start = span.start + at;
      highlights.push({ ...edited.stretchOf({ start, end: start + text.length }), ...highlight });
    }
  };
  // The lexers skip comments, so those are whatever lies between words. In S-expressions a comma is a space.
  const addComments = (start: number, end: number) =>
    addMatches(/[^\s,].*/g, { source, start, end }, { role: "comment" });
  let previousEnd = 0;
  for (const word of index.words) {
    addComments(previousEnd, word.span.start);
    previousEnd = word.span.end;
    const role = roleOf(word, edited);
    const defined = edited.definitionOf(word)?.span;
    const definition = defined && (defined.source.isBundled ? placeOf(defined) : edited.stretchOf(defined));
    if (role) addMatches(/\S.*/g, word.span, { role, ...(definition && { definition }) });
  }
  if (index.words.length > 0 || index.items.length === 0) addComments(previousEnd, source.text.length);
  return highlights;
}

function completionsOf(edited: EditedText): Completion[] {
  const { supplied, keywords, items } = edited.index;
  const roles = new Map<string, Role>();
  for (const name of supplied) roles.set(name, "function");
  for (const name of keywords) roles.set(name, "keyword");
  for (const item of items) if (item.name) roles.set(item.name, roleOfDefined(item));
  return Array.from(roles, ([name, role]) => ({ label: edited.spell(name), role }));
}

export function analyseText(request: EditorRequest, host: Host<Analysis>): void {
  const edited = new EditedText(request);
  const checked = orRefusal(() => inLanguage(edited.request, edited.index.check));
  const problems = checked instanceof InputError ? checked.diagnostics : checked;
  // A translation may hold several copies of one form, and so of its slip.
  const distinct = new Map(problems.map((problem) => [JSON.stringify(problem), problem]));
  host.emit({
    marks: Array.from(distinct.values(), (problem) => markOf(problem, edited)),
    highlights: highlightsOf(edited),
    items: edited.index.items.map(({ kind, name, span }) => ({
      ...edited.stretchOf(span),
      kind,
      title: name ? edited.spell(name) : headline(textOf(span), TITLE_WIDTH),
    })),
    completions: completionsOf(edited),
  });
}
