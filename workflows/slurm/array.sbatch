#!/usr/bin/env bash
#SBATCH --cpus-per-task=2 --mem=1G --time=60
# Scans a list of files without a workflow manager, a batch of them in each task.
# For 10,000 files:  sbatch --array=0-99 array.sbatch files.txt patterns.tsv out 100
# Then:              cat out/*.tsv > hits.tsv
set -euo pipefail
files=$1 patterns=$2 out=$3 batch_size=$4
task=$SLURM_ARRAY_TASK_ID

header=--no-header
[ "$task" -ne 0 ] || header=
mkdir -p -- "$out"
# seqrake takes its threads from SLURM, and a task that is killed leaves no partial table.
sed -n "$((task * batch_size + 1)),$(((task + 1) * batch_size))p" < "$files" |
  seqrake motif -f "$patterns" --files-from - ${header:+"$header"} -o "$out/$(printf %06d "$task").tsv"
