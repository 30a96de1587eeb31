import { defineConfig } from "vitest/config";

/** The core, without the slowest of its tests. */
const QUICK = {
  include: ["test/*.test.ts", "test/{errors,files,graph,sssp,threads}/**/*.test.ts", "test/kernel/sweep.test.ts"],
  exclude: ["test/sssp/search/{exactness,shapes}.test.ts", "test/threads/memory.test.ts"],
};

/** A test that starts the command imports nothing from `src`, and must run again all the same. */
const WATCH = { globalSetup: "test/helpers/rebuild.ts", forceRerunTriggers: ["**/src/**"] };

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    ...{ quick: QUICK, watch: WATCH }[mode],
    // Most tests wait for threads or processes to start, so two files fit even on two cores.
    maxWorkers: 2,
    // No test uses TLS, and reading extra certificates would lengthen the start of each of several hundred processes.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // Only a guard against hangs: no test passes or fails by its speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
