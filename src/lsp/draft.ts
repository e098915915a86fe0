// One version of an open document, and the work on it. All of that work is done in workers, and `drop` ends it.
import type { TextDocument } from "vscode-languageserver-textdocument";
import { lazy } from "../core/lazy.js";
import { InputError, refuse } from "../core/text/diagnostic.js";
import { numeral } from "../core/text/words.js";
import type { Analysis } from "../experiments/editing/analysis.js";
import type { EditorRequest } from "../experiments/editing/edited-text.js";
import type { Paragraph } from "../experiments/editing/hover.js";
import type { Mark } from "../experiments/editing/marks.js";
import { collect, perform } from "../host/workers.js";

/** A longer text would take seconds to read again after each change. */
const MOST_CHARACTERS = 500_000;

/** The editor runs beside other programs, so a run has less memory than a command gives it. */
const MEGABYTES = 256;
/** A hover is of use only if it comes at once, and fits in a small window. */
const HOVER_LIMITS = { fuel: 1_000_000, timeout: 1, size: 2000 };
/** For each expectation or law. An endless form uses up all of it, and keeps the later marks waiting. */
const SAVING_LIMITS = { timeout: 2 };

const NOTHING: Analysis = { marks: [], highlights: [], items: [], completions: [] };

/** The mark for a job that could not be done at all. */
function troubleMark(error: unknown): Mark {
  const message =
    error instanceof InputError
      ? error.diagnostics.map((problem) => problem.message).join("\n")
      : `evalquote itself failed: ${error}\nthis is a bug; please report it with the text`;
  return { start: 0, end: 0, severity: "error", message, fixes: [] };
}

export class Draft {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private readonly failures: Mark[] = [];
  private isTested = false;

  constructor(readonly document: TextDocument) {}

  /** Call this as soon as the document changes or closes. */
  drop(): void {
    this.controller.abort();
  }

  private request(): EditorRequest {
    const { uri, languageId } = this.document;
    const text = this.document.getText();
    if (text.length > MOST_CHARACTERS)
      refuse(`this text is longer than the language server's limit of ${numeral(MOST_CHARACTERS)} characters`);
    const language = languageId === "destructive-lisp" ? "destructive" : undefined;
    return { file: { name: uri, text }, language, memory: MEGABYTES };
  }

  readonly analysis = lazy(async (): Promise<Analysis> => {
    try {
      const [analysis = NOTHING] = await collect(perform("analyse", this.request(), { signal: this.signal }));
      return analysis;
    } catch (error) {
      return { ...NOTHING, marks: [troubleMark(error)] };
    }
  });

  async marks(): Promise<Mark[]> {
    return [...(await this.analysis()).marks, ...this.failures];
  }

  /** `cancelled` ends the work too, when the pointer has moved on. */
  async hover(offset: number, cancelled: AbortSignal): Promise<Paragraph[]> {
    const signal = AbortSignal.any([this.signal, cancelled]);
    try {
      return (await collect(perform("hover", { ...this.request(), ...HOVER_LIMITS, offset }, { signal }))).flat();
    } catch (error) {
      if (signal.aborted || error instanceof InputError) return [];
      throw error;
    }
  }

  /** Tries the expectations and laws, once for this version, and calls `onMarks` as marks are added. */
  async test(onMarks: () => void): Promise<void> {
    const { items } = await this.analysis();
    if (this.isTested || items.length === 0) return;
    this.isTested = true;
    const add = (marks: readonly Mark[]): void => {
      for (const mark of marks) this.failures.push(mark);
      if (marks.length > 0) onMarks();
    };
    try {
      const request = { ...this.request(), ...SAVING_LIMITS };
      for await (const batch of perform("failures", request, { signal: this.signal })) add(batch.flat());
    } catch (error) {
      add([troubleMark(error)]);
    }
  }
}
