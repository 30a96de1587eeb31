import { option } from "../errors/option-names.js";
import { formatCount } from "../errors/text.js";
import type { JobOptions } from "../threads/progress.js";

/** How a file is to be read, whatever its format. */
export interface ReadingChoices extends JobOptions {
  /** The column of the nodes at which arcs start: a name, or a number from 1. */
  from?: string | number | undefined;
  /** The column of the nodes at which arcs end. */
  to?: string | number | undefined;
  /** The column of the weights, or their attribute. For an OpenStreetMap extract, "time" (the default) or "length". */
  weight?: string | number | undefined;
  /** The column of the weights for the way back, from `to` to `from`. A negative weight then means no arc. */
  reverseWeight?: string | number | undefined;
  /** The column that says which way each row leads. With `false`, every row is one arc, whatever its columns say. */
  direction?: string | number | false | undefined;
  /** The values of that column for forwards, backwards, both ways and perhaps closed. A bar joins several. */
  directionValues?: readonly string[] | undefined;
  /** The attribute that names the nodes in place of their ids, such as "name" or "label". */
  nodeId?: string | undefined;
  /** Leaves out the edges whose weight is empty or NA, and counts them in a notice. Their nodes stay. */
  skipMissing?: boolean | undefined;
  /** The column of the table's own ids for its edges, which `edgePathTo` then gives. */
  edgeId?: string | number | undefined;
  /** Whose roads to take from an OpenStreetMap extract. Default: "car". */
  profile?: "car" | "bike" | "foot" | undefined;
  /** Gives every arc the weight 1. Not for DIMACS or snapshots. */
  unweighted?: boolean | undefined;
  /** Adds the reverse of every arc. */
  undirected?: boolean | undefined;
  /** Whether a table's first row names its columns. */
  header?: boolean | undefined;
  /** The character between the fields of a CSV file, or "tab". */
  delimiter?: string | undefined;
  /** The decimal mark of a table's weights. */
  decimal?: "point" | "comma" | undefined;
  /** Such as "windows-1250", for text that has no byte-order mark. */
  encoding?: string | undefined;
  /** The most threads to use. By default, as many as there are CPUs. */
  threads?: number | undefined;
  /** Hears what the reader assumed or left aside. */
  onNotice?: ((message: string) => void) | undefined;
}

/** @internal Checked options. `notify` puts the file's name before a notice. */
export interface ReadOptions extends ReadingChoices {
  readonly notify: (message: string) => void;
  /** Set only if the user named it. */
  readonly format?: string;
}

/** @internal */
export function noticeUnitWeights({ unweighted, notify }: ReadOptions): void {
  if (!unweighted) notify("the file has no weights, so every arc has the weight 1");
}

/** @internal */
export function noticeClosedRows(count: number, { notify }: ReadOptions): void {
  const rows = count === 1 ? "1 row has" : `${formatCount(count)} rows have`;
  if (count > 0) notify(`${rows} an infinite weight, which means that there is no arc`);
}

/** @internal Ends the refusal of a missing weight. */
export const skipAdvice = (): string => `; ${option("skipMissing", true)} leaves out such edges`;

/** @internal */
export const skipsAll = (): string => `no edge has a weight, so ${option("skipMissing", true)} would leave out all`;

/** @internal */
export function noticeSkipped(
  { count, firstLine }: { count: number; firstLine: number },
  { notify }: ReadOptions,
): void {
  const edges =
    count === 1 ? "1 edge has no weight and is" : `${formatCount(count)} edges from here on have no weight and are`;
  if (count > 0) notify(`line ${firstLine}: ${edges} left out`);
}
