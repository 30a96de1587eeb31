/** Reads a column of directions in its dialect. */

import { option } from "../../../errors/option-names.js";
import { quote } from "../../../errors/text.js";
import { isBlank } from "../decimal-mark.js";
import type { TableSample } from "../start/sample.js";
import { type Dialect, FORWARD, MEANINGS, type Vocabulary } from "./dialects.js";

export interface WayColumn {
  readonly column: number;
  readonly dialect: Dialect;
}

/** A cell without its case, its blanks and the hyphens within its words. pandas writes 1 as 1.0 in a column with gaps. */
export function spellingOf(cell: string): string {
  if (isBlank(cell)) return "";
  return cell.toLowerCase().replace(/^\+(?=1)|(?<=^[+-]?\d)[.,]0+$|(?<=\D)[\s_]|(?<=\p{L})-(?=\p{L})/gu, "");
}

const meaningsOf = (vocabulary: Vocabulary): ReadonlyMap<string, number> =>
  new Map(vocabulary.flatMap((words, at) => words?.split("|").map((word) => [spellingOf(word), MEANINGS[at]]) ?? []));

/** The share of a column's first values that a dialect knows. */
export function shareKnown(table: TableSample, { column, dialect }: WayColumn): number {
  const known = new Set(dialect.vocabularies.flatMap((each) => [...meaningsOf(each).keys()]));
  const values = table.values(column);
  if (values.length === 0) return Number(known.has(""));
  return values.filter((cell) => known.has(spellingOf(cell))).length / values.length;
}

/** A later row may settle the vocabulary, but never change what an earlier one meant. */
export class WayReader {
  hasSeenValue = false;
  private readonly column: number;
  private readonly place: string;
  private readonly implying: readonly (readonly [column: number, value: RegExp])[];
  private candidates: readonly ReadonlyMap<string, number>[];
  private readonly meanings = new Map<string, number>();

  constructor({ column, dialect }: WayColumn, table: TableSample) {
    const spellings = [...new Set(table.cells(column))].map(spellingOf);
    const all = dialect.vocabularies.map(meaningsOf);
    const fitting = all.filter((each) => spellings.every((spelling) => each.has(spelling)));
    this.candidates = fitting.length > 0 ? fitting : all;
    this.column = column;
    this.place = table.place(column);
    this.implying = (dialect.impliedBy ?? []).flatMap(([name, value]) =>
      table.columnsCalled(name).map((other) => [other, value] as const),
    );
  }

  /** The ways of the row whose cells `textAt` gives, or why they are not known. */
  read(textAt: (column: number) => string): number | string {
    const cell = textAt(this.column);
    if (this.implying.length > 0 && isBlank(cell) && this.implying.some(([other, value]) => value.test(textAt(other))))
      return FORWARD;
    return this.meanings.get(cell) ?? this.learn(cell);
  }

  private learn(cell: string): number | string {
    const spelling = spellingOf(cell);
    const ways = this.candidates.find((each) => each.has(spelling))?.get(spelling);
    if (ways === undefined) {
      const remedies = `${option("directionValues")} says what the values mean, and ${option("direction", false)} ignores the column`;
      return `${quote(cell)} in ${this.place} is not known as forwards, backwards or both ways; ${remedies}`;
    }
    this.candidates = this.candidates.filter((each) => each.get(spelling) === ways);
    // Endless respellings of one word must not fill the heap.
    if (this.meanings.size < 1000 && cell.length < 1000) this.meanings.set(cell, ways);
    this.hasSeenValue ||= spelling !== "";
    return ways;
  }
}
