import { quote } from "../../../errors/text.js";
import type { Csr } from "../../../graph/csr.js";
import { MAX_INT32_WEIGHT } from "../../../graph/csr.js";
import type { Graph } from "../../../graph/graph.js";
import { plainInteger } from "../../../graph/ids/integer-ids.js";
import { NumberedIds } from "../../../graph/ids/node-ids.js";
import type { JobOptions } from "../../../threads/progress.js";
import { LETTER_A, LF, SPACE } from "../../text/ascii.js";
import { putDigits } from "../../text/put-digits.js";
import { LINE_END } from "../../text/text-input.js";

const CHUNK_BYTES = 2 ** 20;
/** More than two ids and the longest spelling of a double take. */
const LONGEST_LINE = 64;

/** Puts a space and a 32-bit number, and returns where they end. */
function putField(text: DataView, start: number, value: number): number {
  text.setUint8(start, SPACE);
  return putDigits(text, start + 1, value);
}

/** Spells arc lines into chunks. */
class ArcSpeller {
  arc = 0;
  private tail = 0;
  private readonly csr: Csr;
  private readonly numbers: Int32Array | undefined;

  constructor(csr: Csr, numbers: Int32Array | undefined) {
    this.csr = csr;
    this.numbers = numbers;
  }

  nextChunk(): Buffer {
    const { firstOut, head, weight, arcShift, arcCount } = this.csr;
    const numbers = this.numbers;
    const bytes = Buffer.allocUnsafe(CHUNK_BYTES);
    const text = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let { arc, tail } = this;
    let at = 0;
    for (; arc < arcCount && at < CHUNK_BYTES - LONGEST_LINE; arc++) {
      while (firstOut[tail + 1] <= arc) tail++;
      const to = head[arc << arcShift];
      const value = weight[arc << arcShift];
      bytes[at++] = LETTER_A;
      at = putField(text, at, numbers ? numbers[tail] : tail + 1);
      at = putField(text, at, numbers ? numbers[to] : to + 1);
      if (value <= MAX_INT32_WEIGHT && Number.isInteger(value)) at = putField(text, at, value | 0);
      else at += bytes.write(` ${value}`, at, "latin1");
      bytes[at++] = LF;
    }
    this.arc = arc;
    this.tail = tail;
    return bytes.subarray(0, at);
  }
}

/** The ids by index, if they are the numbers 1 to n in some order. */
function ownNumbers({ ids }: Graph): Int32Array | undefined {
  const numbers = new Int32Array(ids.count);
  for (let index = 0; index < ids.count; index++) {
    const value = plainInteger(String(ids.idAt(index)));
    if (value < 1 || value > ids.count) return undefined;
    numbers[index] = value;
  }
  return numbers;
}

/** Undefined where a node's number is its index + 1. */
function chooseNumbers(graph: Graph, notify: (message: string) => void): Int32Array | undefined {
  if (graph.ids instanceof NumberedIds && graph.ids.first === 1) return undefined;
  const numbers = ownNumbers(graph);
  if (!numbers) {
    const example = `${quote(graph.idAt(0))} becomes 1`;
    notify(`DIMACS numbers its nodes from 1, so the ids are lost (${example}); CSV, JSON and snapshots keep them`);
  } else if (numbers[0] > 1) {
    notify(`the first node, and so the default source, is now 1 and no longer ${numbers[0]}`);
  }
  return numbers;
}

export function* writeDimacs(
  graph: Graph,
  { comment, notify, onProgress }: JobOptions & { comment?: string; notify: (message: string) => void },
): Generator<string | Uint8Array> {
  const speller = new ArcSpeller(graph.csr, chooseNumbers(graph, notify));
  if (comment) yield* comment.split(LINE_END).map((line) => `${`c ${line}`.trimEnd()}\n`);
  yield `p sp ${graph.nodeCount} ${graph.arcCount}\n`;
  while (speller.arc < graph.arcCount) {
    yield speller.nextChunk();
    onProgress?.({ stage: "writing", done: speller.arc, total: graph.arcCount });
  }
}
