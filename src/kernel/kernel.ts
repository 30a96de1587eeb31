/*
 * The kernel: the bucket search with its queues, and the passes before and after it. It is written in the part of
 * TypeScript that is also AssemblyScript, and scripts/build-kernel.mjs makes both builds from it. Its functions never
 * wait: the host (sssp/search/bucket-search.ts) does all waiting. layout.ts draws its memory.
 */
export { fillUnreached } from "./machine/machine.js";
export { isQuiet } from "./queue/choice.js";
export { changeWidth, shiftOf, startOfLevel } from "./queue/levels.js";
export { clearQueues, holdsEntries, tryLock, unlock } from "./queue/locks.js";
export { finishBatch, refileOwnQueues, runBatches, startPhase, takeBatch } from "./search/batches.js";
export {
  collectFrontier,
  countWaiting,
  frontierKey,
  lowestQueuedLevel,
  preparePhase,
  queueFrontier,
  reach,
  searchExactly,
} from "./search/between-phases.js";
export { resetBound, tightenBound } from "./search/bound.js";
export { setHorizonIfDue } from "./search/horizon.js";
export { pullToOpen } from "./search/pull-sweep.js";
export { markOpen, pushToOpen, queueOpen } from "./search/push-sweep.js";
export { lower } from "./search/relaxation.js";
export { addInOrder, forgetBeyond, summarize } from "./summary.js";
export { halfOfFingerprintNumber, setFingerprintNumber, surveySymmetry, surveyWeights } from "./survey.js";
export { enter } from "./thread.js";
