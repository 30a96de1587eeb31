#!/usr/bin/env bash
# A Slurm array job with one shard for each task. Options given to sbatch override these.
#SBATCH --job-name=mqsssp
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --mem=4G
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# SHARDS is not taken from the array's size, so that --array=3,5 can redo two shards of eight.
if [[ $# -lt 3 || ! $2 =~ ^[1-9][0-9]*$ || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=1-SHARDS slurm.sbatch FOLDER SHARDS ARGUMENTS..." >&2
  echo "as in: sbatch --array=1-8 slurm.sbatch parts 8 run usa.mqg --sources usa.ss" >&2
  exit 2
fi
mkdir -p -- "$1"
exec mqsssp "${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$2" --results "$1/part-$SLURM_ARRAY_TASK_ID-of-$2.jsonl"
