// The one place that chooses between languages.
import type { Host } from "./host.js";
import { loadPure, recallPure } from "./pure.js";
import type { Question } from "./record.js";
import type { Request } from "./request.js";
import type { Subject } from "./subject.js";

/** Reads a program, passes on its warnings, and gives its forms. */
export function load(request: Request, host: Host<never>): readonly Subject[] {
  const { warnings, subjects } = loadPure(request);
  for (const warning of warnings) host.tell(warning);
  return subjects;
}

/** The form that a stored question asks about. */
export const recall = (question: Question): Subject => recallPure(question);
