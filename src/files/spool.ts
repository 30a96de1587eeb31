import { readSync } from "node:fs";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError } from "../errors/errors.js";

/** Up to this much stays in memory, so that a small input needs no disk. */
const MEMORY_BYTES = 2 ** 25;

/** Bytes that any thread can get: as they are, or by their place in an open file. */
export type Stored = Uint8Array | { readonly fd: number; readonly position: number; readonly length: number };

/** The result starts at the start of its buffer. It is short only if the file has shrunk. */
export function loadStored(stored: Stored): Uint8Array {
  if (!("fd" in stored)) return stored;
  const bytes = Buffer.allocUnsafeSlow(stored.length);
  let filled = 0;
  for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
    count = readSync(stored.fd, bytes, filled, bytes.length - filled, stored.position + filled);
  }
  return bytes.subarray(0, filled);
}

/** Keeps pieces of a stream for a second pass, in a temporary file once they are many. */
export class Spool {
  private file: FileHandle | undefined;
  private inMemory = 0;
  private position = 0;

  async store(bytes: Uint8Array): Promise<Stored> {
    const { length } = bytes;
    if (this.inMemory + length <= MEMORY_BYTES) {
      this.inMemory += length;
      return new Uint8Array(bytes);
    }
    try {
      if (!this.file) {
        const path = join(tmpdir(), `mqsssp-${crypto.randomUUID()}`);
        this.file = await open(path, "wx+", 0o600);
        // Without a name, it is gone however the process ends.
        await unlink(path);
      }
      await this.file.writeFile(bytes);
    } catch (error) {
      throw fileError("write", `a temporary file in ${tmpdir()}`, error);
    }
    this.position += length;
    return { fd: this.file.fd, position: this.position - length, length };
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
