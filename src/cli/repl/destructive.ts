// The REPL of destructive Lisp. Its loop runs in a worker, which keeps the cells; this is its terminal.
import type { TerminalInput } from "../../core/host.js";
import { InputError, refuse } from "../../core/text/diagnostic.js";
import { readSource } from "../../host/files.js";
import { perform } from "../../host/workers.js";
import { printRun } from "../commands/run.js";
import { translate } from "../commands/translate.js";
import { asReplCommand } from "../hints.js";
import { interpreterFrom } from "../inputs.js";
import { paint, print, type Status, tell, wordHintsAs } from "../output.js";
import { type Talk, talkTo } from "./dialogue.js";
import { printHelp, refuseCommand } from "./help.js";
import { commandIn, completions, isInteractive, needsMore, promptAt, sourceToLoad } from "./lines.js";
import type { ReplFlags } from "./pure.js";
import { settingIn } from "./settings.js";

const HELP = {
  "(DEFUN F (X) …)": ["", "forms of the internal language go to eval, and their values are printed"],
  "f(x) <- …": ["", "text in the external language is coded first"],
  ":help": ["", "show this list"],
  ":edit": ["F", "edit the definition of F, as (EDITOR F) does; ok leaves the editor"],
  ":load": ["FILE", "read a file's definitions, and run its forms"],
  ":translate": ["TEXT", "show it in the other notation"],
  ":level": ["[N]", "show or set the level of interpretation"],
  ":set": ["NAME VALUE", "do what the flag of that name does, for level, fuel, timeout and size; `default` undoes it"],
  ":quit": ["", "leave, as Ctrl-D does"],
} as const;

/** The stack and the heap are those of the worker that holds the cells, so they cannot change. */
const SETTABLE = ["level", "fuel", "timeout", "size"];

export async function destructiveRepl(files: readonly string[], flags: ReplFlags): Promise<Status> {
  if (flags.collapse) refuse("only pure LISP can be collapsed");
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const settings = { ...flags, language: "destructive" as const, ...interpreterFrom(flags) };
  const request = { ...settings, files: files.map(readSource), expressions: [], interrupt };
  let names: readonly string[] = [];
  let { level } = settings;

  function change(argument: string): TerminalInput {
    const changed = settingIn(argument, SETTABLE);
    if ("level" in changed) level = changed.level;
    return { text: "", settings: changed };
  }

  const intercept: Talk["intercept"] = async (text, asker) => {
    const { command, argument: rest } = commandIn(text);
    try {
      if (command === undefined || asker !== "eval") return { text };
      if (command === ":quit" || command === ":q") return "quit";
      if (command === ":edit") return { text: `(EDITOR ${rest || refuse(":edit needs the name of a function")})` };
      if (command === ":set") return change(rest);
      if (command === ":level" && rest) return change(`level ${rest}`);
      if (command === ":load") return sourceToLoad(rest);
      if (command === ":help") await printHelp(HELP, "Tab completes names. Ctrl-C stops an evaluation.");
      else if (command === ":level") await print(paint("dim", `level ${level ?? 0}`));
      else if (command === ":translate")
        await translate({ ...settings, level: 0, files: [{ name: "<input>", text: rest }], expressions: [] });
      else refuseCommand(command, HELP);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      error.diagnostics.forEach(tell);
    }
    return "done";
  };

  wordHintsAs(asReplCommand(SETTABLE));
  if (isInteractive()) await print(paint("dim", "evalquote, destructive Lisp: type a form, or :help"));
  await talkTo(
    async (listener) => {
      for await (const events of perform("repl", request, listener)) {
        for (const event of events) {
          if ("names" in event) names = event.names;
          else await printRun(event, false);
        }
      }
    },
    {
      prompt: (asker) => (asker === "eval" ? promptAt(level) : `${asker}> `),
      isUnfinished: (text) => !/^\s*:load\b/.test(text) && needsMore(text),
      complete: (line) =>
        completions(
          line,
          names.map((name) => name.toLowerCase()),
          Object.keys(HELP).filter((name) => name.startsWith(":")),
        ),
      intercept,
      isInner: (asker) => asker !== "eval",
      onInterrupt: () => Atomics.store(interrupt, 0, 1),
    },
  );
  return 0;
}
