// The one place that chooses between languages.

import { InputError } from "../syntax/diagnostic.js";
import { loadDestructive, recallDestructive } from "./destructive/load.js";
import { displayDestructive, translateDestructive } from "./destructive/translate.js";
import type { Display } from "./display.js";
import type { Host, Terminal } from "./host.js";
import { loadPure, recallPure } from "./pure.js";
import { displayPure } from "./pure-display.js";
import type { Question } from "./record.js";
import { type Language, languageOf, type Request } from "./request.js";
import type { Subject } from "./subject.js";
import { type TranslateRequest, type Translation, translatePure } from "./translate.js";

const LANGUAGES = {
  pure: { load: loadPure, recall: recallPure, translate: translatePure, display: displayPure },
  destructive: {
    load: loadDestructive,
    recall: recallDestructive,
    translate: translateDestructive,
    display: displayDestructive,
  },
};

/** Does some work in the request's language. Where that fails on what looks like the other language, it says so. */
function inLanguage<T>(request: Request, work: (language: (typeof LANGUAGES)[Language]) => T): T {
  const language = languageOf(request);
  try {
    return work(LANGUAGES[language]);
  } catch (error) {
    const [first, ...others] = error instanceof InputError && language === "pure" ? error.diagnostics : [];
    if (!first || !/<-|←|rplac[ad]\(/.test(first.place?.excerpt ?? "")) throw error;
    const advice = "for destructive Lisp, use --language destructive, or a file whose name ends in .dl";
    throw new InputError([{ ...first, notes: [advice] }, ...others]);
  }
}

/** Reads a program, passes on its warnings, and gives its forms. With a `terminal`, they may read and print. */
export function load(request: Request, host: Host<never>, terminal?: Terminal): readonly Subject[] {
  const { warnings, subjects } = inLanguage(request, ({ load }) => load(request, terminal));
  for (const warning of warnings) host.tell(warning);
  return subjects;
}

/** The form that a stored question asks about. */
export const recall = (question: Question): Subject => LANGUAGES[question.language].recall(question);

export const translateItems = (request: TranslateRequest, host: Host<Translation>): void =>
  inLanguage(request, ({ translate }) => translate(request, host));

export const displayItems = (request: Request, host: Host<Display>): void =>
  inLanguage(request, ({ display }) => display(request, host));
