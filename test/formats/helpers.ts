import { expect } from "vitest";
import { loadGraph } from "../../src/formats/load.js";
import { arcPoints } from "../../src/graph/geometry.js";
import { arcsOf } from "../helpers/graphs.js";
import { scratchFile } from "../helpers/scratch.js";

export const idsOf = (graph) => Array.from({ length: graph.nodeCount }, (_, index) => graph.idAt(index));

/** Loads `content` from a file called `name`. */
export async function read(name, content, options = {}) {
  const notices = [];
  const graph = await loadGraph(scratchFile(name, content), { ...options, onNotice: (notice) => notices.push(notice) });
  return { graph, arcs: arcsOf(graph), ids: idsOf(graph), notices: notices.join("\n") };
}

/** The arcs of what `read` gave, as in "a>b:4 b>c:2". */
export const spelled = ({ arcs }) => arcs.map(([tail, head, weight]) => `${tail}>${head}:${weight}`).join(" ");

/** The same with whole weights. */
export const rounded = ({ arcs }) =>
  spelled({ arcs: arcs.map(([tail, head, weight]) => [tail, head, Math.round(weight)]) });

/** The points of each arc, as in "0 0 3 4". */
export function linesOf(graph) {
  const { firstOut } = graph.csr;
  return idsOf(graph).flatMap((_, tail) =>
    Array.from({ length: firstOut[tail + 1] - firstOut[tail] }, (_, at) =>
      arcPoints(graph, tail, firstOut[tail] + at).join(" "),
    ),
  );
}

/** The coordinates of what `read` gave, as in "1,2 3,4". */
export function placesOf({ graph: { coordinates } }) {
  return coordinates && Array.from(coordinates.x, (x, node) => `${x},${coordinates.y[node]}`).join(" ");
}

export async function expectRefusal(promise, pattern, code = "INVALID_INPUT") {
  await expect(promise).rejects.toMatchObject({ name: "MqssspError", code, message: expect.stringMatching(pattern) });
}
