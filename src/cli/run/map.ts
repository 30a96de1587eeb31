import { resolve } from "node:path";
import { optionError } from "../../errors/check.js";
import { quote } from "../../errors/text.js";
import { checkOutputFile, writeOutputFile } from "../../files/output-file.js";
import type { Graph } from "../../graph/graph.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { SolveResult } from "../../sssp/result/result.js";
import { type Flags, valued } from "../arguments/flags.js";
import { COORDINATES_FLAG, prepareCoordinates } from "../arguments/inputs.js";
import type { Terminal } from "../terminal/terminal.js";

export const MAP_FLAGS = {
  map: valued("Draw the network in this .png file, coloured by distance, or with --nearest by source", "FILE"),
  ...COORDINATES_FLAG,
  unit: valued("The unit of the weights, such as minutes, for the map's legend", "NAME"),
};

const LONGEST_UNIT = 20;

/** Draws a result, with its route to `target`. */
export type Drawer = (result: SolveResult, target: NodeId | undefined) => Promise<void>;

/** Reads a graph's coordinates. */
export type MapMaker = (graph: Graph) => Promise<Drawer>;

async function checkUnit(unit: string): Promise<void> {
  const { canLetter } = await import("../../report/map/lettering.js");
  if (unit.length <= LONGEST_UNIT && canLetter(unit)) return;
  const signs = "letters from A to Z, digits, blanks or . , + - / % $ €";
  throw optionError(`--unit must be at most ${LONGEST_UNIT} ${signs}, not ${quote(unit)}`);
}

/** Checks the flags before the long work. Undefined if no map is wanted. */
export async function readMapFlags(
  flags: Flags,
  inputs: readonly string[],
  terminal: Terminal,
): Promise<MapMaker | undefined> {
  const [path, unit, output] = ["map", "unit", "output"].map((name) => flags.text(name));
  if (path === undefined) {
    const idle = Object.keys(MAP_FLAGS).find((name) => flags.has(name));
    if (idle) throw optionError(`--${idle} needs --map`);
    return undefined;
  }
  if (!/\.png$/i.test(path)) throw optionError("--map needs a name that ends in .png");
  if (output && resolve(output) === resolve(path)) throw optionError("--output and --map name one file");
  if (unit !== undefined) await checkUnit(unit);
  await checkOutputFile(path, inputs);
  terminal.outlivesReader = true;
  const coordinatesOf = await prepareCoordinates("--map", flags, terminal);
  return async (graph) => {
    const coordinates = await coordinatesOf(graph);
    const { drawMap } = await import("../../report/map.js");
    return (result, target) => {
      const { sources } = result.query;
      const places = new Map(sources.map((source, place) => [source, place]));
      const picture = drawMap({
        ...{ csr: graph.csr, coordinates, sources, unit },
        distanceAt: (node) => result.distanceAt(node),
        nearestAt: sources.length > 1 ? (node) => places.get(result.nearestAt(node)) ?? -1 : undefined,
        route: target === undefined ? undefined : result.routeAt(graph.indexOf(target)),
      });
      return writeOutputFile(path, [picture], terminal.signal);
    };
  };
}
