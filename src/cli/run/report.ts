import { counted, formatCount, printable, rounded } from "../../errors/text.js";
import { edgeIdAt } from "../../graph/edge-ids.js";
import { legsOf, metresOf } from "../../places/trip.js";
import type { SolveResult, SolveStats } from "../../sssp/result/result.js";
import { locationsOf, type Stop } from "../../sssp/stops.js";
import type { OpenedGraph } from "../arguments/open-graph.js";
import { formatDuration, formatSize, labelled } from "../terminal/layout.js";

/** The JSON of one solve. Ids are text, and `distance` and `path` are null where the target was not reached. */
export type RunRow = SolveStats & {
  readonly graph: string;
  readonly nodes: number;
  readonly arcs: number;
  readonly source: string;
  /** With `--nearest`: how many different ones there are. `source` is the first. */
  readonly sources?: number;
  readonly reverse?: true;
  readonly loadMs: number;
  readonly target?: string;
  readonly distance?: number | null;
  readonly metres?: number | null;
  readonly nearest?: string | null;
  readonly path?: string[] | null;
  readonly edges?: string[] | null;
};

const toMicroseconds = (ms: number): number => Math.round(ms * 1000) / 1000;

interface Asked {
  readonly target: Stop | undefined;
  readonly withPath: boolean;
  readonly nearest: boolean;
  readonly hasPlaces: boolean;
  readonly digits: number | undefined;
}

function targetFields(result: SolveResult, { target, withPath, nearest, hasPlaces, digits }: Asked): Partial<RunRow> {
  if (target === undefined) return {};
  const { graph } = result.ends;
  const shown = (distance: number): number | null => (distance === Infinity ? null : rounded(distance, digits));
  const fields = {
    target: String(target.label),
    distance: shown(result.arrivalAt(target.location).distance),
    ...(nearest && { nearest: result.nearestStop(target.location)?.label.toString() ?? null }),
  };
  if (!withPath) return fields;
  const trip = result.tripTo(target.location);
  const [{ edgeIds }, legs] = [graph, legsOf(graph, trip)];
  const path = trip.nodes ? Array.from(trip.nodes, (node) => String(graph.idAt(node))) : null;
  return {
    ...fields,
    ...((hasPlaces || graph.unit) && { metres: path && shown(metresOf(graph, legs)) }),
    path,
    ...(edgeIds && { edges: path && legs.map(({ arc }) => edgeIdAt(edgeIds, arc)) }),
  };
}

export function rowOf(result: SolveResult, loadMs: number, asked: Asked): RunRow {
  const { graph, stats, query } = result;
  return {
    graph: graph.name,
    nodes: graph.nodeCount,
    arcs: graph.arcCount,
    source: String(result.source),
    ...(asked.nearest && { sources: new Set(locationsOf(result.ends.sources)).size }),
    ...(query.reverse && { reverse: true }),
    ...stats,
    maxDistance: rounded(stats.maxDistance, asked.digits),
    loadMs: toMicroseconds(loadMs),
    prepareMs: toMicroseconds(stats.prepareMs),
    solveMs: toMicroseconds(stats.solveMs),
    ...targetFields(result, asked),
  };
}

const ROUTE_ENDS_SHOWN = 10;
const WIDEST_NAME = 30;

function formatRoute(path: readonly string[], separator: string, arcs: number): string {
  const isLong = path.length > 3 * ROUTE_ENDS_SHOWN;
  const shown = isLong ? [...path.slice(0, ROUTE_ENDS_SHOWN), "…", ...path.slice(-ROUTE_ENDS_SHOWN)] : path;
  return `${shown.join(separator)} (${counted(arcs, "arc")}${isLong ? "; --json lists them all" : ""})`;
}

function formatSettings(row: RunRow): string {
  const tuning = { c: row.queueFactor, s: row.stickiness, b: row.bufferSize, k: row.relaxation ?? row.mergeSize };
  const inUse = Object.entries(tuning).flatMap(([name, value]) => (value > 0 ? [`${name} = ${value}`] : []));
  const threads = counted(row.threads, "thread") + (row.threadsPerSource < row.threads ? " with a source each" : "");
  const rule = row.stickyRule ? [`sticky rule ${row.stickyRule}`] : [];
  return [`${row.queue} queue`, threads, ...inUse, ...rule, `seed ${row.seed}`].join(", ");
}

const formatExtraWork = ({ extracted, swept, reached }: RunRow): string =>
  `${(100 * (reached && (extracted + swept) / reached - 1)).toFixed(1)} %`;
const formatDistance = ({ distance }: RunRow): string => (distance === null ? "not reached" : String(distance));

function setUpLines({ graph, loadMs }: OpenedGraph, row: RunRow): [string, string][] {
  return [
    ["graph", `${graph.name}: ${formatSize(graph)}`],
    ["settings", formatSettings(row)],
    ...(row.indexed === undefined ? [] : [["index", row.indexed ? "used" : "not used"] as [string, string]]),
    ["load", formatDuration(loadMs)],
    ["prepare", formatDuration(row.prepareMs)],
  ];
}

export function singleReport(opened: OpenedGraph, row: RunRow, hasPlaces: boolean): string[] {
  const node = hasPlaces ? "" : "node ";
  const unit = opened.graph.unit && row.distance !== null ? ` ${opened.graph.unit}` : "";
  const lines = setUpLines(opened, row);
  const [atSource, atTarget] = row.reverse ? ["to", "from"] : ["from", "to"];
  const start = row.sources ? `the nearest of ${counted(row.sources, "source")}` : node + row.source;
  lines.push(
    ["solve", `${formatDuration(row.solveMs)}, ${atSource} ${start}`],
    ["reached", counted(row.reached, "node")],
    ["extracted", `${formatCount(row.extracted)} (${formatExtraWork(row)} extra work)`],
  );
  if (row.swept > 0) lines.push(["swept", `${formatCount(row.swept)} (settled without the queue)`]);
  lines.push(
    ["stale", formatCount(row.stale)],
    ["largest distance", String(row.maxDistance)],
    ["checksum", row.checksum],
  );
  if (row.verified) lines.push(["verified", "yes"]);
  if (row.target !== undefined)
    lines.push(["distance", `${formatDistance(row)}${unit}, ${atTarget} ${node}${row.target}`]);
  if (row.metres) lines.push(["metres", String(row.metres)]);
  if (row.nearest) lines.push(["nearest", row.nearest]);
  if (row.path?.length) lines.push(["route", formatRoute(row.path, " → ", row.path.length - 1)]);
  if (row.edges?.length) lines.push(["edges", formatRoute(row.edges, ", ", row.edges.length)]);
  return labelled(lines);
}

/** That of a table's column with the names of these. */
export const widthOfNames = (stops: readonly Stop[]): number =>
  stops.reduce((most, { label }) => Math.min(WIDEST_NAME, Math.max(most, String(label).length)), 10);

/** The rows are printed as they come, so the widths are fixed. */
function columnsOf(row: RunRow, nameWidth: number): [heading: string, width: number, value: string][] {
  const columns: [string, number, string][] = [
    ["source", nameWidth, row.sources ? `all ${row.sources}` : printable(row.source)],
  ];
  if (row.target !== undefined)
    columns.push(["target", nameWidth, printable(row.target)], ["distance", 12, formatDistance(row)]);
  columns.push(
    ["solve", 9, formatDuration(row.solveMs)],
    ["reached", 11, formatCount(row.reached)],
    ["extracted", 11, formatCount(row.extracted)],
    ["stale", 11, formatCount(row.stale)],
    ["extra work", 10, formatExtraWork(row)],
    ["largest distance", 16, String(row.maxDistance)],
    ["checksum", 18, row.checksum],
  );
  return columns;
}

export function tableTop(opened: OpenedGraph, row: RunRow, nameWidth: number): string[] {
  const headings = columnsOf(row, nameWidth).map(([heading, width]) => heading.padStart(width));
  return [...labelled(setUpLines(opened, row)), "", headings.join("  ")];
}

export function tableLine(row: RunRow, nameWidth: number): string {
  return columnsOf(row, nameWidth)
    .map(([, width, value]) => value.padStart(width))
    .join("  ");
}

export function tableEnd(solves: number, ms: number, verified: boolean | undefined): string[] {
  return ["", `${counted(solves, "solve")} in ${formatDuration(ms)}${verified ? ", all verified" : ""}`];
}
