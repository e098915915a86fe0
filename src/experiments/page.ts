// The page's routes, each with the function that answers it. The server and a browser's worker both answer from this one table.

import { bundledIn } from "../core/bundled.js";
import type { Display } from "../core/display.js";
import type { Host } from "../core/host.js";
import { type LimitOptions, languageOf, type Request } from "../core/request.js";
import type { RunResult } from "../core/result.js";
import { type Diagnostic, InputError, orRefusal, refuse } from "../core/text/diagnostic.js";
import type { Source } from "../core/text/source.js";
import type { TextRange } from "../core/watching.js";
import { compareExpressions } from "../destructive/language.js";
import { type Grade, type GradeRequest, loadGrader, specialiseForms } from "../pure/language.js";
import { traceCalls } from "./calls/calls.js";
import { profileForms } from "./calls/profile.js";
import { displayItems, languageNamed } from "./languages.js";
import { proveLaws } from "./prove.js";
import { runForms } from "./run.js";
import type { Steps, StepsOptions } from "./steps/moments.js";
import { stepThrough } from "./steps/steps.js";
import { climbTowers } from "./tower.js";
import { traceForms } from "./trace.js";

/** A program as the page sends it. */
export interface Posted extends Pick<Request, "language" | "from" | "dialect" | "entry" | "borrow"> {
  readonly source: string;
  /** The name under which the store will list the program. */
  readonly name?: string | undefined;
  /** The text of an interpreter, in place of the language's own. */
  readonly interpreter?: string | undefined;
  readonly level?: number | undefined;
  readonly levels?: number | undefined;
}

export interface PostedComparison {
  readonly left: string;
  readonly right: string;
  readonly assume?: string | undefined;
  readonly defs?: string | undefined;
}

export const PAGE_LIMITS = { memory: 512, size: 1_000_000 };
const MOST_TRACE_STEPS = 5000;
const MOST_CELLS_DRAWN = 60;

export function requestFor({ source, name, interpreter, ...rest }: Posted) {
  if (source.trim() === "") refuse("the source is empty");
  const files = [{ name: name || "playground", text: source }];
  return {
    ...rest,
    ...PAGE_LIMITS,
    files,
    expressions: [],
    interpreter: interpreter === undefined ? undefined : { name: "interpreter", text: interpreter },
  };
}

/** The host of an experiment whose results are gathered here, and so are lost if the worker is ended. */
const gathering = ({ tell, progress, supervisor }: Host<never>): Omit<Host<never>, "emit"> => ({
  tell,
  progress,
  supervisor: supervisor && { ...supervisor, losesResults: true, allowAfterResult: supervisor.allow },
});

/** All that an experiment gives. What the program prints is dropped, and it has no input. */
function all<Input, Result>(
  job: (input: Input, host: Host<Result>) => void,
  input: NoInfer<Input>,
  host: Host<never>,
): Result[] {
  const results: Result[] = [];
  job(input, { ...gathering(host), emit: (result) => results.push(result) });
  return results;
}

/** The bundled files into which the marks point. The page needs their texts in order to show the marks. */
function sourcesOf(marks: readonly (TextRange | undefined)[]): Source[] {
  const files = new Set(marks.map((mark) => mark?.file));
  return bundledIn("").filter(({ name }) => files.has(name));
}

const translate = (posted: Posted, host: Host<never>): Display =>
  all(displayItems, requestFor(posted), host)[0] as Display;

export const ANSWERS = {
  translate,

  /** Translates text that is being typed. Mistakes come back as an answer, since failed requests fill the browser's console. */
  preview(posted: Posted, host: Host<never>): Partial<Display> & { errors?: readonly Diagnostic[] } {
    const display = orRefusal(() => translate(posted, host));
    return display instanceof InputError ? { errors: display.diagnostics } : display;
  },

  /** Each form's run, with the lines that it printed. */
  run(posted: Posted, host: Host<never>) {
    const items: (RunResult & { printed: string[] })[] = [];
    const lines: string[] = [];
    runForms(requestFor(posted), {
      ...gathering(host),
      say: (line) => void lines.push(line),
      emit: (result) => items.push({ ...result, printed: lines.splice(0) }),
    });
    return { items };
  },

  tower(posted: Posted, host: Host<never>) {
    const levels = all(climbTowers, { ...requestFor(posted), lastOnly: true }, host).flatMap((event) =>
      event.kind === "level" ? [event] : [],
    );
    if (levels.length === 0) refuse("there is no form to run");
    return { runs: levels.map(({ run }) => run), problems: levels.flatMap(({ problem }) => problem ?? []) };
  },

  specialise(posted: Posted, host: Host<never>) {
    const items = all(specialiseForms, requestFor(posted), host);
    return { residual: items.flatMap((item) => ("text" in item ? [item.text] : [])).join("\n") };
  },

  prove(posted: Posted, host: Host<never>) {
    // The interpreter that the playground has open is for the levels, and is not what is to be proved.
    const laws = all(proveLaws, { ...requestFor(posted), interpreter: undefined }, host);
    return { items: laws.map(({ evidence: _, ...law }) => law) };
  },

  diagram(posted: Posted, host: Host<never>) {
    const results = all(runForms, { ...requestFor(posted), diagram: MOST_CELLS_DRAWN }, host);
    const { run, diagram } = results.at(-1) ?? refuse("there is no form to draw");
    return { run, diagram };
  },

  trace(posted: Posted, host: Host<never>) {
    const program = requestFor(posted);
    const timeout = languageNamed(languageOf(program)).secondsForDetailedTrace;
    const events = all(
      traceForms,
      { ...program, timeout, detailed: true, length: MOST_TRACE_STEPS, fuel: 10 * MOST_TRACE_STEPS, lastOnly: true },
      host,
    );
    const steps = events.flatMap((event) => (event.kind === "step" ? [event.step] : []));
    const { run, problem, isCut } = events.find((event) => event.kind === "run") ?? refuse("there is no form to trace");
    return { steps, run, problem, isCut, sources: sourcesOf(steps.map(({ detail }) => detail?.place)) };
  },

  calls(posted: Posted, host: Host<never>) {
    const events = all(traceCalls, { ...requestFor(posted), shape: "detail", lastOnly: true }, host);
    const calls = events.flatMap((event) => (event.kind === "call" ? [event.call] : []));
    const { run, problem, isCut } = events.find((event) => event.kind === "run") ?? refuse("there is no form to trace");
    return {
      calls,
      run,
      problem,
      isCut,
      sources: sourcesOf(calls.flatMap(({ detail }) => [detail?.clause, detail?.subject])),
    };
  },

  steps({ form, to, ...posted }: Posted & StepsOptions, host: Host<never>): Steps {
    const steps = stepThrough({ ...requestFor(posted), form, to }, host);
    return { ...steps, sources: sourcesOf(steps.moments.flatMap(({ clause, subject }) => [clause, subject])) };
  },

  profile(posted: Posted, host: Host<never>) {
    const { functions, run, problem } =
      all(profileForms, { ...requestFor(posted), lastOnly: true }, host)[0] ?? refuse("there is no form to profile");
    return { functions, run, problem };
  },

  async grade(
    { source, dialect, given }: Pick<Posted, "source" | "dialect"> & Pick<GradeRequest, "given">,
    host: Host<never>,
  ) {
    return all(
      await loadGrader(),
      { ...PAGE_LIMITS, dialect, given, file: { name: "interpreter", text: source } },
      host,
    )[0] as Grade;
  },

  /** Each text goes by the name of its field, so that a diagnostic says which is wrong. */
  equiv({ left, right, assume = "", defs = "" }: PostedComparison, host: Host<never>) {
    const texts = {
      left: { name: "left", text: left },
      right: { name: "right", text: right },
      defs: [{ name: "defs", text: defs }],
    };
    const assumption = assume.trim() === "" ? undefined : { name: "assume", text: assume };
    return { items: all(compareExpressions, { ...PAGE_LIMITS, ...texts, assume: assumption, diagrams: true }, host) };
  },
};

export type Route = keyof typeof ANSWERS;
export type BodyOf<R extends Route> = Parameters<(typeof ANSWERS)[R]>[0];
export type AnswerOf<R extends Route> = Awaited<ReturnType<(typeof ANSWERS)[R]>> & {
  readonly warnings: readonly Diagnostic[];
};

export async function answerPage(
  { route, body }: LimitOptions & { readonly route: Route; readonly body: object },
  host: Host<object>,
): Promise<void> {
  const answer = ANSWERS[route] as (body: object, host: Host<never>) => object;
  host.emit(await answer(body, host));
}
