import { checkChoice, optionError } from "../../errors/check.js";
import { counted, formatCount } from "../../errors/text.js";
import { sourcesOf } from "../../experiments/plots/labels.js";
import { measureSssp, type SsspPlan, type SsspRow } from "../../experiments/sssp.js";
import { graphFingerprint } from "../../shards/shard.js";
import { KERNEL_BUILDS } from "../../sssp/workspace/allocator.js";
import type { Flags } from "../arguments/flags.js";
import { openGraph } from "../arguments/open-graph.js";
import { prepareProblems } from "../arguments/sources.js";
import { isPlaceEntry } from "../arguments/stops.js";
import { formatDuration, formatSize } from "../terminal/layout.js";
import type { Terminal } from "../terminal/terminal.js";
import { prepareReport } from "./report.js";
import { doublingThreads, readCells, readRepeat } from "./sweep-flags.js";
import type { Table } from "./table.js";

const table: Table<SsspRow> = {
  caption: (row) => [
    ["graph", `${row.graph}: ${formatSize({ nodeCount: row.nodes, arcCount: row.arcs })}`],
    [
      "workload",
      `${counted(row.repeat, "solve")} ${row.sources === 1 ? "" : "each "}from ${sourcesOf(row)}, all verified, against sequential`,
    ],
  ],
  lines: (row) => [
    [
      ["kernel", 6, row.kernel ?? "-"],
      ["median", 9, formatDuration(row.solveMs)],
      ["min", 9, formatDuration(row.minSolveMs)],
      ["max", 9, formatDuration(row.maxSolveMs)],
      ["speed-up", 8, row.speedUp.toFixed(2)],
      ["over 1 thread", 13, row.selfSpeedUp?.toFixed(2) ?? "-"],
      ["extracted", 11, formatCount(row.extracted)],
      ["swept", 11, row.swept ? formatCount(row.swept) : "-"],
      ["extra work", 10, `${(100 * row.extraWork).toFixed(1)} %`],
    ],
  ],
};

/** Only what was given, so that a job without these flags keeps its fingerprint. */
function readSearch(flags: Flags): SsspPlan["search"] {
  const kernel = flags.parsed("kernel", (text) => checkChoice("--kernel", text, KERNEL_BUILDS));
  return { ...(kernel && { kernel }), ...(flags.isOn("sweep") === false && { sweep: false }) };
}

export async function benchSssp(flags: Flags, terminal: Terminal): Promise<void> {
  const names = [...new Set(flags.texts("graphs"))];
  // yargs demands a graph, and then drops a lone "-".
  if (names.length === 0) throw optionError("bench sssp reads files, not standard input");
  const cells = readCells(flags, { queue: ["sequential", "bucket", "heap"], threads: doublingThreads() });
  const repeat = readRepeat(flags);
  const search = readSearch(flags);
  const { seed } = cells[0];
  const problemsOn = await prepareProblems(flags, seed, terminal);
  const report = await prepareReport(flags, [...names, ...flags.texts("sources")], terminal);
  // All graphs come first, so that a bad one is found before the long work and the job is known by their contents.
  const plans: SsspPlan[] = [];
  for (const name of names) {
    const { graph, loadMs } = await openGraph(name, flags, terminal, { seed });
    const sources = problemsOn(graph).map(({ source, target }) => {
      if (target === undefined && !isPlaceEntry(source)) return graph.idAt(graph.indexOf(source));
      throw optionError("bench sssp times whole searches from nodes, so it takes their ids, and no pairs or places");
    });
    plans.push({ graph, loadMs, sources, repeat, search });
  }
  await report({
    cases: plans.flatMap((plan) => cells.map((cell) => ({ plan, cell }))),
    describeJob: () => [
      "bench sssp",
      cells,
      repeat,
      plans.map((plan) => [graphFingerprint(plan.graph), ...plan.sources]),
      ...Object.entries(search),
    ],
    async *measure(todo, job) {
      for (const plan of plans) {
        const own = todo.filter((entry) => entry.plan === plan).map((entry) => entry.cell);
        yield* measureSssp(own, plan, job);
      }
    },
    table,
  });
}
