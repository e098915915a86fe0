// A lesson of the course, as the page receives it: prose that is already HTML, and programs that are plain text.
import type { DialectName } from "../core/request.js";

/** The routes that can run an example, and those that can check an exercise. The first of each is the default. */
export const EXAMPLE_ROUTES = ["run", "tower", "specialise", "prove"] as const;
export const EXERCISE_ROUTES = ["run", "grade", "specialise", "prove"] as const;

export interface LessonProgram {
  readonly source: string;
  readonly level?: number | undefined;
  readonly dialect?: DialectName | undefined;
  /** The text of an interpreter, in place of int. */
  readonly interpreter?: string | undefined;
}

export interface Example extends LessonProgram {
  readonly kind: "example";
  readonly route: (typeof EXAMPLE_ROUTES)[number];
}

/** Its `source` is the text that the learner starts from. */
export interface Exercise extends LessonProgram {
  readonly route: (typeof EXERCISE_ROUTES)[number];
  /** What is put below the learner's text: forms with expectations, laws, or a form to specialise. */
  readonly check: string;
  /** For `specialise`, the program that must be left. */
  readonly residual: string;
  /** For `grade`, the library's functions that the learner may use. */
  readonly given: readonly string[];
  readonly hintHtml: string;
  readonly answer: string;
}

export interface LessonTitle {
  readonly name: string;
  readonly title: string;
}

export interface Lesson extends LessonTitle {
  readonly parts: readonly (Example | { readonly kind: "prose"; readonly html: string })[];
  readonly exercise: Exercise;
}
