import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { node, npx, run } from "./programs.mjs";

const CONSUMER = fileURLToPath(new URL("consumer", import.meta.url));
const MAP = new URL("../../graphs/sample.osm", import.meta.url);
const STRICT = ["--strict", "--skipLibCheck", "false", "--module", "nodenext", "--target", "es2022"];
const USER_OF_ENTRY = { ".": "library.mts", "./queue": "queue.mts" };

const read = (...path) => readFileSync(join(...path), "utf8");

function checkDependencies(folder) {
  const installed = Object.keys(JSON.parse(read(folder, "package-lock.json")).packages);
  const unwanted = installed.filter((path) => /node_modules\/(vega[^/]*|typescript|@types\/node)$/.test(path));
  assert.deepEqual(unwanted, [], `a user of the library gets ${unwanted.join(", ")}`);
}

/** The names in the braces of a file's imports or exports. */
function namesIn(source, keyword) {
  const lists = [...source.matchAll(new RegExp(`^${keyword} (?:type )?{([^}]*)}`, "gm"))];
  return lists.flatMap(([, list]) => list.match(/\w+/g)).filter((word) => word !== "type");
}

function checkEveryExportIsUsed(folder, packageFolder) {
  for (const [entry, { types }] of Object.entries(JSON.parse(read(packageFolder, "package.json")).exports)) {
    const used = namesIn(read(folder, USER_OF_ENTRY[entry]), "import");
    const unused = namesIn(read(packageFolder, types), "export").filter((name) => !used.includes(name));
    assert.deepEqual(unused, [], `${join(CONSUMER, USER_OF_ENTRY[entry])} does not use ${unused.join(", ")}`);
  }
}

function checkMisuse(folder, tsc) {
  const { stdout } = node([tsc, ...STRICT, "--noEmit", "--pretty", "false", "misuse.mts"], folder, { mayFail: true });
  const found = [...stdout.matchAll(/\((\d+),\d+\): error (TS\d+)/g)].map(([, line, code]) => `line ${line}: ${code}`);
  const expected = read(folder, "misuse.mts")
    .split("\n")
    .flatMap((text, index) => text.match(/TS\d+$/)?.map((code) => `line ${index + 1}: ${code}`) ?? []);
  assert.deepEqual(found, expected, `misuse.mts must fail with ${expected.join(", ")}, but tsc says:\n${stdout}`);
}

/** `library.mjs` has saved the graph, and printed its checksum by sequential Dijkstra. */
function checkCommand(folder, checksum, runtime) {
  const env = {
    PATH: dirname(runtime) + delimiter + process.env.PATH,
    NODE_OPTIONS: `--import=${pathToFileURL(join(folder, "announce-workers.mjs"))}`,
  };
  const { stdout, stderr } = npx(["mqsssp", "run", "saved.gr.gz", "--threads", "2", "--verify", "--json"], folder, env);
  const row = JSON.parse(stdout);
  assert.deepEqual([row.queue, row.threads, row.verified, row.checksum], ["bucket", 2, true, checksum]);
  const version = run(runtime, ["--version"], folder).stdout.trim();
  assert.deepEqual([...new Set(stderr.trim().split("\n"))], [`a worker started on ${version}`]);
}

/** Runs the compiled consumers and the command on the Node at `runtime`. */
export function checkRuns(folder, runtime) {
  run(runtime, ["queue.mjs"], folder);
  checkCommand(folder, run(runtime, ["library.mjs"], folder).stdout.trim(), runtime);
}

/** Tries the package that is installed in `folder`. `tsc` is from elsewhere, and brings no types with it. */
export function checkInstalled(folder, tsc) {
  const packageFolder = join(folder, "node_modules", "multiqueue-sssp");
  checkDependencies(folder);
  assert.ok(existsSync(join(packageFolder, "scripts", "cluster")), "the cluster recipes are not in the package");
  cpSync(CONSUMER, folder, { recursive: true });
  cpSync(MAP, join(folder, "sample.osm"));
  checkEveryExportIsUsed(folder, packageFolder);
  node([tsc, ...STRICT, "--noUnusedLocals", "--exactOptionalPropertyTypes", ...Object.values(USER_OF_ENTRY)], folder);
  checkMisuse(folder, tsc);
  checkRuns(folder, process.execPath);
}
