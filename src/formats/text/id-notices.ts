/** Mentions ids that look damaged or doubled. They stay as they are. */

import { quote } from "../../errors/text.js";
import type { TextIds } from "../../graph/ids/text-ids.js";
import type { ReadOptions } from "../read-options.js";
import { LAST_ASCII, PLUS, POINT, SPACE } from "./ascii.js";

/** Two ids that differ only in one of these look the same, and are two nodes. */
const INVISIBLE = {
  "a no-break space": "\u00a0",
  "a zero-width space": "\u200b",
  "a byte-order mark": "\ufeff",
  "a NUL": "\0",
};

function noticeInvisible(ids: TextIds, { notify }: ReadOptions): void {
  const { bytes, offsets } = ids.contents;
  for (const [what, character] of Object.entries(INVISIBLE)) {
    const at = bytes.indexOf(character);
    if (at < 0) continue;
    const id = ids.idAt(offsets.findIndex((offset) => offset > at) - 1);
    notify(`the id ${quote(id)} has ${what} in it, and so differs from any id that only looks the same`);
  }
}

/** How a second spelling of an id comes about, and the way back to the first. */
const RESPELLINGS: readonly (readonly [string, (id: string) => string])[] = [
  ["a decimal zero", (id) => id.replace(/^(-?\d+)\.0+$/, "$1")],
  ["their Unicode form", (id) => id.normalize()],
  ["padding", (id) => id.trim()],
];

/** R and NumPy write a small e, and lose no digit. */
const EXPONENT_FORM = /^\d(([.,]\d+)?E|[.,]\d{5}e)\+\d+$/;

/** Spares most ids the cost of becoming a string. */
function mayBeOdd(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] === POINT || bytes[at] === PLUS || bytes[at] > LAST_ASCII) return true;
  }
  return bytes[start] <= SPACE || bytes[end - 1] <= SPACE;
}

/** One notice, with the first example of each kind. */
function noticeRespelled(ids: TextIds, { notify }: ReadOptions): void {
  const { bytes, offsets } = ids.contents;
  const examples = new Map<string, string>();
  for (let index = 0; index < ids.count; index++) {
    if (!mayBeOdd(bytes, offsets[index], offsets[index + 1])) continue;
    const id = ids.idAt(index);
    if (!examples.has("exponent") && EXPONENT_FORM.test(id))
      examples.set("exponent", `${quote(id)} looks like a number that a spreadsheet has shortened`);
    for (const [cause, undo] of RESPELLINGS) {
      const twin = examples.has(cause) ? id : undo(id);
      if (twin !== id && ids.exactIndexOf(twin) >= 0)
        examples.set(cause, `${quote(id)} and ${quote(twin)} are two nodes that differ only in ${cause}`);
    }
  }
  if (examples.size > 0) notify(`ids are read exactly as written: ${[...examples.values()].join("; ")}`);
}

/** All rows whose end was left blank would meet in this one node. */
function noticeMissing(ids: TextIds, { notify }: ReadOptions): void {
  const id = ["NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"].find(
    (id) => ids.exactIndexOf(id) >= 0,
  );
  if (id)
    notify(`${quote(id)} is read as a node, through which routes can lead; if it means no node, remove its edges`);
}

export function noticeOddIds(ids: TextIds, options: ReadOptions): void {
  noticeInvisible(ids, options);
  noticeRespelled(ids, options);
  noticeMissing(ids, options);
}
