import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { containerQuota } from "../../src/threads/cpus.js";
import { MAIN, parseLines, ROOT } from "../helpers/cli.js";
import { scratchFolder } from "../helpers/scratch.js";

const CPUS = Math.min(availableParallelism(), containerQuota());
const hasTaskset = spawnSync("taskset", ["--version"]).status === 0;
const outsideSlurm = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("SLURM_")));

/** With this many solves, the default is every CPU at hand, however small the graph. */
const MANY_SOLVES = ["run", "graphs/sample.gr", "--repeat", `${8 * CPUS}`, "--parallel", "across"];
/** Enough arcs for two threads on one source, and too few for three. */
const ONE_SOLVE = ["run", "rhg:2^15"];

function threadsOf(args, env = {}, launcher = []) {
  const [program, ...rest] = [...launcher, process.execPath, MAIN, ...args, "--json"];
  const stdout = execFileSync(program, rest, { cwd: ROOT, env: { ...outsideSlurm, ...env }, encoding: "utf8" });
  return parseLines(stdout)[0].threads;
}

describe.skipIf(CPUS < 2)("the default thread count", () => {
  test("is all CPUs where nothing limits it", () => {
    expect(threadsOf(MANY_SOLVES)).toBe(CPUS);
    expect(threadsOf(ONE_SOLVE)).toBe(2);
  });

  test.skipIf(!hasTaskset)("follows taskset, even if Slurm promises more", () => {
    const [, firstCpu] = /^Cpus_allowed_list:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"));
    const onOneCpu = ["taskset", "--cpu-list", firstCpu];
    expect(threadsOf(ONE_SOLVE, {}, onOneCpu)).toBe(1);
    expect(threadsOf(MANY_SOLVES, { SLURM_CPUS_PER_TASK: "2" }, onOneCpu)).toBe(1);
  });

  test("follows SLURM_CPUS_PER_TASK", () => {
    expect(threadsOf(MANY_SOLVES, { SLURM_CPUS_PER_TASK: "1", SLURM_CPUS_ON_NODE: "2" })).toBe(1);
  });

  test("follows a Slurm job that was submitted without --cpus-per-task", () => {
    expect(threadsOf(MANY_SOLVES, { SLURM_CPUS_ON_NODE: "1" })).toBe(1);
  });

  test("ignores a share that is no count", () => {
    expect(threadsOf(MANY_SOLVES, { SLURM_CPUS_PER_TASK: "", SLURM_CPUS_ON_NODE: "many" })).toBe(CPUS);
  });

  test("gives way to --threads", () => {
    expect(threadsOf([...MANY_SOLVES, "--threads", "3"], { SLURM_CPUS_PER_TASK: "1" })).toBe(3);
  });
});

test.each([
  [{ "cpu.max": "150000 100000\n" }, 2],
  [{ "cpu.max": "max 100000\n" }, Infinity],
  [{ "cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n" }, 1],
  [{ "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
  [{}, Infinity],
])("a container with %j has a quota of %d", (files, quota) => {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  expect(containerQuota(folder)).toBe(quota);
});
