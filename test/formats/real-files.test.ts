import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readCoordinates } from "../../src/formats/companions/coordinates.js";
import { NodeList } from "../../src/formats/companions/lists.js";
import { loadGraph } from "../../src/formats/load.js";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";
import { expectRefusal, read } from "./helpers.js";

describe.skipIf(!hasReferenceData)("real files", () => {
  test.each([
    ["bremen_time.gr", {}, 40461, 86475],
    ["hep-th.graph", {}, 8361, 31502],
    ["tiny_03.graph", {}, 7, 22],
    ["chesapeake.mtx", {}, 39, 340],
    ["wiki-Vote.txt", {}, 7115, 103689],
    ["foodweb-baydry.konect", {}, 128, 2137],
    ["example-directed.e", {}, 10, 17],
    ["chicagoregional_net.csv", { weight: "ftime" }, 12979, 39018],
    ["sigma-lesmis.json", { weight: "size" }, 77, 254],
    ["Anaheim_net.tntp", {}, 416, 914],
    ["miserables.graphml", {}, 77, 508],
    ["les_miserables.gexf", {}, 77, 254],
    ["Geant2012.gml", {}, 40, 122],
    ["Sampson_Monks_N18.net", {}, 18, 57],
    ["germany50.json", {}, 50, 176],
    ["rMatGraph_WJ_5_100", {}, 128, 708],
  ])("%s is recognised by its content alone", async (name, options, nodeCount, arcCount) => {
    const { graph } = await read("nameless", readFileSync(referenceFile(`formats/${name}`)), options);
    expect(graph).toMatchObject({ nodeCount, arcCount });
  });

  test("west0067.mtx is refused at its first negative value", () =>
    expectRefusal(loadGraph(referenceFile("formats/west0067.mtx")), /line 15: .*negative/));

  test("New York has its coordinates and its sources", async () => {
    const graph = await loadGraph(referenceFile("roads/USA-road-d.NY.gr.gz"));
    const { x, y } = await readCoordinates(referenceFile("roads/USA-road-d.NY.co.gz"), graph);
    expect([x.length, x[0], y[0]]).toEqual([264346, -73.530767, 41.085396]);
    const sources = (await NodeList.read(referenceFile("roads/USA-road-d.NY.ss"))).nodes(graph);
    expect([sources.length, sources[0]]).toEqual([532, "190295"]);
  });
});
