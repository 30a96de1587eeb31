import { formatCount } from "../../errors/text.js";
import type { ReadOptions } from "../read-options.js";

export function noticeClosedEdges(count: number, { notify }: ReadOptions): void {
  if (count === 0) return;
  notify(`an infinite weight means no arc, so ${formatCount(count)} ${count > 1 ? "edges are" : "edge is"} left out`);
}

export function noticeMissingWeights(count: number, total: number, { notify }: ReadOptions): void {
  if (count > 0)
    notify(`an edge without a weight counts 1, which goes for ${formatCount(count)} of ${formatCount(total)}`);
}

/** `remedy` is what the file would have to say. */
export function noticeUnsaidDirection(remedy: string, { undirected, notify }: ReadOptions): void {
  if (undirected) return;
  notify(`the file does not say if the graph is directed, so edges lead both ways; for one way only, add ${remedy}`);
}
