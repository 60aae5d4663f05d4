#!/usr/bin/env bash
# Rebuilds both heads. README.md beside this file lists the data.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 CORPORA OUTPUT" >&2
  echo "CORPORA holds the corpora read, crowd, crowd-early, accented and untranscribed, and the folders sounds and rooms." >&2
  echo "OUTPUT gets the folders neural and neural-tiny." >&2
  exit 2
fi
corpora=$1
output=$2
lexivox=${LEXIVOX:-lexivox}
models=$(dirname "${BASH_SOURCE[0]}")/..

# It takes 13 GB, for which a temporary folder may lack the room.
mkdir -p "$output"
work=$(mktemp -d "$output/work-XXXXXX")
trap 'rm -rf "$work"' EXIT

# The present `neural` labels the speech that has no text. Recordings with a low mean confidence stay out.
mkdir "$work/labelled"
untranscribed=$(realpath "$corpora/untranscribed")
"$lexivox" transcribe --list "$untranscribed/wav.scp" --model "$models/neural" --preset fast \
  --format ctm -j "$(nproc)" |
  awk '{text[$1] = text[$1] " " $5; sum[$1] += $6; count[$1]++}
    END {for (id in text) if (sum[id] > 0.75 * count[id]) print id text[id]}' | sort >"$work/labelled/text"
awk -v folder="$untranscribed" 'NR == FNR {kept[$1]; next} $1 in kept {print $1, folder "/" $2}' \
  "$work/labelled/text" "$untranscribed/wav.scp" >"$work/labelled/wav.scp"
awk 'NR == FNR {kept[$1]; next} $1 in kept' "$work/labelled/text" "$untranscribed/utt2spk" >"$work/labelled/utt2spk"

for name in neural neural-tiny; do
  # By its folder, so that no other of that name wins.
  encoder=$("$lexivox" model get "$models/$name")
  "$lexivox" train "$corpora"/{read,crowd,crowd-early,accented} "$work/labelled" --head-only --encoder "$encoder" \
    --sounds "$corpora/sounds" --rooms "$corpora/rooms" --epochs 1 --hold-back 0 -o "$work/$name"
  mkdir -p "$output/$name"
  cp "$work/$name/head.lxnh" "$output/$name"
  [[ $models -ef $output ]] || cp "$models/$name/head-calibration.txt" "$output/$name"
done
