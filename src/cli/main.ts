#!/usr/bin/env node
import { MqssspError } from "../errors/errors.js";
import { nameOptionsAsFlags } from "../errors/option-names.js";
import { requireRoomForNode } from "../threads/memory.js";
import { passWorkersOn } from "../threads/pool.js";
import type { Command, CommandGroup } from "./arguments/command.js";
import { Flags } from "./arguments/flags.js";
import { giveWorkersHeadStart } from "./arguments/head-start.js";
import { readPlainWords } from "./arguments/plain-words.js";
import { Interruption, Terminal } from "./terminal/terminal.js";

const FAILED = 1;
const WRONG_USAGE = 2;

/** In the order of the help. A command is loaded only if it is needed. */
const COMMANDS = new Map<string, () => Promise<Command | CommandGroup>>([
  ["run", async () => (await import("./run.js")).runCommand],
  ["matrix", async () => (await import("./matrix.js")).matrixCommand],
  ["routes", async () => (await import("./routes.js")).routesCommand],
  ["index", async () => (await import("./index-command.js")).indexCommand],
  ["info", async () => (await import("./info.js")).infoCommand],
  ["convert", async () => (await import("./convert.js")).convertCommand],
  ["generate", async () => (await import("./generate.js")).generateCommands],
  ["bench", async () => (await import("./bench.js")).benchCommands],
  ["merge", async () => (await import("./merge.js")).mergeCommand],
]);

const mqsssp: Omit<CommandGroup, "commands"> = {
  usage: "$0 <command>",
  summary: "Exact single-source shortest paths on all your cores.",
  examples: [
    ["run rhg:2^18 --verify", "Solve a generated graph, and check the result"],
    ["run roads.csv --source Paris --target Lyon", "Find a route"],
    ["matrix roads.csv --sources depots.csv --targets shops.csv", "Make a table of distances"],
    ["run --help", "See the flags of a command"],
  ],
};

function report(error: unknown, terminal: Terminal): number {
  if (error instanceof Interruption) return error.exitStatus;
  if (error instanceof MqssspError) {
    terminal.notify(error.message);
    return error.code === "INVALID_OPTION" ? WRONG_USAGE : FAILED;
  }
  const isMemory = error instanceof RangeError && /allocation failed/i.test(error.message);
  terminal.notify(isMemory ? "out of memory" : `this is a bug: ${error instanceof Error ? error.stack : error}`);
  return FAILED;
}

async function start(typed: readonly string[], terminal: Terminal): Promise<void> {
  requireRoomForNode();
  const words = typed[0] === "help" ? [...typed.slice(1), "--help"] : typed;
  giveWorkersHeadStart(words);
  const command = await COMMANDS.get(words[0])?.();
  if (command && "run" in command) {
    const values = readPlainWords(command, words.slice(1));
    if (values) return command.run(new Flags(values), terminal);
  }
  const { parseAndRun } = await import("./arguments/parser.js");
  const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
  return parseAndRun({ ...mqsssp, commands }, words, terminal);
}

nameOptionsAsFlags();
passWorkersOn();
const terminal = new Terminal();
try {
  await start(process.argv.slice(2), terminal);
} catch (error) {
  terminal.clearProgress();
  process.exitCode = report(terminal.signal.aborted ? terminal.signal.reason : error, terminal);
}
terminal.clearProgress();
