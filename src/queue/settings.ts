import { checkChoice, checkInteger, checkSeed, optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";

/** The kinds that are made of heaps behind locks. */
export const HEAP_KINDS = ["heap", "merging-heap", "locked"] as const;
/** The queues that the paper sets against the MultiQueue. */
export const PAPER_RIVALS = ["linden", "spraylist", "k-lsm", "capq"] as const;
export const RIVAL_KINDS = [...PAPER_RIVALS, "smq"] as const;
/** The kinds that move one entry an operation. */
export const ELEMENT_KINDS = [...HEAP_KINDS, ...RIVAL_KINDS] as const;
const SHARED_KINDS = ["bucket", ...ELEMENT_KINDS] as const;
export type SharedKind = (typeof SHARED_KINDS)[number];

export interface QueueTuning {
  /** c: how many queues there are for each thread. */
  queueFactor?: number | undefined;
  /** s: for how many operations in a row a thread keeps the queues that it chose. */
  stickiness?: number | undefined;
  /** b: the capacity of the insertion buffer and of the deletion buffer; 0 turns them off. */
  bufferSize?: number | undefined;
  /** k: how many entries a node of a merging heap holds. */
  mergeSize?: number | undefined;
  /** Seeds each thread's random choices. */
  seed?: number | undefined;
}

export const STICKY_RULES = ["paper", "original", "swap"] as const;
export type StickyRule = (typeof STICKY_RULES)[number];

/** What a solver takes for comparing queues, and the `MultiQueue` class does not. */
export interface RivalTuning {
  /** The k of `k-lsm`: a deletion skips at most k · (threads + 1) smaller entries. The default is 256. */
  relaxation?: number | undefined;
  /** How `heap` and `merging-heap` keep their queues while the stickiness lasts. The default is `paper`. */
  stickyRule?: StickyRule | undefined;
}

/**
 * @internal What really runs. A setting that the kind does not have is 0. But `relaxation` is absent then, as is a
 * `stickyRule` of `paper`: stored jobs are recognised by their settings, and older ones do not have these.
 */
export interface QueueSettings extends Readonly<Required<QueueTuning>>, Readonly<RivalTuning> {
  readonly kind: SharedKind;
  readonly threads: number;
}

/** @internal */
export const TUNING_TYPES = {
  queueFactor: "number",
  stickiness: "number",
  bufferSize: "number",
  mergeSize: "number",
  seed: "number",
} as const;

/** @internal */
export const RIVAL_TUNING_TYPES = { relaxation: "number", stickyRule: "string" } as const;

/** @internal */
export const DEFAULT_RELAXATION = 256;
const MAX_RELAXATION = 2 ** 14;
const DEFAULT_BUFFER_SIZE = 16;
/** Keeps every place in the queues within a signed 32-bit integer. */
const MAX_QUEUES = 8192;
const MAX_BUFFER_SIZE = 4096;

/** @internal Checks every value, fills in the defaults of the kind, and drops what the kind has no use for. */
export function queueSettings(kind: SharedKind, threads: number, tuning: QueueTuning & RivalTuning): QueueSettings {
  checkChoice(option("queue"), kind, SHARED_KINDS);
  const isBucket = kind === "bucket";
  const queueFactor = checkInteger(option("queueFactor"), tuning.queueFactor ?? (isBucket ? 2 : 4), 1, MAX_QUEUES);
  if (queueFactor * threads > MAX_QUEUES) {
    throw optionError(
      `${option("queueFactor")} × threads must be at most ${MAX_QUEUES}, not ${queueFactor} × ${threads}`,
    );
  }
  const stickiness = checkInteger(option("stickiness"), tuning.stickiness ?? (isBucket ? 1 : 4), 1, 2 ** 30);
  const wantedBuffer = checkInteger(option("bufferSize"), tuning.bufferSize ?? DEFAULT_BUFFER_SIZE, 0, MAX_BUFFER_SIZE);
  const mergeSize = checkInteger(
    option("mergeSize"),
    tuning.mergeSize ?? Math.max(1, wantedBuffer),
    1,
    MAX_BUFFER_SIZE,
  );
  const relaxation = checkInteger(option("relaxation"), tuning.relaxation ?? DEFAULT_RELAXATION, 1, MAX_RELAXATION);
  const stickyRule = checkChoice(option("stickyRule"), tuning.stickyRule ?? "paper", STICKY_RULES);
  const seed = checkSeed(tuning.seed ?? 1);
  const bare = { kind, threads, queueFactor: 0, stickiness: 0, bufferSize: 0, mergeSize: 0, seed };
  if (kind === "k-lsm") return { ...bare, relaxation };
  if (kind === "bucket") return { ...bare, queueFactor, stickiness };
  if (kind !== "heap" && kind !== "merging-heap") return bare;
  if (stickyRule === "swap" && queueFactor < 2) {
    const rule = option("stickyRule", "swap");
    throw optionError(`${rule} gives each thread two queues, so ${option("queueFactor")} must be at least 2`);
  }
  const multiQueue = { ...bare, queueFactor, stickiness, ...(stickyRule !== "paper" && { stickyRule }) };
  if (kind === "heap") return { ...multiQueue, bufferSize: wantedBuffer };
  // A merging heap exchanges whole nodes with its buffers.
  const bufferSize = mergeSize * Math.max(1, Math.ceil((tuning.bufferSize ?? mergeSize) / mergeSize));
  return { ...multiQueue, bufferSize, mergeSize };
}
