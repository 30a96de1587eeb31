/* A finished hierarchy, as graph/hierarchy.ts describes it. Nodes go by their ranks. */
import { type Int, KEY_SHIFT, stored } from "./machine.js";
import { directed } from "./sizes.js";

export let coreStart: Int = 0;
export let edgeCount: Int = 0;
export let rankOfAt: Int = 0;
export let firstEdgeAt: Int = 0;
export let upperAt: Int = 0;
export let weightAt: Int = 0;
export let halvesAt: Int = 0;

export function openHierarchy(
  core: Int,
  edges: Int,
  rankOf: Int,
  firstEdge: Int,
  upper: Int,
  weight: Int,
  halves: Int,
): void {
  coreStart = core;
  edgeCount = edges;
  rankOfAt = rankOf;
  firstEdgeAt = firstEdge;
  upperAt = upper;
  weightAt = weight;
  halvesAt = halves;
}

export function firstEdgeOf(node: Int): Int {
  return stored(firstEdgeAt + node);
}

/** Side 0 goes along the arcs, and so climbs over the upward ones. Side 1 goes against them. */
export function firstArcOn(side: Int): Int {
  return side * directed * edgeCount;
}

export function weightsOn(side: Int): Int {
  return weightAt + (firstArcOn(side) << KEY_SHIFT);
}
