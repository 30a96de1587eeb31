import { optionError } from "../../errors/check.js";
import { loadPlotter } from "../../experiments/plots/plotter.js";
import { loadPngRenderer } from "../../experiments/plots/png.js";
import { type BenchRow, readBenchRows } from "../../experiments/rows.js";
import { checkOutputFile, writeOutputFile } from "../../files/output-file.js";
import type { Flags } from "../arguments/flags.js";
import type { Terminal } from "../terminal/terminal.js";

export type Draw = (rows: readonly BenchRow[]) => Promise<void>;

/** Checks the file and the packages before the long work. */
export async function preparePlot(path: string, inputs: readonly string[], terminal: Terminal): Promise<Draw> {
  if (!/\.(svg|png)$/i.test(path)) throw optionError("--plot needs a name that ends in .svg or .png");
  await checkOutputFile(path, inputs);
  const toSvg = await loadPlotter();
  const encode = /\.png$/i.test(path) ? await loadPngRenderer() : (svg: string) => `${svg}\n`;
  terminal.outlivesReader = true;
  return async (rows) => writeOutputFile(path, [encode(await toSvg(rows))], terminal.signal);
}

export async function benchPlot(flags: Flags, terminal: Terminal): Promise<void> {
  const files = flags.texts("files");
  // yargs demands a file, and then drops a lone "-".
  if (files.length === 0) throw optionError("bench plot reads files, not standard input");
  const draw = await preparePlot(flags.required("plot"), files, terminal);
  await draw(await readBenchRows(files, terminal.signal));
}
