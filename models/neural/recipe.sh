#!/usr/bin/env bash
# Rebuilds both heads. README.md beside this file lists the data.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 CORPORA OUTPUT" >&2
  echo "CORPORA holds the corpora read, crowd, crowd-early and accented, and the folders sounds and rooms." >&2
  echo "OUTPUT gets the folders neural and neural-tiny." >&2
  exit 2
fi
corpora=$1
output=$2
lexivox=${LEXIVOX:-lexivox}
models=$(dirname "${BASH_SOURCE[0]}")/..

# It takes 8 GB, for which a temporary folder may lack the room.
mkdir -p "$output"
work=$(mktemp -d "$output/work-XXXXXX")
trap 'rm -rf "$work"' EXIT

for name_and_epochs in neural:2 neural-tiny:1; do
  name=${name_and_epochs%:*}
  # By its folder, so that no other of that name wins.
  encoder=$("$lexivox" model get "$models/$name")
  "$lexivox" train "$corpora"/{read,crowd,crowd-early,accented} --head-only --encoder "$encoder" \
    --sounds "$corpora/sounds" --rooms "$corpora/rooms" --epochs "${name_and_epochs#*:}" --hold-back 0 \
    -o "$work/$name"
  mkdir -p "$output/$name"
  cp "$work/$name/head.lxnh" "$output/$name"
  [[ $models -ef $output ]] || cp "$models/$name/head-calibration.txt" "$output/$name"
done
