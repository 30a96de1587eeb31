#!/usr/bin/env node
// The real command. The first time that shard 2/3 has stored two rows, it sends the test its process id and waits.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";

/** Only so that a failed test leaves no process behind. */
const LONGEST_PAUSE_MS = 120_000;

const { HANDSHAKE_SOCKET } = process.env;
const flag = (name) => process.argv[process.argv.indexOf(name) + 1];

if (HANDSHAKE_SOCKET && flag("--shard") === "2/3" && !existsSync(flag("--results"))) {
  const test = connect(HANDSHAKE_SOCKET);
  await once(test, "connect");
  const write = process.stdout.write.bind(process.stdout);
  let printed = 0;
  // The command prints once for each row, after it has stored it.
  process.stdout.write = (text) => {
    if (++printed < 2) return write(text);
    test.write(String(process.pid));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LONGEST_PAUSE_MS);
    process.exit(1);
  };
}
await import("../../dist/cli/main.js");
