"""Usage: ctc_peer.py DECODER SETTINGS_JSON NPY_FILE...

Prints each file's stem and words, and last the CPU seconds of the decoding alone.
"""

import json
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from time import process_time
from typing import Any

# The peers are in an environment of their own, which the type checker does not see.
numpy = import_module("numpy")
Decode = Callable[[Any], str]


def lexivox(labels: list[str], settings: dict[str, Any]) -> Decode:
    decoder = import_module("lexivox").ScoreDecoder(labels, **settings)
    return lambda scores: decoder.decode(scores).text


def pyctcdecode(labels: list[str], settings: dict[str, Any]) -> Decode:
    build = import_module("pyctcdecode").build_ctcdecoder
    decoder = build(labels, settings.pop("lm"), **settings.pop("weights"))
    return lambda scores: decoder.decode(scores, **settings)


def flashlight(labels: list[str], settings: dict[str, Any]) -> Decode:
    """Its lexicon decoder, over all words of the language model."""
    text = import_module("flashlight.lib.text.decoder")
    words = import_module("flashlight.lib.text.dictionary").Dictionary()
    with open(settings["lm"], encoding="utf-8") as arpa:
        for line in iter(arpa.readline, "\\2-grams:\n"):
            if line.startswith("-") and set(word := line.split()[1]) <= set(labels):
                words.add_entry(word)
    words.add_entry("<unk>")
    unknown, boundary = words.get_index("<unk>"), labels.index("|")
    model = import_module("flashlight.lib.text.decoder.kenlm").KenLM(
        settings["lm"], words
    )
    trie, start = text.Trie(len(labels), boundary), model.start(False)
    for index in range(unknown):
        spelling = [labels.index(letter) for letter in words.get_entry(index) + "|"]
        trie.insert(spelling, index, model.score(start, index)[1])
    trie.smear(text.SmearingMode.MAX)
    options = text.LexiconDecoderOptions(
        beam_size_token=len(labels),
        unk_score=float("-inf"),
        sil_score=0,
        log_add=False,
        criterion_type=text.CriterionType.CTC,
        **settings["weights"],
    )
    decoder = text.LexiconDecoder(options, trie, model, boundary, 0, unknown, [], False)

    def decode(scores: Any) -> str:
        best = decoder.decode(scores.ctypes.data, *scores.shape)[0]
        return " ".join(words.get_entry(word) for word in best.words if word >= 0)

    return decode


def main() -> None:
    settings = json.loads(sys.argv[2])
    columns = json.loads(Path(settings.pop("labels")).read_text(encoding="utf-8"))
    labels = [label.lower() for label in sorted(columns, key=columns.get)]
    makers = {make.__name__: make for make in (lexivox, pyctcdecode, flashlight)}
    decode = makers[sys.argv[1]](labels, settings)
    seconds = 0.0
    for path in map(Path, sys.argv[3:]):
        scores = numpy.load(path).astype("float32")
        start = process_time()
        text = decode(scores)
        seconds += process_time() - start
        print(path.stem, text)
    print(seconds)


if __name__ == "__main__":
    main()
