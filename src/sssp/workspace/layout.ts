/* Works out the size and the place of everything that kernel/layout.ts draws. */
import type { CsrMemory } from "../../graph/csr.js";
import {
  BATCH_ARCS,
  BATCH_ENTRIES,
  BLOCK_BITS,
  BUCKET_ENDS,
  CHUNK_BITS,
  CONTROL_REALS,
  CONTROL_WORDS,
  FIRST_SHIFT,
  LINE_REALS,
  LINE_WORDS,
  LOCK_WORDS,
  MARK_WORD_NODES,
  THREAD_ENTRIES,
} from "../../kernel/layout.js";
import type * as declared from "../../kernel/sizes.js";
import type { QueueSettings } from "../../queue/settings.js";
import type { Arena, KeyType } from "../../threads/arena.js";

export type Sizes = typeof declared;

export interface WorkspacePlan {
  readonly graph: CsrMemory;
  readonly distanceType: KeyType;
  /** Absent for sequential Dijkstra. */
  readonly queues: QueueSettings | undefined;
  /** Whether the queues are the kernel's, and so lie in the workspace. */
  readonly runsInKernel: boolean;
}

export type Layout = ReturnType<typeof layOutWorkspace>;

/** The queues have about this many buckets between them, each of which may hold a chunk that is nearly empty. */
const ALL_BUCKETS = 2 ** 18;
const FEWEST_BUCKETS = 64;
const MOST_BUCKETS = 4096;

/** Smaller graphs count repeated work exactly; larger ones sample up to one unit in 2^MOST_SAMPLE_BITS. */
const FEWEST_SAMPLES = 2 ** 11;
const MOST_SAMPLE_BITS = 9;

/** A node has one entry that is not stale. With this much room, dropping the others is seldom needed. */
const ENTRIES_PER_NODE = 1.25;

const MOST_MARK_COPIES = 8;

const CHUNK = 2 ** CHUNK_BITS;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;
const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

function countChunks({ nodeCount, arcCount }: CsrMemory, threads: number, queues: number, buckets: number) {
  // Each thread that gives up a hub may add a second entry for it.
  const heapCapacity = Math.ceil(ENTRIES_PER_NODE * nodeCount) + threads * Math.ceil((arcCount + 1) / BATCH_ARCS);
  const chunksFor = (entries: number, lists: number): number => Math.ceil(entries / CHUNK) + Math.min(entries, lists);
  const firstChunk = (threads * THREAD_ENTRIES) / CHUNK;
  // Of d offers in random order, about ln d improve a node.
  const entries = Math.ceil(heapCapacity * Math.max(1, Math.log(arcCount / nodeCount) || 0));
  const firstSpareChunk = firstChunk + chunksFor(entries, queues * (buckets + 1));
  // After the chunks have run low, each thread may still refile its queues, share one, push entries back, and push its
  // offers.
  const lastBatch = Math.min(2 * BATCH_ARCS + BATCH_ENTRIES, 3 * (nodeCount + arcCount));
  const spareChunks = Math.ceil((threads * lastBatch) / CHUNK) + queues * (buckets + 1) + 3 * threads;
  return { heapCapacity, firstChunk, firstSpareChunk, chunkCount: firstSpareChunk + spareChunks };
}

export function layOutWorkspace(arena: Arena, { graph, distanceType, queues, runsInKernel }: WorkspacePlan) {
  const { nodeCount, arcCount } = graph;
  const threads = queues?.threads ?? 1;
  const { queueFactor, stickiness, seed } =
    runsInKernel && queues ? queues : { queueFactor: 0, stickiness: 0, seed: 0 };
  const queueCount = threads * queueFactor;
  const buckets =
    2 ** Math.floor(Math.log2(clamp(Math.min(nodeCount, ALL_BUCKETS / queueCount), FEWEST_BUCKETS, MOST_BUCKETS)));
  const { chunkCount, ...room } = runsInKernel
    ? countChunks(graph, threads, queueCount, buckets)
    : { heapCapacity: 0, firstChunk: 0, firstSpareChunk: 0, chunkCount: 0 };
  const units = nodeCount + arcCount;
  const sampleBits = clamp(Math.floor(Math.log2(units / FEWEST_SAMPLES)), 0, MOST_SAMPLE_BITS);

  const headerWords = roundUp(LOCK_WORDS + queueFactor, LINE_WORDS);
  const stateWords = roundUp(BUCKET_ENDS + 2 * (buckets + 1), LINE_WORDS);
  const statesAt = CONTROL_WORDS + threads * headerWords;
  const samplesAt = statesAt + queueCount * stateWords;
  const nextChunksAt = roundUp(samplesAt + (units >> sampleBits) + 1, LINE_WORDS);
  const targetsAt = nextChunksAt + chunkCount;
  const marksAt = targetsAt + nodeCount;
  const markWords = roundUp(nodeCount / MARK_WORD_NODES, LINE_WORDS);
  const markCopies = Math.min(threads, MOST_MARK_COPIES);

  // WebAssembly interleaves the keys and the nodes of entries over both arrays, and pads a node to the size of a key.
  const entryArrays = (length: number) => ({
    keys: arena.keys(distanceType, length),
    nodes: arena.int32(distanceType === "int32" ? length : 2 * length),
  });
  const arrays = {
    distances: arena.keys(distanceType, nodeCount),
    touched: arena.uint8(Math.ceil(nodeCount / 2 ** BLOCK_BITS)),
    reals: arena.float64(CONTROL_REALS + threads * LINE_REALS),
    words: arena.int32(marksAt + (1 + markCopies) * markWords),
    entries: entryArrays(chunkCount * CHUNK),
    heap: entryArrays(room.heapCapacity),
  };
  const places = {
    headerWords,
    stateWords,
    statesAt,
    samplesAt,
    nextChunksAt,
    targetsAt,
    marksAt,
    markWords,
    markCopies,
  };
  const sizes = {
    nodeCount,
    arcCount,
    threads,
    queueFactor,
    stickiness,
    seed,
    buckets,
    levels: buckets << FIRST_SHIFT,
    sampleBits,
    ...places,
    ...room,
  };
  // As 32-bit integers, which V8 keeps unboxed.
  const asIntegers = Object.fromEntries(Object.entries(sizes).map(([name, value]) => [name, value | 0]));
  return { sizes: asIntegers as Sizes, ...arrays };
}
