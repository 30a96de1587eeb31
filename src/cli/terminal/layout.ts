import { counted, printable } from "../../errors/text.js";

/** Labels in a column, each with its value. */
export function labelled(pairs: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...pairs.map(([label]) => label.length));
  return pairs.map(([label, value]) => `${label.padEnd(width)}  ${printable(value)}`);
}

export function formatDuration(ms: number): string {
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

export function formatSize({ nodeCount, arcCount }: { nodeCount: number; arcCount: number }): string {
  return `${counted(nodeCount, "node")}, ${counted(arcCount, "arc")}`;
}
