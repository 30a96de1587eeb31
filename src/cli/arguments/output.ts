/* Where a table of results goes, and in which format. */
import { basename, extname } from "node:path";
import { checkChoice, checkInteger, optionError } from "../../errors/check.js";
import { type Chunks, checkOutputFile, writeOutputFile } from "../../files/output-file.js";
import type { Terminal } from "../terminal/terminal.js";
import { type Flags, toggle, valued } from "./flags.js";

export const STANDARD_OUTPUT = "-";

export const TABLE_FORMATS = ["csv", "tsv", "jsonl"] as const;
export const FEATURE_FORMATS = [...TABLE_FORMATS, "geojson"] as const;

const FORMAT_OF_ENDING = new Map([
  ["", "csv"],
  ["txt", "csv"],
  ["json", "jsonl"],
  ["ndjson", "jsonl"],
]);

const MOST_DIGITS = 15;

export const readDigits = (flags: Flags): number | undefined =>
  flags.has("digits") ? checkInteger("--digits", flags.count("digits"), 0, MOST_DIGITS) : undefined;

export interface Output<Format> {
  readonly path: string;
  readonly format: Format;
  /** The decimals of the distances, if they are rounded. */
  readonly digits?: number;
}

const endingsOf = (formats: readonly string[]): string => `.${formats.slice(0, -1).join(", .")} or .${formats.at(-1)}`;

/** `what` is to be written, as in "the table". */
export const outputFlags = (what: string, formats: readonly string[]) => ({
  output: valued(`Write ${what} to a ${endingsOf(formats)} file, compressed if .gz follows; - prints it`, "FILE"),
  "output-format": valued(`The format to write: ${formats.join(", ")} (default: from the file's name)`, "NAME"),
  digits: valued("Round the distances to so many decimals", "N"),
});

export const JSON_FLAG = { json: toggle("Print JSON lines instead of CSV") };

function formatOfName<Format extends string>(path: string, formats: readonly Format[]): Format {
  const ending = extname(basename(path).toLowerCase().replace(/\.gz$/, "")).slice(1);
  const format = formats.find((name) => name === (FORMAT_OF_ENDING.get(ending) ?? ending));
  if (format) return format;
  const remedy = `end it in ${endingsOf(formats)}, with or without .gz, or give --output-format`;
  throw optionError(`cannot tell what to write from the name ${path}; ${remedy}`);
}

/** Checks `--output` before the long work. Without it, the table is printed. It must not overwrite the `inputs`. */
export async function readOutputFlags<Format extends string>(
  flags: Flags,
  formats: readonly Format[],
  inputs: readonly string[],
): Promise<Output<Format>> {
  const path = flags.text("output") ?? STANDARD_OUTPUT;
  const named = flags.parsed("output-format", (text) => checkChoice("--output-format", text, formats));
  const isPrinted = path === STANDARD_OUTPUT;
  if (!isPrinted) await checkOutputFile(path, inputs);
  const format = named ?? formatOfName(isPrinted && flags.isOn("json") ? "-.jsonl" : path, formats);
  return { path, format, digits: readDigits(flags) };
}

const bytesToText = ({ buffer, byteOffset, length }: Uint8Array) => Buffer.from(buffer, byteOffset, length).toString();

/** A chunk of bytes holds whole characters. */
export async function writeOutput(path: string, chunks: Chunks, terminal: Terminal): Promise<void> {
  if (path === STANDARD_OUTPUT) {
    for await (const chunk of chunks) await terminal.write(typeof chunk === "string" ? chunk : bytesToText(chunk));
    return;
  }
  terminal.outlivesReader = true;
  const { packedFor } = await import("../../formats/save.js");
  await writeOutputFile(path, packedFor(path, chunks), terminal.signal);
}
