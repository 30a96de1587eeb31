import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { jsonRows, parseLines } from "../helpers/cli.js";
import { scratchFile, scratchFolder } from "../helpers/scratch.js";
import { rowsOf, textOf, withoutTimings } from "../shards/job.js";
import { runRecipe } from "./recipe.js";

// moreutils has another program of this name.
const hasParallel = /^GNU parallel/.test(spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout);

/** Kills the process that reports to `socket`, and resolves to what `results` held at that moment. */
async function killOnHandshake(socket, results) {
  const server = createServer().listen(socket);
  onTestFinished(() => void server.close());
  const [connection] = await once(server, "connection");
  const [pid] = await once(connection, "data");
  const stored = textOf(results);
  process.kill(Number(String(pid)), "SIGKILL");
  return stored;
}

describe.skipIf(!hasParallel && !process.env.MQSSSP_REQUIRE_PARALLEL)("the GNU parallel recipe", () => {
  test("retries a killed shard, and gives the rows of a single run", async () => {
    const sources = scratchFile("Ada's $ources.txt", Array.from({ length: 12 }, (_, at) => 1 + 300 * at).join("\n"));
    const job = ["run", "rhg:2^12", "--sources", sources, "--threads", 1, "--verify"];
    const folder = join(scratchFolder(), "the parts");
    const victim = join(folder, "part-2-of-3.jsonl");
    const variables = { HANDSHAKE_SOCKET: join(scratchFolder(), "socket"), PARALLEL: "--jobs 2" };
    const killed = killOnHandshake(variables.HANDSHAKE_SOCKET, victim);

    const { status, stderr } = await runRecipe("parallel.sh", [folder, 3, ...job], variables);

    expect(status, stderr).toBe(0);
    expect(stderr).toContain(`skipping 2 finished rows in ${victim}`);
    expect(parseLines(await killed).map(({ row }) => row)).toEqual([2, 5]);
    expect(rowsOf(victim).slice(0, 2)).toEqual(parseLines(await killed));
    expect(withoutTimings(rowsOf(join(folder, "all.jsonl")))).toEqual(withoutTimings(await jsonRows(job)));
  });

  test("stops at a shard that keeps failing, with its message and nothing merged", async () => {
    const folder = scratchFolder();
    const { status, stderr } = await runRecipe("parallel.sh", [folder, 3, "run", "absent.gr"]);
    expect(status).toBe(1);
    expect(stderr.match(/^mqsssp: .*/gm)).toEqual(["mqsssp: cannot read absent.gr: no such file or folder"]);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("shows its usage if the number of shards is forgotten", async () => {
    const outcome = await runRecipe("parallel.sh", [scratchFolder(), "run", "graphs/sample.gr"]);
    expect(outcome).toEqual({ status: 2, stderr: expect.stringMatching(/^usage: /) });
  });
});
