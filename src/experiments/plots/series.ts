import type { Cell } from "../sweep.js";

export const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];

/** Names a row's line in a legend. The sizes of buffers and nodes appear only where they tell lines apart. */
export function seriesNamer(rows: readonly Cell[]): (row: Cell) => string {
  const kindsThatVary = (size: "bufferSize" | "mergeSize"): string[] =>
    distinct(rows.map((row) => row.queue)).filter(
      (kind) => distinct(rows.filter((row) => row.queue === kind).map((row) => row[size])).length > 1,
    );
  const withBufferSize = kindsThatVary("bufferSize");
  const withMergeSize = kindsThatVary("mergeSize");
  return (row) =>
    [
      row.queue,
      ...(row.queueFactor > 0 ? [`c=${row.queueFactor}`] : []),
      ...(row.stickiness > 0 ? [`s=${row.stickiness}`] : []),
      ...(withBufferSize.includes(row.queue) ? [`b=${row.bufferSize}`] : []),
      ...(withMergeSize.includes(row.queue) ? [`k=${row.mergeSize}`] : []),
    ].join(" ");
}

export const PANEL_SIZE = { width: 340, height: 240 };

/** Colours the series in the order of the rows, the same in every panel. */
export function seriesColour(names: readonly string[]) {
  const domain = distinct(names);
  const scale = { domain, scheme: domain.length > 10 ? "tableau20" : "tableau10" } as const;
  return { field: "series", type: "nominal", title: null, scale } as const;
}
