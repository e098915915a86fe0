// The routes that run programs. Each request has a worker to itself, so an endless program holds up no other.
import { type RequestHandler, Router } from "express";
import { bundledIn } from "../core/bundled.js";
import type { Request } from "../core/request.js";
import { type Diagnostic, refuse } from "../core/text/diagnostic.js";
import { checkInto, savedRecords } from "../corpus/keep.js";
import type { Store } from "../corpus/store.js";
import { PAGE_LIMITS, type Route, requestFor } from "../experiments/page.js";
import { type CorpusRecord, withoutTexts } from "../experiments/record.js";
import { examples } from "../host/package.js";
import { collect, type Listener, perform } from "../host/workers.js";
import { BODIES, programIn } from "./requests.js";

const MOST_AT_ONCE = 16;
const MOST_SECONDS = 60;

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

  const router = Router();
  for (const route of Object.keys(BODIES) as Route[]) {
    const work = async (body: unknown, listener: Listener): Promise<object> =>
      (await collect(perform("page", { ...PAGE_LIMITS, route, body: BODIES[route](body) }, listener)))[0] ?? {};
    router.post(`/${route}`, answering(work));
  }
  return router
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
      answering(async (body, listener) => ({
        items: (await check(requestFor(programIn(body)), listener)).map(withoutTexts),
      })),
    );
}
