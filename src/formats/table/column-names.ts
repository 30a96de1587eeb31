/** What columns and attributes are usually called, and which of them holds the weight. */

import { inputError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import { noticeUnitWeights, type ReadOptions } from "../read-options.js";

const WEIGHT_NAME =
  /^(edge)?(weights?|w|costs?|length|distance|dist|duration|traveltime|minutes|seconds)(m|km|mi|s|min)?$/;
const ID_NAME = /^(|id|key|index|fid|osmid|(edge|link|arc|way|object)id)$/;

const MOST_LISTED = 20;

/** A name without its case, its punctuation and any unit in brackets: "From_Node ID" is "fromnodeid". */
export function plainName(name: string): string {
  return name
    .slice(0, 200)
    .toLowerCase()
    .trim()
    .replace(/^(.[^([]*)[([].*[)\]]$/s, "$1")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function listNames(names: readonly string[]): string {
  const listed = names.slice(0, MOST_LISTED).map(quote).join(", ");
  return names.length > MOST_LISTED ? `${listed} and ${names.length - MOST_LISTED} more` : listed;
}

/** The places of the names that match `wanted` most closely: exactly, in any case, or as plain names. */
export function findName(names: readonly string[], wanted: string): number[] {
  for (const form of [(name: string) => name, (name: string) => name.toLowerCase(), plainName]) {
    const places = names.flatMap((name, place) => (form(wanted) !== "" && form(name) === form(wanted) ? [place] : []));
    if (places.length > 0) return places;
  }
  return [];
}

export const isWeightName = (name: string) => WEIGHT_NAME.test(plainName(name));

interface WeightCandidate {
  readonly name: string;
  readonly hasNumbers: boolean;
}

/** Picks the weight where the user named none. Undefined if there is nothing that could be one. */
export function chooseWeight<Candidate extends WeightCandidate>(
  file: string,
  line: number | undefined,
  candidates: readonly Candidate[],
  options: ReadOptions,
): Candidate | undefined {
  const named = candidates.filter(({ name }) => isWeightName(name));
  const others = candidates.filter(
    (candidate) => candidate.hasNumbers && !named.includes(candidate) && !ID_NAME.test(plainName(candidate.name)),
  );
  const list = (some: readonly Candidate[]) => listNames(some.map(({ name }) => name));
  if (named.length > 1 || (named.length === 0 && others.length > 0)) {
    const remedy = `choose with ${option("weight")}, or give ${option("unweighted", true)} to count arcs`;
    throw inputError(file, line, `the weight could be ${list([...named, ...others])}; ${remedy}`);
  }
  const unused = candidates.filter(({ name }) => name !== "");
  if (named.length === 0 && unused.length > 0)
    options.notify(
      `found no weights, so every arc has the weight 1; ${list(unused)} ${unused.length > 1 ? "are" : "is"} not used, and ${option("weight")} needs plain numbers`,
    );
  else if (named.length === 0) noticeUnitWeights(options);
  else if (others.length > 0)
    options.notify(`the weight is ${list(named)}; ${option("weight")} can choose from ${list(others)}`);
  return named.at(0);
}
