// The table of languages. The common experiments reach a language through this file, by the name in a request or a record.

import type { Display } from "../core/display.js";
import type { Host, Terminal } from "../core/host.js";
import type { Language, QuestionWriter, TranslateRequest, Translation } from "../core/language.js";
import { LawSubject } from "../core/laws.js";
import { LANGUAGES, type LanguageName, languageOf, type Request } from "../core/request.js";
import type { Question, Subject } from "../core/subject.js";
import { advised, InputError } from "../core/text/diagnostic.js";
import { hint } from "../core/text/hints.js";
import { destructive, destructiveQuestionWriter } from "../destructive/language.js";
import { pure, pureQuestionWriter } from "../pure/language.js";

const TABLE: Readonly<Record<LanguageName, Language>> = { pure, destructive };

export const languageNamed = (name: LanguageName): Language => TABLE[name];

/** A table of its own, so that the bundler can give the page these writers without the whole of each language. */
export const QUESTION_WRITERS: Readonly<Record<LanguageName, QuestionWriter>> = {
  pure: pureQuestionWriter,
  destructive: destructiveQuestionWriter,
};

/** Does some work in the request's language. Where that fails on what looks like the other language, it says so. */
export function inLanguage<T>(request: Request, work: (language: Language) => T): T {
  const language = languageOf(request);
  try {
    return work(TABLE[language]);
  } catch (error) {
    const [first, ...others] = error instanceof InputError ? error.diagnostics : [];
    const meant = LANGUAGES.find((name) => TABLE[name].looks?.test(first?.place?.excerpt ?? ""));
    if (!first || !meant || meant === language) throw error;
    throw new InputError([advised(first, hint(`to read this as ${meant} Lisp`, "language", meant)), ...others]);
  }
}

/** Reads a program, passes on its warnings, and gives its forms. With a `terminal`, they may read and print. */
export function load(request: Request, host: Host<never>, terminal?: Terminal): readonly Subject[] {
  const { warnings, subjects } = inLanguage(request, ({ load }) => load(request, terminal));
  for (const warning of warnings) host.tell(warning);
  return subjects;
}

/** Like `load`, but drops the laws, which have no calls or levels. If there are only laws, they stay, to report that. */
export function loadForms(request: Request, host: Host<never>, terminal?: Terminal): readonly Subject[] {
  const subjects = load(request, host, terminal);
  const forms = subjects.filter((subject) => !(subject instanceof LawSubject));
  return forms.length > 0 ? forms : subjects;
}

/** Like `load`, but gives the forms and the laws together, in the order of the text. */
export function loadWithLaws(request: Request, host: Host<never>): { all: Subject[]; laws: readonly LawSubject[] } {
  const { warnings, subjects, laws = [] } = inLanguage(request, ({ load }) => load(request));
  for (const warning of warnings) host.tell(warning);
  const all = [...new Set([...subjects, ...laws])];
  const sources = [...new Set(all.map(({ span }) => span.source))];
  if (all.length > subjects.length)
    all.sort(({ span: a }, { span: b }) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start);
  return { all, laws };
}

/** The form that a stored question asks about. */
export const recall = (question: Question): Subject => TABLE[question.language].recall(question);

export const translateItems = (request: TranslateRequest, host: Host<Translation>): void =>
  inLanguage(request, ({ translate }) => translate(request, host));

export const displayItems = (request: Request, host: Host<Display>): void =>
  inLanguage(request, ({ display }) => display(request, host));
