/* The files that go with a graph: lists of nodes or places, and coordinates. */
import { access } from "node:fs/promises";
import { optionError } from "../../errors/check.js";
import { fileError, inputError } from "../../errors/errors.js";
import type { NodeList } from "../../formats/companions/lists.js";
import type { CompanionOptions } from "../../formats/companions/rows.js";
import { withCoordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import type { Terminal } from "../terminal/terminal.js";
import type { Flags } from "./flags.js";

const companionOptions = (flags: Flags, terminal: Terminal): CompanionOptions => ({
  ...terminal.job,
  encoding: flags.text("encoding"),
  onNotice: (message) => terminal.notify(message),
});

/** The files that the graph argument and these flags name. */
export function inputsOf(flags: Flags, ...names: string[]): string[] {
  const inputs = ["graph", "coordinates", ...names].flatMap((name) => flags.text(name) ?? []);
  if (inputs.filter((path) => path === "-").length > 1) throw optionError("only one input can be standard input");
  return inputs;
}

export async function readList(path: string, flags: Flags, terminal: Terminal): Promise<NodeList> {
  const { NodeList } = await import("../../formats/companions/lists.js");
  return NodeList.read(path, companionOptions(flags, terminal));
}

/** An empty list gives an empty table, and is no error: a script may have filtered all away. */
export function noticeIfEmpty<Id>(list: NodeList, ids: Id[], terminal: Terminal): Id[] {
  if (ids.length === 0) terminal.notify(`${list.name}: the list is empty`);
  return ids;
}

/** Checks `--coordinates` before the long work, and returns the function that gives them to a graph. */
export async function prepareCoordinates(flags: Flags, terminal: Terminal): Promise<(graph: Graph) => Promise<Graph>> {
  const path = flags.text("coordinates");
  if (path === undefined) return async (graph) => graph;
  if (path !== "-") await access(path).catch((error: unknown) => Promise.reject(fileError("read", path, error)));
  const { readCoordinates } = await import("../../formats/companions/coordinates.js");
  return async (graph) => withCoordinates(graph, await readCoordinates(path, graph, companionOptions(flags, terminal)));
}

/** `user` needs them. */
export function requireCoordinates(user: string, graph: Graph): void {
  if (graph.coordinates) return;
  throw optionError(`${user} needs --coordinates, since ${graph.name} does not say where its nodes lie`);
}

export function requireDegrees(graph: Graph, flags: Flags): void {
  requireCoordinates("GeoJSON", graph);
  if (graph.coordinates?.isDegrees) return;
  const cause = "GeoJSON needs longitudes and latitudes, and these coordinates are out of their range";
  throw inputError(flags.text("coordinates") ?? graph.name, undefined, `${cause}; give --coordinates in WGS 84`);
}
