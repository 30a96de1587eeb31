import { checkChoice, checkInteger, optionError } from "../../errors/check.js";
import { WORKLOADS, type WorkloadPlan } from "../../experiments/measuring/workload.js";
import { type Cell, cellsOf } from "../../experiments/sweep.js";
import { parseCount } from "../../generate/rhg-spec.js";
import { ELEMENT_KINDS, STICKY_RULES } from "../../queue/settings.js";
import { QUEUE_KINDS, type QueueKind } from "../../sssp/options.js";
import { availableCpus } from "../../threads/cpus.js";
import type { Flags } from "../arguments/flags.js";

const MOST_REPEATS = 10_000;
/** With the most deletions, this keeps a place in the quality log within a signed 32-bit integer. */
const MOST_PREFILL = 200_000_000;

interface Defaults {
  readonly queue: readonly QueueKind[];
  readonly threads: readonly number[];
}

export function doublingThreads(most = availableCpus()): number[] {
  return [...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power), most];
}

export function readCells(flags: Flags, defaults: Defaults): Cell[] {
  const counts = (name: string) => flags.list(name, (text) => parseCount(text, `--${name}`));
  return cellsOf({
    queue: flags.list("queue", (text) => checkChoice("--queue", text, QUEUE_KINDS)) ?? defaults.queue,
    threads: counts("threads") ?? defaults.threads,
    queueFactor: counts("queue-factor"),
    stickiness: counts("stickiness"),
    bufferSize: counts("buffer-size"),
    mergeSize: counts("merge-size"),
    relaxation: counts("relaxation"),
    stickyRule: flags.list("sticky-rule", (text) => checkChoice("--sticky-rule", text, STICKY_RULES)),
    seed: flags.count("seed"),
  });
}

const WHY_NOT_ALONE: Readonly<Record<string, string>> = {
  bucket: "bucket moves batches of nearby distances, not single random keys, so only bench sssp measures it",
  sequential: "for an exact queue on one thread, give --queue locked --threads 1",
};

/** The cells of a bench that runs the queue alone, one entry an operation. */
export function readElementCells(flags: Flags, defaults: Defaults): Cell[] {
  flags.list("queue", (text) => {
    const choices = `--queue must be one of ${ELEMENT_KINDS.join(", ")} here`;
    if (Object.hasOwn(WHY_NOT_ALONE, text)) throw optionError(`${choices}; ${WHY_NOT_ALONE[text]}`);
    return checkChoice("--queue", text, ELEMENT_KINDS);
  });
  return readCells(flags, defaults);
}

export const readRepeat = (flags: Flags): number =>
  checkInteger("--repeat", flags.count("repeat") ?? 5, 1, MOST_REPEATS);

export function readWorkload(flags: Flags): WorkloadPlan {
  const workload = checkChoice("--workload", flags.text("workload") ?? "uniform", WORKLOADS);
  // The other workloads would find nothing to delete in an empty queue.
  const prefill = checkInteger(
    "--prefill",
    flags.count("prefill") ?? 1e6,
    workload === "uniform" ? 0 : 1,
    MOST_PREFILL,
  );
  return workload === "uniform" ? { prefill } : { prefill, workload };
}
