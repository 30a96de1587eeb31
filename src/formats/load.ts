import type { Graph } from "../graph/graph.js";
import { readDimacs } from "./dimacs.js";
import { withInput } from "./input.js";
import { checkLoadOptions, checkOptionsApply, type LoadOptions } from "./load-options.js";
import { TextInput } from "./text-input.js";

export { GRAPH_FORMATS, type GraphFormat, type LoadOptions } from "./load-options.js";

/** Reads a graph, gzipped or not. The path "-" is standard input. */
export async function loadGraph(path: string, options: LoadOptions = {}): Promise<Graph> {
  const checked = checkLoadOptions(options);
  return withInput(path, checked, async (input) => {
    const notify = (message: string) => checked.onNotice?.(`${input.name}: ${message}`);
    checkOptionsApply(checked, input.name, "dimacs");
    return readDimacs(await TextInput.open(input, checked.encoding, notify), { ...checked, notify });
  });
}
