/* The files that go with a graph: lists of nodes, and coordinates. */
import { access } from "node:fs/promises";
import { optionError } from "../../errors/check.js";
import { fileError } from "../../errors/errors.js";
import type { NodeList } from "../../formats/companions/lists.js";
import type { CompanionOptions } from "../../formats/companions/rows.js";
import type { Coordinates } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, valued } from "./flags.js";

export const COORDINATES_FLAG = {
  coordinates: valued(
    "The nodes' coordinates, if the graph's file has none: a table of id, x and y, or a DIMACS .co file",
    "FILE",
  ),
};

const companionOptions = (flags: Flags, terminal: Terminal): CompanionOptions => ({
  ...terminal.job,
  encoding: flags.text("encoding"),
  onNotice: (message) => terminal.notify(message),
});

/** The files that the graph argument and these flags name. */
export function inputsOf(flags: Flags, ...names: string[]): string[] {
  const inputs = ["graph", ...names].flatMap((name) => flags.text(name) ?? []);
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

/** Checks `--coordinates` before the long work, and returns the function that gets a graph's. `user` needs them. */
export async function prepareCoordinates(
  user: string,
  flags: Flags,
  terminal: Terminal,
): Promise<(graph: Graph) => Promise<Coordinates>> {
  const path = flags.text("coordinates");
  if (path !== undefined && path !== "-") {
    await access(path).catch((error: unknown) => Promise.reject(fileError("read", path, error)));
  }
  return async (graph) => {
    if (path !== undefined) {
      const { readCoordinates } = await import("../../formats/companions/coordinates.js");
      return readCoordinates(path, graph, companionOptions(flags, terminal));
    }
    if (graph.coordinates) return graph.coordinates;
    throw optionError(`${user} needs --coordinates, since ${graph.name} does not say where its nodes lie`);
  };
}
