#!/usr/bin/env bash
#SBATCH --job-name=phi-merge
#SBATCH --cpus-per-task=1
# The step that ./submit runs after the array. It checks the certificate that it writes,
# which can take longer than all the shards together, so give it a whole node if you can.
set -euo pipefail
folder=$1
exec verify merge "$folder"/part-*.json --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --cert "$folder/certificate.json.gz"
