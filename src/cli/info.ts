import { counted, formatBytes, formatCount } from "../errors/text.js";
import { describeGraph } from "../graph/describe.js";
import { strongParts } from "../graph/parts.js";
import { searchBytes } from "../sssp/workspace/workspace.js";
import type { Command } from "./arguments/command.js";
import { toggle } from "./arguments/flags.js";
import { GRAPH_ARGUMENT, GRAPH_FLAGS, openGraph } from "./arguments/open-graph.js";
import { labelled } from "./terminal/layout.js";

function range(min: number | null, mean: number | null, max: number | null): string {
  return mean === null ? "none" : `${min} to ${max}, mean ${Number(mean.toPrecision(6))}`;
}

const PARTS_LISTED = 5;

export const infoCommand: Command = {
  usage: "info <graph>",
  summary: "Describe a graph: size, weights, degrees, connected parts and memory",
  positionals: { graph: GRAPH_ARGUMENT },
  flags: { Output: { json: toggle("Print one JSON object") }, ...GRAPH_FLAGS },
  examples: [
    ["info USA-road-t.NY.gr.gz", "Describe a road network"],
    ["info links.csv --weight length --json", "See how a table is read"],
  ],
  async run(flags, terminal) {
    const { graph } = await openGraph(flags.required("graph"), flags, terminal);
    const facts = describeGraph(graph);
    const { memory } = graph.csr;
    const solveMemoryBytes = facts.memoryBytes + searchBytes(memory, 1) - searchBytes(memory, 0);
    const firstNode = facts.firstNode === null ? null : String(facts.firstNode);
    const { sizes } = strongParts(graph.csr);
    const largestParts = [...sizes.sort().subarray(-PARTS_LISTED)].reverse();
    const more = { firstNode, solveMemoryBytes, connectedParts: sizes.length, largestParts, unit: graph.unit };
    if (flags.isOn("json")) return terminal.print(JSON.stringify({ ...facts, ...more }));
    const partSizes = `nodes in ${sizes.length > PARTS_LISTED ? "the largest" : "each"}: ${largestParts.join(", ")}`;
    const weights = range(facts.minWeight, facts.meanWeight, facts.maxWeight);
    const extras = [
      graph.zoneCount > 0 && counted(graph.zoneCount, "zone"),
      graph.edgeIds && "edge ids",
      graph.coordinates && "coordinates",
      graph.shapes && "shapes",
      graph.hierarchy && "an index",
    ].filter(Boolean);
    const lines = labelled([
      ["graph", facts.graph],
      ["nodes", `${formatCount(facts.nodes)}, of which ${formatCount(facts.isolatedNodes)} isolated`],
      ["first node", firstNode ?? "none"],
      ["arcs", formatCount(facts.arcs)],
      ["loops", formatCount(facts.loops)],
      ["parallel arcs", formatCount(facts.parallelArcs)],
      [
        "weights",
        `${weights}${graph.unit ? `, in ${graph.unit}` : ""}; ${facts.integerWeights ? "whole" : "fractional"}, ${formatCount(facts.zeroWeightArcs)} zero`,
      ],
      ["out-degree", range(facts.minOutDegree, facts.meanOutDegree, facts.maxOutDegree)],
      ["largest in-degree", String(facts.maxInDegree ?? "none")],
      ["connected parts", sizes.length > 0 ? `${formatCount(sizes.length)}; ${partSizes}` : "none"],
      ...(extras.length > 0 ? [["also has", extras.join(", ")] as const] : []),
      [
        "memory",
        `${formatBytes(facts.memoryBytes)} for the graph, about ${formatBytes(solveMemoryBytes)} with a solve`,
      ],
    ]);
    await terminal.print(...lines);
  },
};
