/** Recognises a text format. What the content shows beyond doubt counts for more than the name. */

import { inputError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { rootElement } from "../attributed/markup/xml-start.js";
import type { Sample } from "../format.js";
import { FORMATS, GRAPH_FORMATS, type GraphFormat } from "../formats.js";
import type { ReadOptions } from "../read-options.js";
import { LINE_END, type TextInput } from "../text/text-input.js";

/** Files that would otherwise pass for a table of names, or get a puzzling message. */
const FOREIGN_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^<(!doctype html|html)/i, "a web page, perhaps from a download that failed"],
  [/^nodedef>/i, "in the GDF format; export it as GraphML or CSV"],
  [/^dl[\s,]+n[rm]? ?=(?![^:]*edgelist1)/i, "in UCINET's DL format; export it as Pajek, GraphML or CSV"],
  [/^LEDA\.GRAPH/, "in the LEDA format; save it as GraphML or GML"],
  [/^[┌├╞╭╒╔─][─═┬┼╤╪]*[┬┼╤╪╦]/m, "a table drawn for a terminal, as by DuckDB or SQLite; save it as CSV"],
  [
    /^(graph|flowchart) (LR|RL|T[BD]|BT);?[ \t]*[\r\n].*(--|==|-\.)/s,
    "a Mermaid diagram; write its edges as rows of tail, head and weight",
  ],
  [/^€[^\P{Cc}\t\r\n]/u, "a pickle of Python; save the graph as GraphML, or the table as CSV"],
  [
    /^(<[\w ]+ sparse (matrix|array) of |\(\d+, ?\d+\)[ \t]+[\d.e+-]+[\r\n]+ +\(\d+, ?\d+\)\s)/,
    'a sparse matrix as SciPy or MATLAB prints it; save it as Matrix Market, as with scipy.io.mmwrite("graph.mtx", …)',
  ],
  [
    /^(-\[ RECORD 1 \]|\*+ 1\. row \*|(\w+:\s+)?(- )?(source|from)(:| +=) .*\r?\n *(target|to)(:| +=) |(source|from) *\|[^|\n]*\n(target|to) *\|(.+\r?\n)+?(\r?\n|-+\+-+\r?\n)(source|from) *\|)/,
    "a list with one field on each line, as in YAML or psql's expanded output; save it as CSV or JSON",
  ],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer; fetch its content with git lfs pull"],
  [/^(?!.\{\s*")[^\r\n]*[^\P{Cc}\t\r\n\x80-\x9f]/u, "not plain text: its first line has control characters"],
];

const DOT = /^(strict\s+)?(di)?graph\b( "[^"\n]*"|[^\n,;[]{0,80})\s*\{(?!')/i;
const DOT_COMMENTS = /^(?:\s|\/\*.*?\*\/|(?:\/\/|#)[^\r\n]*)*/s;
const IN_DOT = "in the DOT format; convert it with Graphviz, as in gv2gml -o graph.gml graph.dot";

/** These look like edge lists whose comments happen to carry the structure, so their names have to agree. */
const FOREIGN_BY_NAME: readonly (readonly [RegExp, RegExp, string])[] = [
  [/\.(dot|gv)(\.gz)?$/i, /graph\b/i, IN_DOT],
  [/\.tgf(\.gz)?$/i, /\n#[ \t]*\r?\n/, "in the Trivial Graph Format; keep only the lines below its #"],
  [/\.lgl(\.gz)?$/i, /^# ?\S+\s*\n[^#]/, "in the LGL format; save it as NCOL or GraphML"],
];

function sampleOf({ sample }: TextInput): Sample {
  const firstLine = sample.split(LINE_END).find((line) => !/^\s*([#%]|c(\s|$)|$)/i.test(line));
  return { text: sample.trimStart(), firstLine: firstLine?.trim() ?? "" };
}

export function evidentFormat(input: TextInput): GraphFormat | undefined {
  const sample = sampleOf(input);
  // A banner or an opening bracket counts for more than a later line that looks like another format's.
  return GRAPH_FORMATS.findLast((name) => {
    const { reading } = FORMATS[name];
    return "reader" in reading && reading.recognises?.(sample);
  });
}

/** A user who names columns has a table in mind, whatever else the extension may stand for. */
function fitsName(named: GraphFormat, sample: Sample, options: ReadOptions): boolean {
  const { reading, options: ownOptions } = FORMATS[named];
  if (!("reader" in reading && reading.fitsName)) return true;
  const isMeantAsTable = FORMATS.csv.options.some((name) => options[name] !== undefined && !ownOptions.includes(name));
  return !isMeantAsTable && reading.fitsName(sample);
}

function refuseOtherXml(name: string, text: string): void {
  const root = rootElement(text);
  if (!/^<(\?xml|!--|!doctype)/i.test(text)) return;
  const cause =
    root === undefined
      ? `the file is XML, but its start does not show of what kind; if it is a graph, give ${option("format")}`
      : `the file is XML, but neither GraphML nor GEXF nor an OpenStreetMap extract: it starts with <${root.slice(0, 60)}>`;
  throw inputError(name, undefined, cause);
}

export async function detectFormat(
  input: TextInput,
  named: GraphFormat | undefined,
  options: ReadOptions,
): Promise<GraphFormat> {
  const sample = sampleOf(input);
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(sample.text));
  if (foreign) throw inputError(input.name, undefined, `the file is ${foreign[1]}`);
  if (DOT.test(sample.text.replace(DOT_COMMENTS, ""))) throw inputError(input.name, undefined, `the file is ${IN_DOT}`);
  const evident = evidentFormat(input);
  if (evident) return evident;
  const foreignByName = FOREIGN_BY_NAME.find(([name, pattern]) => name.test(input.name) && pattern.test(sample.text));
  if (foreignByName) throw inputError(input.name, undefined, `the file is ${foreignByName[2]}`);
  if (named !== "graphml" && named !== "gexf" && named !== "osm") refuseOtherXml(input.name, sample.text);
  const isTable = named === undefined || named === "edge-list" || named === "csv" || named === "tsv";
  if (!isTable && fitsName(named, sample, options)) return named;
  return (await import("../table/detect-table.js")).detectTable(input, isTable ? named : undefined, options);
}
