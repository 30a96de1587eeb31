import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { expect, test } from "vitest";
import { GRAPH_FORMATS } from "../../src/formats/load.js";
import { read } from "./helpers.js";

const page = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
const commands = [...page.matchAll(/^\|.*`mqsssp run (.*?)`/gm)].map(([, command]) => command);

const graphml = (name) =>
  `<graphml><key id="d" attr.name="${name}"/><graph edgedefault="directed"><node id="1"/><node id="2"/>
  <edge source="1" target="2"><data key="d">5</data></edge></graph></graphml>`;
const json = (id, list, rest) =>
  JSON.stringify({ nodes: [{ [id]: "1" }, { [id]: "2" }], [list]: [{ source: "1", target: "2", ...rest }] });

/** Each has an arc of the weight 5 from its first node to its second, but for the one without weights. */
const FILES = {
  "roads.gr": "p sp 2 1\na 1 2 5\n",
  "matrix.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n",
  "mesh.graph": "2 1 1\n2 5\n1 5\n",
  "edges.txt": "% asym posweighted\n1 2 5\n",
  "trips.csv": "from,to,length,minutes\n1,2,9,5\n",
  "city.graphml": graphml("length"),
  "network.adjlist": "1 2\n2\n",
  "force.json": json("id", "links", { value: 5 }),
  "export.json": json("key", "edges", { attributes: { weight: 5 } }),
  "edges.jsonl": '{"source":1,"target":2,"weight":5}\n{"source":2,"target":1,"weight":6}\n',
  "network.gexf": '<gexf><graph><edges><edge source="1" target="2" weight="5"/></edges></graph></gexf>',
  "backbone.gml": "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 5 ] ]",
  "network.net": "*Vertices 2\n*Arcs\n1 2 5\n",
  "Town_net.tntp": "<NUMBER OF NODES> 2\n<END OF METADATA>\n1 2 900 9 5 ;\n",
  "graph.adj": "WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n5\n",
  "city.cedge": "0 1 2 5\n",
  "square.csv": "0,5\n0,0\n",
};

const FLAGS = { weight: { type: "string" }, format: { type: "string" }, undirected: { type: "boolean" } } as const;

test("the page on formats names every format, and has a command for every sample", () => {
  expect(GRAPH_FORMATS.filter((format) => !page.includes(`\`${format}\``))).toEqual([]);
  expect(commands.map((command) => command.split(" ")[0])).toEqual(Object.keys(FILES));
});

test.each(commands)("the options of `run %s` read such a file", async (command) => {
  const [name, ...args] = command.split(" ");
  const { arcs, ids } = await read(name, FILES[name], parseArgs({ args, options: FLAGS }).values);
  expect(arcs[0]).toEqual([ids[0], ids[1], name === "network.adjlist" ? 1 : 5]);
});
