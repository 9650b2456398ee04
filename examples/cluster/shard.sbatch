#!/usr/bin/env bash
#SBATCH --job-name=phi-shard
#SBATCH --cpus-per-task=1
#SBATCH --requeue
# One task of the array that ./submit starts. Slurm's SIGTERM saves the checkpoint, and
# the next run of this shard resumes from it.
set -euo pipefail
input=$1 shards=$2 folder=$3 shard=$SLURM_ARRAY_TASK_ID
exec verify phi "$input" --shard "$shard/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --checkpoint "$folder/checkpoint-$shard.json" --cert "$folder/part-$shard.json"
