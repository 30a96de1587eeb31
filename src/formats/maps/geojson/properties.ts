import { TextIds } from "../../../graph/ids/text-ids.js";
import { Column } from "../../attributed/column.js";
import { textOf } from "../../attributed/json/records.js";
import { Branch, type Value } from "../../attributed/tree.js";
import type { ReadOptions } from "../../read-options.js";
import { findName, plainName } from "../../table/column-names.js";
import { DIALECTS } from "../../table/direction/dialects.js";
import type { SampleRow } from "../../table/start/header.js";

/** An export of OpenStreetMap has thousands of keys. Past this many, only a name that may matter becomes a column. */
const FREE_COLUMNS = 300;
const MOST_COLUMNS = 1000;
const FIRST_ROWS_SAMPLED = 200;
const VALUES_SAMPLED = 10;

const DIRECTION_TAGS = ["highway", "junction", "oneway"];

/** Converters may pack OpenStreetMap's tags into one property: an object, or GDAL's text such as "oneway"=>"yes". */
function packedTag(packed: Value, key: string): Value | undefined {
  if (packed instanceof Branch) return packed.get(key);
  return textOf(packed).split(`"${key}"=>"`, 2).at(1)?.split('"', 1)[0];
}

/** The properties of features as the rows of a table. A feature lists only those that it has. */
export class PropertyTable {
  count = 0;
  readonly names: string[] = [];
  /** For each column, how many features have a value. */
  readonly filled: number[] = [];
  private readonly columns = new Map<string, number>();
  private readonly asked: readonly string[];
  private readonly texts = new TextIds();
  private readonly lines = new Column(Uint32Array);
  private readonly firstCell = new Column(Uint32Array);
  /** For each cell its column, and then its place among the `texts`. */
  private readonly cells = new Column(Uint32Array);
  /** The first rows, and those with the first values of a rare property. */
  private readonly sampled: number[] = [];

  constructor({ from, to, weight, reverseWeight, direction, edgeId }: ReadOptions) {
    const asked = [from, to, weight, reverseWeight, direction, edgeId, ...DIRECTION_TAGS];
    this.asked = asked.filter((name) => typeof name === "string").map(plainName);
  }

  private mayMatter(name: string): boolean {
    const plain = plainName(name);
    return this.asked.includes(plain) || DIALECTS.some((dialect) => !dialect.holds && dialect.name.test(plain));
  }

  /** Whether the weight "length" is to be measured. In OpenStreetMap, a few bridges and tunnels have such a tag. */
  lacksLengths(): boolean {
    return findName(this.names, "length").every((column) => 2 * this.filled[column] < this.count);
  }

  /** Adds the column if it is new. */
  columnOf(name: string): number {
    if (!this.columns.has(name)) {
      this.columns.set(name, this.names.push(name) - 1);
      this.filled.push(0);
    }
    return this.columns.get(name) as number;
  }

  /** A feature's own `id` counts as a property. */
  add(properties: Branch, id: Value | undefined, line: number): void {
    let end = this.firstCell.get(this.count);
    let isSampled = this.count < FIRST_ROWS_SAMPLED;
    const addCell = (name: string, value: Value): void => {
      const { length } = this.names;
      if (length >= FREE_COLUMNS && !this.columns.has(name) && !(length < MOST_COLUMNS && this.mayMatter(name))) return;
      const column = this.columnOf(name);
      const text = textOf(value);
      if (text === "") return;
      if (this.filled[column]++ < VALUES_SAMPLED) isSampled = true;
      this.cells.set(end++, column);
      this.cells.set(end++, this.texts.add(text));
    };
    if (id !== undefined && !properties.names.includes("id")) addCell("id", id);
    for (const [at, name] of properties.names.entries()) {
      const value = properties.values[at];
      if (!/^(other_|all_)?tags$/.test(name)) addCell(name, value);
      else {
        for (const key of DIRECTION_TAGS) {
          const tag = packedTag(value, key);
          if (tag && textOf(properties.get(key) ?? "") === "") addCell(key, tag);
        }
      }
    }
    if (isSampled) this.sampled.push(this.count);
    this.lines.set(this.count, line);
    this.firstCell.set(++this.count, end);
  }

  rowAt(feature: number): { line: number; cells: string[] } {
    const cells = new Array<string>(this.names.length).fill("");
    for (let at = this.firstCell.get(feature); at < this.firstCell.get(feature + 1); at += 2) {
      cells[this.cells.get(at)] = this.texts.idAt(this.cells.get(at + 1));
    }
    return { line: this.lines.get(feature), cells };
  }

  /** The header, and the rows by which the columns are judged. */
  sample(rowAt: (feature: number) => SampleRow): { header: SampleRow; body: SampleRow[] } {
    return { header: { line: this.lines.get(0), cells: this.names }, body: this.sampled.map(rowAt) };
  }
}
