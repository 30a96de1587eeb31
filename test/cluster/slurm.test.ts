import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../helpers/scratch.js";
import { JOB, rowsOf } from "../shards/job.js";
import { runRecipe } from "./recipe.js";

describe.skipIf(process.platform === "win32")("the Slurm job's script, without Slurm", () => {
  test("does its task's shard, even as the only task of an array", async () => {
    const folder = join(scratchFolder(), "the parts");
    const task = { SLURM_ARRAY_TASK_ID: "3", SLURM_ARRAY_TASK_COUNT: "1" };
    expect(await runRecipe("slurm.sbatch", [folder, 4, ...JOB], task)).toEqual({ status: 0, stderr: "" });
    expect(rowsOf(join(folder, "part-3-of-4.jsonl")).map(({ row }) => row)).toEqual([3, 7]);
  });

  test("shows its usage outside an array", async () => {
    const outcome = await runRecipe("slurm.sbatch", [scratchFolder(), 4, ...JOB], { SLURM_ARRAY_TASK_ID: "" });
    expect(outcome).toEqual({ status: 2, stderr: expect.stringMatching(/^usage: sbatch --array/) });
  });
});
