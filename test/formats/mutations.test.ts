import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MqssspError } from "../../src/errors/errors.js";
import { readCoordinates } from "../../src/formats/companions/coordinates.js";
import { NodeList } from "../../src/formats/companions/lists.js";
import { loadGraph } from "../../src/formats/load.js";
import { Random } from "../../src/random/random.js";
import { globeGraph } from "../helpers/globe.js";
import { arcsOf, graphOf } from "../helpers/graphs.js";
import { osmPbf, osmXml, TOWN } from "../helpers/osm.js";
import { scratchFolder } from "../helpers/scratch.js";
import { zipOf } from "../helpers/zip.js";

const MUTANTS = Number(process.env.MQSSSP_RUNS ?? 150);

const PIECES = [
  ...'\n\r\t ",;#%-.019apc{}[]<>/&=*~:\\\0\xff\xc3',
  "\r\n",
  "1e999",
  "99999999999999999999",
  "\xef\xbb\xbf",
  "\xff\xfe",
  "null",
  "inf",
  "__proto__",
];

const DIMACS = readFileSync(new URL("../../graphs/sample.gr", import.meta.url));

const GRAPHML = `<?xml version="1.0" encoding="UTF-8"?>
<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key><graph edgedefault="undirected">
<node id="a&amp;"><data key="x">1</data><data key="y">2</data></node><node id="é"/><edge source="é" target="é"/>
<edge source="a&amp;" target="é" directed="true"><data key="w">0.5</data></edge></graph></graphml>`;

const GEXF = `<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="km"/></attributes>
<nodes><node id="a" label="A"><viz:position x="1" y="2"/></node><node id="b"/></nodes><edges>
<edge source="a" target="b" weight="2" type="mutual"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>`;

const GML = `Creator "x" # y\ngraph [ directed 1 node [ id 0 label "a" graphics [ x 1 y 2 ] ]\nnode [ id 1 ]
edge [ source 0 target 1 weight 2.5 ] edge [ source 1 target 1 weight 1 ] ]`;

const TNTP = `<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>
~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n\t1\t2\t9\t4\t0.5\t;\n2 3 9 4 1;\n`;

const PAJEK = `*Vertices 3\n1 "a b" 0.1 0.2\n2 c 0.3 0.4\n*Arcs :1\n1 2 3 c Red\n*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n0 0 2\n1 0 0\n`;

const NODE_LINK = `{"directed":false,"graph":{},"nodes":[{"id":"a\\n","pos":[1,2]},{"id":[0,1]},{"id":2}],
"links":[{"source":"a\\n","target":[0,1],"weight":1e1},{"source":2,"target":2,"weight":0}]}`;

const GEOJSON = `{"type":"FeatureCollection","crs":{"properties":{"name":"EPSG:4326"}},"features":[
{"properties":{"oneway":"-1","highway":"road","t":2},"geometry":{"type":"LineString","coordinates":[[0,0,5],[1,0],[1,1]]}},
{"id":7,"properties":{"t":3},"geometry":{"type":"MultiLineString","coordinates":[[[1,0],[2,0]],[[3,0],[0,0]]]}}]}`;

const NAMED_ENDS = `{"properties":{"u":1,"v":"b"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,0],[1,1]]}}
{"properties":{"u":"b","v":3},"geometry":{"type":"LineString","coordinates":[[2,2],[1,1]]}}\n`;

function mutate(original, random) {
  let text = Buffer.from(original).toString("latin1");
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(text.length + 1);
    const [before, after, length] = [text.slice(0, at), text.slice(at), 1 + random.below(12)];
    const piece = PIECES[random.below(PIECES.length)];
    const choices = [piece + after, piece + after.slice(1), after.slice(length), after.slice(0, length) + after, ""];
    text = before + choices[random.below(choices.length)];
  }
  return Buffer.from(text, "latin1");
}

async function loadSoundGraph(path, options) {
  const graph = await loadGraph(path, options);
  expect(graph.csr.firstOut[graph.nodeCount]).toBe(graph.arcCount);
  for (const [tail, head, weight] of arcsOf(graph)) {
    expect(graph.hasNode(tail) && graph.hasNode(head) && weight >= 0 && weight < 2 ** 53).toBe(true);
  }
}

const loadWith = (options) => (path) => loadSoundGraph(path, options);

test.each([
  ["g.gr", DIMACS, loadSoundGraph],
  ["g.gr.gz", gzipSync(DIMACS), loadSoundGraph],
  ["headerless", "a 0 7 3\na 7 50 1.5\na 50 0 2\n", loadSoundGraph],
  ["pace.gr", "c x\np tw 4 3\n1 2\n2 3\n4 1\n", loadSoundGraph],
  ["g.graph", "% x\n4 2 11\n3 2 4\n1 1 4 3 6\n2 2 6\n5\n", loadSoundGraph],
  ["metis", "3 2\n2\n1 3\n2\n", loadSoundGraph],
  ["g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 2\n2 1 4.5\n3 2 5\n", loadSoundGraph],
  ["g.txt", '% sym posweighted\n# from to weight\n1 2 0.5\n2 "x y" 3\né 1 7\n', loadSoundGraph],
  ["g.csv", 'Title\nfrom,to,cost,directed\n"a,1",é,1.5,1\né,c,2,0\nd,,,\n', loadSoundGraph],
  ["semicolons", "a;b;1,5\r\nb;c;2\r\nc;a;1.000,25\r\n", loadSoundGraph],
  ["utf-16.tsv", Buffer.from("\ufeffu\tv\tw\na\tb\t1\n", "utf16le"), loadSoundGraph],
  [
    "g.json",
    '{"nodes":[{"key":"a"},{"key":1}],"edges":[{"source":"a","target":1,"attributes":{"weight":2}}]}',
    loadSoundGraph,
  ],
  ["node-link.json", NODE_LINK, loadSoundGraph],
  ["d3.json", '{"links":[{"source":0,"target":1,"value":2}],"nodes":[{"name":"a"},{"name":"b"}]}', loadSoundGraph],
  ["g.graphml", GRAPHML, loadSoundGraph],
  ["g.gexf", GEXF, loadSoundGraph],
  ["g.gml", GML, loadSoundGraph],
  ["g.tntp", TNTP, loadSoundGraph],
  ["g.net", PAJEK, loadSoundGraph],
  ["ligra", "WeightedAdjacencyGraph\n3\n3\n0\n1\n3\n1\n0\n2\n5\n6\n7\n", loadSoundGraph],
  ["g.cedge", "0 0 1 2.5\n1 1 2 4\n", loadSoundGraph],
  ["g.edgelist", "a b {'weight': 2.5, 'name': 'x, y', 'at': (1, [2])}\nb c {'weight': 4}\n", loadSoundGraph],
  ["g.adjlist", "# x\na b c\nb c\nd\n", loadSoundGraph],
  ["g.sif", "a\tpp\tb\tc\nb\tpd\tc\nd\n", loadSoundGraph],
  ["matrix.csv", ",A,B\nA,0,2.5\nB,1,0\n", (path) => loadSoundGraph(path, { format: "adjacency-matrix" })],
  ["ways.csv", "id,source,target,cost,reverse_cost\n1,2,1,4,6\n2,2,3,2,-1\n", loadSoundGraph],
  ["oneway.csv", "from,to,length,oneway\nb,a,4,no\nb,c,3,yes\n", loadSoundGraph],
  ["g.osm", osmXml(TOWN), loadSoundGraph],
  ["g.osm.pbf", osmPbf(TOWN), loadSoundGraph],
  ["raw.osm.pbf", osmPbf(TOWN, { packing: 1 }), loadSoundGraph],
  ["plain-nodes.osm.pbf", osmPbf(TOWN, { packing: 1, isDense: false, placesInWays: true }), loadSoundGraph],
  ["g.geojson", GEOJSON, loadSoundGraph],
  ["times.geojson", GEOJSON, (path) => loadSoundGraph(path, { weight: "t" })],
  ["g.geojsonl", NAMED_ENDS, loadSoundGraph],
  [
    "wkt.csv",
    'u,v,oneway,geometry\n1,2,no,"LINESTRING (0 0, 1 0.5, 2 0)"\n3,2,yes,"LINESTRING Z(2 0 9,3 0 9)"\n',
    loadSoundGraph,
  ],
  ["dir.csv", "ID,Dir,from_id,to_id,AB_Time,BA_Time\n0,0,1,2,4,5\n1,-1,2,3,,8\n", loadWith({ weight: "AB_Time" })],
  ["words.csv", "u,v,w,go\na,b,1,hin\nb,c,2,her\nc,d,3,\n", loadWith({ directionValues: ["hin", "her", ""] })],
  [
    "osmnx.csv",
    "u,v,key,oneway,junction,length,from,to\n1,2,0,False,,4,2,1\n2,3,0,,roundabout,5,2,3\n",
    loadSoundGraph,
  ],
  ["gaps.csv", "stop1,stop2,w\n1,2.0,NA\n2,1e+05,0x1.8p+1\n100000,1.0,\n", loadWith({ skipMissing: true })],
  ["gaps.net", "*Vertices 2\n*Arcs\n1 2 NA\n2 1\n2 2 3\n", loadWith({ skipMissing: true })],
  ["gaps.tntp", TNTP.replace("0.5", "nan"), loadWith({ skipMissing: true })],
  [
    "gaps.mtx",
    "%%MatrixMarket matrix coordinate real general\n2 2 2\n2 1 nan\n1 2 5\n",
    loadWith({ skipMissing: true }),
  ],
  ["sheet.json", '[["from","to","cost"],[{"id":1},2,5],[2,[0,1],3]]', loadSoundGraph],
  ["psql.txt", " u | v | w \n---+---+---\n 1 | 2 | 5\n 2 | 3 | 1.5\n(2 rows)\n", loadSoundGraph],
  ["marks.edgelist", "a, x;#b;{'weight': 2}\n#b;c|1;{}\n", loadSoundGraph],
  ["bare.json", '{"nodes":[1,"b",[0,1]],"edges":[[1,"b",5],["b",[0,1],0,{"weight":2}]]}', loadSoundGraph],
  ["marks.txt", "#tags\n#a 0,1 1\n0,1 %c 2 # note\n%c 0,1 3\n", loadSoundGraph],
  ["marks.adjlist", "a|1 #b c\n#b a|1\nc\n", loadSoundGraph],
  ["records.json", '[{"from":1,"to":"b","data":{"cost":5}},\n{"from":"b","to":[0,1],"cost":2}]', loadSoundGraph],
  ["lists.jsonl", '{"u":1,"v":2,"w":5}\n{"u":2,"v":3,"w":null}\n', loadWith({ skipMissing: true })],
  [
    "ngraph.json",
    '{"nodes":[{"id":1,"data":{"name":"a"}},{"id":2,"name":"b"}],"links":[{"fromId":1,"toId":2,"data":{"weight":4}}]}',
    loadWith({ nodeId: "name" }),
  ],
  ["labels.net", '*Vertices 2\n1 "é"\n2 b\n*Arcs\n1 2 3\n', loadWith({ nodeId: "label" })],
  ["g.zip", zipOf({ "g.gr": DIMACS, "notes.txt": "The roads of a town, by hand.\n" }), loadSoundGraph],
  ["g.mqg", readFileSync(new URL("../fixtures/version-1-text.mqg", import.meta.url)), loadSoundGraph],
  ["g.ss", "c x\np aux sp ss 2\ns 1\ns 2\n", async (path) => (await NodeList.read(path)).nodes(graphOf(3, []))],
  ["g.p2p", "p aux sp p2p 2\nq 1 2\nq 2 1\n", async (path) => (await NodeList.read(path)).pairs(graphOf(3, []))],
  [
    "pairs.csv",
    'trip,from,to\n"a\nb",1,2\n# c\n7,2,"1"\n',
    async (path) => (await NodeList.read(path)).pairs(graphOf(3, [])),
  ],
  [
    "places.csv",
    'id;name;lon;lat\n1;"a;b";9,5;47\n2;;9.6;47.1\n',
    async (path) =>
      (await NodeList.read(path)).nodes(
        globeGraph(
          [
            [9.5, 47],
            [9.6, 47],
          ],
          [[0, 1, 1]],
        ),
      ),
  ],
  ["nodes.csv", 'id;lat;lon\n0;1,5;2\n"1";3;4\n', (path) => readCoordinates(path, graphOf(2, []))],
  ["g.co", "p aux sp co 2\nv 0 -1 2\nv 1 3 4.5\n", (path) => readCoordinates(path, graphOf(2, []))],
])("every mutant of %s is read or gets a clear error", async (name, original, reader) => {
  const path = join(scratchFolder(), name);
  const random = new Random(5);
  writeFileSync(path, original);
  await reader(path);
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutate(original, random);
    writeFileSync(path, mutant);
    const error = await reader(path).then(
      () => undefined,
      (error) => error,
    );
    if (error === undefined) continue;
    const context = `${JSON.stringify(mutant.toString("latin1"))}: ${error.stack}`;
    expect(error, context).toBeInstanceOf(MqssspError);
    expect(error.message, context).toContain(path);
    // The folder's name is random, and may spell anything.
    expect(error.message.replaceAll(path, name), context).not.toMatch(/[\p{Cc}\ufeff]|undefined|NaN/u);
  }
});
