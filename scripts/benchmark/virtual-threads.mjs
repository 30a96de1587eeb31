// Runs the real bucket search on any number of virtual threads, one step at a time on this thread. Each has a clock,
// the one that is earliest goes next, and it is charged for what the kernel did. The result is the same on every run.
import * as layout from "../../dist/kernel/layout.js";
import { solverSettings } from "../../dist/sssp/options.js";
import { PreparedGraph } from "../../dist/sssp/prepared-graph.js";
import { bucketMethod } from "../../dist/sssp/search/bucket-method.js";
import { SearchThread } from "../../dist/sssp/search/search-thread.js";
import { joinParts, summarizeShare } from "../../dist/sssp/search/summary.js";
import { PATIENCE_MS } from "../../dist/sssp/search/sync.js";

/** In nanoseconds. Memory bandwidth, cache capacity and locks that are found taken are not modelled. */
export const COSTS = {
  "an entry popped": 15,
  "an arc scanned": 3,
  "an entry pushed": 10,
  "an entry that passes to another thread, on top": 20,
  "a node swept": 2,
  "a node reset": 0.5,
  "an entry through the exact heap, on top": 60,
  "a batch's two locks": 100,
  "the first peer's header that a step reads": 200,
  "each further header": 20,
  "a barrier, or waking a thread": 10_000,
  "handing a task to a worker, one after another": 20_000,
};
const [POP, ARC, PUSH, MOVE, SWEEP, RESET, HEAP, LOCKS, FIRST_HEADER, HEADER, WAKE, DISPATCH] = Object.values(COSTS);

class VirtualThread {
  clock = 0;
  /** Undefined while it works; otherwise "meet" at a barrier, or "done". */
  waitsFor = undefined;
  waitingSince = undefined;
  phases = 0;
  extractedAlone = 0;

  constructor(number, searcher) {
    this.number = number;
    this.searcher = searcher;
    this.counters = searcher.workspace.countersOf(number);
  }

  /** Runs a piece of the search, and charges for what the counters and the heap show of it. */
  charge(run) {
    const { words } = this.searcher.workspace;
    const before = this.counters.slice();
    const heapBefore = words[layout.HEAP_SIZE];
    const outcome = run();
    const added = (field) => this.counters[field] - before[field];
    const popped = added(layout.EXTRACTED) + added(layout.STALE);
    const headers = added(layout.HEADERS_READ);
    this.clock += POP * popped + ARC * added(layout.ARCS_SCANNED) + PUSH * added(layout.PUSHED);
    this.clock += MOVE * added(layout.MOVED) + (headers > 0 ? FIRST_HEADER + HEADER * (headers - 1) : 0);
    if (!this.isInPhase) this.clock += HEAP * (popped + Math.abs(words[layout.HEAP_SIZE] - heapBefore));
    if (!this.isInPhase) this.extractedAlone += added(layout.EXTRACTED);
    return outcome;
  }

  /** A batch takes two steps, so that peers see its pushes only after its arcs have been paid for. */
  stepInPhase() {
    const { kernel } = this.searcher;
    if (this.hasBatch) {
      this.charge(() => kernel.finishBatch());
      this.hasBatch = false;
      return;
    }
    const isPatient = this.clock - (this.waitingSince ?? this.clock) < 1e6 * PATIENCE_MS;
    const outcome = this.charge(() => kernel.takeBatch(isPatient));
    this.clock += LOCKS;
    this.hasBatch = outcome === layout.WORKED;
    this.waitingSince = this.hasBatch ? undefined : (this.waitingSince ?? this.clock);
    if (outcome === layout.HALTED || (outcome === layout.FOUND_NOTHING && kernel.isQuiet())) this.isInPhase = false;
  }

  step() {
    if (this.isInPhase) return this.stepInPhase();
    const { value, done } = this.charge(() => this.steps.next());
    if (done || value.kind === "meet") this.waitsFor = done ? "done" : "meet";
    else if (value.kind === "batches") [this.isInPhase, this.phases] = [true, this.phases + 1];
    else this.clock += SWEEP * value.sweptNodes;
  }
}

function runToEnd(threads) {
  for (;;) {
    let next;
    for (const thread of threads) if (!thread.waitsFor && !(next?.clock <= thread.clock)) next = thread;
    if (next) {
      next.step();
      continue;
    }
    const latest = Math.max(...threads.map(({ clock }) => clock));
    if (threads[0].waitsFor === "done") return latest;
    const clock = latest + (threads.length > 1 ? WAKE : 0);
    for (const thread of threads) Object.assign(thread, { clock, waitsFor: undefined, waitingSince: undefined });
  }
}

/**
 * A full search from the node with the index `source`, with the default settings. The distances must fit their type.
 * With `isRepeated`, it is searched as a solver does from its second search on.
 */
export async function simulateSearch(
  graph,
  source,
  count,
  { kernel, sweep, isRepeated, distanceType = graph.csr.memory.weightType } = {},
) {
  const { csr } = graph;
  const prepared = new PreparedGraph(
    graph,
    false,
    solverSettings(graph, { threads: count, kernel, sweep }),
    bucketMethod,
  );
  prepared.distanceType = distanceType;
  const memory = { ...prepared.allocateGroup(count), hasCoreEach: true };
  const threads = [];
  while (threads.length < count) threads.push(new VirtualThread(threads.length, await SearchThread.create(memory)));
  const [{ searcher: first }] = threads;
  first.workspace.initialise();
  await prepared.surveyWith(async (request) =>
    threads.map(({ searcher, number }) => searcher.prepare(number, request)),
  );
  const query = { sources: [source], targets: [], maxDistance: Infinity };
  const nextProfile = () => prepared.profileFor(query, async (request) => [first.survey(0, request)]);
  first.workspace.words[layout.PASS_CURSORS] = 0;
  if (isRepeated) await nextProfile();
  const profile = await nextProfile();

  const isUnfinished = threads[0].charge(() => first.open(query, profile));
  let ns = threads[0].clock;
  if (isUnfinished) {
    for (const thread of threads) {
      thread.clock = ns + WAKE + DISPATCH * (thread.number + 1);
      thread.steps = thread.searcher.method.steps(thread.number);
    }
    ns = runToEnd(threads) + WAKE + DISPATCH * count + (RESET * csr.nodeCount) / count;
  }
  const part = summarizeShare(first.workspace, first.kernel, { index: 0, count: 1 }, profile, Infinity);
  const summary = joinParts(first.workspace, first.kernel, [part], profile);
  const [extracted, swept, stale, pushed] = [layout.EXTRACTED, layout.SWEPT, layout.STALE, layout.PUSHED].map((field) =>
    first.workspace.total(field),
  );
  const [{ phases, extractedAlone }] = threads;
  prepared.allocator.giveBack(memory.allocation);
  prepared.allocator.close();
  return { ...summary, extracted, swept, stale, pushed, phases, extractedAlone, profile, ms: ns / 1e6 };
}
