import type { BenchRow } from "../../experiments/rows.js";
import { type Cell, isMultiQueue } from "../../experiments/sweep.js";
import { labelled } from "../terminal/layout.js";

/** The rows are printed as they come, so the widths are fixed. */
export type Column = readonly [heading: string, width: number, value: string];

export interface Table<Row> {
  /** What stands above the row. A new table starts where this changes. */
  caption(row: Row): [label: string, value: string][];
  /** The row's lines, without the settings that start each. */
  lines(row: Row): Column[][];
}

function settingColumns(cell: Cell): Column[] {
  const hasBuffers = cell.queue === "heap" || cell.bufferSize > 0;
  return [
    ["queue", 12, cell.queue],
    ["threads", 7, String(cell.threads)],
    ["c", 3, String(cell.queueFactor || "-")],
    ["s", 3, String(cell.stickiness || "-")],
    ["b", 3, hasBuffers ? String(cell.bufferSize) : "-"],
    ["k", 4, String(cell.mergeSize || cell.relaxation || "-")],
    ["rule", 8, (isMultiQueue(cell.queue) && cell.stickyRule) || "-"],
  ];
}

const align = (columns: readonly Column[], part: 0 | 2): string =>
  columns.map((column) => column[part].padStart(column[1])).join("  ");

/** Returns the function that gives each row's lines, with a caption and headings before them where needed. */
export function tableFormatter<Row extends BenchRow>(table: Table<Row>): (row: Row) => string[] {
  let lastCaption = "";
  return (row) => {
    const machine = `${row.machine}, Node ${row.nodeVersion}`;
    const caption = labelled([...table.caption(row), ["machine", machine], ["seed", String(row.seed)]]).join("\n");
    const lines = table.lines(row).map((columns) => [...settingColumns(row), ...columns]);
    const top = caption === lastCaption ? [] : [...(lastCaption ? [""] : []), caption, "", align(lines[0], 0)];
    lastCaption = caption;
    return [...top, ...lines.map((columns) => align(columns, 2))];
  };
}
