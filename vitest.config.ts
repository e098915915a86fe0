import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// By default one core is left free, which on two cores halves the speed.
const maxWorkers = Math.min(4, availableParallelism());

export default defineConfig({
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers },
});
