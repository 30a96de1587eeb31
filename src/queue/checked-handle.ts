import { checkInteger, optionError } from "../errors/check.js";
import { MqssspError } from "../errors/errors.js";
import { option } from "../errors/option-names.js";
import { formatCount, quote } from "../errors/text.js";
import { type Choice, createChoice } from "./choice.js";
import { createElementHandle, type ElementHandle } from "./element-handle.js";
import { type Entries, privateEntries } from "./entries.js";
import { NO_QUEUE, type QueueSet } from "./queue-set.js";

export interface QueueEntry {
  /** Of the queue's `keyType`. Smaller keys come out first, roughly. */
  key: number;
  /** An unsigned 32-bit integer, such as the index of a task. */
  value: number;
}

/** One thread's access to a MultiQueue. */
export interface QueueHandle {
  /** Throws `LIMIT_EXCEEDED` if the queue is full. */
  push(key: number, value: number): void;
  /** Returns false, and changes nothing, if the queue is full. */
  tryPush(key: number, value: number): boolean;
  /** Pushes with one lock for many entries. Throws `LIMIT_EXCEEDED`, saying how many went in, if not all fit. */
  pushMany(entries: readonly QueueEntry[]): void;
  /** Pushes the entries in their order until the queue is full, and returns how many went in. */
  tryPushMany(entries: readonly QueueEntry[]): number;
  /**
   * Takes an entry, and blocks while there is none but another thread could still push one. Returns undefined when
   * the queue is empty and every thread is in `pop` or has left, or after `stop`.
   */
  pop(): QueueEntry | undefined;
  /** Takes an entry without waiting for one. While other threads are at work, undefined does not prove emptiness. */
  tryPop(): QueueEntry | undefined;
  /** Takes up to `most` entries. It waits for the first as `pop` does, and is empty where `pop` gives undefined. */
  popMany(most: number): QueueEntry[];
  /** Takes up to `most` entries without waiting for any. */
  tryPopMany(most: number): QueueEntry[];
  /** Tells the other threads not to wait for this one. Until `clear`, it may neither push nor wait in `pop`. */
  leave(): void;
}

/** @internal What the threads of a MultiQueue share. The two arrays have a word for each thread. */
export interface SharedQueue {
  readonly set: QueueSet;
  readonly handlesGiven: Int32Array;
  readonly hasLeft: Int32Array;
}

const MAX_UINT32 = 2 ** 32 - 1;
/** A longer run in one of the inner queues would save little, and take the order further from the exact one. */
const ENTRIES_PER_LOCK = 32;
/** Each thread has this many random sequences, which keeps their numbers within 32 bits. */
const SEQUENCES = 2 ** 20;

/** Flipping the top bit maps unsigned order onto signed order, and V8 handles signed 32-bit integers unboxed. */
const SIGN_BIT = 1 << 31;

const isUint32 = (value: number): boolean => typeof value === "number" && value >>> 0 === value;

function keyError(key: unknown): MqssspError {
  if (!Number.isFinite(key)) return optionError(`key must be a finite number, not ${quote(key)}`);
  const remedy = `for other keys, create the queue with ${option("keyType", "float64")}`;
  return optionError(`key must be a whole number from 0 to ${formatCount(MAX_UINT32)}, not ${quote(key)}; ${remedy}`);
}

function storedValue(value: number): number {
  if (!isUint32(value)) checkInteger("value", value, 0, MAX_UINT32);
  return value | 0;
}

/** @internal The public handle, which trusts no argument: nothing may throw while it holds a lock. */
export class CheckedHandle implements QueueHandle {
  private readonly shared: SharedQueue;
  private readonly set: QueueSet;
  private readonly thread: number;
  private readonly hasWholeKeys: boolean;
  private readonly choice: Choice;
  private readonly handle: ElementHandle;
  /** What `handlesGiven` was after this object's last claim. */
  private lastClaim = -1;
  /** A checked copy of the batch being pushed. */
  private batch: Entries;

  constructor(shared: SharedQueue, thread: number) {
    this.shared = shared;
    this.set = shared.set;
    this.thread = thread;
    this.hasWholeKeys = this.set.plan.keyType === "int32";
    this.batch = privateEntries(this.set.plan.keyType, ENTRIES_PER_LOCK);
    this.choice = createChoice(this.set);
    this.handle = createElementHandle(this.set, this.choice);
  }

  /** Goes on with the random sequence, or starts an unused one if the thread's last handle was another object. */
  claim(): void {
    const given = Atomics.load(this.shared.handlesGiven, this.thread);
    if (given === this.lastClaim) return;
    this.handle.start(this.thread + (given % SEQUENCES) * this.set.plan.threads);
    this.lastClaim = Atomics.store(this.shared.handlesGiven, this.thread, (given % SEQUENCES) + 1);
  }

  push(key: number, value: number): void {
    if (!this.tryPush(key, value)) throw this.fullError("");
  }

  tryPush(key: number, value: number): boolean {
    this.requirePresent();
    return this.handle.tryPush(this.storedKey(key), storedValue(value));
  }

  pushMany(entries: readonly QueueEntry[]): void {
    const pushed = this.tryPushMany(entries);
    if (pushed === entries.length) return;
    throw this.fullError(`, and took only the first ${formatCount(pushed)} of these ${formatCount(entries.length)}`);
  }

  tryPushMany(entries: readonly QueueEntry[]): number {
    const count = this.copyChecked(entries);
    this.requirePresent();
    const { keys, values } = this.batch;
    const { queues, capacityEach, unlockAfterPush, withRoom } = this.set;
    let pushed = 0;
    while (pushed < count) {
      const queue = withRoom(this.choice.lockForPush());
      if (queue === NO_QUEUE) break;
      const sizeBefore = queues.size(queue);
      const end = Math.min(count, pushed + Math.min(ENTRIES_PER_LOCK, capacityEach - sizeBefore));
      for (; pushed < end; pushed++) queues.push(queue, keys[pushed], values[pushed]);
      unlockAfterPush(queue, sizeBefore);
    }
    return pushed;
  }

  pop(): QueueEntry | undefined {
    if (!this.mayPop()) return undefined;
    for (;;) {
      const entry = this.tryPop();
      if (entry || !this.awaitEntries()) return entry;
    }
  }

  tryPop(): QueueEntry | undefined {
    if (!this.handle.tryPop()) return undefined;
    const { key, value } = this.handle.popped;
    return this.entryOf(key, value);
  }

  popMany(most: number): QueueEntry[] {
    if (!this.mayPop()) return [];
    for (;;) {
      const entries = this.tryPopMany(most);
      if (entries.length > 0 || !this.awaitEntries()) return entries;
    }
  }

  tryPopMany(most: number): QueueEntry[] {
    checkInteger("the number of entries", most, 1, MAX_UINT32);
    const { queues, unlock } = this.set;
    const entries: QueueEntry[] = [];
    while (entries.length < most) {
      const queue = this.choice.lockForPop();
      if (queue === NO_QUEUE) break;
      for (let left = Math.min(ENTRIES_PER_LOCK, most - entries.length, queues.size(queue)); left > 0; left--) {
        entries.push(this.entryOf(queues.minKey(queue), queues.pop(queue)));
      }
      unlock(queue);
    }
    return entries;
  }

  leave(): void {
    if (Atomics.exchange(this.shared.hasLeft, this.thread, 1) === 0) this.set.detector.leave();
  }

  private storedKey(key: number): number {
    if (this.hasWholeKeys ? !isUint32(key) : !Number.isFinite(key)) throw keyError(key);
    return this.hasWholeKeys ? key ^ SIGN_BIT : key;
  }

  private entryOf(key: number, value: number): QueueEntry {
    return { key: this.hasWholeKeys ? (key ^ SIGN_BIT) >>> 0 : key, value: value >>> 0 };
  }

  /** A plain read is safe: only the user of this thread's number writes the word, or `clear` while there is none. */
  private requirePresent(): void {
    if (this.shared.hasLeft[this.thread] === 0) return;
    throw new MqssspError("CLOSED", `thread ${this.thread} has left the queue, and cannot come back before clear()`);
  }

  private mayPop(): boolean {
    this.requirePresent();
    return !this.set.detector.wasStopped();
  }

  /** Whether to try again after a failed pop. After the end nobody is waited for, but a late push still comes out. */
  private awaitEntries(): boolean {
    const { detector } = this.set;
    if (!detector.hasEnded()) return detector.awaitWork(this.thread);
    return !detector.wasStopped() && detector.anyEntries();
  }

  private copyChecked(entries: readonly QueueEntry[]): number {
    if (!Array.isArray(entries)) throw optionError(`the entries must be an array, not ${quote(entries)}`);
    const { length } = entries;
    if (length > this.batch.keys.length) this.batch = privateEntries(this.set.plan.keyType, 2 * length);
    const { keys, values } = this.batch;
    for (let index = 0; index < length; index++) {
      const entry = entries[index];
      if (typeof entry !== "object" || !entry)
        throw optionError(`an entry must be { key, value }, not ${quote(entry)}`);
      keys[index] = this.storedKey(entry.key);
      values[index] = storedValue(entry.value);
    }
    return length;
  }

  private fullError(detail: string): MqssspError {
    const capacity = formatCount(this.set.capacityEach * this.set.headers.count);
    return new MqssspError(
      "LIMIT_EXCEEDED",
      `the queue is full at ${capacity} entries${detail}; give it a larger capacity`,
    );
  }
}
