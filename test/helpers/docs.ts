import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.js";

export const PAGES = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

export const read = (file) => readFileSync(join(ROOT, file), "utf8");

const BLOCK = /^```(.*)\n([\s\S]*?)^```$/gm;

export const blocksOf = (page, language) =>
  [...read(page).matchAll(BLOCK)].flatMap(([, tag, code]) => (tag === language ? [code] : []));

export const proseOf = (page) => read(page).replace(BLOCK, "");
