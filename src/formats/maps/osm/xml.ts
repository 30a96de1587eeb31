/* OpenStreetMap's XML, as its API, Overpass, osmium and the editors write it. */
import { inputError } from "../../../errors/errors.js";
import { parseNumber, quote } from "../../../errors/text.js";
import { loadStored, Spool, type Stored } from "../../../files/spool.js";
import type { Graph } from "../../../graph/graph.js";
import { TaskRunner } from "../../../threads/runner.js";
import { readXml, type XmlAttributes, type XmlElement } from "../../attributed/markup/xml.js";
import type { ReadOptions } from "../../read-options.js";
import type { TextInput } from "../../text/text-input.js";
import { UNITS_PER_DEGREE } from "../network.js";
import { historyFault, MapFault } from "./faults.js";
import { PROFILES, type Profile } from "./profiles.js";
import { appendRoad, type RoadBatch } from "./road-batch.js";
import type { RoadNodes } from "./road-nodes.js";
import { buildRoadGraph, mapChoices } from "./roads.js";
import { isClosedBarrier, isTurnRestriction, speedsOf, type Tags } from "./rules.js";

const NUMBERS_PER_BATCH = 2 ** 16;
/** A node waits for the roads as:  | id | x | y | 1 if it is closed | */
const NODE_FIELDS = 4;

class OsmXmlReader {
  restrictions = 0;
  readonly batches: RoadBatch[] = [];
  private readonly name: string;
  private readonly profile: Profile;
  private readonly spool: Spool;
  private readonly storedNodes: Stored[] = [];
  private readonly roads: number[] = [];
  private readonly nodes: number[] = [];
  private before: { kind: string; id: number; version: string | undefined } | undefined;

  constructor(name: string, profile: Profile, spool: Spool) {
    this.name = name;
    this.profile = profile;
    this.spool = spool;
  }

  readonly root: XmlElement = {
    child: (kind, attributes, line) => {
      if (kind === "remark" || kind === "error") return { end: (text) => this.checkRemark(kind, text, line) };
      if (kind !== "node" && kind !== "way" && kind !== "relation") return undefined;
      const { version, action, visible } = attributes;
      const id = this.idOf(attributes.id, line);
      if (
        id === this.before?.id &&
        kind === this.before.kind &&
        version &&
        version !== (this.before.version ?? version)
      ) {
        throw inputError(this.name, line, historyFault(`the ${kind} ${id}`).message);
      }
      this.before = { kind, id, version };
      if (action === "delete" || visible === "false") return undefined;
      if (kind === "way") return this.way(id);
      return this.tagged((tags) => {
        if (kind === "node") this.addNode(id, attributes, line, isClosedBarrier(tags, this.profile));
        else if (isTurnRestriction(tags)) this.restrictions++;
      });
    },
  };

  /** A server that gives up still closes its document properly. */
  private checkRemark(kind: string, text: string, line: number): void {
    if (kind === "remark" && !text.startsWith("runtime error")) return;
    throw inputError(this.name, line, `the map is incomplete, since its server said ${quote(text)}`);
  }

  private idOf(text: string | undefined, line: number): number {
    if (text !== undefined && /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text) + 0;
    throw inputError(
      this.name,
      line,
      text === undefined ? "an id is missing" : `the id ${quote(text)} is no whole number`,
    );
  }

  private tagged(end: (tags: Tags) => void, other?: XmlElement["child"]): XmlElement {
    const tags = new Map<string, string>();
    return {
      child: (name, attributes, line) => {
        if (name !== "tag") return other?.(name, attributes, line);
        const { k: key, v: value } = attributes;
        if (key === undefined || value === undefined) throw inputError(this.name, line, 'the tag needs "k" and "v"');
        tags.set(key, value);
        return undefined;
      },
      end: () => end(tags),
    };
  }

  private addNode(id: number, attributes: XmlAttributes, line: number, isClosed: boolean): void {
    const units = (axis: string, limit: number): number => {
      const text = attributes[axis];
      const degrees = parseNumber(text?.trim() ?? "");
      if (Math.abs(degrees) <= limit) return Math.round(degrees * UNITS_PER_DEGREE);
      const cause =
        text === undefined ? `no "${axis}"` : `the ${axis} ${quote(text)}, not one from -${limit} to ${limit}`;
      throw inputError(this.name, line, `the node ${id} has ${cause}`);
    };
    this.nodes.push(id, units("lon", 180), units("lat", 90), Number(isClosed));
  }

  private way(id: number): XmlElement {
    const nodes: number[] = [];
    const end = (tags: Tags): void => {
      const speeds = speedsOf(tags, this.profile);
      if (speeds) appendRoad(this.roads, id, speeds, nodes);
    };
    return this.tagged(end, (name, attributes, line) => {
      if (name !== "nd") return undefined;
      const node = this.idOf(attributes.ref, line);
      nodes.push(node);
      // Overpass's "out geom" puts the places of nodes into their ways.
      if (attributes.lat !== undefined) this.addNode(node, attributes, line, false);
      return undefined;
    });
  }

  /** Moves what has been read off the JavaScript heap, if there are at least so many numbers. */
  async flush(least: number): Promise<void> {
    if (this.roads.length >= least) this.batches.push(new Float64Array(this.roads.splice(0)));
    if (this.nodes.length < least) return;
    this.storedNodes.push(await this.spool.store(new Uint8Array(new Float64Array(this.nodes.splice(0)).buffer)));
  }

  placeNodes(nodes: RoadNodes): void {
    try {
      for (const stored of this.storedNodes) {
        const fields = new Float64Array(loadStored(stored).buffer);
        for (let at = 0; at < fields.length; at += NODE_FIELDS) {
          const index = nodes.indexOf(fields[at]);
          if (index >= 0) nodes.place(index, fields[at + 1], fields[at + 2], fields[at + 3] === 1);
        }
      }
    } catch (error) {
      throw error instanceof MapFault ? inputError(this.name, undefined, error.message) : error;
    }
  }
}

export async function readOsmXml(input: TextInput, options: ReadOptions): Promise<Graph> {
  const spool = new Spool();
  const reader = new OsmXmlReader(input.name, PROFILES[mapChoices(options).profile], spool);
  try {
    await readXml(input, options, "osm", reader.root, () => reader.flush(NUMBERS_PER_BATCH));
    await reader.flush(1);
    return await buildRoadGraph(input.name, reader, await TaskRunner.start(0, 0, options), options);
  } finally {
    await spool.close();
  }
}
