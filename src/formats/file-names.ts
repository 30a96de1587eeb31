import { basename, extname } from "node:path";
import type { GraphFormat } from "./load-options.js";

const FORMATS_BY_EXTENSION = new Map<string, GraphFormat>([
  [".gr", "dimacs"],
  [".dimacs", "dimacs"],
  [".graph", "metis"],
  [".metis", "metis"],
  [".mtx", "matrix-market"],
  [".el", "edge-list"],
  [".wel", "edge-list"],
  [".e", "edge-list"],
  [".edges", "edge-list"],
  [".edgelist", "edge-list"],
  [".konect", "edge-list"],
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".json", "graphology"],
  [".mqg", "snapshot"],
]);

export function isGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** The format that a name suggests, with or without .gz. */
export function formatOfName(path: string): GraphFormat | undefined {
  return FORMATS_BY_EXTENSION.get(extname(basename(path).toLowerCase().replace(/\.gz$/, "")));
}
