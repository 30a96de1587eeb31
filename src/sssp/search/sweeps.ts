/* The host's part in the sweeps: which kind a search may use, and the order of a sweep's passes over the nodes. */
import {
  AWAITS_HORIZON,
  CHOSEN_SWEEP,
  HAS_OPEN_NODES,
  HEAP_SIZE,
  HORIZON,
  HORIZON_SPAN,
  LIGHTEST_WEIGHT,
  NEXT_PROBE,
  NO_SWEEP,
  PASS_CURSORS,
  PULL,
  PUSH,
  SWEEP_HORIZON,
  SWEEP_KINDS,
  SWEEPS_LEFT,
} from "../../kernel/layout.js";
import { isFullSearch, type Query } from "../query.js";
import type { Kernel } from "../workspace/kernel-loader.js";
import type { Workspace } from "../workspace/workspace.js";
import type { GraphProfile } from "./profile.js";
import { MEET, type Step } from "./sync.js";

/** Each sweep passes over all nodes, so their number is bounded whatever the samples say. */
const MOST_PUSHING_SWEEPS = 8;

/** At the start of a search. One that stops early must not pay for a pass over all nodes. */
export function allowSweeps({ words, reals }: Workspace, profile: GraphProfile, query: Query): void {
  words[SWEEP_KINDS] = isFullSearch(query) ? profile.sweepKinds : NO_SWEEP;
  words[CHOSEN_SWEEP] = profile.sweepKinds & PULL || PUSH;
  words[SWEEPS_LEFT] = profile.horizonSpan < Infinity ? 1 : MOST_PUSHING_SWEEPS;
  words[AWAITS_HORIZON] = +(profile.horizonSpan < Infinity);
  reals[HORIZON] = Infinity;
  reals[NEXT_PROBE] = 0;
  reals[HORIZON_SPAN] = profile.horizonSpan;
  reals[LIGHTEST_WEIGHT] = profile.smallest;
}

/** Between phases. The sweep makes up for the horizon, so the search has none from here on. Returns the sweep's kind. */
export function prepareSweep({ words, reals }: Workspace): number {
  const kind = words[CHOSEN_SWEEP];
  if (--words[SWEEPS_LEFT] === 0 || kind === PULL) words[SWEEP_KINDS] = NO_SWEEP;
  words[HEAP_SIZE] = words[AWAITS_HORIZON] = words[HAS_OPEN_NODES] = 0;
  words.fill(0, PASS_CURSORS, PASS_CURSORS + 3);
  reals[SWEEP_HORIZON] = reals[HORIZON];
  reals[HORIZON] = Infinity;
  return kind;
}

/** One thread's way through a sweep. */
export function* sweep(workspace: Workspace, kernel: Kernel, kind: number): Generator<Step> {
  const passes = kind === PULL ? [kernel.pullToOpen] : [kernel.markOpen, kernel.pushToOpen, kernel.queueOpen];
  for (const [pass, visit] of passes.entries()) {
    for (const [from, to] of workspace.takeStretches(pass)) {
      if (workspace.isAborted()) break;
      visit(from, to);
      yield { kind: "worked", sweptNodes: to - from };
    }
    yield MEET;
  }
}
