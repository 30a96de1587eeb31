import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Most tests wait for threads or processes to start, so two files fit even on two cores.
    maxWorkers: 2,
    // Only a guard against hangs: no test passes or fails by its speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
