import type { ArcList } from "../construction/arc-list.js";
import type { IdCollector } from "./id-collector.js";

/** Enough for the cache misses to overlap, and few enough for what they fetch to stay in the cache. */
const WAITING_ARCS = 256;

/** Arcs whose ends are still stretches of text. Their ids are looked up many at a time, which is far faster. */
export class NamedArcs {
  private readonly arcs: ArcList;
  private readonly ids: IdCollector;
  private readonly undirected: boolean;
  private bytes: Uint8Array = new Uint8Array(0);
  /** | tail's start | tail's end | head's start | head's end | for each arc */
  private readonly bounds = new Int32Array(4 * WAITING_ARCS);
  private readonly weights = new Float64Array(WAITING_ARCS);
  private readonly nodes = new Int32Array(2 * WAITING_ARCS);
  private count = 0;

  constructor(arcs: ArcList, ids: IdCollector, undirected: boolean) {
    this.arcs = arcs;
    this.ids = ids;
    this.undirected = undirected;
  }

  /** `bytes` must stay as they are until the next flush. */
  add(bytes: Uint8Array, tailStart: number, tailEnd: number, headStart: number, headEnd: number, weight: number): void {
    if (this.count === WAITING_ARCS || bytes !== this.bytes) {
      this.flush();
      this.bytes = bytes;
    }
    const { bounds, count } = this;
    bounds[4 * count] = tailStart;
    bounds[4 * count + 1] = tailEnd;
    bounds[4 * count + 2] = headStart;
    bounds[4 * count + 3] = headEnd;
    this.weights[this.count++] = weight;
  }

  /** Call it before any other use of the list or the ids. */
  flush(): void {
    const { arcs, nodes, weights, count, undirected } = this;
    if (count === 0) return;
    this.ids.addMany(this.bytes, this.bounds, 2 * count, nodes);
    for (let arc = 0; arc < count; arc++) arcs.addEdge(nodes[2 * arc], nodes[2 * arc + 1], weights[arc], undirected);
    this.count = 0;
  }
}
