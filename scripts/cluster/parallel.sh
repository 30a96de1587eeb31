#!/usr/bin/env bash
# Runs a job's shards under GNU parallel, tries each up to three times, and merges them into FOLDER/all.jsonl.
# The same command again finishes an interrupted job. More options for parallel, such as hosts, go in $PARALLEL.
set -euo pipefail

if [[ $# -lt 3 || ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: parallel.sh FOLDER SHARDS ARGUMENTS..." >&2
  echo "as in: parallel.sh parts 8 run usa.mqg --sources usa.ss" >&2
  exit 2
fi
folder=$1
shards=$2
shift 2
mkdir -p -- "$folder"

# One shard at a time on each machine, since a shard uses all its CPUs.
export PARALLEL="--jobs 1 ${PARALLEL:-}"
seq "$shards" | parallel --retries 3 --halt soon,fail=1 --quote \
  mqsssp "$@" --shard "{}/$shards" --results "$folder/part-{}-of-$shards.jsonl" >/dev/null

mqsssp merge "$folder"/part-*-of-"$shards".jsonl --output "$folder/all.jsonl"
