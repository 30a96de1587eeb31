/*
 * A `js` block must print what its comments say, and a `console` block what it shows. The commands of `sh` blocks run on
 * tiny stand-ins. Those, the commands in running text and the examples of the help must all pass the parser.
 */
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadGraph, saveGraph } from "../../dist/index.js";
import { parseAndRun } from "../../src/cli/arguments/parser.js";
import { benchCommands } from "../../src/cli/bench.js";
import { convertCommand } from "../../src/cli/convert.js";
import { generateCommands } from "../../src/cli/generate.js";
import { indexCommand } from "../../src/cli/index-command.js";
import { infoCommand } from "../../src/cli/info.js";
import { matrixCommand } from "../../src/cli/matrix.js";
import { mergeCommand } from "../../src/cli/merge.js";
import { routesCommand } from "../../src/cli/routes.js";
import { runCommand } from "../../src/cli/run.js";
import { mqsssp, ROOT, runNode } from "../helpers/cli.js";
import { blocksOf, PAGES, proseOf, read } from "../helpers/docs.js";
import { scratchFolder } from "../helpers/scratch.js";

/** What varies from run to run. */
const steady = (report) => report.replace(/^(load|prepare|solve|extracted|swept|stale) .*$/gm, "$1").trim();

const programs = PAGES.flatMap((page) => blocksOf(page, "js").map((code) => [page, code]));
const transcripts = PAGES.flatMap((page) => blocksOf(page, "console")).flatMap((block) =>
  block.split(/^\$ /m).slice(1),
);

const scriptOf = (page) => blocksOf(page, "sh").join("").replaceAll("\\\n", "");
const matchesOf = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found.trim());

/** `bench paper` takes too long even on stand-ins, and has tests of its own. */
const scripts = PAGES.map((page) => [
  page,
  matchesOf(scriptOf(page), /^(?:npx )?mqsssp (?!bench paper)([^#\n]*)/gm),
]).filter(([, lines]) => lines.length > 0);

test("the docs have examples of all three kinds", () => {
  expect(Math.min(programs.length, transcripts.length, scripts.length)).toBeGreaterThanOrEqual(5);
});

test.each(programs)("program %# of the docs, in %s, prints what its comments say", async (_page, code) => {
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`).join("");
  const env = { ...process.env, FORCE_COLOR: "0" };
  expect(await runNode(["--input-type=module", "-e", code], { env })).toEqual({
    status: 0,
    stdout: promised,
    stderr: "",
  });
});

test.each(transcripts)("command %# of the docs prints what it shows", async (transcript) => {
  const [typed, ...shown] = transcript.split("\n");
  const { status, stdout } = await mqsssp(typed.split(" ").slice(2));
  expect([status, steady(stdout)]).toEqual([0, steady(shown.join("\n"))]);
});

async function folderWithStandIns() {
  const folder = scratchFolder();
  const isSample = (path) => /(graphs|[/\\]sample[^/\\]*)$/.test(path);
  cpSync(join(ROOT, "graphs"), join(folder, "graphs"), { recursive: true, filter: isSample });
  const graph = await loadGraph(join(ROOT, "graphs/sample.gr"));
  for (const name of ["usa.mqg", "USA-road-t.NY.gr.gz", "graphs/USA-road-t.USA.gr.gz"]) {
    await saveGraph(graph, join(folder, name));
  }
  writeFileSync(join(folder, "usa.ss"), "p aux sp ss 2\ns 1\ns 2\n");
  writeFileSync(join(folder, "towns.txt"), "1\n2\n");
  writeFileSync(join(folder, "roads.csv"), "town_a,town_b,km,SENS\nLyon,Paris,465,Direct\n");
  return folder;
}

/** With small graphs, short runs, and only the first number of a list. */
const shrunk = (line) =>
  line
    .replace(/(rhg:|--nodes )[\de^]+/g, (_all, prefix) => `${prefix}512`)
    .replace(/( \d+)(,\d+)+/g, "$1")
    .replace("bench throughput", "$& --prefill 100 --seconds 0.01 --repeat 1")
    .replace("bench quality", "$& --prefill 100 --deletions 100");

test.each(scripts)(
  "the commands of %s succeed on stand-ins",
  async (_page, lines) => {
    const cwd = await folderWithStandIns();
    for (const line of lines) {
      const { status, stderr } = await mqsssp(shrunk(line).replaceAll('"', "").split(/ +/), { cwd });
      expect(status, `${line}: ${stderr}`).toBe(0);
    }
  },
  120_000,
);

const COMMANDS = [
  runCommand,
  matrixCommand,
  routesCommand,
  indexCommand,
  infoCommand,
  convertCommand,
  generateCommands,
  benchCommands,
  mergeCommand,
];
const leavesOf = (entry) => entry.commands?.flatMap(leavesOf) ?? [entry];
const idle = (entry) =>
  entry.commands ? { ...entry, commands: entry.commands.map(idle) } : { ...entry, run: async () => {} };
const parse = (line) => parseAndRun(idle({ commands: COMMANDS }), line.split(/ +/));

test("every command line of the docs and of the help passes the parser", async () => {
  const lines = [
    ...COMMANDS.flatMap(leavesOf).flatMap(({ examples }) => examples.map(([line]) => line)),
    ...PAGES.flatMap((page) => [
      ...matchesOf(scriptOf(page), /(?:mqsssp|cluster\/\S+ parts \d+) ([^#')\n]*)/g),
      // In running text, a whole command line is one that names a graph or a file.
      ...matchesOf(proseOf(page), /`(?:[^`\n]* )?mqsssp ([a-z]+ [^`]*[.:][^`]*)`/g),
    ]),
  ];
  expect(lines.length).toBeGreaterThan(60);
  for (const line of lines) await expect(parse(line.replaceAll("\n", " ")), line).resolves.toBeUndefined();
  await expect(parse("run roads.gr --pairs trips.csv")).rejects.toThrow("pairs");
});

test("every flag that the docs name exists, and the docs name every flag", () => {
  const flags = COMMANDS.flatMap(leavesOf).flatMap((command) => Object.values(command.flags).flatMap(Object.keys));
  const ofSlurm = ["array", "cpus-per-task", "mem", "time"];
  const ofDownload = matchesOf(read("scripts/download.mjs"), /--([a-z-]+)/g);
  const known = ["help", ...flags, ...ofSlurm, ...ofDownload];
  const named = PAGES.flatMap((page) => matchesOf(proseOf(page), /`--(?:no-)?([a-z][a-z-]*)/g));
  expect(named.filter((name) => !known.includes(name))).toEqual([]);
  const manual = PAGES.map(read).join("");
  expect(flags.filter((name) => !new RegExp(`--(no-)?${name}\\b`).test(manual))).toEqual([]);
});
