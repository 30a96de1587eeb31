import { inputError } from "../errors/errors.js";
import { type Input, refuseContainer, withInput } from "../files/input.js";
import { withCoordinates } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import { declaredEncoding } from "./attributed/markup/xml-start.js";
import { detectFormat } from "./detection/detect.js";
import { FORMATS, formatOfName, GRAPH_FORMATS, type GraphFormat } from "./formats.js";
import { checkLoadOptions, checkOptionsApply, type LoadOptions } from "./load-options.js";
import { TextInput } from "./text/text-input.js";

export { GRAPH_FORMATS, type GraphFormat } from "./formats.js";
export type { LoadOptions } from "./load-options.js";

const notifier =
  ({ name }: Input, { onNotice }: LoadOptions) =>
  (message: string) =>
    onNotice?.(`${name}: ${message}`);

async function readGraph(input: Input, path: string, choices: LoadOptions): Promise<Graph> {
  const options = { ...choices, notify: notifier(input, choices) };
  if (input.head.length === 0) throw inputError(input.name, undefined, "the file is empty");
  const binary = GRAPH_FORMATS.find((name) => {
    const { reading } = FORMATS[name];
    return "recognisesBytes" in reading && reading.recognisesBytes(input.head);
  });
  const suggested = options.format ?? binary ?? formatOfName(path);
  const isBinary = suggested && "byteReader" in FORMATS[suggested].reading;
  const openText = () => TextInput.open(input, options.encoding ?? declaredEncoding(input.head), options.notify);
  const text = options.format || isBinary ? undefined : await openText();
  const format = text ? await detectFormat(text, suggested, options) : (suggested as GraphFormat);
  checkOptionsApply(options, input.name, format);
  const { reading } = FORMATS[format];
  if ("byteReader" in reading) return (await reading.byteReader())(input, options);
  return (await reading.reader())(text ?? (await openText()), options);
}

async function readZippedGraph(archive: Input, choices: LoadOptions): Promise<Graph> {
  const { findGraph } = await import("./detection/archive.js");
  const member = await findGraph(archive, choices, notifier(archive, choices));
  return member.withInput(choices, (input) => readGraph(refuseContainer(input), member.path, choices));
}

/** Reads a graph in any of the `GRAPH_FORMATS`: plain, gzipped or in a zip archive. The path "-" is standard input. */
export async function loadGraph(path: string, options: LoadOptions = {}): Promise<Graph> {
  const choices = checkLoadOptions(options);
  const graph = await withInput(
    path,
    choices,
    (input) => readGraph(input, path, choices),
    (archive) => readZippedGraph(archive, choices),
  );
  if (choices.coordinates === undefined) return graph;
  const { readCoordinates } = await import("./companions/coordinates.js");
  return withCoordinates(graph, await readCoordinates(choices.coordinates, graph, choices));
}
