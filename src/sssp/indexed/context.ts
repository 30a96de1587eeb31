/* What routes and tables with an index have in common. */
import { MqssspError } from "../../errors/errors.js";
import { quote } from "../../errors/text.js";
import type { Endpoint } from "../query.js";
import type { Scheduler } from "../scheduler.js";
import type { BatchRunner } from "./batches.js";
import { type HierarchySearch, UNKNOWN } from "./hierarchy-search.js";

export interface IndexContext {
  readonly plain: Scheduler;
  /** The calling thread's. */
  readonly local: HierarchySearch;
  readonly batches: BatchRunner;
  /** The bucket search in the core, if there is one. */
  readonly core: Scheduler | undefined;
}

/** Throws once a call is to stop. */
export const stopCheck =
  ({ plain }: IndexContext, signal: AbortSignal | undefined) =>
  (): void => {
    signal?.throwIfAborted();
    plain.requireOpen();
  };

/** The share by which two sums of one path's weights can differ, if they add them up in other orders. */
export function roundingShare({ plain, local }: IndexContext, ...ends: (readonly Endpoint[])[]): number {
  const isExact = local.hierarchy.isWhole && ends.every((list) => list.every((end) => typeof end === "number"));
  return isExact ? 0 : 2 * (plain.graph.nodeCount + 2) * Number.EPSILON;
}

/** Whether a distance within rounding of the limit counts is for the plain search to say. */
export function withinLimit(distance: number, limit: number, rounding: number): number {
  if (limit === Infinity) return distance;
  if (Math.abs(distance - limit) < rounding * limit) return UNKNOWN;
  return distance > limit ? Infinity : distance;
}

/** For `verify`. `proven` is from a plain search that was verified. */
export function requireAgreement(
  { plain: { graph } }: IndexContext,
  ends: readonly Endpoint[],
  found: number,
  proven: number,
  rounding: number,
): void {
  if (found === proven || (proven < Infinity && Math.abs(found - proven) <= rounding * proven)) return;
  const [from, to] = ends.map((end) => (typeof end === "number" ? quote(graph.idAt(end)) : "a place"));
  const fault = `its index gives the distance ${found} from ${from} to ${to}, but it is ${proven}; build the index again`;
  throw new MqssspError("VERIFICATION_FAILED", `verification failed on ${graph.name}: ${fault}`);
}
