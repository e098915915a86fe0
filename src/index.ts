// The library: the commands as functions. Everything exported here is kept for good, so there is little of it.

import type { Verdict } from "./core/agreement.js";
import type { Target } from "./core/language.js";
import type { RunReport } from "./core/outcome.js";
import type { Settled } from "./core/proof/answer.js";
import type { LimitOptions } from "./core/request.js";
import type { RunRequest } from "./core/result.js";
import type { TraceStep } from "./core/subject.js";
import { type Diagnostic, InputError, refuse } from "./core/text/diagnostic.js";
import { Catalogue, recordIn } from "./corpus/catalogue.js";
import { keep, savedRecords, verifyStore } from "./corpus/keep.js";
import { writeSite } from "./corpus/site.js";
import { Store } from "./corpus/store.js";
import type { Equivalence, EquivRequest } from "./destructive/language.js";
import type { CallsRequest } from "./experiments/calls/calls.js";
import type { Profile } from "./experiments/calls/profile.js";
import type { Call } from "./experiments/calls/tree.js";
import { certificatesOf } from "./experiments/prove.js";
import type { CorpusRecord, Filter } from "./experiments/record.js";
import type { SearchReport } from "./experiments/search.js";
import type { TraceRequest } from "./experiments/trace.js";
import type { Verification } from "./experiments/verify.js";
import { gradeOne } from "./host/grade.js";
import {
  called,
  type Options,
  type ProgramText,
  requestOf,
  type Supervision,
  settingsOf,
  sourceOf,
} from "./host/options.js";
import { answerLaws } from "./host/overtaking.js";
import { searchInWorkers } from "./host/search.js";
import { collect, perform } from "./host/workers.js";
import type { CommandDescription, FileDescription, Grade, GradeRequest, SearchRequest } from "./pure/language.js";

export { type Diagnostic, InputError } from "./core/text/diagnostic.js";
export type { CorpusRecord, Options, RunReport, Verdict };

type Storing = { readonly levels?: number; readonly corpus?: string };

/** The program in the other notation, or in the one given. */
export function translate(
  program: ProgramText,
  given: Options & { readonly to?: Target; readonly level?: number } = {},
): Promise<string> {
  return called("translate", given, async (options) => {
    const items = await collect(perform("translate", requestOf(program, options), options));
    return items.map(({ text }) => text).join("\n");
  });
}

/** The text of what is left of the tower, at level 1 or the one given, when it is specialised to the program. */
export function specialise(program: ProgramText, given: Options & { readonly level?: number } = {}): Promise<string> {
  return called("specialise", given, async (options) => {
    const problems: Diagnostic[] = [];
    const onDiagnostic = (told: Diagnostic) =>
      told.severity === "error" ? problems.push(told) : options.onDiagnostic?.(told);
    const items = await collect(perform("specialise", requestOf(program, options), { ...options, onDiagnostic }));
    if (problems.length > 0) throw new InputError(problems);
    return items.flatMap((item) => ("text" in item ? [item.text] : [])).join("\n");
  });
}

/** One run for each form. */
export function run(
  program: ProgramText,
  given: Options & Pick<RunRequest, "engine" | "level" | "clock" | "approximant" | "sharing"> = {},
): Promise<RunReport[]> {
  return called("run", given, async (options) =>
    (await collect(perform("run", requestOf(program, options), options))).map(({ run }) => run),
  );
}

/** One record for each form, run by every engine. With `corpus`, they are stored in that folder. */
export function check(program: ProgramText, given: Options & Storing = {}): Promise<CorpusRecord[]> {
  return called("check", given, async (options) =>
    stored(await collect(perform("check", requestOf(program, options), options)), options),
  );
}

/** One record for each form, with a timed run for each level. With `corpus`, they are stored in that folder. */
export function tower(
  program: ProgramText,
  given: Options & Storing & Pick<RunRequest, "engine"> = {},
): Promise<CorpusRecord[]> {
  return called("tower", given, async (options) => {
    const events = await collect(perform("tower", requestOf(program, options), options));
    return stored(
      events.flatMap((event) => (event.kind === "record" ? [event.record] : [])),
      options,
    );
  });
}

/** A trace can be endless, and a list of its rewrites cannot. */
const TRACE_LENGTH = 10_000;

type Step = Pick<TraceStep, "depth" | "rule" | "from" | "to">;

/** For each form, its run and, in `steps`, the rewrites of its computation; `isCut` if there were more than `length`. */
export function trace(
  program: ProgramText,
  given: Options & Pick<TraceRequest, "engine" | "level" | "clock" | "depth" | "length" | "full"> = {},
): Promise<{ steps: Step[]; run: RunReport; isCut: boolean }[]> {
  return called("trace", given, async (options) => {
    const request = { ...requestOf(program, options), length: options.length ?? TRACE_LENGTH };
    const steps: Step[] = [];
    return (await collect(perform("trace", request, options))).flatMap((event) => {
      if (event.kind === "run") return [{ steps: steps.splice(0), run: event.run, isCut: event.isCut }];
      steps.push(event.step);
      return [];
    });
  });
}

/** For each form, its run and its calls in order of entry; `isCut` if there were more than `length`. */
export function calls(
  program: ProgramText,
  given: Options & Pick<CallsRequest, "level" | "only" | "depth" | "length"> = {},
): Promise<{ calls: Omit<Call, "detail">[]; run: RunReport; isCut: boolean }[]> {
  return called("calls", given, async (options) => {
    const calls: Call[] = [];
    return (await collect(perform("calls", { ...requestOf(program, options), shape: "data" }, options))).flatMap(
      (event) => {
        if (event.kind === "call") calls.push(event.call);
        return event.kind === "run" ? [{ calls: calls.splice(0), run: event.run, isCut: event.isCut }] : [];
      },
    );
  });
}

/** For each form, its run, and each function's calls and steps, dearest first. */
export function profile(
  program: ProgramText,
  given: Options & { readonly level?: number } = {},
): Promise<Pick<Profile, "functions" | "stacks" | "run">[]> {
  return called("profile", given, async (options) =>
    (await collect(perform("profile", requestOf(program, options), options))).map(({ functions, stacks, run }) => ({
      functions,
      stacks,
      run,
    })),
  );
}

/** Tests a theorem, or an interpreter, on generated programs. With `corpus`, what it finds is stored in that folder. */
export function search(
  given: Omit<Options, "language" | "from" | "library"> &
    Omit<Partial<SearchRequest>, keyof Options | "known"> &
    Pick<Storing, "corpus"> = {},
): Promise<SearchReport> {
  return called("search", given, async (options) => {
    const report = await searchInWorkers(settingsOf(options), options);
    await stored(
      report.findings.map(({ record }) => record),
      options,
    );
    return report;
  });
}

/** What is wrong with one interpreter, if anything is. */
export function grade(
  submission: ProgramText,
  given: Supervision & Omit<GradeRequest, "file" | "convention"> & Pick<Options, "convention"> = {},
): Promise<Grade> {
  return called("grade", given, async (options) => {
    const file = sourceOf(submission, "<submission>");
    return gradeOne(file.name, () => file, settingsOf(options as Options), options);
  });
}

/** What is wrong with the Lisp that a shell command starts, if anything is. `{}` in the command stands for `path`. */
export function gradeCommand(
  command: string,
  given: Pick<Options, "signal" | "onDiagnostic" | "timeout" | "convention"> &
    Pick<GradeRequest, "seed" | "count"> & { readonly path?: string } = {},
): Promise<Grade> {
  return called("gradeCommand", given, async (options) => {
    const host = await import("./host/grade-command.js");
    return host.gradeCommand(command, options.path, settingsOf(options), options);
  });
}

/** Which Lisp an eval implements, with the small program that shows each finding. */
export function describe(
  interpreter: ProgramText,
  given: Supervision & Pick<Options, "dialect" | "entry" | "borrow"> = {},
): Promise<FileDescription> {
  return called("describe", given, async (options) => {
    const { interpreter: file, ...settings } = settingsOf({ ...options, interpreter });
    const request = { ...settings, file: file ?? refuse("there is no interpreter to describe") };
    const [description] = await collect(perform("describe", request, options));
    return description as FileDescription;
  });
}

/** Which Lisp a shell command implements. The command is a read-eval-print loop, and runs with the caller's rights. */
export function describeCommand(
  command: string,
  given: Pick<Supervision, "timeout" | "signal" | "onDiagnostic"> = {},
): Promise<CommandDescription> {
  return called("describeCommand", given, async (options) =>
    (await import("./host/on-command.js")).describeCommand(command, {
      timeout: settingsOf(options).timeout,
      signal: options.signal,
    }),
  );
}

/** One run for each form, by the Lisp that a shell command starts. `convention` is the command's. */
export function runCommand(
  command: string,
  program: ProgramText,
  given: Options & { readonly level?: number } = {},
): Promise<RunReport[]> {
  return called("runCommand", given, async (options) => {
    const { runOnCommand } = await import("./host/on-command.js");
    return (await collect(runOnCommand(command, requestOf(program, options), options))).map(({ run }) => run);
  });
}

/** One record for each form, which holds the Lisp that a shell command starts against the semantics. None is stored. */
export function checkCommand(
  command: string,
  program: ProgramText,
  given: Options & Pick<Storing, "levels"> = {},
): Promise<CorpusRecord[]> {
  return called("checkCommand", given, async (options) => {
    const { checkOnCommand } = await import("./host/on-command.js");
    return collect(checkOnCommand(command, requestOf(program, options), options));
  });
}

/** An answer for each law. `certificates` is the text that `replay` takes, to check them again with no search. */
export function prove(
  program: ProgramText,
  given: Options & { readonly replay?: ProgramText } = {},
): Promise<{ laws: Omit<Settled, "evidence">[]; certificates: string }> {
  return called("prove", given, async (options) => {
    const replay = options.replay === undefined ? undefined : sourceOf(options.replay, "<certificates>");
    const laws = await collect(answerLaws({ ...requestOf(program, options), replay }, options));
    return { laws: laws.map(({ evidence: _, ...law }) => law), certificates: certificatesOf(laws) };
  });
}

/** Whether two expressions of destructive Lisp are equivalent: one answer for each relation. */
export function equiv(
  left: ProgramText,
  right: ProgramText,
  given: Supervision &
    Pick<EquivRequest, "relation" | "cells"> & { readonly assume?: ProgramText; readonly defs?: ProgramText } = {},
): Promise<Equivalence[]> {
  return called("equiv", given, async (options) => {
    const { assume, defs = "" } = options;
    const request = {
      ...settingsOf(options),
      left: sourceOf(left, "<left>"),
      right: sourceOf(right, "<right>"),
      assume: assume === undefined ? undefined : sourceOf(assume, "<assume>"),
      defs: [sourceOf(defs, "<defs>")],
    };
    return collect(perform("equiv", request, options));
  });
}

/** The stored records, oldest first. */
export function listRecords(corpus: string, given: Filter = {}): Promise<CorpusRecord[]> {
  return called("listRecords", given, async (options) => {
    const { entries, problems } = await new Catalogue(await storeAt(corpus)).select(settingsOf(options));
    if (problems.length > 0) throw new InputError(problems);
    return entries.map(recordIn);
  });
}

/** The stored record whose id starts with `id`. */
export async function findRecord(corpus: string, id: string): Promise<CorpusRecord | undefined> {
  if (typeof id !== "string") refuse("the id must be a string");
  return (await storeAt(corpus)).find(id);
}

/** A fresh verdict on each stored record, from running it again. */
export function verifyRecords(corpus: string, given: LimitOptions = {}): Promise<Verification[]> {
  return called("verifyRecords", given, async (options) => {
    const problems: Diagnostic[] = [];
    const results = await collect(verifyStore(await storeAt(corpus), settingsOf(options), problems));
    if (problems.length > 0) throw new InputError(problems);
    return results;
  });
}

/** Writes the page as static files, with the records of `corpus`, and gives their number. */
export function site(folder: string, given: { readonly corpus: string; readonly lessons?: string }): Promise<number> {
  return called("site", given, async (options) => {
    const { corpus, lessons } = settingsOf(options);
    if (typeof folder !== "string") refuse("the folder must be a string");
    const { total, problems } = await writeSite(folder, await storeAt(corpus), lessons);
    if (problems.length > 0) throw new InputError(problems);
    return total;
  });
}

const storeAt = (corpus: string, { onDiagnostic }: Supervision = {}): Promise<Store> =>
  Store.open(
    typeof corpus === "string" && corpus ? corpus : refuse("the corpus must be the path of a folder"),
    onDiagnostic,
  );

async function stored(records: CorpusRecord[], options: Options & Storing): Promise<CorpusRecord[]> {
  if (options.corpus === undefined) return records;
  return savedRecords(keep(await storeAt(options.corpus, options), [records]), options);
}
