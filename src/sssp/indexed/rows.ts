/* For each start of a table, its distances to the ends, with an index. */
import { checkChoice } from "../../errors/check.js";
import { option } from "../../errors/option-names.js";
import { type MatrixOptions, PARALLEL_MODES } from "../options.js";
import { checkMaxDistance, type Endpoint, type Offset } from "../query.js";
import { collect } from "../questions/collect.js";
import { type MatrixQuestion, plainRows } from "../questions/matrix.js";
import { type IndexContext, requireAgreement, roundingShare, stopCheck, withinLimit } from "./context.js";
import { UNKNOWN } from "./hierarchy-search.js";
import { shareColumns } from "./table-sweep.js";

/** A batch has about so many distances, in a multiple of the four rows that are swept together. */
const BATCH_DISTANCES = 2 ** 15;
const BATCH_ROWS = { fewest: 4, most: 128 };
/** Selecting the nodes above an end takes as long as a plain search takes for so many nodes. */
const NODES_PER_END = 16;
const FEWEST_SELECTED = 2 ** 10;

/** Where the ways to each end leave the core. Undefined if looking through them would take as long as a plain search. */
function exitsOf({ local, plain }: IndexContext, ends: readonly Endpoint[], side: number): Offset[][] | undefined {
  const exits: Offset[][] = [];
  let left = Math.max(FEWEST_SELECTED ** 2, plain.graph.nodeCount) / 4;
  for (const end of ends) {
    const own = local.coreEntries(side, end);
    left -= NODES_PER_END + (own?.length ?? 0);
    if (!own || left < 0) return undefined;
    exits.push(own);
  }
  return exits;
}

export async function* indexedRows(
  context: IndexContext,
  question: MatrixQuestion,
  options: MatrixOptions,
): AsyncGenerator<Float64Array, void> {
  const { plain, local, batches, core } = context;
  const { sources: starts, targets: ends, reverse } = question;
  const side = Number(reverse);
  checkChoice(option("parallel"), options.parallel ?? "across", PARALLEL_MODES);
  const isWorthIt = ends.length <= Math.max(FEWEST_SELECTED, (starts.length * plain.graph.nodeCount) / NODES_PER_END);
  const exits = isWorthIt && (core ? exitsOf(context, ends, 1 - side) : []);
  if (!exits) return yield* plainRows(plain, question, options);

  const limit = checkMaxDistance(options.maxDistance);
  const rounding = roundingShare(context, starts, ends);
  const columns = shareColumns(ends, side);
  const size = Math.min(
    BATCH_ROWS.most,
    BATCH_ROWS.fewest * Math.ceil(BATCH_DISTANCES / BATCH_ROWS.fewest / ends.length),
  );
  const batchAt = (batch: number) => ({ starts: starts.slice(batch * size, (batch + 1) * size), columns });
  const proofs = plainRows(plain, options.verify ? question : { ...question, sources: [] }, options);
  let batch = 0;
  try {
    const check = stopCheck(context, options.signal);
    for await (const { distances } of batches.answer(Math.ceil(starts.length / size), batchAt, check)) {
      const own = batchAt(batch++).starts;
      const rows = own.map((_, row) => distances.subarray(row * ends.length, (row + 1) * ends.length));
      if (core) {
        const entries = own.map((start) => local.coreEntries(side, start));
        const crossing = { sources: entries.map((list) => list ?? []), targets: exits, reverse };
        const ways = await collect(
          plainRows(core, crossing, { ...options, maxDistance: limit * (1 + rounding), verify: false }),
        );
        for (const [at, row] of rows.entries()) {
          row.set(row.map((below, column) => (entries[at] ? Math.min(below, ways[at][column]) : UNKNOWN)));
        }
      }
      for (const [at, row] of rows.entries()) {
        if (limit < Infinity)
          for (let end = 0; end < row.length; end++) row[end] = withinLimit(row[end], limit, rounding);
        if (row.includes(UNKNOWN))
          row.set((await collect(plainRows(plain, { ...question, sources: [own[at]] }, options)))[0]);
        for (const [end, proven] of options.verify ? ((await proofs.next()).value as Float64Array).entries() : []) {
          requireAgreement(context, reverse ? [ends[end], own[at]] : [own[at], ends[end]], row[end], proven, rounding);
        }
        check();
        yield row;
      }
    }
  } finally {
    await proofs.return(undefined);
  }
}
