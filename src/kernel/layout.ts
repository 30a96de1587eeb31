/*
 * The memory of the kernel. The host (sssp/workspace/layout.ts) lays it out, and both sides name its places from here.
 *
 *   the graph    | arcs | firstOut |        and, for the sweep,   | lightest arc of each node |
 *   distances    | a key for each node |
 *   touched      | a byte for each block of 256 nodes: whether any of them has a distance |
 *   words        | control | a header for each thread | a state for each queue | samples |
 *                | the next chunk of each chunk | targets | marks of the open nodes |
 *   reals        | control | counters for each thread |
 *   entries      | a batch and its offers for each thread | chunks of the queues |
 *   heap         | entries in exact order, for the thread that works alone between phases |
 *
 * A word is a 32-bit integer, and a real is a double. An entry is a node with a key, which is a distance to it.
 */

/** Two cache lines, since processors fetch them in pairs. What different threads write is kept this far apart. */
export const LINE_WORDS = 32;
export const LINE_REALS = 16;

export const BLOCK_BITS = 8;
export const CHUNK_BITS = 6;
/** The most entries that one pop takes. */
export const BATCH_ENTRIES = 256;
/** The most arcs that one batch relaxes. A node with more is a hub, whose arcs are shared out in slices. */
export const BATCH_ARCS = 8192;
/** A thread's own entries: | batch | where its nodes' arcs start and end | offers | room for a few past the last | */
export const OFFERS_AT = 3 * BATCH_ENTRIES;
export const THREAD_ENTRIES = OFFERS_AT + BATCH_ARCS + 64;

/** Control words. Those of the first line are read for every batch, and seldom written. */
export const HALT_REASON = 0;
export const ABORTED = 1;
export const NEXT_STAGE = 2;
export const TARGET_COUNT = 3;
/** The kinds of sweep that the search may still use. */
export const SWEEP_KINDS = 4;
/** The scale (queue/levels.ts) with which the phase started, and the search. */
export const PHASE_SCALE = 5;
export const SEARCH_SCALE = 6;
export const HEAP_SIZE = 7;
/** Whether each thread keeps to a region of the graph, and how many buckets above the floor a thread may pop. */
export const KEEPS_REGIONS = 8;
export const SLACK = 9;
export const SCALE = 10;
export const AWAITS_HORIZON = 11;
export const SWEEPS_LEFT = 12;
export const CHOSEN_SWEEP = 13;
/** Whether arcs mostly lead to nodes whose distances are not in the cache. */
export const IS_SCATTERED = 14;
/** Whether a thread may relax a batch's improvements at once, as its next batch. */
export const CHAINS_BATCHES = 15;
export const USED_CHUNKS = LINE_WORDS;
export const PROBED_LEVEL = 2 * LINE_WORDS;
export const HAS_OPEN_NODES = 2 * LINE_WORDS + 1;
/** The next node of each pass that the threads share. */
export const PASS_CURSORS = 2 * LINE_WORDS + 2;
export const CONTROL_WORDS = 3 * LINE_WORDS;

/** A phase starts with buckets of 2^FIRST_SHIFT levels. */
export const FIRST_SHIFT = 8;
export const SHIFT_BITS = 5;
export const SCALE_CHANGE = 1 << (2 * SHIFT_BITS);

/** Control reals. Level 0 starts at the base, and the width is that of the phase's first buckets. */
export const BASE = 0;
export const FIRST_WIDTH = 1;
export const MAX_DISTANCE = 2;
/** The horizon (search/horizon.ts), and how far ahead of the search it is to be set. */
export const HORIZON = 3;
export const HORIZON_SPAN = 4;
/** The horizon that the running sweep makes up for, and the graph's smallest weight. */
export const SWEEP_HORIZON = 5;
export const LIGHTEST_WEIGHT = 6;
/** How many arcs must have been scanned before a thread asks again whether to sweep. */
export const NEXT_PROBE = 7;
export const CONTROL_REALS = LINE_REALS;

/**
 * A thread's header, which is all that its peers read to choose their work:
 *
 *     | level of its batch | next arc of its hub | that hub | for each of its queues: lowest level × 2 + locked |
 */
export const HELD_LEVEL = 0;
export const HUB_ARC = 1;
export const HUB_NODE = 2;
export const LOCK_WORDS = 3;

/** A queue's state: | free chunks | lowest bucket | buckets with entries | scale | front and back of each bucket | */
export const FREE_CHUNK = 0;
export const LOWEST_BUCKET = 1;
export const FILLED_BUCKETS = 2;
export const QUEUE_SCALE = 3;
export const BUCKET_ENDS = 4;

/** A thread's counters, which only it writes during a phase. First come those of the whole search. */
export const EXTRACTED = 0;
export const STALE = 1;
export const SWEPT = 2;
/** An estimate of the extractions that were not a node's first. */
export const REPEATED = 3;
export const ARCS_SCANNED = 4;
/** These three serve only the cost model of the simulation. */
export const PUSHED = 5;
export const HEADERS_READ = 6;
export const MOVED = 7;
/** Then what is left of the phase's allowances, to which good batches add. */
export const NODE_CREDIT = 8;
export const WORK_CREDIT = 9;
export const IN_BUCKET_CREDIT = 10;
export const BATCH_CREDIT = 11;
/** Then the results of the last call that returns more than one number. */
export const RESULTS = 12;

/** Why a phase was halted, if it was. */
export const NOT_HALTED = 0;
/** Too many nodes are extracted again, or soon will be: the buckets are too wide. */
export const WASTEFUL = 1;
/** Batches are too small to pay for their locks: the buckets are too narrow, or the frontier is. */
export const SMALL_BATCHES = 2;
/** The chunks are running out, although the queues have dropped their stale entries. */
export const OUT_OF_ROOM = 3;
/** Many nodes hold their final distance, or the search has come to its horizon. */
export const SWEEP_DUE = 4;

/** Kinds of sweep, as bits. */
export const NO_SWEEP = 0;
export const PULL = 1;
export const PUSH = 2;
/** A sweep that pushes marks this many nodes in a word. */
export const MARK_WORD_NODES = 32;

/** The fingerprint of symmetry (survey.ts) has so many keys, and so many products for each direction. */
export const FINGERPRINT_KEYS = 3;
export const PARTIAL_PRODUCTS = 4;

/** What came of asking for a batch. */
export const WORKED = 0;
export const FOUND_NOTHING = 1;
/** There are entries, but they are locked, in a peer's region, or too far above the floor. */
export const MUST_WAIT = 2;
export const HALTED = 3;

/** Whole distances up to 2^53 are summed as so many of these and a rest. Both parts stay exact for 2^22 nodes. */
export const HIGH_UNIT = 67108864.0;
