// The read-eval-print loop of Mason 1986, 9.4. Its state is an alist of real cells, so it is one long job.

import { type Host, type TerminalInput, watching } from "../../core/host.js";
import { limitsOf } from "../../core/request.js";
import { assess, type RunRequest, type RunResult } from "../../core/result.js";
import { diagnostic, InputError, Reporter } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { secondsForRun } from "../../core/units.js";
import { readAsEqual } from "../data/compare.js";
import { elementsOf, isCell, type Value } from "../data/memory.js";
import { OPERATIONS } from "../engines/operations.js";
import { readExternal } from "../syntax/reader.js";
import { partsOf, spell } from "../syntax/tree.js";
import { libraryFor } from "../translate/library.js";
import {
  aritiesOnAlist,
  checkItems,
  codeItems,
  type InternalForm,
  isDefinition,
  notationOf,
  readForms,
} from "../translate/program.js";
import { isBuiltIn } from "../translate/resolve.js";
import { attempt } from "./attempt.js";
import { Channel } from "./channel.js";
import { AlistSession } from "./internal.js";
import { setupOf } from "./load.js";

export interface ReplRequest extends RunRequest {
  /** Set to 1 from outside, to stop the evaluation that is under way. */
  readonly interrupt: Int32Array;
}

/** `names` are the built-in ones and those on the alist, for completion. */
export type ReplEvent = RunResult | { readonly names: readonly string[] };

const BUILT_IN = ["IF", "LET", "SEQ", "QUOTE", "EVAL", "DEFUN", "DEFMACRO", ...Object.keys(OPERATIONS)];

class Interrupted {}

export function readEvalPrint(request: ReplRequest, host: Host<ReplEvent>): void {
  const { engine = "evaluator", sharing, interrupt } = request;
  let settings = request;
  const restarts = host.supervisor?.ended.length ?? 0;
  const stopIfAsked = (): void => {
    if (Atomics.exchange(interrupt, 0, 0) === 1) throw new Interrupted();
  };
  const ask = (asker: string): TerminalInput | undefined => {
    if (asker === "eval") host.supervisor?.allow(undefined);
    const entry = host.ask?.(asker);
    settings = { ...settings, ...entry?.settings };
    stopIfAsked();
    return entry;
  };
  const channel = new Channel({ ...host, ask });
  const session = new AlistSession(request.library === false ? [] : libraryFor(["READ"]), {
    ...setupOf(request),
    channel,
  });
  const entries = () => (elementsOf(session.alist) ?? []).filter(isCell);
  const onProgress = (steps: number): void => {
    stopIfAsked();
    watching(host, settings.level ?? 0)(steps);
  };

  function evaluate(form: Value, { span, expected }: Omit<InternalForm, "make">, isQuiet = false): void {
    const { level = 0 } = settings;
    const runnable = session.runnableOf(form, span, level);
    // The forms of the files have no unit, since a restart would only meet them again.
    host.supervisor?.allow({ seconds: secondsForRun(limitsOf(settings)), ...(!isQuiet && { unit: restarts }) });
    const result = assess(
      { span, expected },
      attempt(runnable, { engine, level, sharing }, { ...limitsOf(settings), onProgress }),
      readAsEqual,
    );
    if (!isQuiet) host.emit(result);
    else if (result.problem) host.tell(result.problem);
  }

  /** Text in the external language is checked against the functions on the alist, and then coded. */
  function codeEntry(source: Source, reporter: Reporter): InternalForm[] {
    const items = readExternal(source, reporter);
    reporter.finish();
    const arities = new Map(aritiesOnAlist(entries()));
    const definitions = items.filter(isDefinition);
    // A definition may call one that is still to be typed.
    for (const e of definitions.flatMap(({ body }) => [...partsOf(body)])) {
      if (
        e.kind !== "call" ||
        isBuiltIn(e.name) ||
        arities.has(e.name) ||
        definitions.some(({ name }) => name === e.name)
      )
        continue;
      arities.set(e.name, e.args.length);
      reporter.warn(e.span, `${spell(e.name)} is not defined yet`);
    }
    return codeItems(checkItems(items, reporter, arities), arities);
  }

  function formsIn(source: Source): InternalForm[] {
    const reporter = new Reporter();
    const forms = notationOf(source) === "external" ? codeEntry(source, reporter) : readForms(source, reporter);
    reporter.finish();
    reporter.warnings.forEach(host.tell);
    return forms;
  }

  /** Whether there was an entry to take. */
  function takeEntry(): boolean {
    const pending = channel.pending("eval");
    if (!pending) return false;
    if (notationOf(pending.source) === "external") {
      channel.discard();
      for (const form of formsIn(pending.source)) evaluate(form.make(), form);
    } else {
      // One form at a time, since what follows it may be its own input.
      const form = channel.read("eval", session.places);
      if (form !== undefined) evaluate(form, { span: channel.span, expected: channel.expectation() });
    }
    return true;
  }

  for (const file of request.files) {
    for (const form of formsIn(tidy(file))) evaluate(form.make(session.places), form, true);
  }
  attempt(session.runnableOf("T", NOWHERE, 0), { engine, level: 0 }, limitsOf({})); // a wrong engine is refused at once
  if (restarts > 0) {
    host.supervisor?.allow({ seconds: secondsForRun(limitsOf(settings)), unit: restarts - 1 });
    const message = "the evaluation did not stop at its timeout, and was ended from outside";
    host.tell(diagnostic("unfinished", NOWHERE, message, "the session starts afresh: what was typed or set is lost"));
  }
  for (;;) {
    try {
      host.emit({ names: [...BUILT_IN, ...entries().flatMap(({ car }) => (typeof car === "string" ? [car] : []))] });
      if (!takeEntry()) return;
    } catch (error) {
      if (error instanceof InputError) error.diagnostics.forEach(host.tell);
      else if (error instanceof Interrupted)
        host.tell(diagnostic("note", NOWHERE, "interrupted; the definitions are kept"));
      else throw error;
      channel.discard();
    }
  }
}
