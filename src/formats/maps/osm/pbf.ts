/* Reads a PBF file in two passes over its blocks, on all threads: one for the roads, and one for their nodes. */
import { open } from "node:fs/promises";
import { inputError } from "../../../errors/errors.js";
import type { Input } from "../../../files/input.js";
import { Spool } from "../../../files/spool.js";
import type { Graph } from "../../../graph/graph.js";
import { availableCpus } from "../../../threads/cpus.js";
import { TaskRunner } from "../../../threads/runner.js";
import { defineTask } from "../../../threads/task.js";
import type { ReadOptions } from "../../read-options.js";
import { isOsmPbf } from "../signatures.js";
import { dataBlobs } from "./pbf-blobs.js";
import { type BlockInput, type BlockRoads, readBlockNodes, readBlockRoads } from "./pbf-passes.js";
import type { RoadNodes } from "./road-nodes.js";
import { buildRoadGraph, mapChoices } from "./roads.js";

const READ_ROADS = defineTask("formats/maps/osm/pbf-passes.js", { readBlockRoads });
const READ_NODES = defineTask("formats/maps/osm/pbf-passes.js", { readBlockNodes });

/** A worker takes about as long to start and warm up as to decode this much. */
const BYTES_PER_THREAD = 2 ** 21;
const BLOCKS_PER_MESSAGE = 8;
/** The usual writers put so many objects into each block but the last of their kind. */
const FULL_BLOCK = 8000;

/** The format has no end mark, but nodes come first, then ways, and then relations. */
function checkEnd(name: string, found: readonly BlockRoads[], { notify }: ReadOptions): void {
  const doubt = "so it may be cut off between two blocks";
  if (found.every(({ ways }) => ways === 0)) throw inputError(name, undefined, `the file has no ways, ${doubt}`);
  if (found.at(-1)?.ways === FULL_BLOCK) notify(`the file ends with a full block of ways, ${doubt}`);
}

async function readBlocks(name: string, blocks: readonly BlockInput[], options: ReadOptions): Promise<Graph> {
  const bytes = blocks.reduce((sum, { blob }) => sum + blob.length, 0);
  const threads = Math.min(options.threads ?? availableCpus(), Math.floor(bytes / BYTES_PER_THREAD));
  const runner = await TaskRunner.start(threads > 1 ? threads : 0, 0, options);
  try {
    const found = await runner.map(READ_ROADS, blocks, { stage: "reading roads", batchSize: BLOCKS_PER_MESSAGE });
    checkEnd(name, found, options);
    const withNodes = blocks.filter((_, index) => found[index].placesNodes);
    const restrictions = found.reduce((sum, block) => sum + block.restrictions, 0);
    const batches = found.splice(0).map(({ batch }) => batch);
    const placeNodes = async ({ memory }: RoadNodes): Promise<void> => {
      const inputs = withNodes.map((block) => ({ ...block, memory }));
      await runner.map(READ_NODES, inputs, { stage: "reading nodes", batchSize: BLOCKS_PER_MESSAGE });
    };
    return await buildRoadGraph(name, { batches, restrictions, placeNodes }, runner, options);
  } finally {
    await runner.close();
  }
}

export async function readOsmPbf({ name, head, file, chunks }: Input, options: ReadOptions): Promise<Graph> {
  const { profile } = mapChoices(options);
  if (!isOsmPbf(head)) throw inputError(name, undefined, "the file is not OpenStreetMap PBF: it lacks the header");
  const handle = file && (await open(file.path));
  const spool = new Spool();
  try {
    const blocks: BlockInput[] = [];
    for await (const { blob, position } of dataBlobs(name, chunks)) {
      const stored = handle ? { fd: handle.fd, position, length: blob.length } : await spool.store(blob);
      blocks.push({ name, position, blob: stored, profile });
    }
    return await readBlocks(name, blocks, options);
  } finally {
    await Promise.all([handle?.close(), spool.close()]);
  }
}
