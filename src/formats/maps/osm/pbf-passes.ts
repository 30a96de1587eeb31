/* What each of the two passes does with one block of a PBF file, on any thread. */
import { loadStored, type Stored } from "../../../files/spool.js";
import { historyFault } from "./faults.js";
import { atBlob, expectSound, unpackBlob } from "./pbf-blobs.js";
import { Block, NumberList } from "./pbf-block.js";
import { PROFILES, type Profile, type ProfileName } from "./profiles.js";
import { appendRoad, type RoadBatch } from "./road-batch.js";
import { type RoadNodeMemory, RoadNodes } from "./road-nodes.js";
import { isClosedBarrier, isTurnRestriction, speedsOf } from "./rules.js";

/** The numbers of the fields, from the format's osmformat.proto. */
const Group = { node: 1, denseNodes: 2, way: 3, relation: 4 } as const;
const Element = { id: 1, keys: 2, values: 3, info: 4 } as const;
const NodeField = { lat: 8, lon: 9, denseTags: 10 } as const;
const WayField = { nodes: 8, lats: 9, lons: 10 } as const;
const VERSION = 1;

/** What a way that carries its nodes' places has for a node that was missing. */
const NOWHERE = 2 ** 31 - 1;

export interface BlockInput {
  readonly name: string;
  readonly position: number;
  readonly blob: Stored;
  readonly profile: ProfileName;
}

/** The columns of the way, or of the dense nodes, that this thread is at. */
const [ids, lats, lons, denseTags] = Array.from({ length: 4 }, () => new NumberList());

/** Reads a node, a way or a relation, and leaves its tags in the block. `readOwn` gets its other fields. */
function readElement(block: Block, readOwn?: (field: number) => void): void {
  const { pbf, keys, values } = block;
  block.clearTags();
  block.readMessage((field) => {
    if (field === Element.keys) keys.read(pbf);
    else if (field === Element.values) values.read(pbf);
    else readOwn?.(field);
  });
  expectSound(keys.length === values.length);
}

function readWay(block: Block): { id: number; version: number } {
  const { pbf } = block;
  const way = { id: 0, version: 0 };
  ids.length = lats.length = lons.length = 0;
  readElement(block, (field) => {
    if (field === Element.id) way.id = pbf.readVarint(true);
    else if (field === WayField.nodes) ids.readSums(pbf);
    else if (field === WayField.lats) lats.readSums(pbf);
    else if (field === WayField.lons) lons.readSums(pbf);
    else if (field === Element.info) {
      block.readMessage((part) => {
        if (part === VERSION) way.version = pbf.readVarint(true);
      });
    }
  });
  return way;
}

export interface BlockRoads {
  readonly batch: RoadBatch;
  /** Roads or not. */
  readonly ways: number;
  readonly restrictions: number;
  /** Whether the second pass has anything to find here. */
  readonly placesNodes: boolean;
}

const roads = new NumberList();

function findRoads(block: Block, profile: Profile): BlockRoads {
  let [ways, restrictions, placesNodes] = [0, 0, false];
  let before: { id: number; version: number } | undefined;
  roads.length = 0;
  block.forEachElement((kind) => {
    placesNodes ||= kind === Group.node || kind === Group.denseNodes;
    if (kind === Group.relation) {
      readElement(block);
      if (isTurnRestriction(block)) restrictions++;
    } else if (kind === Group.way) {
      const way = readWay(block);
      if (way.id === before?.id && way.version !== before.version) throw historyFault(`the way ${way.id}`);
      before = way;
      ways++;
      const speeds = speedsOf(block, profile);
      if (speeds) appendRoad(roads, way.id, speeds, ids.values, ids.length);
      placesNodes ||= lats.length > 0;
    }
  });
  return { batch: roads.values.slice(0, roads.length), ways, restrictions, placesNodes };
}

function placeNode(block: Block, nodes: RoadNodes, profile: Profile): void {
  const { pbf } = block;
  let [id, lat, lon] = [0, Number.NaN, Number.NaN];
  readElement(block, (field) => {
    if (field === Element.id) id = pbf.readSVarint();
    else if (field === NodeField.lat) lat = pbf.readSVarint();
    else if (field === NodeField.lon) lon = pbf.readSVarint();
  });
  const index = nodes.indexOf(id);
  if (index >= 0) nodes.place(index, block.xOf(lon), block.yOf(lat), isClosedBarrier(block, profile));
}

function readDenseNodes({ pbf }: Block, field: number): void {
  if (field === Element.id) ids.readSums(pbf);
  else if (field === NodeField.lat) lats.readSums(pbf);
  else if (field === NodeField.lon) lons.readSums(pbf);
  else if (field === NodeField.denseTags) denseTags.read(pbf);
}

/** The tags of dense nodes are one list of keys and values, with a 0 after each node. */
function placeColumns(block: Block, nodes: RoadNodes, profile: Profile): void {
  expectSound(lats.length === ids.length && lons.length === ids.length);
  for (let node = 0, at = 0; node < ids.length; node++, at++) {
    block.clearTags();
    for (; at + 1 < denseTags.length && denseTags.values[at] !== 0; at += 2) {
      block.keys.push(denseTags.values[at]);
      block.values.push(denseTags.values[at + 1]);
    }
    const index = nodes.indexOf(ids.values[node]);
    if (index < 0) continue;
    const x = block.xOf(lons.values[node]);
    if (x !== NOWHERE) nodes.place(index, x, block.yOf(lats.values[node]), isClosedBarrier(block, profile));
  }
}

function placeNodes(block: Block, nodes: RoadNodes, profile: Profile): void {
  block.forEachElement((kind) => {
    ids.length = lats.length = lons.length = denseTags.length = 0;
    if (kind === Group.node) placeNode(block, nodes, profile);
    else if (kind === Group.denseNodes) block.readMessage((field) => readDenseNodes(block, field));
    // `osmium add-locations-to-ways` moves the places of nodes into their ways.
    else if (kind === Group.way) readWay(block);
    if (kind === Group.denseNodes || lats.length > 0) placeColumns(block, nodes, profile);
  });
}

const openBlock = (blob: Stored): Block => new Block(unpackBlob(loadStored(blob)));

export function readBlockRoads({ name, position, blob, profile }: BlockInput): BlockRoads {
  return atBlob(name, position, () => findRoads(openBlock(blob), PROFILES[profile]));
}

export function readBlockNodes({ name, position, blob, profile, memory }: BlockInput & { memory: RoadNodeMemory }) {
  atBlob(name, position, () => placeNodes(openBlock(blob), new RoadNodes(memory), PROFILES[profile]));
}
