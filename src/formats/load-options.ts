import { checkChoice, checkInteger, checkOptions, checkThreads, optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";
import { quote } from "../errors/text.js";
import { FORMATS, GRAPH_FORMATS, type GraphFormat } from "./formats.js";
import type { ReadingChoices } from "./read-options.js";
import { checkEncoding } from "./text/encoding.js";

export interface LoadOptions extends ReadingChoices {
  /** By default it is recognised from the content and the name. */
  format?: GraphFormat | undefined;
  /** A file that says where the nodes lie: a DIMACS .co file, or a table of id, x and y. */
  coordinates?: string | undefined;
}

const MOST_COLUMNS = 1_000_000;

function checkDelimiter(value: string): string {
  const delimiter = value === "tab" || value === "\\t" ? "\t" : value;
  if (/^[^"\r\n\p{L}\p{N}]$/u.test(delimiter)) return delimiter;
  throw optionError(`${option("delimiter")} must be one character such as ";", or "tab", not ${quote(value)}`);
}

/** The command gives them with commas between, and in quotes one that has a comma itself. */
function checkDirectionValues(given: unknown, { direction }: LoadOptions): string[] {
  const name = option("directionValues");
  if (direction === false) throw optionError(`give ${name} or ${option("direction", false)}, not both`);
  const split = (text: string) =>
    [...`${text},`.matchAll(/(?:"([^"]*)"|([^,]*)),/gy)].map((each) => each[1] ?? each[2]);
  const values: unknown[] = typeof given === "string" ? split(given) : [given].flat();
  if (values.length < 3 || values.length > 4 || !values.every((value) => typeof value === "string"))
    throw optionError(
      `${name} needs the values for forwards, backwards, both ways and perhaps closed, as in FT,TF,B,N`,
    );
  return values.map((value) => value.trim());
}

/** @internal Returns the options with the standard spellings of the delimiter and the encoding. */
export function checkLoadOptions(options: LoadOptions): LoadOptions {
  checkOptions(options, {
    format: "string",
    coordinates: "string",
    from: ["string", "number"],
    to: ["string", "number"],
    weight: ["string", "number"],
    reverseWeight: ["string", "number"],
    direction: ["string", "number", "boolean"],
    directionValues: ["list", "string"],
    nodeId: "string",
    skipMissing: "boolean",
    edgeId: ["string", "number"],
    profile: "string",
    unweighted: "boolean",
    undirected: "boolean",
    header: "boolean",
    delimiter: "string",
    decimal: "string",
    encoding: "string",
    threads: "number",
    onNotice: "function",
    onProgress: "function",
    signal: "signal",
  });
  const { format, decimal, threads, delimiter, encoding } = options;
  if (format !== undefined) checkChoice(option("format"), format, GRAPH_FORMATS);
  if (decimal !== undefined) checkChoice(option("decimal"), decimal, ["point", "comma"]);
  if (threads !== undefined) checkThreads(threads);
  for (const name of ["from", "to", "weight", "reverseWeight", "direction", "edgeId"] as const) {
    const column: unknown = options[name];
    if (typeof column === "number") checkInteger(option(name), column, 1, MOST_COLUMNS);
    if (column === "" || column === true) throw optionError(`${option(name)} needs the name or the number of a column`);
  }
  for (const name of ["weight", "reverseWeight"] as const) {
    if (options.unweighted && options[name] !== undefined)
      throw optionError(`give ${option(name)} or ${option("unweighted")}, not both`);
  }
  return {
    ...options,
    directionValues:
      options.directionValues === undefined ? undefined : checkDirectionValues(options.directionValues, options),
    skipMissing: options.skipMissing || undefined,
    unweighted: options.unweighted || undefined,
    undirected: options.undirected || undefined,
    delimiter: delimiter === undefined ? undefined : checkDelimiter(delimiter),
    encoding: encoding === undefined ? undefined : checkEncoding(encoding),
  };
}

/** @internal */
export function checkOptionsApply(options: LoadOptions, name: string, format: GraphFormat): void {
  for (const choice of new Set(GRAPH_FORMATS.flatMap((each) => FORMATS[each].options))) {
    if (options[choice] === undefined || FORMATS[format].options.includes(choice)) continue;
    const formats = GRAPH_FORMATS.filter((each) => FORMATS[each].options.includes(choice)).join(", ");
    throw optionError(`${option(choice)} does not apply to ${name}, which is read as ${format}; it is for ${formats}`);
  }
}
