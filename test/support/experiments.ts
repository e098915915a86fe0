// Runs experiments on this thread, from the sources. Its stack is small, so deep programs go through command.ts.
import { asFlag } from "../../src/cli/hints.js";
import { InputError, worded } from "../../src/core/text/diagnostic.js";
import { checkForms } from "../../src/experiments/check.js";
import { translateItems } from "../../src/experiments/languages.js";
import { runForms } from "../../src/experiments/run.js";

/** Gives an experiment's results for one program, with what it told on the way as `diagnostics`. */
export function experiment(job, text, { interpreter, ...options } = {}) {
  const results = Object.assign([], { diagnostics: [] });
  const request = {
    files: [{ name: "test", text }],
    expressions: [],
    interpreter: interpreter && { name: "interpreter", text: interpreter },
    ...options,
  };
  const tell = (told) => results.diagnostics.push(worded(told, asFlag));
  try {
    job(request, { emit: (result) => results.push(result), tell, progress() {} });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.diagnostics.map((each) => worded(each, asFlag))) : error;
  }
  return results;
}

export const runs = (text, options) => Array.from(experiment(runForms, text, options), ({ run }) => run);

/** Each form's value, or `undefined` or `unfinished`. */
export const answers = (text, options) => runs(text, options).map((run) => run.value ?? run.outcome);

export const records = (text, options) => [...experiment(checkForms, text, options)];

export const translation = (text, options) =>
  Array.from(experiment(translateItems, text, options), (item) => item.text).join("\n");
