#!/usr/bin/env bash
# Usage: run.sh BUILD_FOLDER SECONDS [TARGET...]. Fuzzes each target for that long, one on each core.
# Corpora, logs and failing inputs stay in the build folder.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
stored=$here/../stored
data=/usr/share/pocketsphinx/test/data
cd "$1"
seconds=${2:?give the seconds for each target}
targets=("${@:3}")
((${#targets[@]} > 0)) || targets=(audio codecs corpus dictionary grammar graph hotwords kaldi labels
  language_model lattice lists montreal native neural profile prose scores server settings sphinx
  tagger text_grid wav2vec2 writing)

# Puts well-formed inputs for a target in the current folder.
seed() {
  case $1 in
    audio) sox -n -r 8000 -c 2 -b 24 a.wav synth 0.01 && sox a.wav -e float b.wav ;;
    codecs)
      for kind in aiff au caf flac mp3 ogg opus w64; do
        ffmpeg -v error -y -f lavfi -i sine=r=8000:d=0.2 "a.$kind" </dev/null
      done
      sox a.au a.sph && sox a.au -e ima-adpcm a.wav && cat a.ogg a.opus >joined
      ;;
    corpus)
      printf '%s\n----\n' 'a b.wav' $'c Go on.\na Stop' 'c d' 'c a 0 1.5 0' >d
      printf '%s\n----\n' x y '"ooTextFile" "TextGrid" 0 9 1 "IntervalTier" "A" 0 9 1 1 2 "go"' x b.wav,go >f
      printf '%s\n----\n' 'a flac -cds "a b" | sox - -t wav - remix 1 |' 'a go' >g
      printf 'lexivox-doubt 1\n{"status":0,"share":0.5,"num_words":1,"num_unspoken":0,%s%s' \
        '"other_seconds":1,"worst_seconds":2,"remark":"=a",' \
        '"guessed_words":["b"],"unpronounceable_words":[]}' >e
      printf 'client_id\tpath\tsentence\na\tb.mp3\tGo on.\n' >a && head -30 "$stored/../../LICENSE" >b
      printf '%s\n' '*** START OF THE PROJECT GUTENBERG' 'Mr. B-52 [note] 3rd.' 'End of Project Gutenberg' >c
      ;;
    dictionary) head -40 $data/turtle.dic >a && echo 'é(2) 0.5 AH0 # note' >b ;;
    grammar)
      cp $data/*.gram $data/cards/*.gram "$stored"/lattice-1.fst .
      echo 'public <a> = x {s} [y {t=1}]* {u} <b> {v}; <b> = z | w <b> {r};' >a
      ;;
    graph) gunzip <"$stored/graph-1.fst.gz" >a ;;
    hotwords) printf '%s\n' '# Terms' 'PostgreSQL 16' 'Nguyen = win, nuh win' '.NET C# = dot net see sharp' >a ;;
    kaldi) python3 "$here/kaldi_seeds.py" ;;
    labels)
      echo '{"<pad>": 0, "|": 1, "A": 2, "B": 3}' >a && echo '{"model": {"vocab": [["##a", -1]]}}' >b
      printf '<blk> 0\n▁go 1\n▁ 2\n你 3\n' >c && printf 'a\n \nb\n' >d
      spm_train --input "$stored/../../LICENSE" --model_prefix e --vocab_size 99 \
        --normalization_rule_name identity 2>/dev/null
      ;;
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
    neural)
      cp "$stored"/head-1/head-calibration.txt .
      tail -c +13 "$stored"/head-1/head.lxnh | head -c -8 >a
      printf '\x36\0\0\0\0\0\0\0%sabcd' '{"a":{"dtype":"F16","shape":[2],"data_offsets":[0,4]}}' >b
      ;;
    profile) gunzip <"$stored/profile-1.gz" >a && printf 'LXVCACHE%064d' 0 | tr 0 '\0' >b ;;
    prose)
      printf 'Dr. Who\xe2\x80\x99s "21st"--%s1,250.50 & 7%%, in the 1990s... No!' \$ >a
      printf 'WEBVTT\n\nNOTE a\n\nb\n0:01.0 --> 0:02.0 c\n<v A>Q: &amp; <0:01.5>[x] 8:00\n' >b
      printf '1\n0:01,0 --> 0:02,0\n{\\an8}<i>Henry VIII, 6/18/68 a.com/b 5 kg</i>\n' >c
      echo '"ooTextFile" "TextGrid" 0 9 <exists> 1 "IntervalTier" "A - words" 0 9 2 1 2 "请前" 2 3 "a""b"' >d
      ;;
    scores) head -c 200 "$here/../acoustic/wav2vec2/group/logits.npy" | sed 's/1, 49, 5/2, 2    /' >a ;;
    server)
      printf '%s\n' '{"type":"describe"}' '{"type":"ping","data_length":12}' '{"text":"a"}{"type":"audio-start"}' \
        '{"type":"audio-chunk","data":{"rate":8000,"width":2,"channels":1},"payload_length":4}' \
        'abcd{"type":"audio-stop"}' >a
      printf '%s\n' 'T{"config":{"sample_rate":8e3,"words":1,"max_alternatives":2}}' 'Babcd' \
        'B{"reset":1}' 'T{"config":{"phrase_list":["go [unk]"],"partial_words":true}}' 'T{"eof":1}' >b
      (printf B && sox -n -r 8000 -b 16 -t wav - synth 0.002 2>/dev/null) >c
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
    text_grid)
      printf '%s\n' 'File type = "ooTextFile"' 'Object class = "TextGrid"' 'xmin = 0 xmax = 9 tiers? <exists> size = 1' \
        'item [1]: class = "IntervalTier" name = "Ann" xmin = 0 xmax = 9 intervals: size = 1' \
        'intervals [1]: xmin = 1 xmax = 2.5e0 text = "a ""b""" ! note' >a
      echo '"ooTextFile" "TextGrid" 0 9 <exists> 3 "IntervalTier" "A - words" 0 9 2 1 2 "请前" 2 3 "go"' \
        '"TextTier" "marks" 0 9 1 1 "x" "IntervalTier" "notes" 0 9 1 1 2 "y"' >b
      iconv -f UTF-8 -t UTF-16 b >c
      ;;
    wav2vec2)
      for model in "$here"/../acoustic/wav2vec2/{group,stable}; do
        cat "$model/config.json" <(echo ----) "$model/model.safetensors" >"${model##*/}"
      done
      ;;
    writing) echo 'mister o paid two point five million dollars at nine oh five p m in nineteen ten' >a ;;
    tagger) cp "$stored"/{tagger-1,treebank.conllu} . && echo 'pp: { nn: 2, vb: 0.5 }' >a ;;
  esac
}

fuzz() {
  local fuzzer=(tests/fuzz/lexivox_fuzz)
  [[ $1 != server ]] || fuzzer=(../venv/bin/python -B "$here/server.py")
  mkdir -p "corpus/$1"
  (cd "corpus/$1" && seed "$1")
  local status=0
  PYTHONPATH=../python LEXIVOX_FUZZ_TARGET=$1 "${fuzzer[@]}" "corpus/$1" -max_total_time="$seconds" \
    -timeout=60 -artifact_prefix="$1-" >"$1.log" 2>&1 || status=1
  echo "$1: $(grep -E '^(Done|SUMMARY)' "$1.log")"
  return $status
}

export here stored data seconds LSAN_OPTIONS=suppressions="'$here/library_leaks.txt'"
export -f seed fuzz
printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -I{} bash -euc 'fuzz {}'
