// The one place that chooses between languages.
import { loadDestructive, recallDestructive } from "./destructive/load.js";
import { displayDestructive, translateDestructive } from "./destructive/translate.js";
import type { Display } from "./display.js";
import type { Host, Terminal } from "./host.js";
import { loadPure, recallPure } from "./pure.js";
import { displayPure } from "./pure-display.js";
import type { Question } from "./record.js";
import { languageOf, type Request } from "./request.js";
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

/** Reads a program, passes on its warnings, and gives its forms. With a `terminal`, they may read and print. */
export function load(request: Request, host: Host<never>, terminal?: Terminal): readonly Subject[] {
  const { warnings, subjects } = LANGUAGES[languageOf(request)].load(request, terminal);
  for (const warning of warnings) host.tell(warning);
  return subjects;
}

/** The form that a stored question asks about. */
export const recall = (question: Question): Subject => LANGUAGES[question.language].recall(question);

export const translateItems = (request: TranslateRequest, host: Host<Translation>): void =>
  LANGUAGES[languageOf(request)].translate(request, host);

export const displayItems = (request: Request, host: Host<Display>): void =>
  LANGUAGES[languageOf(request)].display(request, host);
