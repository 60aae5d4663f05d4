#!/usr/bin/env bash
# Rebuilds this model. README.md beside this file lists the data.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 CORPORA OUTPUT" >&2
  echo "CORPORA holds the corpora read, crowd and accented, and the folders books and text." >&2
  exit 2
fi
corpora=$1
output=$2
lexivox=${LEXIVOX:-lexivox}
here=$(dirname "${BASH_SOURCE[0]}")
# The order of the books numbers words of equal count.
export LC_ALL=C

mkdir -p "$output"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$lexivox" lm train "$corpora"/books/* --order 4 --max-words 60000 --min-counts 2,3,4 --prune 8e-8 \
  -o "$output/books.lxlm"

# Each text has its own share, as by their sizes politics would rule.
mix=()
total=0
for name_and_share in commands:4 questions:2 dialogues:5 meetings:7 comments:10 sentences:17 \
  briefings:12 remarks:15 everyday:28; do
  name=${name_and_share%:*}
  share=${name_and_share#*:}
  total=$((total + share))
  ((${#mix[@]} == 0)) || mix+=(--mix "$(awk "BEGIN {print $share / $total}")")
  "$lexivox" lm train "$corpora/text/$name.txt" --min-counts 1,2 "${mix[@]}" -o "$work/$name.lxlm"
  mix=(--lm "$work/$name.lxlm")
done
# The commonest words that are plain English. Those of `sentences` count twice, as it has few typing errors.
"$lexivox" lm train --order 1 --max-words 78000 \
  "$corpora"/text/{briefings,remarks,everyday,sentences,sentences,questions,meetings,comments,dialogues,commands}.txt |
  awk '/^-/ && $2 ~ /^[a-z]+(\047[a-z]+)?$/ && $2 ~ /[aeiouy]/ {print $2}' >"$work/words"
printf '%s\n' {a..z} mm hmm >>"$work/words"
"$lexivox" lm convert "${mix[@]}" --vocab "$work/words" --prune 3e-8 -o "$output/modern.lxlm"

"$lexivox" train "$corpora"/{read,crowd,accented} --hold-back 0 -o "$work/gmm"

# The transcripts' language model stays out, so that the default one serves.
cp "$work"/gmm/{acoustic.lxam,variants.dict} "$output"
[[ $here -ef $output ]] || cp "$here/calibration.txt" "$output"
