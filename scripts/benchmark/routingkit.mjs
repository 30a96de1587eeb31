// Runs the ready-made tools of RoutingKit, whose files are plain arrays of 32-bit numbers.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const runTool = (folder, name, files) =>
  execFileSync(join(folder, name), files, { encoding: "utf8", maxBuffer: 2 ** 26 });

function writeArrays(stem, arrays) {
  return Object.entries(arrays).map(([name, values]) => {
    writeFileSync(`${stem}.${name}`, Uint32Array.from(values));
    return `${stem}.${name}`;
  });
}

/** The sum of the times that it gives for its stages, without reading and writing. It is kept beside the graph. */
function buildOnce(folder, { csr: { firstOut, head, weight, arcShift, arcCount } }, stem) {
  const note = `${stem}.ch-ms`;
  if (!existsSync(note)) {
    const byArc = (values) => Uint32Array.from({ length: arcCount }, (_, arc) => values[arc << arcShift]);
    const files = writeArrays(stem, { firstOut, head: byArc(head), weight: byArc(weight) });
    const log = runTool(folder, "compute_contraction_hierarchy", [...files, `${stem}.ch`]);
    writeFileSync(note, String([...log.matchAll(/Needed (\d+)musec/g)].reduce((ms, [, us]) => ms + us / 1000, 0)));
  }
  return Number(readFileSync(note, "utf8"));
}

/** `query` finds the distances for the pairs of node indices, and gives their sum and the mean time. */
export function prepareRoutingKit(folder, graph, stem, pairs) {
  const buildMs = buildOnce(folder, graph, stem);
  const files = writeArrays(stem, { sources: pairs.map(([from]) => from), targets: pairs.map(([, to]) => to) });
  const query = () => {
    const log = runTool(folder, "run_contraction_hierarchy_query", [`${stem}.ch`, ...files, `${stem}.distances`]);
    const distances = new Uint32Array(new Uint8Array(readFileSync(`${stem}.distances`)).buffer);
    return {
      ms: /avg running time : (\d+)musec/.exec(log)[1] / 1000,
      sum: distances.reduce((sum, distance) => sum + (distance < 2 ** 31 - 1 ? distance : 0), 0),
    };
  };
  return { buildMs, query };
}
