// Any web page can make a browser send requests to 127.0.0.1. These keep such pages out, and keep ours to itself.
import { randomBytes } from "node:crypto";
import type { RequestHandler, Response } from "express";
import helmet from "helmet";

/** A foreign `Host` is how DNS rebinding shows; a foreign `Origin` is how a request from another site does. */
export const onlyFromHere: RequestHandler = (request, response, next) => {
  const port = request.socket.localPort;
  const hosts = ["127.0.0.1", "localhost"].flatMap((name) => [`${name}:${port}`, ...(port === 80 ? [name] : [])]);
  const { host = "", origin } = request.headers;
  const isOurs =
    hosts.includes(host.toLowerCase()) && (origin === undefined || hosts.some((ours) => origin === `http://${ours}`));
  if (isOurs) next();
  else response.status(403).json({ error: refusalAt(port) });
};

/** A tunnel from another port looks just like a page from another server, so the remedy is to make the ports agree. */
const refusalAt = (port: number | undefined): string =>
  `this server answers only its own page, at http://127.0.0.1:${port}/. ` +
  `A tunnel must have the same port at both ends, as in ssh -L ${port}:127.0.0.1:${port} HOST. ` +
  "If that port is taken at your end, choose another for both ends, and start the server with --port N.";

/** The editor adds one style element of its own, which this lets in. */
export function nonceOf(response: Response): string {
  response.locals.nonce ??= randomBytes(16).toString("base64");
  return response.locals.nonce;
}

export const securityHeaders: RequestHandler = helmet({
  strictTransportSecurity: false,
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: ["'self'", (_, response) => `'nonce-${nonceOf(response as Response)}'`],
      imgSrc: ["'self'"],
      connectSrc: ["'self'"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
});
