import { expect, test } from "vitest";
import { runNode } from "../helpers/cli.js";
import { hasReferenceData, referenceFile } from "../helpers/reference-data.js";

test("a short soak finds no wrong distance, no hang and no leak", { timeout: 400_000 }, async () => {
  const graph = hasReferenceData ? ["--graph", referenceFile("roads/USA-road-t.NY.gr.gz")] : [];
  const counts = ["--solves", "1368", "--memory-solves", "300", "--one-calls", "60", "--deadlines", "300"];
  const { status, stdout, stderr } = await runNode(["scripts/soak.mjs", ...counts, "--indexes", "4", ...graph]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(
    /^1368 solves on 38 random graphs.*\n300 solves of .*\n60 one-call.*\n300 calls with random deadlines.*\n4 indexes/,
  );
});
