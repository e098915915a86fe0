// The REPL's state is the text of its definitions. Each entry is a fresh job, so stopping one loses nothing.
import type { RunRequest } from "../../core/result.js";
import { InputError, refuse } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import type { Source } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import { readSource } from "../../host/files.js";
import { collect, type Listener, perform } from "../../host/workers.js";
import { dialectNamedIn, type Survey } from "../../pure/language.js";
import { check } from "../commands/check.js";
import { profile } from "../commands/profile.js";
import { prove } from "../commands/prove.js";
import { run } from "../commands/run.js";
import { specialise } from "../commands/specialise.js";
import { tower } from "../commands/tower.js";
import { calls, trace } from "../commands/trace.js";
import { translate } from "../commands/translate.js";
import { asReplCommand } from "../hints.js";
import { type CorpusFlags, interpreterFrom, openStore, type ProgramFlags } from "../inputs.js";
import { names } from "../options.js";
import { paint, print, type Status, tell, terminal, wordHintsAs } from "../output.js";
import { Tally } from "../records.js";
import { printHelp, refuseCommand, refuseFlags } from "./help.js";
import { commandIn, completions, converse, isInteractive, needsMore, promptAt, sourceToLoad } from "./lines.js";
import { settingIn } from "./settings.js";

export type ReplFlags = ProgramFlags & CorpusFlags & Pick<RunRequest, "engine" | "level" | "collapse">;

const SETTABLE = [
  "level",
  "engine",
  "dialect",
  "from",
  "interpreter",
  "entry",
  "depth",
  "length",
  "fuel",
  "timeout",
  "stack",
  "memory",
  "size",
];

const HELP = {
  ":help": ["", "show this list"],
  ":load": ["FILE", "read a file's definitions, and run its forms"],
  ":translate": ["[TEXT]", "show it in the other notation; or show a defined name's translation"],
  ":level": ["[N]", "show or set the level of interpretation"],
  ":engine": ["[NAME]", "show or set the engine; `default` lets evalquote choose"],
  ":dialect": ["[NAME]", "show or set the dialect"],
  ":set": ["NAME VALUE", `do what the flag of that name does, for ${allOf(SETTABLE)}; \`default\` undoes it`],
  ":check": ["[FORM]", "run it every way, and store a verdict"],
  ":tower": ["[FORM]", "show what it costs at each level"],
  ":trace": ["[FORM]", "show its computation, rule by rule; given names of functions, show their calls from now on"],
  ":untrace": ["[NAMES]", "stop showing the calls of these functions, or of all"],
  ":calls": ["[FORM]", "show its tree of calls, as trace --calls does"],
  ":profile": ["[FORM]", "show where its steps go"],
  ":specialise": ["[FORM]", "show what is left of the interpreter once it is given the form"],
  ":prove": ["LAW", "prove or refute it, as typing the law alone does"],
  ":quit": ["", "leave, as Ctrl-D does"],
} as const;

export async function repl(files: readonly string[], flags: ReplFlags): Promise<Status> {
  const session = new PureRepl(flags);
  await session.start(files.map(readSource));
  wordHintsAs(asReplCommand(SETTABLE));
  if (isInteractive()) await print(paint("dim", "evalquote: type a definition, a form or a law, or :help"));
  await converse({
    prompt: () => session.prompt(),
    isUnfinished: (text) => !/^\s*:load\b/.test(text) && needsMore(text.replace(/^\s*:\w+/, "")),
    complete: (line) => session.complete(line),
    answer: (text, signal) => session.answer(text, signal),
  });
  return 0;
}

class PureRepl {
  private settings: Omit<RunRequest, "files" | "expressions">;
  private definitions: Source[] = [];
  private names: readonly string[] = [];
  private functions: readonly string[] = [];
  private entries = 0;
  /** What a command works on when it is given nothing. */
  private lastForm: Source | undefined;

  constructor(private readonly flags: ReplFlags) {
    this.settings = { ...flags, language: "pure", ...interpreterFrom(flags), redefine: true };
  }

  async start(files: readonly Source[]): Promise<void> {
    await this.survey([{ name: "<start>", text: "" }]);
    for (const file of files) await this.define(file);
  }

  prompt = (): string => promptAt(this.settings.level);

  complete = (line: string): [string[], string] => completions(line, this.names, Object.keys(HELP));

  async answer(text: string, signal: AbortSignal): Promise<boolean> {
    const { command, argument: rest } = commandIn(text.replace(/^\s*:trace\s+--calls(?!\S)/, ":calls"));
    if (/^\s*(?:exit|quit|help)\s*$/.test(text) && !this.names.includes(text.trim())) {
      tell({ severity: "note", message: "commands start with a colon: :help lists them, and :quit leaves", notes: [] });
      return true;
    }
    if (command === ":quit" || command === ":q") return false;
    if (text.trim() === "") return true;
    const source = { name: `<input ${++this.entries}>`, text: rest };
    // Old definitions are read again with each entry, but their warnings were given once already.
    const onDiagnostic: Listener["onDiagnostic"] = (problem) => {
      const isOld = this.definitions.slice(0, count).some(({ name }) => name === problem.place?.file);
      if (problem.severity !== "warning" || problem.isFromRun || !isOld) tell(problem);
    };
    const count = this.definitions.length;
    try {
      await this.obey(command, source, { ...terminal, onDiagnostic, signal });
    } catch (error) {
      if (error instanceof InputError) error.diagnostics.forEach(tell);
      else if (signal.aborted) tell({ severity: "note", message: "interrupted; the definitions are kept", notes: [] });
      else throw error;
    }
    return true;
  }

  private request = (expressions: readonly Source[]): RunRequest => ({
    ...this.settings,
    files: this.definitions,
    expressions,
  });

  private async survey(expressions: readonly Source[], settings = this.settings): Promise<Survey> {
    const [survey] = await collect(perform("survey", { ...this.request(expressions), ...settings }));
    if (!survey) throw new Error("a survey always has a result");
    this.names = survey.names;
    this.functions = survey.functions;
    return survey;
  }

  /** Keeps a source if it reads well and binds something. The dialect that it names holds from now on, unless a flag gave one. */
  private async define(source: Source): Promise<Survey> {
    const declared = this.flags.dialect === undefined ? dialectNamedIn(source) : undefined;
    const settings = declared ? { ...this.settings, dialect: declared } : this.settings;
    const survey = await this.survey([source], settings);
    const { defined } = survey;
    this.settings = settings;
    if (defined.length > 0) this.definitions = [...this.definitions.filter(({ name }) => name !== source.name), source];
    return survey;
  }

  private async obey(command: string | undefined, source: Source, listener: Listener): Promise<unknown> {
    const argument = source.text;
    const aboutForm = (): RunRequest => {
      this.lastForm = argument ? source : (this.lastForm ?? refuse(`${command} needs a form`));
      return this.request([this.lastForm]);
    };
    const levels = (least: number): number => Math.max(least, this.settings.level ?? 0);
    if (command && Object.hasOwn(HELP, command)) refuseFlags(command, argument, SETTABLE);
    switch (command) {
      case undefined:
      case ":prove":
        return (
          (await this.evaluate(source, listener)).hasLaws &&
          prove({ ...this.request([source]), interpreter: undefined }, {}, listener)
        );
      case ":load":
        if (/\.dl["']?$/i.test(argument))
          refuse("this file is destructive Lisp", hint("to load it", "language", "destructive"));
        return this.evaluate(sourceToLoad(argument), listener);
      case ":translate":
        // A bare name stands for its definition here, so it is no form for the next command to take.
        return translate(
          { ...(this.names.includes(argument) ? this.request([source]) : aboutForm()), level: 0, focus: true },
          false,
          listener,
        );
      case ":check":
        return check(await openStore(this.flags), { ...aboutForm(), levels: levels(1) }, new Tally(), false, listener);
      case ":tower":
        return tower(await openStore(this.flags), { ...aboutForm(), levels: levels(2) }, false, listener);
      case ":calls":
        return calls({ ...aboutForm(), engine: undefined }, false, listener);
      case ":profile":
        return profile(aboutForm(), "text", listener);
      case ":specialise":
      case ":specialize":
        return specialise({ ...aboutForm(), level: levels(1) }, false, listener);
      case ":untrace":
        return this.traceOnly(
          argument ? this.settings.traced?.filter((name) => !names(argument.toLowerCase()).includes(name)) : [],
        );
      case ":trace": {
        const wanted = names(argument.toLowerCase());
        if (wanted.length > 0 && wanted.every((name) => this.functions.includes(name)))
          return this.traceOnly([...(this.settings.traced ?? []), ...wanted]);
        const engine = this.settings.engine === "clocked" ? "clocked" : undefined;
        return trace({ ...aboutForm(), engine }, false, listener);
      }
      case ":level":
      case ":engine":
      case ":dialect":
        return this.set(command.slice(1), argument);
      case ":set":
        return this.change(settingIn(argument, SETTABLE));
      case ":help":
        return printHelp(
          HELP,
          "With no form, a command takes the last one. Tab completes names. Ctrl-C stops an evaluation.",
        );
      default:
        return refuseCommand(command, HELP);
    }
  }

  private async traceOnly(functions: readonly string[] = []): Promise<void> {
    const traced = [...new Set(functions)];
    this.settings = { ...this.settings, traced };
    if (isInteractive()) await print(paint("dim", `tracing ${allOf(traced) || "nothing"}`));
  }

  private async evaluate(source: Source, listener: Listener): Promise<Survey> {
    const before = this.definitions;
    const survey = await this.define(source);
    const { defined, hasForms } = survey;
    // Using a text again would bring back its definitions, which may have been replaced since.
    if (hasForms) this.lastForm = defined.length === 0 ? source : undefined;
    if (defined.length > 0 && isInteractive()) await print(paint("dim", `defined ${defined.join(", ")}`));
    if (hasForms || !survey.hasLaws)
      await run(
        { ...this.request([source]), files: before.filter(({ name }) => name !== source.name) },
        false,
        listener,
      );
    return survey;
  }

  private async set(name: string, value: string): Promise<void> {
    const dialect = await this.change(value ? settingIn(`${name} ${value}`, SETTABLE) : {});
    const { level = 0, engine = "default" } = this.settings;
    if (!value || isInteractive()) await print(paint("dim", `${name} ${{ level, engine, dialect }[name]}`));
  }

  /** Gives the dialect that is then in force. */
  private async change(setting: Partial<RunRequest>): Promise<string> {
    const settings = { ...this.settings, ...setting };
    // Running a constant shows whether the new setting is a valid one, before it is kept.
    const probe = [{ name: "<probe>", text: "NIL" }];
    await collect(perform("run", { ...settings, expressions: probe, level: 0, from: undefined, files: [] }));
    const { dialect } = await this.survey([{ name: "<probe>", text: "" }], settings);
    this.settings = settings;
    return dialect;
  }
}
