// Data goes one way, and so do imports. Biome refuses a cycle between files; this refuses an import against the flow.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./helpers/cli.js";

const BASICS = ["errors", "random", "threads"];

/** The folders of src, each with those that it may import. */
const MAY_IMPORT = {
  errors: [],
  random: [],
  kernel: [],
  threads: ["errors"],
  files: BASICS,
  queue: BASICS,
  graph: BASICS,
  places: [...BASICS, "graph"],
  formats: [...BASICS, "files", "graph", "places"],
  generate: [...BASICS, "graph", "kernel"],
  hierarchy: [...BASICS, "graph", "kernel"],
  sssp: [...BASICS, "graph", "places", "queue", "kernel", "hierarchy"],
  report: [...BASICS, "files", "graph", "places", "formats", "sssp"],
  shards: [...BASICS, "files", "graph"],
  experiments: [...BASICS, "files", "graph", "queue", "sssp"],
};

function breaches(file, source) {
  const [folder] = file.split(sep);
  if (folder === "cli" || file === "index.ts") return [];
  const paths = [...source.matchAll(/(?:from |import\()"(\.[^"]*)"/g)].map(([, path]) => join(dirname(file), path));
  const allowed = [folder, ...MAY_IMPORT[folder]];
  const needsPool = (path) => folder === "queue" && /^threads.(pool|task|runner)\./.test(path);
  return paths.filter((path) => !allowed.includes(path.split(sep)[0]) || needsPool(path)).map((path) => [file, path]);
}

test("no import goes against the flow", () => {
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(files.flatMap((file) => breaches(file, readFileSync(join(ROOT, "src", file), "utf8")))).toEqual([]);
});

test.each([
  ["graph/csr.ts", 'import type { Solver } from "../sssp/solver.js";'],
  ["formats/text/ascii.ts", 'await import("../../cli/main.js");'],
  ["queue/index.ts", 'export { ThreadPool } from "../threads/pool.js";'],
])("a breach in %s would be found", (file, source) => {
  expect(breaches(normalize(file), source)).toHaveLength(1);
});
