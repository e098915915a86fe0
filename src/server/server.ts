// The page and its routes, on 127.0.0.1 only.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { formatDiagnostic, InputError, refuse, worded } from "../core/text/diagnostic.js";
import type { Store } from "../corpus/store.js";
import { StoreError } from "../corpus/trouble.js";
import { errorCode } from "../host/files.js";
import { packagePath } from "../host/package.js";
import { experimentRoutes } from "./experiments.js";
import { nonceOf, onlyFromHere, securityHeaders } from "./guard.js";
import { lessonRoutes } from "./lessons.js";
import { asField } from "./requests.js";
import { resultRoutes } from "./results.js";

const MOST_BODY = "1mb";

/** Bad input gets the command line's own diagnostic. Express marks its own refusals, such as 413, with a status. */
const answerError: ErrorRequestHandler = (error: unknown, _request, response, _next) => {
  if (error instanceof InputError) {
    response.status(error instanceof StoreError ? 500 : 400).json({
      error: error.diagnostics.map((problem) => formatDiagnostic(worded(problem, asField))).join("\n"),
      diagnostics: error.diagnostics,
    });
    return;
  }
  const status = error instanceof Error && "status" in error ? Number(error.status) : 500;
  const message = error instanceof Error ? error.message : String(error);
  response
    .status(status)
    .json({ error: status === 413 ? `the request is larger than the limit of ${MOST_BODY}` : message });
};

/** `express.json` would refuse `charset=utf8`, and the Latin-1 that some clients declare by default. */
const parseJson: RequestHandler = (request, _response, next) => {
  try {
    if (typeof request.body === "string") request.body = JSON.parse(request.body || "{}");
  } catch (error) {
    refuse(`the request is not JSON: ${error instanceof Error ? error.message : error}`);
  }
  next();
};

function application(store: Store, closed: AbortSignal, lessons: string | undefined): Express {
  return express()
    .use(securityHeaders, onlyFromHere)
    .use(
      "/api",
      express.text({ limit: MOST_BODY, type: () => true }),
      parseJson,
      resultRoutes(store, closed),
      lessonRoutes(lessons),
      experimentRoutes(store),
    )
    .use("/assets", express.static(packagePath("dist/web/assets"), { index: false, redirect: false }))
    .get(/^\/(?!api\/|assets\/)[^.]*$/, async (_, response) => {
      // Every view has its own URL, and the page works out which it is.
      const page = await readFile(packagePath("dist/web/index.html"), "utf8");
      response
        .set("Cache-Control", "no-store")
        .type("html")
        .send(page.replace("{{nonce}}", nonceOf(response)));
    })
    .use((_request: express.Request, response: express.Response) => {
      response.status(404).json({ error: "there is nothing at this address" });
    })
    .use(answerError);
}

/** Port 0 picks a free one. `lessons` is a folder, in place of the bundled course. */
export async function listen(store: Store, port: number, lessons?: string): Promise<Server> {
  const closed = new AbortController();
  const server = createServer(application(store, closed.signal, lessons)).listen(port, "127.0.0.1");
  server.once("close", () => closed.abort());
  try {
    await once(server, "listening");
  } catch (error) {
    closed.abort();
    const cause = { EADDRINUSE: "is already in use", EACCES: "needs privileges that you do not have" }[
      errorCode(error) ?? ""
    ];
    if (!cause) throw error;
    refuse(`port ${port} ${cause}`, "choose another with --port N; --port 0 picks a free one");
  }
  return server;
}
