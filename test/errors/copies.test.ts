import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import * as built from "../../dist/index.js";
import { VERSION } from "../../src/errors/copies.js";
import { fileError } from "../../src/errors/errors.js";
import * as source from "../../src/index.js";
import { linearMemoryOf } from "../../src/threads/linear-memory.js";

test("the version that copies compare is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test("an error of one copy is an instance of the other's class, but not of a subclass", () => {
  class Special extends source.MqssspError {}
  const error = new built.MqssspError("CLOSED", "closed");
  expect(built.MqssspError).not.toBe(source.MqssspError);
  expect([error, new Error("plain"), null, "text"].map((value) => value instanceof source.MqssspError)).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([error instanceof Special, new Special("CLOSED", "closed") instanceof Special]).toEqual([false, true]);
});

test("a graph of one copy is searched by the other, in the WebAssembly memory where it lies", async () => {
  const to = Int32Array.from({ length: 600_000 }, (_, arc) => 1 + (arc % 2));
  const graph = built.fromEdges({ from: to.map((node) => node - 1), to });
  expect(linearMemoryOf(graph.csr.memory)).toBeDefined();
  expect((await source.shortestPaths(graph, 0, { threads: 1 })).distanceTo(2)).toBe(2);
});

test("a failed system call from another realm is worded", () => {
  const error = runInNewContext('Object.assign(new Error("raw"), { syscall: "open", code: "ENOENT" })');
  expect(fileError("read", "a.gr", error).message).toBe("cannot read a.gr: no such file or folder");
});
