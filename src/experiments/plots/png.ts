import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { loadOptional } from "./optional.js";

/** The renderer is WebAssembly, and cannot see the system's fonts. */
const FILES = [
  "@resvg/resvg-wasm/index_bg.wasm",
  "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf",
  "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf",
];
const PIXELS_PER_POINT = 2;

/** Returns the function that turns SVG into PNG. It can be called once in a process. */
export async function loadPngRenderer(): Promise<(svg: string) => Uint8Array> {
  const { resolve } = createRequire(import.meta.url);
  const load = () => Promise.all([import("@resvg/resvg-wasm"), ...FILES.map(async (file) => readFile(resolve(file)))]);
  const packages = ["@resvg/resvg-wasm@2", "dejavu-fonts-ttf@2"];
  const [{ initWasm, Resvg }, wasm, ...fontBuffers] = await loadOptional("plots as PNG", packages, load);
  await initWasm(wasm);
  const options = { font: { fontBuffers }, fitTo: { mode: "zoom", value: PIXELS_PER_POINT } } as const;
  return (svg) => new Resvg(svg, options).render().asPng();
}
