/** Finds the graph in a zip archive, which often holds notes and other data beside it. */

import { basename } from "node:path";
import { inputError, MqssspError } from "../../errors/errors.js";
import { type Input, SHAPEFILE } from "../../files/input.js";
import { listZip, type ZipMember } from "../../files/zip.js";
import type { JobOptions } from "../../threads/progress.js";
import { formatOfName } from "../formats.js";
import { listNames } from "../table/column-names.js";
import { looksNumeric } from "../table/decimal-mark.js";
import { firstRows } from "../table/detect-table.js";
import { TextInput } from "../text/text-input.js";
import { evidentFormat } from "./detect.js";

/** Folders, and what file managers leave behind. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)/i;
/** A member by which an archive is known to be something else. */
const OTHER_ARCHIVES: readonly (readonly [RegExp, string])[] = [
  [
    /\.npy$/i,
    'a .npz archive of NumPy or SciPy; convert it, as with scipy.io.mmwrite("graph.mtx", scipy.sparse.load_npz(…))',
  ],
  [/\.shp$/i, SHAPEFILE],
];
const SPREADSHEET_PART = /^(xl\/workbook\.|content\.xml$)/;

const NOTES =
  /^(read[-_ ]?me|licen[cs]e|copying|citation|changelog)\b|\.(md|html?|pdf|docx?|rtf|bib|png|jpe?g|gif|svg)$/i;
/** What goes with a graph: tables of its nodes, coordinates, queries and trips, and the side tables of GMNS. */
const COMPANIONS =
  /(^|[-_. ])(nodes?|nodelist|vertices|trips|flow|demand|zone|config|geometry|use_definition|use_group)\.(csv|tsv|txt|tntp)(\.gz)?$|\.(co|ss|p2p|cnode|clu|vec|v|nodes)(\.gz|\.txt)?$/i;

/** With more files than this, all are listed without a look into each. */
const MOST_LOOKED_AT = 100;
const MOST_FIELDS_OF_TEXT = 4;

/** Tells a graph from prose, where the name says nothing. */
async function looksLikeGraph(input: Input): Promise<boolean> {
  const text = await TextInput.open(input);
  if (evidentFormat(text)) return true;
  const rows = firstRows(text).map((row) => row.split(/[\t,;|]/.test(row) ? /[\t,;|]/ : /\s+/));
  const typical = rows[rows.length >> 1] ?? [];
  const isRegular = (fields: string[]) =>
    fields.length > 1 &&
    (fields.every(looksNumeric) ||
      (fields.length === typical.length && (fields.length <= MOST_FIELDS_OF_TEXT || fields.some(looksNumeric))));
  return rows.length > 1 && rows.filter(isRegular).length > 0.75 * rows.length;
}

async function graphsAmong(files: readonly ZipMember[], { signal }: JobOptions): Promise<readonly ZipMember[]> {
  if (files.length === 1) return files;
  const candidates = files.filter(({ path }) => !NOTES.test(basename(path)) && !COMPANIONS.test(basename(path)));
  if (candidates.length === 1 || candidates.length > MOST_LOOKED_AT) return candidates;
  const graphs = [];
  // A file that cannot be looked into may well be a graph.
  const unreadable = (error: unknown) => error instanceof MqssspError || Promise.reject(error);
  for (const member of candidates) {
    if (formatOfName(member.path) || (await member.withInput({ signal }, looksLikeGraph).catch(unreadable))) {
      graphs.push(member);
    }
  }
  return graphs;
}

export async function findGraph(
  archive: Input,
  job: JobOptions,
  notify: (message: string) => void,
): Promise<ZipMember> {
  const refuse = (cause: string) => inputError(archive.name, undefined, cause);
  const list = (members: readonly ZipMember[]) => listNames(members.map(({ path }) => path));
  const files = (await listZip(archive, job)).filter(({ path }) => !CLUTTER.test(path));
  if (files.length === 0) throw refuse("the zip archive is empty");
  if (files.some(({ path }) => SPREADSHEET_PART.test(path))) throw refuse("the file is a spreadsheet; save it as CSV");
  const other = OTHER_ARCHIVES.find(([member]) => files.some(({ path }) => member.test(path)));
  if (other && !files.some(({ path }) => formatOfName(path))) throw refuse(`the file is ${other[1]}`);
  const graphs = await graphsAmong(files, job);
  if (graphs.length === 0)
    throw refuse(`found no graph in the zip archive, which holds ${list(files)}; unpack it first`);
  if (graphs.length > 1) throw refuse(`the zip archive holds several graphs: ${list(graphs)}; unpack the one you want`);
  const others = files.filter((file) => file !== graphs[0] && !NOTES.test(basename(file.path)));
  if (others.length > 0) notify(`the graph is read from ${list(graphs)}, and not from ${list(others)}`);
  return graphs[0];
}
