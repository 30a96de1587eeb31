import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Runs Node to its end in the project's folder. `input` is its standard input. */
export async function runNode(args, { input = "", ...options } = {}) {
  const child = spawn(process.execPath, args, { cwd: ROOT, ...options });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

export const mqsssp = (args, options) => runNode([MAIN, ...args.map(String)], options);

export const parseLines = (lines) =>
  lines
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The rows that a command prints with --json. It must succeed. */
export async function jsonRows(args, options) {
  const { status, stdout, stderr } = await mqsssp([...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return parseLines(stdout);
}

/** The command must fail with this status and one message, and print nothing else. */
export async function expectRefusal(args, status, message, options) {
  const outcome = await mqsssp(args, options);
  expect(outcome).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(outcome.stderr).not.toMatch(/^\s+at |this is a bug/m);
}
