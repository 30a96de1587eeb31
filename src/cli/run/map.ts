import { resolve } from "node:path";
import { optionError } from "../../errors/check.js";
import { quote } from "../../errors/text.js";
import { checkOutputFile, writeOutputFile } from "../../files/output-file.js";
import type { Graph } from "../../graph/graph.js";
import type { SolveResult } from "../../sssp/result/result.js";
import type { Stop } from "../../sssp/stops.js";
import { type Flags, valued } from "../arguments/flags.js";
import { requireCoordinates } from "../arguments/inputs.js";
import type { Terminal } from "../terminal/terminal.js";

export const MAP_FLAGS = {
  map: valued("Draw what was reached in this .png file, coloured by distance, or with --nearest by source", "FILE"),
  unit: valued("The unit of the weights, such as minutes, for the map's legend", "NAME"),
};

const LONGEST_UNIT = 20;

/** Draws a result, with its route to `target`. */
export type Drawer = (result: SolveResult, target: Stop | undefined) => Promise<void>;

/** Checks that a graph can be drawn. */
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
    if (unit !== undefined) throw optionError("--unit needs --map");
    return undefined;
  }
  if (!/\.png$/i.test(path)) throw optionError("--map needs a name that ends in .png");
  if (output && resolve(output) === resolve(path)) throw optionError("--output and --map name one file");
  if (unit !== undefined) await checkUnit(unit);
  await checkOutputFile(path, inputs);
  terminal.outlivesReader = true;
  return async (graph) => {
    requireCoordinates("--map", graph);
    const { drawMap } = await import("../../report/map.js");
    const { catchmentOf, sourceNames } = await import("../../report/catchment.js");
    const { lineOf } = await import("../../places/line.js");
    return (result, target) => {
      const route = target && lineOf(graph, result.tripTo(target.location));
      const picture = drawMap({
        catchment: catchmentOf(result),
        names: sourceNames(result),
        route,
        unit: unit ?? graph.unit,
      });
      return writeOutputFile(path, [picture], terminal.signal);
    };
  };
}
