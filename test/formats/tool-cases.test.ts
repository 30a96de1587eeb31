// Whole commands on files as libraries and GIS tools save them. Those that read only a graph run in this process.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { expect, test } from "vitest";
import { nameOptionsAsFlags } from "../../src/errors/option-names.js";
import { loadGraph } from "../../src/formats/load.js";
import { createSolver } from "../../src/index.js";
import { mqsssp } from "../helpers/cli.js";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";
import { scratchFolder } from "../helpers/scratch.js";

nameOptionsAsFlags();

const cases = JSON.parse(readFileSync(new URL("../fixtures/tool-cases.json", import.meta.url), "utf8"));
const FLAGS = Object.fromEntries([
  ...["source", "weight", "format", "direction", "direction-values", "node-id"].map((name) => [
    name,
    { type: "string" },
  ]),
  ...["undirected", "skip-missing"].map((name) => [name, { type: "boolean" }]),
]);

async function runHere(path, flags) {
  const { source, ...values } = parseArgs({ args: flags, options: FLAGS }).values;
  const options = Object.entries(values).map(([flag, value]) => [
    flag.replace(/-./, (end) => end[1].toUpperCase()),
    value,
  ]);
  let stderr = "";
  try {
    const graph = await loadGraph(path, { ...Object.fromEntries(options), onNotice: (text) => (stderr += text) });
    const solver = await createSolver(graph, { queue: "sequential" });
    const { stats } = await solver.solve(source ?? graph.idAt(0)).finally(() => solver.close());
    return { output: stats, stderr };
  } catch (error) {
    return { stderr: stderr + error.message };
  }
}

async function runCommand({ args, geometry }, cwd) {
  const { status, stdout, stderr } = await mqsssp(geometry ? args : [...args, "--json"], { cwd });
  return { output: status === 0 ? JSON.parse(stdout) : undefined, stderr };
}

/** The cases for which advice is all that there is. Every other one must come out right. */
const ADVISED =
  /^(osm4routing|igraph-g\w+-name|nx-label-ids|dot-.*|qgis-direction|pgr-negative.*|missing-weight-rows)$/;

test.for(cases)("$name", async (known, { skip }) => {
  if (known.real && !hasReferenceData) skip();
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(known.files)) writeFileSync(join(folder, name), text);
  const [, file, ...flags] = known.args;
  const path = known.real ? referenceFile(known.real) : join(folder, file);
  const { output, stderr } = await (Object.keys(known.files).length > 1
    ? runCommand(known, folder)
    : runHere(path, flags));
  if (ADVISED.test(known.name)) return expect(stderr).toMatch(new RegExp(output ? known.orNotice : known.orRefusal));
  expect(output, stderr).toBeDefined();
  if (known.geometry) return expect(output.features[0].geometry).toEqual(known.geometry);
  expect(output.reached).toBe(known.reached);
  for (const field of ["maxDistance", "checksum"]) expect(Number(output[field])).toBeCloseTo(Number(known[field]), 5);
});
