import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { builtUrl } from "../../src/threads/task.js";
import { scratchFile } from "./scratch.js";

/** Imports a built module after replacing pieces of its code, each given as `[original, replacement]`. */
export async function importPatched(module, ...patches) {
  const url = new URL(builtUrl(module));
  let source = readFileSync(url, "utf8").replace(/from "(\.[^"]+)"/g, (_match, path) => `from "${new URL(path, url)}"`);
  for (const [original, replacement] of patches) {
    expect(source).toContain(original);
    source = source.replace(original, replacement);
  }
  return import(pathToFileURL(scratchFile("patched.mjs", source)).href);
}
