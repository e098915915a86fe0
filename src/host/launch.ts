// Starts the bundled worker.
import { launch } from "./bytecode.js";

export const saveBytecode = launch("jobs");
