import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { fetchFile } from "../../scripts/download/fetch-file.mjs";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";

const SCRIPT = fileURLToPath(new URL("../../scripts/download.mjs", import.meta.url));
const GRAPH = gzipSync(`p sp 2 500\n${Array.from({ length: 500 }, (_, arc) => `a 1 2 ${arc}\n`).join("")}`);
const KNOWN = { bytes: GRAPH.length, sha256: createHash("sha256").update(GRAPH).digest("hex") };

/** Answers as a file server does, ranges included. */
const file = (bytes) => (request, response) => {
  const start = Number(/\d+/.exec(request.headers.range ?? "0")[0]);
  if (start === 0) return response.end(bytes);
  if (start >= bytes.length) return response.writeHead(416, { "content-range": `bytes */${bytes.length}` }).end();
  const range = `bytes ${start}-${bytes.length - 1}/${bytes.length}`;
  response.writeHead(206, { "content-range": range }).end(bytes.subarray(start));
};
const page = (html) => (_, response) => response.writeHead(200, { "content-type": "text/html" }).end(html);
const redirect = (location) => (_, response) => response.writeHead(302, { location }).end();

async function serve(routes) {
  const ranges = [];
  const server = createServer((request, response) => {
    ranges.push(request.headers.range);
    if (routes[request.url]) routes[request.url](request, response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { base: `http://127.0.0.1:${server.address().port}`, ranges };
}

describe("fetching a file", () => {
  async function setUp(handler, { part = undefined, known = KNOWN } = {}) {
    const routes = { "/graph": handler, "/moved": file(GRAPH) };
    const { base, ranges } = await serve(routes);
    const folder = scratchFolder();
    const path = join(folder, "graph.gz");
    if (part) writeFileSync(`${path}.part`, part);
    const fetch = (onProgress = () => {}) => fetchFile({ url: `${base}/graph`, known }, path, onProgress);
    return { routes, ranges, path, fetch, files: () => readdirSync(folder) };
  }

  it.each([
    ["a plain answer", file(GRAPH), {}],
    ["a redirect", redirect("/moved"), { part: GRAPH.subarray(0, 9) }],
    [
      "a server that calls the file gzip-encoded",
      (_, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(GRAPH),
      {},
    ],
    ["a server that cannot resume", (_, response) => response.end(GRAPH), { part: GRAPH.subarray(0, 9) }],
    ["a part longer than the file", file(GRAPH), { part: Buffer.alloc(GRAPH.length + 1) }],
    ["a whole part, with the server down", undefined, { part: GRAPH }],
  ])("gets the same bytes from %s", async (_, handler, options) => {
    const { fetch, path, files } = await setUp(handler, options);
    expect(await fetch()).toBe(true);
    expect(readFileSync(path)).toEqual(GRAPH);
    expect(files()).toEqual(["graph.gz"]);
  });

  it.each([KNOWN, null])("resumes after a broken connection, knowing %j", async (known) => {
    let hangUp: () => void;
    const breakOff = (request, response) => {
      response.writeHead(200, { "content-length": GRAPH.length }).write(GRAPH.subarray(0, 100));
      hangUp = () => request.socket.destroy();
    };
    const { routes, ranges, fetch, path, files } = await setUp(breakOff, { known });
    await expect(fetch((done) => done === 100 && hangUp())).rejects.toThrow(
      /broke off after 100 bytes; run the command again/,
    );
    expect(files()).toEqual(["graph.gz.part"]);

    routes["/graph"] = file(GRAPH);
    const progress = [];
    await fetch((done, total) => progress.push([done, total]));
    expect(ranges).toEqual([undefined, "bytes=100-"]);
    expect(progress.at(-1)).toEqual([GRAPH.length, GRAPH.length]);
    expect(readFileSync(path)).toEqual(GRAPH);
  });

  it("checks a file that is there already, and neither fetches nor replaces it", async () => {
    const { fetch, path, ranges } = await setUp(file(GRAPH));
    writeFileSync(path, GRAPH);
    expect(await fetch()).toBe(false);
    writeFileSync(path, "mine");
    await expect(fetch()).rejects.toThrow(/has 4 bytes instead of the known .*; delete it/);
    expect([readFileSync(path, "utf8"), ranges]).toEqual(["mine", []]);
  });

  it.each([
    [undefined, /graph answered 404 Not Found/],
    [page("<p>Down for maintenance"), /a web page instead of the file/],
    [file(Buffer.from("short")), /has 5 bytes instead of the known/],
    [file(Buffer.alloc(GRAPH.length)), /has the SHA-256 \w+ instead of the known \w+ and was deleted/],
    [redirect("/graph"), /redirects more than 10 times/],
    [(request) => request.socket.destroy(), /cannot reach http:\S+: socket hang up/],
  ])("leaves nothing behind on failure %#", async (handler, message) => {
    const { fetch, files } = await setUp(handler);
    await expect(fetch()).rejects.toThrow(message);
    expect(files()).toEqual([]);
  });
});

describe("the command", () => {
  const NEW_YORK = "/data/USA-road-t/USA-road-t.NY.gr.gz";

  /** Always against a local server. */
  async function download(routes, ...words) {
    const { base } = await serve(routes);
    const folder = join(scratchFolder(), "new folder");
    const command = [SCRIPT, "--base", base, "--folder", folder, ...words];
    const result = await new Promise((resolve) => {
      execFile(process.execPath, command, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
    return { ...result, folder, files: () => readdirSync(folder).sort() };
  }

  it.skipIf(!hasReferenceData)("knows the real New York files", async () => {
    const names = ["USA-road-d.NY.co.gz", "USA-road-d.NY.gr.gz"];
    const routes = Object.fromEntries(
      names.map((name) => [`/data/USA-road-d/${name}`, file(readFileSync(referenceFile(`roads/${name}`)))]),
    );
    const { status, stderr, files } = await download(routes, "NY", "--distances", "--coordinates");
    expect([status, files()]).toEqual([0, names]);
    expect(stderr).toMatch(/NY.gr.gz: .* of 3.7 MB \(\d+ %\)\n.*NY.gr.gz: downloaded, SHA-256 correct/s);
  });

  it("takes a file that is not the known one only when told to", async () => {
    const refused = await download({ [NEW_YORK]: file(GRAPH) }, "ny");
    expect([refused.status, refused.files()]).toEqual([1, []]);
    expect(refused.stderr).toContain("instead of the known 3,767,743; --skip-check");
    const { status, stdout, folder } = await download({ [NEW_YORK]: file(GRAPH) }, "ny", "--skip-check");
    expect([status, stdout]).toEqual([0, `${join(folder, "USA-road-t.NY.gr.gz")}\n`]);
  });

  it("finds GER by the links of its page, after another network has failed", async () => {
    const routes = {
      "/roadgraphs.php": page(`<a href="f/osm-eur.gr.gz"><a href='/f/osm-ger.co.gz'><A HREF=f/osm-ger.gr.gz>`),
      "/f/osm-ger.gr.gz": file(GRAPH),
      "/f/osm-ger.co.gz": file(GRAPH),
    };
    const { status, stderr, files } = await download(routes, "USA", "GER", "--coordinates");
    expect([status, files()]).toEqual([1, ["osm-ger.co.gz", "osm-ger.gr.gz"]]);
    expect(stderr).toMatch(/^download: USA: \S+\/data\/USA-road-t\/USA-road-t.USA.gr.gz answered 404/);
  });

  it.each([
    ["osm-ger.gr.bz2", 0, "run bzip2 -d osm-ger.gr.bz2"],
    ["osm-ger.tar.gz", 0, "run tar -xf osm-ger.tar.gz"],
    ["other.gr.gz", 1, "roadgraphs.php has no link to osm-ger.gr"],
  ])("says what to do if the page links to %s", async (name, status, advice) => {
    const routes = { "/roadgraphs.php": page(`<a href="${name}">`), [`/${name}`]: file(GRAPH) };
    expect(await download(routes, "GER")).toMatchObject({ status, stderr: expect.stringContaining(advice) });
  });

  it("names a folder that cannot be made", async () => {
    const { status, stderr } = await download({}, "NY", "--folder", join(scratchFile("file", ""), "graphs"));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^download: NY: cannot write .*graphs: .*\n$/)]);
  });

  it.each([
    [[], "name a network; the networks are NY, BAY"],
    [["EUR"], 'unknown network "EUR"'],
    [["GER", "--distances"], "GER has travel times only"],
    [["NY", "--base", "mirror"], '--base must be an http or https address, not "mirror"'],
    [["NY", "--fast"], "Unknown option '--fast'"],
  ])("refuses the usage %j", async (words, message) => {
    expect(await download({}, ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("has examples in its help", async () => {
    expect(await download({}, "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  });
});
