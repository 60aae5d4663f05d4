#!/usr/bin/env bash
# Rebuilds this model. README.md beside this file lists the data.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 CORPORA OUTPUT" >&2
  echo "CORPORA holds the corpora read, crowd and accented, and the folder books." >&2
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
"$lexivox" train "$corpora"/{read,crowd,accented} --hold-back 0 -o "$work"

# The transcripts' language model stays out, so that the default one serves.
cp "$work"/{acoustic.lxam,variants.dict} "$output"
[[ $here -ef $output ]] || cp "$here/calibration.txt" "$output"
