// One cold run, in a process of its own, in a worker of the size that the command uses. The time is that of
// the engine alone: it includes compiling to JavaScript and warming up, but not reading or printing.
import { readFileSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { show } from "../../src/core/data/print.js";
import { limitsOf } from "../../src/core/request.js";
import { describeMachine } from "../../src/host/machine.js";
import { workerLimits } from "../../src/host/pool.js";
import { engineNamed } from "../../src/pure/engines/engines.js";
import { runEngine } from "../../src/pure/engines/run.js";
import { readPure } from "../../src/pure/jobs/load.js";
import { subjectsIn } from "../../src/pure/jobs/subject.js";

if (isMainThread) {
  new Worker(new URL(import.meta.url), {
    workerData: JSON.parse(readFileSync(0, "utf8")),
    resourceLimits: workerLimits({}),
  });
} else {
  describeMachine();
  const { text, level, engine, cache, timeout, interpreter } = workerData;
  const { program, context } = readPure({ files: [{ name: "benchmark", text }], expressions: [], interpreter });
  const term = subjectsIn(context)(program.queries[0]).termAt(level);
  const start = performance.now();
  const { outcome, steps } = runEngine(engineNamed(engine, { cache }), term, limitsOf({ timeout }));
  const ms = performance.now() - start;
  console.log(JSON.stringify({ ms, steps, value: outcome.kind === "value" ? show(outcome.value) : undefined }));
}
