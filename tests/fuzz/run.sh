#!/usr/bin/env bash
# Usage: run.sh BUILD_FOLDER SECONDS [TARGET...]. Fuzzes each target for that long.
# Corpora, logs and failing inputs stay in the build folder.
set -euo pipefail
stored=$(cd "$(dirname "$0")/../stored" && pwd)
data=/usr/share/pocketsphinx/test/data
kaldi=$stored/../../../shared/data/kaldi-models/punjabi-digits/exp
cd "$1"
seconds=${2:?give the seconds for each target}
targets=("${@:3}")
((${#targets[@]} > 0)) || targets=(audio corpus dictionary grammar graph kaldi language_model
  lattice lists montreal native profile prose settings sphinx tagger)

# Puts well-formed inputs for a target in the current folder.
seed() {
  case $1 in
    audio) sox -n -r 8000 -c 2 -b 24 a.wav synth 0.01 && sox a.wav -e float b.wav ;;
    corpus)
      printf 'client_id\tpath\tsentence\na\tb.mp3\tGo on.\n' >a && head -30 "$stored/../../LICENSE" >b
      printf '%s\n' '*** START OF THE PROJECT GUTENBERG' 'Mr. B-52 [note] 3rd.' 'End of Project Gutenberg' >c
      ;;
    dictionary) head -40 $data/turtle.dic >a && echo 'é(2) 0.5 AH0 # note' >b ;;
    grammar)
      cp $data/*.gram $data/cards/*.gram "$stored"/lattice-1.fst .
      echo 'public <a> = x {s} [y {t=1}]* {u} <b> {v}; <b> = z | w <b> {r};' >a
      ;;
    graph) gunzip <"$stored/graph-1.fst.gz" >a ;;
    kaldi) [[ ! -d $kaldi ]] || cp "$kaldi"/{mono/final.mdl,tri1/tree,tri3/final.mat} . ;;
    language_model)
      cp $data/turtle.lm.bin $data/tidigits/lm/tidigits.lm.bin .
      printf '%s\n' "\\data\\" 'ngram 1=3' 'ngram 2=1' '\1-grams:' '-1 <s> -1' '-1 a' '-1 </s>' \
        '\2-grams:' '-1 <s> a' "\\end\\" >a
      ;;
    lattice) cp "$stored"/lattice-* . ;;
    lists) printf 'a b.wav\n"c d"\ne f |\n' >a ;;
    montreal)
      printf 'phones: [a, b]\nfeatures: {type: mfcc, frame_shift: 10, pitch: false}\n' >meta.yaml
      echo '{"phone_mapping": {"sil": 1}, "features": {"uses_cmvn": true}}' >meta.json
      python3 -m zipfile -c a.zip meta.*
      ;;
    native)
      cp "$stored"/model-1/calibration.txt .
      for file in "$stored"/{model-1/{acoustic.lxam,words.lxlm},adaptation-1.lxad}; do
        tail -c +13 "$file" | head -c -8 >"${file##*/}"
      done
      ;;
    profile) gunzip <"$stored/profile-1.gz" >a && printf 'LXVCACHE%064d' 0 | tr 0 '\0' >b ;;
    prose)
      printf 'Dr. Who\xe2\x80\x99s "21st"--%s1,250.50 & 7%%, in the 1990s... No!' \$ >a
      printf 'WEBVTT\n\nNOTE a\n\nb\n0:01.0 --> 0:02.0 c\n<v A>Q: &amp; <0:01.5>[x] 8:00\n' >b
      printf '1\n0:01,0 --> 0:02,0\n{\\an8}<i>Henry VIII, 6/18/68 a.com/b 5 kg</i>\n' >c
      ;;
    settings)
      cp $data/tidigits/hmm/feat.params a && iconv -t UTF-16 a >b && gzip <a >c
      echo '{"nfilt": 20, "svspec": "0-12/13-38", "cmninit": "1,2"}' >d
      echo '--use-energy=false --num-ceps=13 --delta-order=2 --left-context=1' >e
      ;;
    sphinx)
      cp $data/an4_ci_cont/{mdef,means,transition_matrices,mixture_weights} .
      cp $data/tidigits/hmm/mdef binary && head -c 4000 $data/tidigits/hmm/sendump >sendump
      ;;
    tagger) cp "$stored"/{tagger-1,treebank.conllu} . && echo 'pp: { nn: 2, vb: 0.5 }' >a ;;
  esac
}

status=0
for target in "${targets[@]}"; do
  mkdir -p "corpus/$target"
  (cd "corpus/$target" && seed "$target")
  LEXIVOX_FUZZ_TARGET=$target tests/fuzz/lexivox_fuzz "corpus/$target" -max_total_time="$seconds" \
    -timeout=60 -artifact_prefix="$target-" 2>"$target.log" || status=1
  echo "$target: $(grep -E '^(Done|SUMMARY)' "$target.log")"
done
exit $status
