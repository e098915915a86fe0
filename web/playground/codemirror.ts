// The editor itself. It is most of the page's weight, so only the playground loads it.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { LanguageName } from "../../src/core/request.js";
import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { worded } from "../../src/core/text/diagnostic.js";
import { onThePage } from "../hints.js";
import type { Stretch } from "../stepper/stepper.js";

/** Enough to colour either notation, and to keep brackets in comments out of the matching. The server does the reading. */
const pure = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^(?:#(?!')|;;).*/) || (stream.sol() && stream.match(/^;.*/))) return "comment";
    if (stream.match(/^(?:λ|μ|lambda|label|mu)(?=\s*\[)/) || stream.match(/^(?:->|[→=~¬∧∨⊥])/)) return "keyword";
    if (stream.match(/^(?:(?!->)[^\s()[\];,.'#=→~¬∧∨])+/)) return /\p{Ll}/u.test(stream.current()) ? null : "atom";
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "#" } },
});

/** Here a # starts a comment unless it starts a label, such as #1= or #1#. */
const destructive = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment || stream.match("#|")) {
      state.inComment = !stream.match(/^.*?\|#/);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^(?:#\d+[=#]|<-|!?(?:==|~=|~~)|[←⟵=≡≢≅≇≃≄⊥])/)) return "keyword";
    if (stream.match(/^[#;].*/)) return "comment";
    if (stream.match(/^(?:(?:if[ns]?|seq|and|or|not)(?=\()|let(?=\s*\{)|when(?=\s))/)) return "keyword";
    if (stream.match(/^(?:(?!<-)[^\s(){};,.'#=~←⟵≡≢≅≇≃≄])+/)) return /\p{Ll}/u.test(stream.current()) ? null : "atom";
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "#" } },
});

const colours = tagHighlighter([
  { tag: tags.comment, class: "comment" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.atom, class: "atom" },
]);

/** Marks a change that came from outside, and so need not be reported back. */
const replaced = Annotation.define<true>();

/** Typing over coloured text makes Chromium carry the colour on in an inline style, which the page's policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

const relight = StateEffect.define<DecorationSet>();
const LIT = Decoration.mark({ class: "lit" });

/** The stretch that the stepper has lit up. An edit puts it out, since the offsets were those of the old text. */
const lighting = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lit, { docChanged, effects }) =>
    effects.find((effect) => effect.is(relight))?.value ?? (docChanged ? Decoration.none : lit),
  provide: (field) => EditorView.decorations.from(field),
});

/** Scrolls the editor alone, and never the page around it, which may be a lesson or someone's notes. */
function reveal(view: EditorView, from: number, to: number): void {
  view.requestMeasure({
    read({ scrollDOM: { scrollTop, clientHeight }, documentPadding, state }) {
      const top = view.lineBlockAt(Math.min(from, state.doc.length)).top + documentPadding.top;
      const bottom = view.lineBlockAt(Math.min(to, state.doc.length)).bottom + documentPadding.top;
      const isInView = top >= scrollTop && bottom <= scrollTop + clientHeight;
      return isInView ? undefined : Math.min(top, (top + bottom - clientHeight) / 2);
    },
    write(top) {
      if (top !== undefined) view.scrollDOM.scrollTop = top;
    },
  });
}

export interface EditorSettings {
  readonly language: LanguageName;
  readonly label: string;
  readonly text: string;
  onChange(text: string): void;
  onSubmit(): void;
  /** Called with the offset of a click that selects nothing. */
  onPick?(offset: number): void;
}

export function openEditor(parent: HTMLElement, settings: EditorSettings) {
  const { language, label, text, onChange, onSubmit, onPick } = settings;
  const submit = (): boolean => {
    onSubmit();
    return true;
  };
  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      EditorView.cspNonce.of(document.querySelector<HTMLMetaElement>("meta[name=style-nonce]")?.content ?? ""),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.lineWrapping,
      lineNumbers(),
      history(),
      bracketMatching(),
      typeOverSelection,
      lighting,
      EditorView.domEventHandlers({
        click(_, { state }) {
          if (state.selection.main.empty) onPick?.(state.selection.main.head);
        },
      }),
      { pure, destructive }[language],
      syntaxHighlighting(colours),
      // Tab is left alone, so that the keyboard can always leave.
      keymap.of([{ key: "Mod-Enter", run: submit }, ...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(replaced))) onChange(state.doc.toString());
      }),
    ],
  });

  return {
    close: () => view.destroy(),

    show(text: string): void {
      const { doc } = view.state;
      if (text === doc.toString()) return;
      view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: replaced.of(true) });
    },

    light(stretch: Stretch | undefined): void {
      const from = stretch?.start ?? 0;
      const to = Math.min(stretch?.end ?? 0, view.state.doc.length);
      view.dispatch({ effects: relight.of(Decoration.set(from < to ? [LIT.range(from, to)] : [])) });
      if (from < to) reveal(view, from, to);
    },

    underline(problems: readonly Diagnostic[]): void {
      const { doc } = view.state;
      const marks = problems.flatMap((problem) => {
        const { place, severity, message, notes } = worded(problem, onThePage);
        if (!place || place.line > doc.lines) return [];
        const from = Math.min(doc.line(place.line).from + place.column - 1, doc.length);
        const to = Math.min(from + place.length, doc.length);
        const kind = severity === "error" ? severity : "warning";
        return [{ from, to, severity: kind, message: [message, ...notes].join("\n") } as const];
      });
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}
