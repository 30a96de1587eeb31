/**
 * Lines are drawn as a photograph is taken: each spreads light over the pixels along it, and the exposure is chosen
 * afterwards. A village and a continent, where dozens of arcs share a pixel, both come out with their texture.
 */
import type { Canvas } from "./canvas.js";
import { type Colouring, ROAD_SHADES, UNREACHED } from "./colours.js";

/** A point's record: | column | row | the value that gives its colour, or Infinity if it was not reached | */
export const COLUMN = 0;
export const ROW = 1;
export const VALUE = 2;
export const POINT_FIELDS = 3;

/** A pixel's record: | light from all lines | light from reached lines | that light times its value | */
const LIGHT = 0;
const REACHED_LIGHT = 1;
const WEIGHTED_VALUE = 2;
const PIXEL_FIELDS = 3;

/** The brightness that the median lit pixel gets: full in a nearly empty picture, and less as it fills up. */
const SPARSE_EXPOSURE = 2;
const DENSE_EXPOSURE = 0.75;
const DENSE_SHARE_OF_PIXELS = 0.25;

/** What a line adds to a pixel. A tint colours the lines beneath it, of both directions, and makes them no brighter. */
export const LINE = { light: 1, reached: 1 };
export const TINT = { light: 0, reached: 2 };
type Ink = typeof LINE;

export class Film {
  /** The pixels between the samples along a line. */
  spacing = 0.5;
  private readonly pixels: Float64Array;
  private readonly width: number;
  private readonly height: number;
  private readonly colouring: Colouring;
  /** The shares of the last segment between which it is in the picture. */
  private enters = 0;
  private leaves = 1;

  constructor(width: number, height: number, colouring: Colouring) {
    this.pixels = new Float64Array(PIXEL_FIELDS * width * height);
    this.width = width;
    this.height = height;
    this.colouring = colouring;
  }

  /** How many pixels of the segment between two records are in the picture. */
  visibleLength(points: Float32Array, from: number, to: number): number {
    const [dx, dy] = [points[to + COLUMN] - points[from + COLUMN], points[to + ROW] - points[from + ROW]];
    this.enters = 0;
    this.leaves = 1;
    this.clip(points[from + COLUMN], dx, this.width - 2);
    this.clip(points[from + ROW], dy, this.height - 2);
    const length = (this.leaves - this.enters) * Math.sqrt(dx * dx + dy * dy);
    return length > 0 && length < Infinity ? length : 0;
  }

  expose(points: Float32Array, from: number, to: number, ink: Ink): void {
    const length = this.visibleLength(points, from, to);
    const samples = Math.ceil(length / this.spacing);
    for (let sample = 0; sample < samples; sample++) {
      const along = this.enters + ((sample + 0.5) / samples) * (this.leaves - this.enters);
      const x = points[from + COLUMN] * (1 - along) + points[to + COLUMN] * along;
      const y = points[from + ROW] * (1 - along) + points[to + ROW] * along;
      const value = points[from + VALUE] * (1 - along) + points[to + VALUE] * along;
      const ofNearerEnd = points[(along < 0.5 ? from : to) + VALUE];
      this.addSample(x, y, length / samples, this.colouring.blends || value === Infinity ? value : ofNearerEnd, ink);
    }
  }

  develop(canvas: Canvas): void {
    const { pixels } = this;
    const lit = pixels.filter((light, at) => at % PIXEL_FIELDS === LIGHT && light > 0).sort();
    const fullness = Math.min(1, (lit.length * PIXEL_FIELDS) / pixels.length / DENSE_SHARE_OF_PIXELS);
    const gain = (SPARSE_EXPOSURE + fullness * (DENSE_EXPOSURE - SPARSE_EXPOSURE)) / (lit[lit.length >> 1] ?? 1);
    for (let pixel = 0, at = 0; at < pixels.length; pixel++, at += PIXEL_FIELDS) {
      const light = pixels[at + LIGHT];
      if (light === 0) continue;
      const reached = pixels[at + REACHED_LIGHT];
      const colour = 2 * reached >= light ? this.colouring.colourOf(pixels[at + WEIGHTED_VALUE] / reached) : UNREACHED;
      canvas.blend(pixel, colour, Math.round(ROAD_SHADES * (1 - Math.exp(-gain * light))) / ROAD_SHADES);
    }
  }

  private clip(start: number, change: number, last: number): void {
    if (start >= 0 && start <= last && start + change >= 0 && start + change <= last) return;
    const [atFirst, atLast] = [-start / change, (last - start) / change];
    this.enters = Math.max(this.enters, Math.min(atFirst, atLast));
    this.leaves = Math.min(this.leaves, Math.max(atFirst, atLast));
  }

  /** Shares the light among the four pixels around a point, which is what smooths the lines. */
  private addSample(x: number, y: number, light: number, value: number, ink: Ink): void {
    const { width } = this;
    const pixel = (y | 0) * width + (x | 0);
    const right = x - (x | 0);
    const below = y - (y | 0);
    this.addLight(pixel, light * (1 - right) * (1 - below), value, ink);
    this.addLight(pixel + 1, light * right * (1 - below), value, ink);
    this.addLight(pixel + width, light * (1 - right) * below, value, ink);
    this.addLight(pixel + width + 1, light * right * below, value, ink);
  }

  /** Where colours do not blend, a pixel takes the last value that falls on it. */
  private addLight(pixel: number, light: number, value: number, ink: Ink): void {
    const { pixels } = this;
    const at = PIXEL_FIELDS * pixel;
    pixels[at + LIGHT] += ink.light * light;
    if (!(value < Infinity)) return;
    pixels[at + REACHED_LIGHT] += ink.reached * light;
    if (this.colouring.blends) pixels[at + WEIGHTED_VALUE] += ink.reached * light * value;
    else pixels[at + WEIGHTED_VALUE] = pixels[at + REACHED_LIGHT] * value;
  }
}
