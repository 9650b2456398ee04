#!/usr/bin/env bash
#SBATCH --job-name=phi-merge
#SBATCH --cpus-per-task=1
# The step that ./submit runs after the solving array. It writes the certificate, and
# leaves its check to the array that follows.
set -euo pipefail
folder=$1
exec verify merge "$folder"/part-*.json --no-check --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --cert "$folder/certificate.json.gz"
