/* The lines of a GeoJSON file and their properties, outside the JavaScript heap. */
import { inputError } from "../../../errors/errors.js";
import { formatCount, quote } from "../../../errors/text.js";
import { TextIds } from "../../../graph/ids/text-ids.js";
import { checkArcsFit } from "../../../graph/size.js";
import { Column } from "../../attributed/column.js";
import { JsonTokenizer } from "../../attributed/json/tokenizer.js";
import { Branch, numberOf, type TreeReader, type Value } from "../../attributed/tree.js";
import type { ReadOptions } from "../../read-options.js";
import { scanTokens } from "../../text/pieces.js";
import type { TextInput } from "../../text/text-input.js";
import { GAP, UNITS_PER_DEGREE } from "../network.js";
import { PropertyTable } from "./properties.js";

/** Between two looks at the memory. */
const POINTS_PER_STEP = 2 ** 22;
const BYTES_PER_POINT = 64;
/** Past this, a coordinate has no seventh decimal place. */
const LARGEST_COORDINATE = Number.MAX_SAFE_INTEGER / UNITS_PER_DEGREE;

const isObject = (value: Value | undefined): value is Branch => value instanceof Branch && !value.isList;

/** Only the features that have a line are counted. */
export class Features implements TreeReader {
  readonly properties: PropertyTable;
  /** As in `Lines`. A feature is one line, with gaps between its parts. */
  readonly firstPoint = new Column(Uint32Array);
  readonly points = new Column(Float64Array);
  readonly x = new Column(Float64Array);
  readonly y = new Column(Float64Array);
  /** The name of the coordinate system, which GeoJSON had before RFC 7946. */
  crs = "";
  mentionsOsm = false;
  /** How many of each other kind of geometry there are. */
  readonly skipped = new Map<string, number>();
  private readonly name: string;
  private readonly known = new TextIds();
  private readonly key = new Float64Array(2);
  private readonly keyBytes = new Uint8Array(this.key.buffer);
  private mentions = 0;
  /** The fields of the outermost object, which may be a feature itself. */
  private root = { fields: new Branch(), line: 0, isCollection: true };

  constructor(name: string, options: ReadOptions) {
    this.name = name;
    this.properties = new PropertyTable(options);
  }

  static async read(input: TextInput, options: ReadOptions): Promise<Features> {
    const features = new Features(input.name, options);
    await scanTokens(input, options, new JsonTokenizer(input.name, features, true));
    features.endRoot();
    return features;
  }

  get pointCount(): number {
    return this.known.count;
  }

  treat(path: readonly string[], isList: boolean, line: number) {
    if (path.length === 1) {
      this.endRoot();
      this.root = { fields: new Branch(), line, isCollection: isList };
      return "enter";
    }
    if (path.length > 2 || path[1] !== "features" || !isList) return "keep";
    this.root.isCollection = true;
    return "enter";
  }

  take(path: readonly string[], value: Value, line: number): void {
    const field = path.length === 2 ? path[1] : "";
    if (field === "") this.addFeature(value, line);
    else if (/^(type|id|geometry|geometries|coordinates|properties)$/.test(field)) this.root.fields.add(field, value);
    else if (typeof value === "string") this.mentionsOsm ||= /openstreetmap/i.test(value);
    else if (field === "crs" && isObject(value)) {
      const properties = value.get("properties");
      if (isObject(properties)) this.crs = String(properties.get("name") ?? `EPSG:${properties.get("code")}`);
    }
  }

  private endRoot(): void {
    if (!this.root.isCollection) this.addFeature(this.root.fields, this.root.line);
  }

  private addFeature(feature: Value, line: number): void {
    if (!isObject(feature)) throw inputError(this.name, line, "each feature must be an object in braces");
    const start = this.mentions;
    this.addGeometry(feature.names.includes("geometry") ? feature.get("geometry") : feature, line);
    if (this.mentions === start) return;
    const properties = feature.get("properties");
    this.properties.add(isObject(properties) ? properties : new Branch(), feature.get("id"), line);
    this.firstPoint.set(this.properties.count, this.mentions);
  }

  private listOf(value: Value | undefined, line: number, what: string): readonly Value[] {
    if (value instanceof Branch && value.isList) return value.values;
    throw inputError(this.name, line, `the feature's geometry is not sound: expected a list of ${what}`);
  }

  private addGeometry(geometry: Value | undefined, line: number): void {
    const field = (name: string) => (isObject(geometry) ? geometry.get(name) : undefined);
    const type = field("type");
    if (type === "LineString") this.addLine(field("coordinates"), line);
    else if (type === "MultiLineString") {
      for (const part of this.listOf(field("coordinates"), line, "lines")) this.addLine(part, line);
    } else if (type === "GeometryCollection") {
      for (const part of this.listOf(field("geometries"), line, "geometries")) this.addGeometry(part, line);
    } else if (geometry === null || type === "Feature" || /^(Multi)?(Point|Polygon)$/.test(String(type))) {
      this.skip(geometry === null || type === "Feature" ? "without a geometry" : String(type));
    } else {
      const found = typeof type === "string" ? `, not ${quote(type)}` : "";
      throw inputError(this.name, line, `expected a geometry with a "type" such as "LineString"${found}`);
    }
  }

  private skip(kind: string): void {
    this.skipped.set(kind, (this.skipped.get(kind) ?? 0) + 1);
  }

  private addLine(positions: Value | undefined, line: number): void {
    const start = this.mentions;
    let before = GAP;
    for (const position of this.listOf(positions, line, "positions")) {
      const point = this.pointAt(this.listOf(position, line, "numbers for each position"), line);
      if (point !== before) this.mention(point);
      before = point;
    }
    if (this.mentions > start) this.mention(GAP);
    else this.skip("empty");
  }

  private mention(point: number): void {
    this.points.set(this.mentions++, point);
    if (this.mentions % POINTS_PER_STEP === 0) checkArcsFit(this.name, this.mentions, BYTES_PER_POINT);
  }

  private unitsOf(value: Value | undefined, line: number): number {
    const number = numberOf(value);
    // Adding 0 turns −0 into 0.
    if (Math.abs(number) < LARGEST_COORDINATE) return Math.round(number * UNITS_PER_DEGREE) + 0;
    const limit = formatCount(Math.floor(LARGEST_COORDINATE));
    throw inputError(this.name, line, `each position of the feature needs two numbers, of less than ${limit}`);
  }

  /** A height does not count. */
  private pointAt(position: readonly Value[], line: number): number {
    const x = this.unitsOf(position[0], line);
    const y = this.unitsOf(position[1], line);
    // A line that crosses the 180th meridian is cut there, and goes on at −180.
    this.key[0] = x === -180 * UNITS_PER_DEGREE ? -x : x;
    this.key[1] = y;
    const point = this.known.addBytes(this.keyBytes, 0, this.keyBytes.length);
    this.x.set(point, x);
    this.y.set(point, y);
    return point;
  }
}
