// The routes that run programs. Each request has a worker to itself, so an endless program holds up no other.
import { type RequestHandler, Router } from "express";
import * as z from "zod/mini";
import { checkInto, savedRecords } from "../corpus/keep.js";
import { validate } from "../corpus/schema.js";
import type { Store } from "../corpus/store.js";
import { type CorpusRecord, withoutTexts } from "../experiments/record.js";
import type { Request } from "../experiments/request.js";
import { collect, type Listener, perform } from "../experiments/workers.js";
import { type Diagnostic, InputError, refuse } from "../syntax/diagnostic.js";
import { bundled, bundledFiles } from "../translate/bundled.js";

const MOST_AT_ONCE = 16;
const MOST_SECONDS = 60;
const MOST_TRACE_STEPS = 5000;
const LIMITS = { memory: 512, size: 1_000_000 };

const level = z.optional(z.int().check(z.gte(0), z.lte(4)));
const submission = z.object({
  source: z.string(),
  /** What the store will call the program. */
  name: z.optional(z.string().check(z.maxLength(200))),
  dialect: z.optional(z.string()),
  /** The text of an interpreter, in place of int. */
  interpreter: z.optional(z.string()),
  level,
  levels: level,
});

function requestIn(body: unknown) {
  const advice = 'send JSON, as application/json, such as {"source": "car[(A B)]"}';
  const { source, name, interpreter, ...rest } = validate(submission, body, (fault) =>
    refuse(`in the request, ${fault}`, advice),
  );
  if (source.trim() === "") refuse("the source is empty");
  const request: Request = {
    ...LIMITS,
    files: [{ name: name || "playground", text: source }],
    expressions: [],
    interpreter: interpreter === undefined ? undefined : { name: "interpreter", text: interpreter },
  };
  return { ...rest, ...request };
}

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

  const examples = (folder: "programs" | "interpreters") =>
    bundledFiles(folder).map((name) => bundled(`${folder}/${name}`));

  return Router()
    .get("/examples", (_, response) => {
      response.json({ programs: examples("programs"), interpreters: examples("interpreters") });
    })
    .post(
      "/examples/check",
      answering(async (_, { signal }) => {
        let total = 0;
        for (const file of examples("programs"))
          total += (await check({ files: [file], expressions: [] }, { signal })).length;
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
      "/trace",
      answering(async (body, listener) => {
        const request = {
          ...requestIn(body),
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
        const ours = [bundled("library.mx"), bundled("library-funarg.mx"), ...examples("interpreters")];
        return { steps, run, problem, isCut, sources: ours.filter(({ name }) => files.has(name)) };
      }),
    );
}
