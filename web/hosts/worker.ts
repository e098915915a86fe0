// A site's experiments run here, so that the page never waits for one.
import type { Host } from "../../src/core/host.js";
import { isStackOverflow, machine } from "../../src/core/limits.js";
import { DEFAULT_LIMITS } from "../../src/core/request.js";
import { type Diagnostic, InputError } from "../../src/core/text/diagnostic.js";
import { checkForms } from "../../src/experiments/check.js";
import { answerPage, type Posted, type Route, requestFor } from "../../src/experiments/page.js";

export interface Question {
  readonly route: Route | "check";
  readonly body: object;
}

export type Reply = { answer: object } | { message: string; diagnostics?: readonly Diagnostic[] };

Object.assign(machine, { isSealed: true, stackMb: DEFAULT_LIMITS.stack });

async function replyTo({ route, body }: Question): Promise<Reply> {
  const [results, warnings]: [object[], Diagnostic[]] = [[], []];
  const host: Host<object> = {
    emit: (result) => results.push(result),
    tell: (told) => warnings.push(told),
    progress() {},
  };
  try {
    if (route === "check") checkForms(requestFor(body as Posted), host);
    else await answerPage({ route, body }, host);
    return { answer: { ...(route === "check" ? { items: results } : results[0]), warnings } };
  } catch (error) {
    if (error instanceof InputError) return { message: error.message, diagnostics: error.diagnostics };
    return { message: isStackOverflow(error) ? "the program is nested too deeply for a browser" : String(error) };
  }
}

addEventListener("message", async ({ data }: MessageEvent<Question>) => postMessage(await replyTo(data)));
