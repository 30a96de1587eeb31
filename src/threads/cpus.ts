import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { MAX_THREADS } from "../support/limits.js";

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** A container's CPU quota, which Node 20 overlooks. NaN where there is none, as on any system but Linux. */
function containerQuota(): number {
  const version2 = readOrEmpty("/sys/fs/cgroup/cpu.max").split(" ");
  const version1 = ["quota", "period"].map((part) => readOrEmpty(`/sys/fs/cgroup/cpu/cpu.cfs_${part}_us`));
  const [quota, period] = version2.length === 2 ? version2 : version1;
  return Math.ceil(Number(quota) / Number(period));
}

/** The CPUs that this job was given: the least of its affinity mask, its container's quota and its Slurm share. */
export function availableCpus(): number {
  const shares = [availableParallelism(), containerQuota(), Number(process.env.SLURM_CPUS_PER_TASK)];
  return Math.min(MAX_THREADS, ...shares.filter((share) => Number.isInteger(share) && share >= 1));
}
