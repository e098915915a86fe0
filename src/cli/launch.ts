#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved. Compiling it takes longer than a typical run does.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command.cjs");

/** Bytecode suits only the Node that made it. Any other compiles the text, as usual. */
export const cachePath = join(__dirname, `command-${process.version}-${process.platform}-${process.arch}.cache`);

export const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  ...(existsSync(cachePath) && { cachedData: readFileSync(cachePath) }),
});

script.runInThisContext()(require, filename);
