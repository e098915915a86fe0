#!/usr/bin/env node
// Starts the bundled command. If the command is likely to need a worker, one is started first of all. It loads its code on
// a second core, while this thread loads the command and reads the arguments. A wrong guess costs only a little time.
import { join } from "node:path";
import { launch } from "../host/bytecode.js";
import { startWorker } from "../host/pool.js";

const NEEDS_WORKER =
  /^(?:check|tower|trace|profile|specialise|search|grade|prove|equiv) |^run .*--(?:under|level[ =][1-9])/s;

const isWorkerLikely = NEEDS_WORKER.test(process.argv.slice(2).join(" "));
const earlyWorker = isWorkerLikely ? startWorker(join(__dirname, "worker.cjs"), {}) : undefined;

export const saveBytecode = launch("command", earlyWorker);
