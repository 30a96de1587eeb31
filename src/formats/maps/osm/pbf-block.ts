/* One block of a PBF file: a table of strings, and groups of nodes, ways or relations. Any thread decodes one. */
import { PbfReader } from "pbf";
import { loadStored, type Stored } from "../../../files/spool.js";
import { historyFault } from "./faults.js";
import { atBlob, expectSound, readFields, unpackBlob } from "./pbf-blobs.js";
import { PROFILES, type Profile, type ProfileName } from "./profiles.js";
import { type RoadNodeMemory, RoadNodes } from "./road-nodes.js";
import { appendRoad, type RoadBatch } from "./roads.js";
import { isClosedBarrier, isTurnRestriction, speedsOf, type Tags } from "./rules.js";

/** The numbers of the fields, from the format's osmformat.proto. */
const BlockField = { strings: 1, group: 2, granularity: 17, latOffset: 19, lonOffset: 20 } as const;
const Group = { node: 1, denseNodes: 2, way: 3, relation: 4 } as const;
const Element = { id: 1, keys: 2, values: 3, info: 4 } as const;
const NodeField = { lat: 8, lon: 9, denseTags: 10 } as const;
const WayField = { nodes: 8, lats: 9, lons: 10 } as const;
const VERSION = 1;

const NANODEGREES_PER_UNIT = 100;
/** What a way that carries its nodes' places has for a node that was missing. */
const NOWHERE = 2 ** 31 - 1;

export interface BlockInput {
  readonly name: string;
  readonly position: number;
  readonly blob: Stored;
  readonly profile: ProfileName;
}

/** Turns differences into their running sums. */
function sumUp(values: number[]): number[] {
  for (let at = 1; at < values.length; at++) values[at] += values[at - 1];
  return values;
}

class Block {
  readonly pbf: PbfReader;
  private readonly stringStarts: number[] = [];
  private readonly strings: (string | undefined)[];
  private readonly stringReader: PbfReader;
  private readonly groupStarts: number[] = [];
  private granularity = NANODEGREES_PER_UNIT;
  private latOffset = 0;
  private lonOffset = 0;

  constructor(blob: Stored) {
    const bytes = unpackBlob(loadStored(blob));
    const pbf = new PbfReader(bytes);
    this.pbf = pbf;
    this.stringReader = new PbfReader(bytes);
    readFields(pbf, bytes.length, (field) => {
      if (field === BlockField.strings) this.readMessage(() => this.stringStarts.push(pbf.pos));
      else if (field === BlockField.group) this.groupStarts.push(pbf.pos);
      else if (field === BlockField.granularity) this.granularity = pbf.readVarint();
      else if (field === BlockField.latOffset) this.latOffset = pbf.readVarint(true);
      else if (field === BlockField.lonOffset) this.lonOffset = pbf.readVarint(true);
    });
    expectSound(this.stringStarts.length + this.groupStarts.length > 0 || bytes.length <= 2);
    this.strings = new Array(this.stringStarts.length);
  }

  readMessage(read: (field: number) => void): void {
    readFields(this.pbf, this.pbf.readVarint() + this.pbf.pos, read);
  }

  /** `read` gets the kind of each element, or of each run of dense nodes, and may read it as a message. */
  forEachElement(read: (kind: number) => void): void {
    for (const start of this.groupStarts) {
      this.pbf.pos = start;
      this.readMessage(read);
    }
  }

  /** Most strings are names that nobody asks for, so each is decoded on first use. */
  stringAt(index: number): string {
    expectSound(index < this.stringStarts.length);
    this.stringReader.pos = this.stringStarts[index];
    this.strings[index] ??= this.stringReader.readString();
    return this.strings[index];
  }

  /** Undefined unless they have the key `wanted`. */
  tagsWith(wanted: string, keys: readonly number[], values: readonly number[]): Tags | undefined {
    expectSound(keys.length === values.length);
    if (!keys.some((key) => this.stringAt(key) === wanted)) return undefined;
    const tags = new Map<string, string>();
    for (let at = 0; at < keys.length; at++) tags.set(this.stringAt(keys[at]), this.stringAt(values[at]));
    return tags;
  }

  /** Reads a node, a way or a relation. `readOwn` gets the fields other than its tags. */
  readElement(wanted: string, readOwn: (field: number) => void): Tags | undefined {
    const keys: number[] = [];
    const values: number[] = [];
    this.readMessage((field) => {
      if (field === Element.keys) this.pbf.readPackedVarint(keys);
      else if (field === Element.values) this.pbf.readPackedVarint(values);
      else readOwn(field);
    });
    return this.tagsWith(wanted, keys, values);
  }

  place(nodes: RoadNodes, index: number, lon: number, lat: number, isClosed: boolean): void {
    const x = Math.round((this.lonOffset + this.granularity * lon) / NANODEGREES_PER_UNIT);
    const y = Math.round((this.latOffset + this.granularity * lat) / NANODEGREES_PER_UNIT);
    if (x !== NOWHERE) nodes.place(index, x, y, isClosed);
  }
}

function readWay(block: Block) {
  const { pbf } = block;
  const way = { id: 0, version: 0, nodes: [] as number[], lats: [] as number[], lons: [] as number[] };
  const tags = block.readElement("highway", (field) => {
    if (field === Element.id) way.id = pbf.readVarint(true);
    else if (field === WayField.nodes) pbf.readPackedSVarint(way.nodes);
    else if (field === WayField.lats) pbf.readPackedSVarint(way.lats);
    else if (field === WayField.lons) pbf.readPackedSVarint(way.lons);
    else if (field === Element.info) {
      block.readMessage((part) => {
        if (part === VERSION) way.version = pbf.readVarint(true);
      });
    }
  });
  return { way, tags };
}

export interface BlockRoads {
  readonly batch: RoadBatch;
  readonly restrictions: number;
  /** Whether the second pass has anything to find here. */
  readonly placesNodes: boolean;
}

function findRoads(block: Block, profile: Profile): BlockRoads {
  const batch: number[] = [];
  let [restrictions, placesNodes] = [0, false];
  let before: { id: number; version: number } | undefined;
  block.forEachElement((kind) => {
    placesNodes ||= kind === Group.node || kind === Group.denseNodes;
    if (kind === Group.relation) {
      const tags = block.readElement("type", () => undefined);
      if (tags && isTurnRestriction(tags)) restrictions++;
    } else if (kind === Group.way) {
      const { way, tags } = readWay(block);
      if (way.id === before?.id && way.version !== before.version) throw historyFault(`the way ${way.id}`);
      before = way;
      const speeds = tags && speedsOf(tags, profile);
      if (!speeds) return;
      expectSound(sumUp(way.nodes).every(Number.isSafeInteger));
      appendRoad(batch, way.id, speeds, way.nodes);
      placesNodes ||= way.lats.length > 0;
    }
  });
  return { batch: new Float64Array(batch), restrictions, placesNodes };
}

function placeNode(block: Block, nodes: RoadNodes, profile: Profile): void {
  const { pbf } = block;
  let [id, lat, lon] = [0, Number.NaN, Number.NaN];
  const tags = block.readElement("barrier", (field) => {
    if (field === Element.id) id = pbf.readSVarint();
    else if (field === NodeField.lat) lat = pbf.readSVarint();
    else if (field === NodeField.lon) lon = pbf.readSVarint();
  });
  const index = nodes.indexOf(id);
  if (index >= 0) block.place(nodes, index, lon, lat, tags !== undefined && isClosedBarrier(tags, profile));
}

/** Dense nodes come as columns of differences. Their tags are one list of keys and values, with a 0 after each node. */
function placeDenseNodes(block: Block, nodes: RoadNodes, profile: Profile): void {
  const { pbf } = block;
  const [ids, lats, lons, pairs]: number[][] = [[], [], [], []];
  block.readMessage((field) => {
    if (field === Element.id) pbf.readPackedSVarint(ids);
    else if (field === NodeField.lat) pbf.readPackedSVarint(lats);
    else if (field === NodeField.lon) pbf.readPackedSVarint(lons);
    else if (field === NodeField.denseTags) pbf.readPackedVarint(pairs);
  });
  expectSound(lats.length === ids.length && lons.length === ids.length);
  for (const column of [ids, lats, lons]) sumUp(column);
  for (let node = 0, end = 0; node < ids.length; node++, end++) {
    const start = end;
    while (end < pairs.length && pairs[end] !== 0) end += 2;
    const index = nodes.indexOf(ids[node]);
    if (index < 0) continue;
    const column = (parity: number) => pairs.slice(start, end).filter((_, at) => at % 2 === parity);
    const tags = end > start ? block.tagsWith("barrier", column(0), column(1)) : undefined;
    block.place(nodes, index, lons[node], lats[node], tags !== undefined && isClosedBarrier(tags, profile));
  }
}

/** `osmium add-locations-to-ways` moves the places of nodes into their ways. */
function placeWayNodes(block: Block, nodes: RoadNodes): void {
  const { way } = readWay(block);
  if (way.lats.length === 0) return;
  const [ids, lats, lons] = [way.nodes, way.lats, way.lons].map(sumUp);
  expectSound(lats.length === ids.length && lons.length === ids.length);
  for (const [node, id] of ids.entries()) {
    const index = nodes.indexOf(id);
    if (index >= 0) block.place(nodes, index, lons[node], lats[node], false);
  }
}

export function readBlockRoads({ name, position, blob, profile }: BlockInput): BlockRoads {
  return atBlob(name, position, () => findRoads(new Block(blob), PROFILES[profile]));
}

export function readBlockNodes({ name, position, blob, profile, memory }: BlockInput & { memory: RoadNodeMemory }) {
  const nodes = new RoadNodes(memory);
  atBlob(name, position, () => {
    const block = new Block(blob);
    block.forEachElement((kind) => {
      if (kind === Group.denseNodes) placeDenseNodes(block, nodes, PROFILES[profile]);
      else if (kind === Group.node) placeNode(block, nodes, PROFILES[profile]);
      else if (kind === Group.way) placeWayNodes(block, nodes);
    });
  });
}
