import { types } from "node:util";
import { checkChoice, checkInteger, checkOptions, checkThreads, optionError } from "../errors/check.js";
import { option } from "../errors/option-names.js";
import { formatCount } from "../errors/text.js";
import { Arena } from "../threads/arena.js";
import { requireMemory } from "../threads/memory.js";
import { CheckedHandle, type QueueHandle, type SharedQueue } from "./checked-handle.js";
import { layOutElementQueues } from "./element-handle.js";
import { HEAP_KINDS, type QueueSettings, type QueueTuning, queueSettings, TUNING_TYPES } from "./settings.js";

const KEY_TYPES = ["uint32", "float64"] as const;

export interface MultiQueueOptions extends QueueTuning {
  /** How many threads take part, each with one handle. */
  threads: number;
  /** How many entries must fit at once. The default is 2^20. */
  capacity?: number | undefined;
  /** `heap` by default. `locked` is one exact heap behind one lock. */
  queue?: (typeof HEAP_KINDS)[number] | undefined;
  /** `uint32`, the default, is the faster. `float64` takes any finite key: fractional, negative or large. */
  keyType?: (typeof KEY_TYPES)[number] | undefined;
}

/** "MQ" and the version of the layout. The buffer starts with this word and the settings, all as doubles. */
const MAGIC = 0x4d510002;
const STORED_NAMES = ["threads", "queueFactor", "stickiness", "bufferSize", "mergeSize", "seed"] as const;
const KIND = 1;
const CAPACITY = 2;
const KEY_BYTES = 3;
const FIRST_STORED = 4;
const HEADER_LENGTH = FIRST_STORED + STORED_NAMES.length;

const MAX_CAPACITY = 2 ** 30;
const VALUE_BYTES = 4;

function layOut(arena: Arena, settings: QueueSettings, capacity: number, keyBytes: number): SharedQueue {
  arena.float64(HEADER_LENGTH);
  return {
    handlesGiven: arena.int32(settings.threads),
    hasLeft: arena.int32(settings.threads),
    set: layOutElementQueues(arena, { ...settings, keyType: keyBytes === 4 ? "int32" : "float64", capacity }),
  };
}

/** A relaxed concurrent priority queue in one `SharedArrayBuffer`. */
export class MultiQueue {
  /** Send this to a worker, and `attach` to it there. */
  readonly buffer: SharedArrayBuffer;
  readonly threads: number;
  private readonly shared: SharedQueue;
  private readonly handles = new Map<number, CheckedHandle>();

  private constructor(buffer: SharedArrayBuffer, settings: QueueSettings, capacity: number, keyBytes: number) {
    this.buffer = buffer;
    this.threads = settings.threads;
    this.shared = layOut(new Arena(buffer), settings, capacity, keyBytes);
  }

  static create(options: MultiQueueOptions): MultiQueue {
    checkOptions(options, {
      ...TUNING_TYPES,
      threads: "number",
      capacity: "number",
      queue: "string",
      keyType: "string",
    });
    const kind = checkChoice(option("queue"), options.queue ?? "heap", HEAP_KINDS);
    const settings = queueSettings(kind, checkThreads(options.threads), options);
    const capacity = checkInteger(option("capacity"), options.capacity ?? 2 ** 20, 1, MAX_CAPACITY);
    const keyBytes = checkChoice(option("keyType"), options.keyType ?? "uint32", KEY_TYPES) === "uint32" ? 4 : 8;
    requireMemory((keyBytes + VALUE_BYTES) * capacity, `a queue of ${formatCount(capacity)} entries`);
    const buffer = Arena.allocate((arena) => layOut(arena, settings, capacity, keyBytes));
    const stored = STORED_NAMES.map((name) => settings[name]);
    new Float64Array(buffer, 0, HEADER_LENGTH).set([MAGIC, HEAP_KINDS.indexOf(kind), capacity, keyBytes, ...stored]);
    const queue = new MultiQueue(buffer, settings, capacity, keyBytes);
    queue.clear();
    return queue;
  }

  static attach(buffer: SharedArrayBuffer): MultiQueue {
    const fits = types.isSharedArrayBuffer(buffer) && buffer.byteLength >= 8 * HEADER_LENGTH;
    const header = fits ? new Float64Array(buffer, 0, HEADER_LENGTH) : [];
    if (header[0] !== MAGIC) throw optionError("attach needs the buffer of a queue made by MultiQueue.create");
    const stored = Object.fromEntries(STORED_NAMES.map((name, index) => [name, header[FIRST_STORED + index]]));
    const settings = { ...(stored as Record<(typeof STORED_NAMES)[number], number>), kind: HEAP_KINDS[header[KIND]] };
    return new MultiQueue(buffer, settings, header[CAPACITY], header[KEY_BYTES]);
  }

  /**
   * The handle of thread number `thread`, counted from 0. No two threads may use one number at the same time. Asking
   * again never repeats the handle's random choices, until `clear`.
   */
  handle(thread: number): QueueHandle {
    checkInteger("thread", thread, 0, this.threads - 1);
    const handle = this.handles.get(thread) ?? new CheckedHandle(this.shared, thread);
    this.handles.set(thread, handle);
    handle.claim();
    return handle;
  }

  /** How many entries the queue holds. It takes no lock, so it is exact only while no thread pushes or pops. */
  approximateSize(): number {
    const { queues, headers } = this.shared.set;
    // This load keeps a polling loop from reusing the sizes that it read before.
    Atomics.load(this.shared.hasLeft, 0);
    let size = 0;
    for (let queue = 0; queue < headers.count; queue++) size += queues.size(queue);
    return size;
  }

  /** Makes every `pop`, waiting or yet to come, return undefined. The entries stay, and `tryPop` still takes them. */
  stop(): void {
    this.shared.set.detector.stop();
  }

  /** Empties the queue and readies it for another run, with every thread. Only while no thread is using it. */
  clear(): void {
    this.shared.handlesGiven.fill(0);
    this.shared.hasLeft.fill(0);
    this.shared.set.clear();
  }
}
