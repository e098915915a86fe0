// The host that `evalquote serve` is.

import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import type { Api } from "../api.js";
import { HostError } from "../api.js";

async function ask<T>(path: string, signal: AbortSignal, body?: object): Promise<T> {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}`, { signal, ...post }).catch(() => {
    throw new HostError("the server does not answer; is evalquote serve still running?");
  });
  if (response.ok) return response.json();
  const refusal: { error?: string; diagnostics?: Diagnostic[] } = await response.json().catch(() => ({}));
  throw new HostError(refusal.error ?? `the server answered with status ${response.status}`, refusal.diagnostics);
}

export const server: Api = {
  stores: true,
  results: (query, signal) => ask(`results?${query}`, signal),
  result: (id, signal) => ask(`results/${encodeURIComponent(id)}`, signal),
  examples: (signal) => ask("examples", signal),
  lessons: (signal) => ask("lessons", signal),
  lesson: (name, signal) => ask(`lessons/${encodeURIComponent(name)}`, signal),
  checkExamples: (signal) => ask("examples/check", signal, {}),
  check: (program, signal) => ask("check", signal, program),
  answer: (route, body, signal) => ask(route, signal, body),
};
