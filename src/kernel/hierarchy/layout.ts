/*
 * The memory of a contraction. The nodes that are left form the working graph, which every round writes anew and numbers
 * afresh. An edge joins two neighbours, is listed at both, and has an arc each way. A missing arc weighs UNREACHED.
 *
 *     a node's record    | first edge | end of its edges | rows | origin | level | priority | fate |
 *     an edge            | neighbour | middle out | (middle in) | weight out | (weight in) |
 *     a node's rows      for each edge, a bit for each edge: whether the way in by one and out by the other needs a shortcut
 *
 * Threads take the nodes in chunks, and each chunk has a record for its counts and for the places of its output.
 */
export const FIRST_EDGE = 0;
export const END_EDGE = 1;
export const ROWS = 2;
/** The node's number in the graph that was given. */
export const ORIGIN = 3;
/** The longest chain of contracted nodes below it. */
export const LEVEL = 4;
export const PRIORITY = 5;
/** Its number in the next round, or the complement of its rank if it is contracted in this one. */
export const FATE = 6;
export const NODE_WORDS = 7;

export const NEIGHBOUR = 0;
/** For a shortcut, one more than the rank of the node that it passes. */
export const MIDDLE = 1;
export const NO_MIDDLE = 0;
/** In place of a middle: there is a shorter way to the arc's head. */
export const BYPASSED = -1;

/** The counts of a chunk. The host turns the first four into the places where its output starts. */
export const CHOSEN_NODES = 0;
export const CHOSEN_EDGES = 1;
export const KEPT_NODES = 2;
export const ROOM = 3;
/** Of its room, the words that come before its edges, and before its rows. */
export const TABLE_WORDS = 4;
export const EDGE_WORDS = 5;
export const KEPT_EDGES = 6;
export const CHUNK_WORDS = 32;

/** No node with more neighbours is contracted. */
export const LARGEST_DEGREE = 256;

/** A thread's scratch memory: a table of labels, the labels in use, a queue of labels with their keys, and counts by degree. */
export const LABEL_BITS = 15;
export const QUEUE_LENGTH = 1 << 13;
export const LABELS = 0;
export const USED_LABELS = LABELS + (4 << LABEL_BITS);
export const QUEUE = USED_LABELS + (1 << LABEL_BITS);
export const DEGREE_COUNTS = QUEUE + 4 * QUEUE_LENGTH;
export const SCRATCH_WORDS = DEGREE_COUNTS + 4 * LARGEST_DEGREE;
