import { MqssspError } from "../../errors/errors.js";
import type { ConcurrentQueue } from "../../queue/concurrent-queue.js";
import type { ElementHandle } from "../../queue/element-handle.js";
import type { Random } from "../../random/random.js";
import type { Arena } from "../../threads/arena.js";
import {
  firstKey,
  insert,
  nextMonotonicKey,
  shareOf,
  type Workload,
  type WorkloadKind,
  workloadRandom,
} from "../measuring/workload.js";
import { DELETION, FAILED_DELETION, INSERTION, layOutLog, type OperationLog } from "./operation-log.js";

export interface RecordedWorkload extends Workload {
  /** Of all threads together, the failed ones included. */
  readonly deletions: number;
}

/** Seven standard deviations above what a fair coin gives. A thread that gets this far only deletes from then on. */
const mostInsertions = (deletions: number): number => deletions + Math.ceil(10 * Math.sqrt(deletions));

export function placesPerThread({ cell, prefill, deletions }: RecordedWorkload): number {
  const deletionsEach = Math.ceil(deletions / cell.threads);
  return Math.ceil(prefill / cell.threads) + deletionsEach + mostInsertions(deletionsEach);
}

export const layOutLogFor = (arena: Arena, workload: RecordedWorkload): OperationLog =>
  layOutLog(arena, workload.cell.threads, placesPerThread(workload));

/**
 * Does one thread's part of the workload, and logs it. An insertion is stamped before it starts and a deletion after
 * it ends. A stamp is also raised above the thread's last one and above that of the deleted entry's insertion, so the
 * order holds however coarse the clock is.
 */
export class Recorder {
  private readonly handle: ElementHandle;
  private readonly log: OperationLog;
  private readonly clock: () => number;
  private readonly random: Random;
  private readonly thread: number;
  private readonly prefillEnd: number;
  private place: number;
  private lastTime = 0;
  private insertionsLeft: number;
  private deletionsLeft: number;
  private readonly workload: WorkloadKind;
  /** Whether the thread's last operation took an entry. */
  private hasDeleted = false;

  constructor(
    { cell, prefill, deletions, workload = "uniform" }: RecordedWorkload,
    { queue, log }: { queue: ConcurrentQueue; log: OperationLog },
    thread: number,
    clock: () => number,
  ) {
    this.handle = queue.createHandle();
    this.handle.start(thread);
    this.log = log;
    this.clock = clock;
    this.random = workloadRandom(cell.seed, thread);
    this.thread = thread;
    this.workload = workload;
    this.place = thread * log.stride;
    this.prefillEnd = this.place + shareOf(prefill, thread, cell.threads);
    this.deletionsLeft = shareOf(deletions, thread, cell.threads);
    this.insertionsLeft = mostInsertions(this.deletionsLeft);
  }

  prefill(): void {
    while (this.place < this.prefillEnd) this.insertOne(firstKey(this.workload, this.random));
  }

  /** Does one operation. Returns false instead, and closes the thread's log, once its deletions are done. */
  step(): boolean {
    if (this.deletionsLeft === 0) {
      this.log.lengths[this.thread] = this.place - this.thread * this.log.stride;
      return false;
    }
    if (this.workload === "monotonic" && this.hasDeleted) {
      this.insertOne(nextMonotonicKey(this.handle.popped.key, this.random));
    } else if (this.workload === "uniform" && this.random.int32() < 0 && this.insertionsLeft > 0) {
      this.insertionsLeft--;
      this.insertOne(this.random.int32());
    } else {
      this.deletionsLeft--;
      this.deleteOne();
    }
    return true;
  }

  private insertOne(key: number): void {
    if (key !== (key | 0)) {
      throw new MqssspError(
        "LIMIT_EXCEEDED",
        "the keys have outgrown the log; use a larger prefill or fewer deletions",
      );
    }
    this.hasDeleted = false;
    const entry = this.place;
    this.note(INSERTION, key, 0);
    insert(this.handle, key, entry);
  }

  private deleteOne(): void {
    const { handle, log } = this;
    this.hasDeleted = handle.tryPop();
    // A plain read is safe: the stamp was written before the entry was published by an atomic operation.
    if (this.hasDeleted) this.note(DELETION, handle.popped.value, log.times[handle.popped.value]);
    else this.note(FAILED_DELETION, 0, 0);
  }

  private note(kind: number, operand: number, after: number): void {
    const place = this.place++;
    this.lastTime = Math.max(this.clock(), this.lastTime + 1, after + 1);
    this.log.times[place] = this.lastTime;
    this.log.kinds[place] = kind;
    this.log.operands[place] = operand;
  }
}
