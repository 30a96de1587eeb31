import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { expectRefusal, jsonRows, mqsssp, parseLines } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";

/** A path 1, 2, 3, 4 with a poor shortcut, and a node 5 that only leads to it. */
const smallGraph = () => scratchFile("g.gr", "p sp 5 5\na 1 2 4\na 2 3 1\na 1 3 9\na 3 4 2\na 5 1 1\n");
const tableOf = async (args) => (await mqsssp(["run", ...args, "--output", "-"])).stdout;

test("the JSON has the contract's fields, one flat line for each solve", async () => {
  const graph = smallGraph();
  const rows = await jsonRows(["run", graph, "--threads", 2, "--seed", 5, "--repeat", 2, "--verify"]);
  const time = expect.any(Number);
  const expected = {
    ...{ graph, nodes: 5, arcs: 5, source: "1", queue: "bucket", threads: 2, threadsPerSource: 2, seed: 5 },
    ...{ loadMs: time, prepareMs: time, solveMs: time, reached: 4, extracted: time, stale: time },
    ...{ maxDistance: 7, checksum: "16", verified: true },
  };
  expect(rows).toMatchObject([expected, expected]);
  expect(Object.values(rows[0]).filter((value) => typeof value === "object")).toEqual([]);
});

test("a graph comes from standard input, and a flag that has no effect is mentioned", async () => {
  const { stdout, stderr } = await mqsssp(["run", "-", "--buffer-size", 8], { input: readFileSync(smallGraph()) });
  expect(stdout).toMatch(/^checksum +16$/m);
  expect(stderr).toBe("mqsssp: --buffer-size 8 has no effect on --queue bucket\n");
});

test("a target gives its distance and route, or null", async () => {
  const [[near], [apart]] = await Promise.all(
    [3, 5].map((target) => jsonRows(["run", smallGraph(), "--target", target])),
  );
  expect(near).toMatchObject({ target: "3", distance: 5, path: ["1", "2", "3"], reached: 3 });
  expect(apart).toMatchObject({ target: "5", distance: null, path: null, reached: 4 });
});

describe("the table of distances", () => {
  test("marks what is unreachable, and leaves out what an early stop did not settle", async () => {
    expect(await tableOf([smallGraph()])).toBe("node,distance,parent\n1,0,\n2,4,1\n3,5,2\n4,7,3\n5,Infinity,\n");
    expect(await tableOf([smallGraph(), "--max-distance", 4.5])).toBe("node,distance,parent\n1,0,\n2,4,1\n");
  });

  test("names each row's source where there is a list of them", async () => {
    const output = join(scratchFolder(), "out.jsonl");
    await jsonRows(["run", smallGraph(), "--sources", scratchFile("s.txt", "3\n5\n"), "--output", output]);
    const rows = parseLines(readFileSync(output, "utf8"));
    expect(rows).toHaveLength(10);
    expect(rows[0]).toEqual({ source: "3", node: "1", distance: null, parent: null });
    expect(rows[8]).toEqual({ source: "5", node: "4", distance: 8, parent: "3" });
  });

  test("never overwrites the graph", async () => {
    const graph = scratchFile("g.csv", "from,to,weight\na,b,1\n");
    await expectRefusal(["run", graph, "--output", graph], 2, /would overwrite the input/);
    expect(readFileSync(graph, "utf8")).toBe("from,to,weight\na,b,1\n");
  });
});

test("ids stay text: in flags, in tables, and on the terminal", async () => {
  const graph = scratchFile("g.csv", 'from,to,weight\n1.0,007,1\n007,7,1\n7,=1+1,1\n=1+1,"a,\x1b[2J",1\n');
  const ids = parse(await tableOf([graph, "--source", "1.0"])).map(([node]) => node);
  expect(ids).toEqual(["node", "1.0", "007", "7", "'=1+1", "a,\x1b[2J"]);
  const { stdout } = await mqsssp(["run", graph, "--source", "007", "--target", "a,\x1b[2J"]);
  expect(stdout).toContain("007 → 7 → =1+1 → a,\\u001b[2J (3 arcs)");
});

describe("many sources", () => {
  const summary = (rows) => rows.map(({ source, checksum }) => [source, checksum]);

  test("give the same rows side by side as one after another, and depend on the seed alone", async () => {
    const run = (...args) => jsonRows(["run", "rhg:3000,seed=1", "--random-sources", 30, "--threads", 2, ...args]);
    const [across, within, reseeded] = await Promise.all([run(), run("--parallel", "within"), run("--seed", 2)]);
    expect([across[0].threadsPerSource, within[0].threadsPerSource]).toEqual([1, 2]);
    expect(summary(across)).toEqual(summary(within));
    expect(new Set(across.map(({ source }) => source)).size).toBe(30);
    expect(summary(reseeded)).not.toEqual(summary(across));
  });

  test("may each have a target", async () => {
    const queries = scratchFile("q.p2p", "p aux sp p2p 2\nq 5 4\nq 4 5\n");
    expect(await jsonRows(["run", smallGraph(), "--queries", queries])).toMatchObject([
      { distance: 8 },
      { distance: null },
    ]);
    expect((await mqsssp(["run", smallGraph(), "--sources", queries])).stdout).toMatch(
      /4 +5 +not reached.*\n\n2 solves in/,
    );
  });

  test("are all checked first, with the line of an unknown one", () =>
    expectRefusal(
      ["run", smallGraph(), "--sources", scratchFile("s.txt", "1\n9\n")],
      1,
      /s\.txt: line 2: .* no node "9"/,
    ));
});

test("a map is drawn from a search of the whole graph, with the route on it", async () => {
  const coordinates = scratchFile("g.co", "p aux sp co 5\nv 1 0 0\nv 2 9 0\nv 3 9 9\nv 4 20 9\nv 5 0 9\n");
  const draw = async (...args) => {
    const map = join(scratchFolder(), "map.png");
    const [row] = await jsonRows(["run", smallGraph(), "--coordinates", coordinates, "--map", map, ...args]);
    return { row, pixels: Buffer.from(decode(readFileSync(map)).data) };
  };
  const [plain, routed] = await Promise.all([draw(), draw("--target", 2)]);
  expect(routed.row).toMatchObject({ reached: 4, path: ["1", "2"] });
  expect(routed.pixels.equals(plain.pixels)).toBe(false);
});
