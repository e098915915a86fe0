// Grades Lisps that are run by a command: one, or each submission of a class. The Lisp runs in a process of its own, so
// no worker is needed.
import type { Request } from "../core/request.js";
import { InputError, refuse } from "../core/text/diagnostic.js";
import { type Grade, type GradeRequest, loadCommandGrader, parseConvention, unreadable } from "../pure/language.js";
import { commandEvaluator } from "./command-evaluator.js";
import type { Listener } from "./workers.js";

export type CommandGradeSettings = Pick<GradeRequest, "seed" | "count" | "timeout"> & Pick<Request, "convention">;

/** `{}` in the command stands for `path`. It refuses a command that cannot be talked to. */
export async function gradeCommand(
  command: string,
  path: string | undefined,
  { convention, seed, count, timeout }: CommandGradeSettings,
  { signal, onProgress }: Listener,
): Promise<Grade> {
  const gradeEvaluator = await loadCommandGrader();
  const required = requiredBy(convention);
  const evaluator = commandEvaluator(command, { path, signal });
  return gradeEvaluator(path ?? command, evaluator, { required, seed, count, timeout, onProgress });
}

function requiredBy(convention: Request["convention"]) {
  if (convention === "int")
    refuse("a command cannot be held to int's convention", "give what describe --json prints of a reference solution");
  return convention && parseConvention(convention);
}

/**
 * The grades, in the order of the paths. A submission that cannot be talked to is `unreadable`. They are graded one at a
 * time, since each is given time by its measured speed, which another's processes would disturb.
 */
export async function* gradeEachByCommand(
  command: string,
  paths: readonly string[],
  settings: CommandGradeSettings,
  { signal, onProgress }: Listener,
): AsyncGenerator<Grade> {
  // A bad convention is the teacher's mistake, and no submission's.
  requiredBy(settings.convention);
  for (const [done, path] of paths.entries()) {
    const showProgress = () => onProgress?.({ label: "submissions graded", done, total: paths.length });
    yield await gradeCommand(command, path, settings, { signal, onProgress: showProgress }).catch((error: unknown) => {
      if (error instanceof InputError) return unreadable(path, error.diagnostics);
      throw error;
    });
  }
}
