import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "../helpers/cli.js";
import { scratchFolder } from "../helpers/scratch.js";

/** Runs a script of scripts/cluster to its end. Its `mqsssp` pauses in one shard if HANDSHAKE_SOCKET is set. */
export function runRecipe(name, args, variables = {}) {
  const bin = scratchFolder();
  symlinkSync(join(ROOT, "test", "cluster", "pausing-mqsssp.mjs"), join(bin, "mqsssp"));
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, ...variables };
  return new Promise((resolve) => {
    execFile(join(ROOT, "scripts", "cluster", name), args.map(String), { cwd: ROOT, env }, (error, _stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stderr }),
    );
  });
}
