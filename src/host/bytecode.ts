// Runs a bundle from the bytecode that the build saved. Compiling it takes longer than a typical run does.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type { Worker } from "node:worker_threads";
import { crc32 } from "node:zlib";

/**
 * Runs the bundle of that name, which lies beside this code, and in which `earlyWorker` is a global name. The result saves
 * the bytecode, for the build to call.
 */
export function launch(name: string, earlyWorker?: Worker): () => void {
  const filename = join(__dirname, `${name}.cjs`);
  const bundle = readFileSync(filename);

  /** Bytecode suits only the Node that made it. Any other compiles the text, as usual. */
  const cachePath = join(__dirname, `${name}-${process.version}-${process.platform}-${process.arch}.cache`);

  /** V8 checks only the text's length, and would run stale or damaged bytecode. So the cache starts with a sum of both. */
  const checksum = (bytecode: Buffer): number => crc32(bytecode, crc32(bundle));

  function savedBytecode(): Buffer | undefined {
    try {
      const cache = readFileSync(cachePath);
      const bytecode = cache.subarray(4);
      return cache.readUInt32LE() === checksum(bytecode) ? bytecode : undefined;
    } catch {
      return undefined;
    }
  }

  const cachedData = savedBytecode();
  const script = new Script(`(function (require, __filename, earlyWorker) {${bundle}\n})`, {
    filename,
    ...(cachedData && { cachedData }),
  });
  script.runInThisContext()(require, filename, earlyWorker);

  return () => {
    const bytecode = script.createCachedData();
    const sum = Buffer.alloc(4);
    sum.writeUInt32LE(checksum(bytecode));
    writeFileSync(cachePath, Buffer.concat([sum, bytecode]));
  };
}
