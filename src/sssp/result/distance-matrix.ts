import { MqssspError } from "../../errors/errors.js";
import type { NodeId } from "../../graph/ids/node-ids.js";
import type { Place } from "../../places/location.js";
import { isPlace, quoteStop } from "../stops.js";

/** Places are the same if their coordinates are. */
const keyOf = (stop: NodeId | Place): string => (isPlace(stop) ? `place ${quoteStop(stop)}` : `node ${stop}`);

const positionsOf = (stops: readonly (NodeId | Place)[]): Map<string, number> =>
  new Map(stops.map((stop, position) => [keyOf(stop), position]));

function positionIn(positions: Map<string, number>, stop: NodeId | Place, role: string): number {
  const position = positions.get(keyOf(stop));
  if (position !== undefined) return position;
  throw new MqssspError("UNKNOWN_NODE", `${quoteStop(stop)} is not among the ${role} of this table`);
}

/** The distances from each of some sources to each of some targets. It outlives its solver. */
export class DistanceMatrix<Given extends Place = never> {
  readonly sources: readonly (NodeId | Given)[];
  readonly targets: readonly (NodeId | Given)[];
  /** Row by row: from `sources[i]` to `targets[j]` is `values[i * targets.length + j]`. */
  readonly values: Float64Array;
  private readonly rows: Map<string, number>;
  private readonly columns: Map<string, number>;

  /** @internal */
  constructor(sources: readonly (NodeId | Given)[], targets: readonly (NodeId | Given)[], values: Float64Array) {
    this.sources = sources;
    this.targets = targets;
    this.values = values;
    this.rows = positionsOf(sources);
    this.columns = positionsOf(targets);
  }

  /** Infinity if there is no path, or none within `maxDistance`. */
  distance(source: NodeId | Place, target: NodeId | Place): number {
    const row = positionIn(this.rows, source, "sources");
    return this.values[row * this.targets.length + positionIn(this.columns, target, "targets")];
  }
}
