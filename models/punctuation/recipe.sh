#!/usr/bin/env bash
# Rebuilds the punctuator. README.md beside this file lists the data.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 CORPORA OUTPUT" >&2
  echo "CORPORA holds the folders text and books." >&2
  exit 2
fi
corpora=$1
output=$2
export LC_ALL=C

# Talk that was not written beforehand is scarce, so it comes several times.
texts=("$corpora"/text/{briefings,remarks,everyday,sentences,questions}.txt)
texts+=("$corpora"/text/{meetings,meetings,meetings,meetings,comments,comments,dialogues}.txt)
# More books would teach the commas of another century.
books=("$corpora"/books/*)
for ((i = 0; i < ${#books[@]}; i += 60)); do texts+=("${books[i]}"); done

mkdir -p "$output"
"${TRAINER:-train_punctuator}" "$output/punctuator.lxpu" "${texts[@]}"
