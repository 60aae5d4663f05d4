#!/bin/sh
# Transcribes one shard of a list in each task of a Slurm job array:
#   sbatch --array=1-8 --cpus-per-task=2 slurm-transcribe.sh --list wav.scp -o out/
# Submit it again to finish whatever a killed task left undone.
#SBATCH --job-name=lexivox
task=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array}
count=$SLURM_ARRAY_TASK_COUNT
first=$SLURM_ARRAY_TASK_MIN
last=${SLURM_ARRAY_TASK_MAX:-$((first + (count - 1) * ${SLURM_ARRAY_TASK_STEP:-1}))}

shard=$((task - first + 1))
if [ $((last - first + 1)) -ne "$count" ]; then
  # Slurm does not tell a task its rank in an array with gaps, so each claims the
  # first free shard. A link is made atomically, and a requeued task finds its own.
  claims=.lexivox-shards-${SLURM_ARRAY_JOB_ID:-0}-$first-$last-$count
  mkdir -p "$claims" || exit 1
  shard=1
  until ln -sn "$task" "$claims/$shard" 2>/dev/null || [ "$(readlink "$claims/$shard")" = "$task" ]; do
    shard=$((shard + 1))
    if [ "$shard" -gt "$count" ]; then
      echo "$0: cannot claim a shard in $claims; submit from a folder that all tasks can write" >&2
      exit 1
    fi
  done
fi
exec "${LEXIVOX:-lexivox}" transcribe --shard "$shard/$count" \
  -j "${SLURM_CPUS_PER_TASK:-1}" --resume "$@"
