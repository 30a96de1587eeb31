/* The default method, and what it prepares before the first search. bucket-search.ts has the search itself. */
import { ARCS_SCANNED, WORKED } from "../../kernel/layout.js";
import { BucketSearch } from "./bucket-search.js";
import type { SearchMethod } from "./method.js";
import { mayPull, profileOf } from "./profile.js";

/** A search of a smaller graph is over in a few milliseconds anyhow, and V8 optimises that of a larger one as it runs. */
const WARMED_GRAPHS = { fewestArcs: 200_000, mostNodes: 2 ** 20 };
const WARM_UP_ARCS = 300_000;
const WARM_UP_SPINS = 100;
const warmModules = new WeakSet<object>();

export const bucketMethod: SearchMethod = {
  name: "bucket",
  isParallel: true,
  runsInKernel: true,
  fewestAcross: (threads) => 2 * threads,
  createSearch: ({ workspace, kernel, sync }) => new BucketSearch(workspace, kernel, sync),

  allocateTables(csr, settings, allocator) {
    const pulls = settings.sweep !== false && mayPull(csr);
    return { lightests: pulls ? allocator.takeTable(csr.nodeCount * csr.weight.BYTES_PER_ELEMENT) : undefined };
  },

  /** Searches a little and forgets the result, so that V8 optimises the WebAssembly for all threads meanwhile. */
  async warmUp(caller, startWorkers) {
    const { workspace, kernel, memory } = caller;
    const { csr } = workspace;
    const isShort = csr.nodeCount <= WARMED_GRAPHS.mostNodes && csr.arcCount >= WARMED_GRAPHS.fewestArcs;
    if (!memory.module || !isShort || warmModules.has(memory.module)) return;
    warmModules.add(memory.module);
    const starting = startWorkers();
    const query = { sources: [csr.head[(csr.arcCount >> 1) << csr.arcShift]], targets: [], maxDistance: Infinity };
    caller.reset();
    let isBusy = caller.open(query, profileOf([], csr, false));
    kernel.startPhase();
    while (isBusy && workspace.total(ARCS_SCANNED) < WARM_UP_ARCS)
      isBusy = kernel.runBatches(4, WARM_UP_SPINS, WARM_UP_SPINS) === WORKED;
    caller.reset();
    await starting;
  },
};
