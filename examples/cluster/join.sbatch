#!/usr/bin/env bash
#SBATCH --job-name=phi-join
#SBATCH --cpus-per-task=1
# The last step. It prints what is proved, or which receipts are missing.
set -euo pipefail
input=$1 folder=$2
exec verify check "$folder/certificate.json.gz" --receipts "$folder/receipts" --atoms "$input"
