/* The one table of formats. Detection, the choice of formats, the help and the messages all derive from it. */
import { basename, extname } from "node:path";
import { rootElement } from "./attributed/markup/xml-start.js";
import type { Format } from "./format.js";
import { isGeoJson, isOsmPbf } from "./maps/signatures.js";
import { isSnapshot } from "./snapshot/layout.js";

const TEXT_OPTIONS = ["undirected", "encoding"] as const;
const COLUMN_OPTIONS = [
  "from",
  "to",
  "weight",
  "reverseWeight",
  "direction",
  "directionValues",
  "edgeId",
  "skipMissing",
] as const;
const TABLE_OPTIONS = [...TEXT_OPTIONS, ...COLUMN_OPTIONS, "unweighted", "header", "decimal"] as const;
const ATTRIBUTE_OPTIONS = [...TEXT_OPTIONS, "unweighted", "weight", "edgeId", "nodeId", "skipMissing"] as const;
const MAP_OPTIONS = ["undirected", "profile", "weight"] as const;

const isJson = (text: string) => /^(\{\s*("[^"\n]*"\s*:|\}\s*$)|\[\s*[[{])/.test(text);
const jsonReader = async () => (await import("./attributed/json/reader.js")).readJsonGraph;

const readable = (row: Format): Format => row;
const writable = (row: Required<Format>): Format & { readonly isWritable: true } => ({ ...row, isWritable: true });

export const FORMATS = {
  dimacs: writable({
    extensions: [".gr", ".dimacs"],
    options: TEXT_OPTIONS,
    reading: {
      recognises: ({ firstLine }) =>
        /^(p\s+(aux\s|sp\s+\S+\s|(edge|col|max|min)\s+\d+\s+\d+$)|a\s+\d+\s+\d+\s+\S+$)/i.test(firstLine),
      reader: async () => (await import("./numbered/dimacs/reader.js")).readDimacs,
    },
    writer: async () => (await import("./numbered/dimacs/writer.js")).writeDimacs,
  }),
  pace: readable({
    extensions: [],
    options: [...TEXT_OPTIONS, "unweighted"],
    reading: {
      recognises: ({ firstLine }) => /^p\s+(tw|td|tdp|ds|cep)\s+\d+\s+\d+$/i.test(firstLine),
      reader: async () => (await import("./numbered/pace.js")).readPace,
    },
  }),
  metis: readable({
    extensions: [".graph", ".metis"],
    options: [...TEXT_OPTIONS, "unweighted"],
    reading: { reader: async () => (await import("./numbered/metis.js")).readMetis },
  }),
  "matrix-market": readable({
    extensions: [".mtx"],
    options: [...TEXT_OPTIONS, "unweighted", "skipMissing"],
    reading: {
      recognises: ({ text }) => /^%+MatrixMarket/i.test(text),
      reader: async () => (await import("./numbered/matrix-market.js")).readMatrixMarket,
    },
  }),
  "edge-list": readable({
    extensions: [".el", ".wel", ".e", ".edges", ".edgelist", ".konect"],
    options: TABLE_OPTIONS,
    reading: { reader: async () => (await import("./table/edge-list.js")).readEdgeList },
  }),
  csv: writable({
    extensions: [".csv"],
    options: [...TABLE_OPTIONS, "delimiter"],
    reading: { reader: async () => (await import("./table/csv.js")).readCsv },
    writer: async () => (await import("./table/writer.js")).writeCsv,
  }),
  tsv: writable({
    extensions: [".tsv"],
    options: TABLE_OPTIONS,
    reading: { reader: async () => (await import("./table/csv.js")).readTsv },
    writer: async () => (await import("./table/writer.js")).writeTsv,
  }),
  "adjacency-list": readable({
    extensions: [".adjlist"],
    options: [...TEXT_OPTIONS, "unweighted", "delimiter"],
    reading: {
      // NetworkX opens the file with the command, the time and the graph's name.
      recognises: ({ text }) => /^#.*\r?\n# GMT .*\r?\n#/.test(text),
      reader: async () => (await import("./table/lists/neighbours.js")).readAdjacencyList,
    },
  }),
  sif: readable({
    extensions: [".sif"],
    options: [...TEXT_OPTIONS, "unweighted", "delimiter"],
    reading: { reader: async () => (await import("./table/lists/neighbours.js")).readSif },
  }),
  "adjacency-matrix": readable({
    extensions: [],
    options: [...TEXT_OPTIONS, "unweighted", "header", "delimiter", "decimal"],
    reading: { reader: async () => (await import("./table/lists/matrix.js")).readAdjacencyMatrix },
  }),
  tntp: readable({
    extensions: [".tntp"],
    options: [...TEXT_OPTIONS, "unweighted", "weight", "skipMissing"],
    reading: {
      recognises: ({ text, firstLine }) =>
        /^[<~]/.test(firstLine) && /^[ \t]*<(number of (zones|nodes|links)|end of metadata)>/im.test(text),
      // A file of flows is a plain table.
      fitsName: ({ firstLine }) => !/^\w+\s+\w+\s+volume/i.test(firstLine),
      reader: async () => (await import("./numbered/tntp.js")).readTntp,
    },
  }),
  cedge: readable({
    extensions: [".cedge"],
    options: [...TEXT_OPTIONS, "unweighted", "edgeId", "skipMissing"],
    reading: {
      fitsName: ({ firstLine }) => firstLine.split(/\s+/).length === 4,
      reader: async () => (await import("./numbered/cedge.js")).readCedge,
    },
  }),
  pajek: readable({
    extensions: [".net", ".paj"],
    options: [...TEXT_OPTIONS, "unweighted", "weight", "nodeId", "skipMissing"],
    reading: {
      recognises: ({ text, firstLine }) => /^\/?\*/.test(firstLine) && /^[ \t]*\* ?vertices\s/im.test(text),
      fitsName: ({ firstLine }) => firstLine === "" || /^\*(network|vertices|arcs|edges|matrix)/i.test(firstLine),
      reader: async () => (await import("./numbered/pajek.js")).readPajek,
    },
  }),
  ligra: readable({
    extensions: [],
    options: [...TEXT_OPTIONS, "unweighted"],
    reading: {
      recognises: ({ text }) => /^(weighted)?adjacencygraph\s/i.test(text),
      reader: async () => (await import("./numbered/ligra.js")).readLigra,
    },
  }),
  gml: readable({
    extensions: [".gml"],
    options: ATTRIBUTE_OPTIONS,
    reading: {
      recognises: ({ text, firstLine }) =>
        /^(graph\s*(\[|$)|(creator|version|comment)\s)/i.test(firstLine) && /(^|\s)graph\s*\[/i.test(text),
      fitsName: ({ text, firstLine }) => firstLine === "" || text.includes("["),
      reader: async () => (await import("./attributed/markup/gml.js")).readGml,
    },
  }),
  graphml: readable({
    extensions: [".graphml"],
    options: ATTRIBUTE_OPTIONS,
    reading: {
      recognises: ({ text }) => rootElement(text) === "graphml",
      reader: async () => (await import("./attributed/markup/graphml.js")).readGraphml,
    },
  }),
  gexf: readable({
    extensions: [".gexf"],
    options: ATTRIBUTE_OPTIONS,
    reading: {
      recognises: ({ text }) => rootElement(text) === "gexf",
      reader: async () => (await import("./attributed/markup/gexf.js")).readGexf,
    },
  }),
  graphology: writable({
    extensions: [".json"],
    options: ATTRIBUTE_OPTIONS,
    reading: { recognises: ({ text }) => isJson(text), reader: jsonReader },
    writer: async () => (await import("./attributed/json/writer.js")).writeGraphologyJson,
  }),
  "node-link": readable({
    extensions: [],
    options: ATTRIBUTE_OPTIONS,
    reading: { recognises: ({ text }) => isJson(text) && /"(links|multigraph)"\s*:/.test(text), reader: jsonReader },
  }),
  "osm-pbf": readable({
    extensions: [".pbf"],
    options: MAP_OPTIONS,
    reading: { recognisesBytes: isOsmPbf, byteReader: async () => (await import("./maps/osm/pbf.js")).readOsmPbf },
  }),
  osm: readable({
    extensions: [".osm"],
    options: [...MAP_OPTIONS, "encoding"],
    reading: {
      recognises: ({ text }) => rootElement(text) === "osm",
      reader: async () => (await import("./maps/osm/xml.js")).readOsmXml,
    },
  }),
  "json-edges": readable({
    extensions: [".jsonl", ".ndjson"],
    options: [...TEXT_OPTIONS, ...COLUMN_OPTIONS, "unweighted", "header"],
    reading: {
      recognises: ({ text }) =>
        isJson(text) &&
        (text.startsWith("[") || /^\{[^\r\n]*\}\s*[\r\n]\{/.test(text)) &&
        !/"(nodes|links|geometry)"\s*:\s*[[{]/.test(text),
      reader: async () => (await import("./attributed/json/records.js")).readRecords,
    },
  }),
  geojson: readable({
    extensions: [".geojson", ".geojsonl", ".geojsons"],
    options: [...TEXT_OPTIONS, ...COLUMN_OPTIONS, "unweighted"],
    reading: {
      recognises: ({ text }) => isGeoJson(text),
      reader: async () => (await import("./maps/geojson/geojson.js")).readGeoJson,
    },
  }),
  snapshot: writable({
    extensions: [".mqg"],
    options: [],
    reading: {
      recognisesBytes: isSnapshot,
      byteReader: async () => (await import("./snapshot/snapshot.js")).readSnapshot,
    },
    writer: async () => (await import("./snapshot/snapshot.js")).writeSnapshot,
  }),
};

export type GraphFormat = keyof typeof FORMATS;

export type OutputFormat = {
  [Name in GraphFormat]: (typeof FORMATS)[Name] extends { isWritable: true } ? Name : never;
}[GraphFormat];

export const GRAPH_FORMATS = Object.keys(FORMATS) as readonly GraphFormat[];

export const OUTPUT_FORMATS = GRAPH_FORMATS.filter((name): name is OutputFormat => "isWritable" in FORMATS[name]);

/** The format that a name suggests, with or without .gz. */
export function formatOfName(path: string): GraphFormat | undefined {
  const extension = extname(
    basename(path)
      .toLowerCase()
      .replace(/\.gz$/, "")
      .replace(/\.cedge\.txt$/, ".cedge"),
  );
  return GRAPH_FORMATS.find((name) => FORMATS[name].extensions.includes(extension));
}
