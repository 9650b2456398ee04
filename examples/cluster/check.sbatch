#!/usr/bin/env bash
#SBATCH --job-name=phi-check
#SBATCH --cpus-per-task=1
#SBATCH --requeue
# One task of the array that ./submit-check starts. It writes its receipt only once its
# whole share has passed. Add --max-bytes here and in join.sbatch for a huge certificate.
set -euo pipefail
shards=$1 folder=$2 shard=$SLURM_ARRAY_TASK_ID
exec verify check "$folder/certificate.json.gz" --shard "$shard/$shards" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" --receipt "$folder/receipts/$shard.json"
