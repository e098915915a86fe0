// One cold run, in a process of its own, in a worker of the size that the command uses. The time is that of
// the engine alone: it includes compiling to JavaScript and warming up, but not reading or printing.
import { readFileSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { engineNamed } from "../../src/engines/engines.js";
import { runEngine } from "../../src/engines/run.js";
import { readPure, subjectsIn } from "../../src/experiments/pure.js";
import { limitsOf } from "../../src/experiments/request.js";
import { workerLimits } from "../../src/experiments/workers.js";
import { show } from "../../src/sexpr/print.js";

if (isMainThread) {
  new Worker(new URL(import.meta.url), {
    workerData: JSON.parse(readFileSync(0, "utf8")),
    resourceLimits: workerLimits({}),
  });
} else {
  const { text, level, engine, cache, timeout, interpreter } = workerData;
  const { program, setting } = readPure({ files: [{ name: "benchmark", text }], expressions: [], interpreter });
  const term = subjectsIn(setting)(program.queries[0]).termAt(level);
  const start = performance.now();
  const { outcome, steps } = runEngine(engineNamed(engine, { cache }), term, limitsOf({ timeout }));
  const ms = performance.now() - start;
  console.log(JSON.stringify({ ms, steps, value: outcome.kind === "value" ? show(outcome.value) : undefined }));
}
