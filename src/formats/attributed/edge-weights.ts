import { inputError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import { isWeight, weightFault } from "../../graph/weights.js";
import { type ReadOptions, skipAdvice } from "../read-options.js";
import { chooseWeight, findName, isWeightName, listNames } from "../table/column-names.js";
import { isBlank } from "../table/decimal-mark.js";
import { noticeDirectionAttributes } from "../table/direction/unused.js";
import { isInfinite } from "../text/numbers.js";
import { Column } from "./column.js";
import { attributeCounter, Branch, numberOf, type Value } from "./tree.js";

/** Marks among the weights, which are never negative. */
export const MISSING = -1;
const FAULTY = -2;
/** Said to have no value, so that no default applies. */
const SKIPPED = -3;

interface Attribute {
  readonly name: string;
  hasNumbers: boolean;
  /** For the edges that have no value of their own. */
  fallback?: Value;
}

function weightOf(value: Value | undefined): number {
  if (value === undefined) return MISSING;
  const weight = numberOf(value);
  if (isWeight(weight)) return weight;
  return typeof value === "string" && isInfinite(value.trim()) ? Infinity : FAULTY;
}

const isNoValue = (value: Value) => value === null || (typeof value === "string" && isBlank(value.trim()));

function faultOf(value: Value | undefined): string {
  if (value instanceof Branch) return "the weight is a list, not a number";
  return typeof value === "string" ? weightFault(numberOf(value), value) : weightFault(value);
}

/**
 * Which attribute is the weight is known only after the last edge. Of two that fit equally well neither is taken, so
 * it is enough to keep the values of the one that fits best so far.
 */
export class EdgeWeights {
  /** How many edges `at` gave the weight 1 for want of any other. */
  assumed = 0;
  private readonly name: string;
  private readonly options: ReadOptions;
  /** The attribute that the format itself defines as the weight, and that is 1 where an edge leaves it out. */
  private readonly ownWeight: string | undefined;
  private readonly attributes = new Map<string, Attribute>();
  private readonly countAttribute: (name: string) => void;
  private kept: Attribute | undefined;
  private values = new Column(Float64Array, MISSING);
  private firstFault: string | undefined;
  private fallback = MISSING;
  private assumesOne = false;

  constructor(name: string, options: ReadOptions, ownWeight?: string) {
    this.name = name;
    this.options = options;
    this.ownWeight = ownWeight;
    this.countAttribute = attributeCounter(name);
  }

  setDefault(name: string, value: string): void {
    if (this.options.unweighted || value === "") return;
    this.note(name, value).fallback ??= value;
  }

  couldBeWeight(name: string): boolean {
    return name === this.kept?.name || this.fitsBest(name);
  }

  /** With `mayReplace`, an edge's second value takes the place of its first. */
  offer(edge: number, name: string, value: Value, mayReplace = false): void {
    if (this.options.unweighted || this.note(name, value) !== this.kept) return;
    const weight = this.options.skipMissing && isNoValue(value) ? SKIPPED : weightOf(value);
    const earlier = this.values.get(edge);
    const disagree = !mayReplace && earlier !== MISSING && earlier !== weight;
    if (weight === FAULTY)
      this.firstFault ??= `${faultOf(value)} (attribute ${quote(name)})${isNoValue(value) ? skipAdvice() : ""}`;
    else if (disagree) this.firstFault ??= `it has several different weights (attribute ${quote(name)})`;
    this.values.set(edge, disagree ? FAULTY : weight);
  }

  /** Settles the choice, after the last edge. With `isStrict`, nothing is assumed. */
  choose(isStrict: boolean): void {
    this.kept = this.options.unweighted ? undefined : this.chosen(isStrict);
    noticeDirectionAttributes([...this.attributes.keys()], this.options);
    if (!this.kept) return;
    this.fallback = weightOf(this.kept.fallback ?? (this.kept.name === this.ownWeight ? 1 : undefined));
    // So it is in NetworkX and in Gephi. For a length or a time, 1 would mean nothing.
    this.assumesOne =
      !isStrict && !this.options.skipMissing && this.fallback === MISSING && this.kept.name.toLowerCase() === "weight";
  }

  /** Infinity for an edge that is closed, and below 0 for one that has a `faultAt`. */
  at(edge: number): number {
    if (!this.kept) return 1;
    const weight = this.values.get(edge);
    if (weight !== MISSING) return weight === SKIPPED ? MISSING : weight;
    if (!this.assumesOne) return this.fallback;
    this.assumed++;
    return 1;
  }

  /** For the first edge that has no sound weight. */
  faultAt(edge: number): string {
    if (this.values.get(edge) === FAULTY) return this.firstFault ?? "";
    if (this.fallback === FAULTY) return `${faultOf(this.kept?.fallback)} (the default of ${quote(this.kept?.name)})`;
    return `the weight is missing (attribute ${quote(this.kept?.name)})${skipAdvice()}, and ${option("unweighted", true)} counts arcs`;
  }

  private note(name: string, value: Value): Attribute {
    const attribute = this.attributes.get(name) ?? this.add(name);
    attribute.hasNumbers ||= Number.isFinite(numberOf(value));
    return attribute;
  }

  private add(name: string): Attribute {
    this.countAttribute(name);
    const attribute = { name, hasNumbers: false };
    this.attributes.set(name, attribute);
    if (this.fitsBest(name)) {
      this.kept = attribute;
      this.values = new Column(Float64Array, MISSING);
      this.firstFault = undefined;
    }
    return attribute;
  }

  private fitsBest(name: string): boolean {
    const { weight } = this.options;
    if (weight === undefined) return name === this.ownWeight || (!this.kept && isWeightName(name));
    return findName([name, this.kept?.name ?? ""], String(weight)).join() === "0";
  }

  private chosen(isStrict: boolean): Attribute | undefined {
    const { name, options, kept } = this;
    const all = [...this.attributes.values()];
    if (options.weight !== undefined) {
      const names = [...this.attributes.keys()];
      const places = findName(names, String(options.weight));
      if (places.length === 1) return all[places[0]];
      if (options.weight === this.ownWeight) return undefined;
      const known = names.length > 0 ? `they have ${listNames(names)}` : "they have none";
      const cause = `${option("weight")} ${quote(options.weight)} is not an attribute of the edges; ${known}`;
      throw inputError(name, undefined, cause);
    }
    const numeric = all.filter((attribute) => attribute.hasNumbers && attribute !== kept).map(({ name }) => name);
    const offer = `${option("weight")} can choose from ${listNames(numeric)}`;
    if (kept && kept.name === this.ownWeight) {
      if (numeric.length > 0) options.notify(`the weight is ${quote(kept.name)}; ${offer}`);
      return kept;
    }
    if (kept || numeric.length === 0 || isStrict) return chooseWeight(name, undefined, all, options);
    options.notify(`no attribute is named like a weight, so every arc has the weight 1; ${offer}`);
    return undefined;
  }
}
