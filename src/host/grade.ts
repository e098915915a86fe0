// A class is graded in parallel, each submission in a worker that can be ended without harm to the others.

import { availableParallelism } from "node:os";
import { diagnostic, InputError } from "../core/text/diagnostic.js";
import { NOWHERE, type Source } from "../core/text/source.js";
import { raising } from "../core/unfinished.js";
import { Overdue } from "../core/watchdog.js";
import { GRADING, type Grade, type GradeRequest, unreadable } from "../pure/language.js";
import { collect, type Listener, perform } from "./workers.js";

const MOST_WORKERS = 8;

type GradeSettings = Omit<GradeRequest, "file">;

export async function gradeOne(
  name: string,
  read: () => Source,
  settings: GradeSettings,
  { signal, onDiagnostic }: Listener,
): Promise<Grade> {
  try {
    const [grade] = await collect(perform("grade", { ...settings, file: read() }, { signal, onDiagnostic }));
    return grade as Grade;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof Overdue)) return unreadable(name, error.diagnostics);
    const message = `${name} could not be graded in ${settings.timeout ?? GRADING.timeout} s`;
    return unreadable(name, [diagnostic("error", NOWHERE, message, raising("timeout"))]);
  }
}

/** The grades, in the order of the paths. */
export async function* gradeAll(
  paths: readonly string[],
  read: (path: string) => Source,
  settings: GradeSettings,
  { onProgress, ...listener }: Listener,
): AsyncGenerator<Grade> {
  let done = 0;
  const queue = paths.map((path) => {
    let settle = (_grade: Promise<Grade>): void => {};
    const grade = new Promise<Grade>((resolve) => (settle = resolve));
    grade.catch(() => {}); // a failure is met when its turn comes
    return { path, grade, settle };
  });
  const waiting = queue.values();
  const work = async (): Promise<void> => {
    for (const { path, grade, settle } of waiting) {
      settle(gradeOne(path, () => read(path), settings, listener));
      await grade.catch(() => {});
      onProgress?.({ label: "submissions graded", done: ++done, total: paths.length });
    }
  };
  for (let lanes = Math.min(availableParallelism(), MOST_WORKERS); lanes > 0; lanes--) void work();
  for (const { grade } of queue) yield await grade;
}
