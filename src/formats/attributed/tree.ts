/** JSON and GML are trees of named values. Only one node or edge of such a tree is in memory at a time. */

import { MqssspError } from "../../errors/errors.js";
import { MAX_LINE_BYTES } from "../../errors/limits.js";
import { formatCount } from "../../errors/text.js";
import { parseWrittenNumber } from "../text/numbers.js";

/** For the elements of XML too. */
const MAX_NESTING = 1000;
/** What these take on the heap beside their text, roughly. */
const VALUE_BYTES = 16;
const BRANCH_BYTES = 256;

export type Value = string | number | boolean | null | Branch;

/** Named values in their order. A name may repeat, and the items of a list all have the name "". */
export class Branch {
  readonly names: string[] = [];
  readonly values: Value[] = [];
  readonly isList: boolean;

  constructor(isList = false) {
    this.isList = isList;
  }

  add(name: string, value: Value): void {
    this.names.push(name);
    this.values.push(value);
  }

  /** The last value of this name. */
  get(name: string): Value | undefined {
    for (let place = this.names.length - 1; place >= 0; place--) {
      if (this.names[place] === name) return this.values[place];
    }
    return undefined;
  }
}

/** NaN if the value is no number. Many tools write numbers as text. */
export function numberOf(value: Value | undefined): number {
  if (typeof value === "number") return value;
  return typeof value === "string" ? parseWrittenNumber(value.trim()) : Number.NaN;
}

export function checkNesting(name: string, line: number, depth: number): void {
  if (depth <= MAX_NESTING) return;
  const cause = `the nesting is deeper than the limit of ${formatCount(MAX_NESTING)} levels`;
  throw new MqssspError("LIMIT_EXCEEDED", `${name}: line ${line}: ${cause}`);
}

const MAX_ATTRIBUTES = 10_000;
const MAX_NAME_CHARACTERS = 2 ** 22;

/** Returns the function that counts an attribute whose names stay on the heap, and refuses one too many. */
export function attributeCounter(file: string): (...names: string[]) => void {
  let [count, characters] = [0, 0];
  return (...names) => {
    characters += names.join("").length;
    if (++count <= MAX_ATTRIBUTES && characters <= MAX_NAME_CHARACTERS) return;
    const limit =
      count > MAX_ATTRIBUTES ? `${formatCount(MAX_ATTRIBUTES)} different attributes` : "4 MiB of names for attributes";
    throw new MqssspError("LIMIT_EXCEEDED", `${file}: the graph has more than the limit of ${limit}`);
  };
}

/** A `path` is the names from the root down to the value in question. */
export interface TreeReader {
  /** Whether to hear of a branch's values one by one, to get it whole, or to pass over it. */
  treat(path: readonly string[], isList: boolean, line: number): "enter" | "keep" | "skip";
  /** Gets each plain value of a branch that was entered, and each branch that was kept. */
  take(path: readonly string[], value: Value, line: number): void;
}

/** Stands between a tokenizer and a `TreeReader`. */
export class TreeWalk {
  depth = 0;
  private readonly name: string;
  private readonly reader: TreeReader;
  private readonly path: string[] = [];
  /** The open branches within the one that is being kept, from the outside in. */
  private readonly kept: Branch[] = [];
  private keptLine = 0;
  private keptBytes = 0;
  private skippedLevels = 0;

  constructor(name: string, reader: TreeReader) {
    this.name = name;
    this.reader = reader;
  }

  open(name: string, isList: boolean, line: number): void {
    checkNesting(this.name, line, ++this.depth);
    if (this.skippedLevels > 0) {
      this.skippedLevels++;
    } else if (this.kept.length > 0) {
      const branch = new Branch(isList);
      this.keptBytes += BRANCH_BYTES;
      this.value(name, branch, line);
      this.kept.push(branch);
    } else {
      this.path.push(name);
      const treatment = this.reader.treat(this.path, isList, line);
      if (treatment === "skip") this.skippedLevels = 1;
      if (treatment !== "keep") return;
      this.kept.push(new Branch(isList));
      this.keptLine = line;
      this.keptBytes = 0;
    }
  }

  value(name: string, value: Value, line: number): void {
    if (this.kept.length > 0) {
      this.kept[this.kept.length - 1].add(name, value);
      this.keptBytes += VALUE_BYTES + name.length + (typeof value === "string" ? value.length : 0);
      if (this.keptBytes <= MAX_LINE_BYTES) return;
      const cause = `a node or an edge is larger than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`;
      throw new MqssspError("LIMIT_EXCEEDED", `${this.name}: line ${this.keptLine}: ${cause}`);
    }
    if (this.skippedLevels > 0) return;
    this.path.push(name);
    this.reader.take(this.path, value, line);
    this.path.pop();
  }

  close(): void {
    this.depth--;
    if (this.skippedLevels > 0 && --this.skippedLevels > 0) return;
    const branch = this.kept.pop();
    if (this.kept.length > 0) return;
    if (branch) this.reader.take(this.path, branch, this.keptLine);
    this.path.pop();
  }
}
