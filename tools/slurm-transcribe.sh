#!/bin/sh
# Transcribes one shard of a list in each task of a Slurm job array:
#   sbatch --array=1-8 --cpus-per-task=2 slurm-transcribe.sh --list wav.scp -o out/
# Submit it again to finish whatever a killed task left undone.
#SBATCH --job-name=lexivox
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec "${LEXIVOX:-lexivox}" transcribe --shard "$shard/$SLURM_ARRAY_TASK_COUNT" \
  -j "${SLURM_CPUS_PER_TASK:-1}" --resume "$@"
