// npm run bench [-- PART… --quick]. It prints Markdown tables, which docs/performance.md summarises.
import { cpus } from "node:os";
import { compareWithReferee } from "./agreement.js";
import { benchCollapse } from "./collapse.js";
import { benchDestructive, benchLaws } from "./destructive.js";
import { benchEngines, benchHeldOut, benchLarge, benchStart } from "./engines.js";
import { benchIntegers } from "./integers.js";
import { comparePeers } from "./peers.js";
import { benchProofs } from "./proofs.js";
import { benchReading } from "./reading.js";
import { benchStore } from "./store.js";

const PARTS = {
  engines: benchEngines,
  "held-out": benchHeldOut,
  large: benchLarge,
  start: benchStart,
  collapse: benchCollapse,
  integers: benchIntegers,
  agreement: compareWithReferee,
  peers: comparePeers,
  reading: benchReading,
  store: benchStore,
  destructive: benchDestructive,
  laws: benchLaws,
  proofs: benchProofs,
};

const args = process.argv.slice(2);
const chosen = args.filter((arg) => arg !== "--quick");
if (chosen.some((name) => !(name in PARTS))) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS))
  await PARTS[name]({ quick: args.includes("--quick") });
