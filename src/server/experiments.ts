// The routes that run programs. Each request has a worker to itself, so an endless program holds up no other.
import { type RequestHandler, Router } from "express";
import { bundledIn } from "../core/bundled.js";
import { languageOf, type Request } from "../core/request.js";
import { type Diagnostic, InputError, refuse } from "../core/text/diagnostic.js";
import { checkInto, savedRecords } from "../corpus/keep.js";
import type { Store } from "../corpus/store.js";
import { type CorpusRecord, withoutTexts } from "../experiments/record.js";
import { examples } from "../host/package.js";
import { collect, type Listener, perform } from "../host/workers.js";
import { comparisonIn, requestIn } from "./requests.js";

const MOST_AT_ONCE = 16;
const MOST_SECONDS = 60;
const MOST_TRACE_STEPS = 5000;
const MOST_CELLS_DRAWN = 60;

export function experimentRoutes(store: Store): Router {
  let running = 0;

  /** Answers with what `work` gives, and with the warnings that it met. The work ends if the client leaves. */
  const answering =
    (work: (body: unknown, listener: Listener) => Promise<object>): RequestHandler =>
    async (request, response) => {
      if (running >= MOST_AT_ONCE) {
        response
          .status(503)
          .set("Retry-After", "5")
          .json({ error: `${MOST_AT_ONCE} programs are running already` });
        return;
      }
      const warnings: Diagnostic[] = [];
      const stop = new AbortController();
      const timer = setTimeout(() => stop.abort(), MOST_SECONDS * 1000);
      response.on("close", () => stop.abort());
      running++;
      try {
        const answer = await work(request.body, {
          signal: stop.signal,
          onDiagnostic: (warning) => warnings.push(warning),
        });
        response.json({ ...answer, warnings });
      } catch (error) {
        if (!stop.signal.aborted) throw error;
        refuse(
          `this took longer than the server's limit of ${MOST_SECONDS} s`,
          "the forms that were checked in time are stored",
        );
      } finally {
        running--;
        clearTimeout(timer);
      }
    };

  const check = (request: Request, listener: Listener): Promise<CorpusRecord[]> =>
    savedRecords(checkInto(store, request, listener), listener);

  const translate = async (body: unknown, listener: Listener): Promise<object> =>
    (await collect(perform("display", requestIn(body), listener)))[0] ?? {};

  /** For text that is being typed. Its mistakes are the answer, where a 400 would fill the browser's console. */
  const preview = (body: unknown, listener: Listener): Promise<object> =>
    translate(body, listener).catch((error: unknown) => {
      if (error instanceof InputError) return { errors: error.diagnostics };
      throw error;
    });

  return Router()
    .get("/examples", (_, response) => {
      response.json({ programs: examples(), interpreters: bundledIn("interpreters/") });
    })
    .post(
      "/examples/check",
      answering(async (_, { signal }) => {
        let total = 0;
        for (const file of examples()) total += (await check({ files: [file], expressions: [] }, { signal })).length;
        return { total };
      }),
    )
    .post(
      "/check",
      answering(async (body, listener) => ({ items: (await check(requestIn(body), listener)).map(withoutTexts) })),
    )
    .post("/translate", answering(translate))
    .post("/preview", answering(preview))
    .post(
      "/diagram",
      answering(async (body, listener) => {
        const results = await collect(perform("run", { ...requestIn(body), diagram: MOST_CELLS_DRAWN }, listener));
        const { run, diagram } = results.at(-1) ?? refuse("there is no form to draw");
        return { run, diagram };
      }),
    )
    .post(
      "/equiv",
      answering(async (body, listener) => ({ items: await collect(perform("equiv", comparisonIn(body), listener)) })),
    )
    .post(
      "/trace",
      answering(async (body, listener) => {
        const program = requestIn(body);
        const request = {
          ...program,
          // Writing out every step's memory can use up the usual timeout, and a form with a value would seem unfinished.
          timeout: languageOf(program) === "destructive" ? MOST_SECONDS / 3 : undefined,
          detailed: true,
          length: MOST_TRACE_STEPS,
          fuel: 10 * MOST_TRACE_STEPS,
          lastOnly: true,
        };
        const events = await collect(perform("trace", request, listener));
        const steps = events.flatMap((event) => (event.kind === "step" ? [event.step] : []));
        const { run, problem, isCut } =
          events.find((event) => event.kind === "run") ?? refuse("there is no form to trace");
        const files = new Set(steps.flatMap(({ detail }) => detail?.place.file ?? []));
        return { steps, run, problem, isCut, sources: bundledIn("").filter(({ name }) => files.has(name)) };
      }),
    );
}
