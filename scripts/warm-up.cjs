// Makes a typical run on the command's thread and on a worker's, and saves the bytecode of each.
const { isMainThread, parentPort, Worker } = require("node:worker_threads");

const text = "f[x] = [null[x] -> x; T -> cons[cadr[x]; f[cddr[x]]]]\nf[(A B)]";

if (isMainThread) {
  process.argv = [process.execPath, "evalquote", "run", "-e", text];
  process.on("exit", require("../dist/lib/cli.cjs").saveBytecode);

  const counter = () => new Int32Array(new SharedArrayBuffer(4));
  const input = { files: [], expressions: [{ name: "warm-up", text }], level: 1 };
  new Worker(__filename).postMessage({ job: "run", input, backlog: counter(), answered: counter() });
} else {
  process.on("exit", require("../dist/lib/worker.cjs").saveBytecode);
  parentPort.once("message", () => parentPort.unref());
}
