// What an editor shows for the place under the pointer: a definition or a form in the other notation, and a form's value.
import type { Host } from "../../core/host.js";
import { limitsOf } from "../../core/request.js";
import { textOf } from "../../core/text/source.js";
import { type IndexedItem, ifReadable, partAt } from "../../core/text-index.js";
import { eachUnit, secondsForRun } from "../../core/units.js";
import { inLanguage } from "../languages.js";
import { EditedText, type EditorRequest } from "./edited-text.js";

/** A paragraph of a hover. */
export interface Paragraph {
  readonly caption: string;
  readonly code: string;
}

const CAPTIONS = { function: "The definition", constant: "The definition", form: "The form", law: "The law" };

const UNFINISHED = "It is unfinished, under a hover's limits:";

function paragraphsOn(item: IndexedItem): Paragraph[] {
  const { source } = item.span;
  const translation = item.translation();
  const original = source.isBundled ? [{ caption: `From ${source.name}:`, code: textOf(item.span) }] : [];
  return [
    ...original,
    ...(translation === undefined ? [] : [{ caption: `${CAPTIONS[item.kind]}, translated:`, code: translation }]),
  ];
}

export function describeOffset(request: EditorRequest & { readonly offset: number }, host: Host<Paragraph[]>): void {
  const edited = new EditedText(request);
  const offset = edited.tidiedOffset(request.offset);
  const word = partAt(edited.index.words, offset);
  const item = partAt(edited.index.items, offset);
  const definition = word && edited.definitionOf(word);
  const form = item?.kind === "form" ? item : undefined;
  const shown = definition ? [definition, form] : [item];
  host.emit(shown.flatMap((each) => (each ? paragraphsOn(each) : [])));
  if (!form) return;

  // A text with an error has no values: the form might need the very definition that could not be read.
  const subjects = ifReadable(() => inLanguage(edited.request, ({ load }) => load(edited.request).subjects)) ?? [];
  const limits = limitsOf(request);
  eachUnit(
    subjects.filter(({ span }) => partAt(edited.index.items, span.start) === form),
    host,
    {
      seconds: secondsForRun(limits),
      work(subject): Paragraph[] {
        const { run, explain } = subject.runByDefault({ level: 0 }, limits);
        if (run.outcome === "value") return [{ caption: "Its value:", code: run.value }];
        const caption = run.outcome === "undefined" ? "It is undefined:" : UNFINISHED;
        return [{ caption, code: explain()?.message ?? run.outcome }];
      },
      ifEnded: () => [{ caption: UNFINISHED, code: "the timeout was reached" }],
    },
  );
}
