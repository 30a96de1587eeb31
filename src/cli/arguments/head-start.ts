import { statSync } from "node:fs";
import { availableCpus } from "../../threads/cpus.js";
import { startWorkersEarly } from "../../threads/pool.js";

/** With this much of a file for each, every thread is wanted, to read the graph or else to search it. */
const BYTES_PER_THREAD = 2 ** 25;

const SEARCHING_COMMANDS = ["run", "matrix", "routes"];

/** Text shrinks to about a quarter. */
const GZIP_FACTOR = 4;

function sizeOf(path: string): number {
  try {
    return statSync(path).size * (/\.gz$/i.test(path) ? GZIP_FACTOR : 1);
  } catch {
    return 0;
  }
}

/**
 * Workers take as long to start as the command takes to load, so for a large graph they start first. This only
 * glances at the words: if it guesses wrong, the workers are ended unused.
 */
export function giveWorkersHeadStart(words: readonly string[]): void {
  const [command, graph] = words;
  const flag = words.indexOf("--threads");
  const threads = flag < 0 ? availableCpus() : Number(words[flag + 1]);
  if (!SEARCHING_COMMANDS.includes(command) || !Number.isInteger(threads) || threads < 2) return;
  if (threads <= availableCpus() && sizeOf(graph) >= threads * BYTES_PER_THREAD) startWorkersEarly(threads);
}
