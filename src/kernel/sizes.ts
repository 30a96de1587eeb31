/* The numbers that the host gives an instance of the kernel. Places count from the start of their array. */
import type { Int } from "./machine/machine.js";

export declare const nodeCount: Int;
export declare const arcCount: Int;
export declare const threads: Int;
export declare const queueFactor: Int;
export declare const stickiness: Int;
export declare const seed: Int;
/** How many buckets a queue has, which is a power of two. One more after them takes every key beyond. */
export declare const buckets: Int;
/** How many levels a phase has. As a level, it stands for none. */
export declare const levels: Int;
/** One unit of work in 2^sampleBits is watched for repeats. */
export declare const sampleBits: Int;
export declare const headerWords: Int;
export declare const statesAt: Int;
export declare const stateWords: Int;
export declare const samplesAt: Int;
export declare const nextChunksAt: Int;
export declare const targetsAt: Int;
/** The marks of a sweep that pushes: the words of one set, and how many copies follow the first. */
export declare const marksAt: Int;
export declare const markWords: Int;
export declare const markCopies: Int;
export declare const firstChunk: Int;
/** From this chunk on the phase halts. The chunks after it are for the work that is under way. */
export declare const firstSpareChunk: Int;
export declare const heapCapacity: Int;
