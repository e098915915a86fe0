// A site's experiments run here, so that the page never waits for one.

import type { Allowance, Host } from "../../src/core/host.js";
import { isStackOverflow, machine } from "../../src/core/limits.js";
import { DEFAULT_LIMITS } from "../../src/core/request.js";
import { type Diagnostic, InputError } from "../../src/core/text/diagnostic.js";
import { type Report, reportingTo } from "../../src/core/watchdog.js";
import { checkForms } from "../../src/experiments/check.js";
import { answerPage, type Posted, type Route, requestFor } from "../../src/experiments/page.js";

export interface PageRequest {
  readonly route: Route | "check";
  readonly body: object;
}

export interface PageOrder extends PageRequest {
  /** If the question is being asked again, the units that were ended from outside. */
  readonly ended: readonly Allowance[];
}

type Ending =
  { readonly kind: "done" } | { readonly kind: "refused"; message: string; diagnostics?: readonly Diagnostic[] };

/** The light worker sends `left-out` when it reaches a part that only the whole worker has. */
export type Reply = Report | Ending | { readonly kind: "left-out" };

Object.assign(machine, { isSealed: true, stackMb: DEFAULT_LIMITS.stack });

async function answer({ route, body, ended }: PageOrder): Promise<Ending> {
  const host: Host<object> = { ...reportingTo((report) => postMessage(report), ended), progress() {} };
  try {
    if (route === "check") checkForms(requestFor(body as Posted), host);
    else await answerPage({ route, body }, host);
    return { kind: "done" };
  } catch (error) {
    if (error instanceof InputError) return { kind: "refused", message: error.message, diagnostics: error.diagnostics };
    const message = isStackOverflow(error) ? "the program is nested too deeply for a browser" : String(error);
    return { kind: "refused", message };
  }
}

addEventListener("message", async ({ data }: MessageEvent<PageOrder>) => postMessage(await answer(data)));
