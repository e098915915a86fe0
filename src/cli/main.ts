#!/usr/bin/env node
import { warmUp } from "../experiments/workers.js";

// Nearly every command needs a worker, so one starts while the rest is still loading.
warmUp();
await (await import("./commands.js")).main(process.argv);
