import json
import runpy
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lexivox
import numpy
import pytest

LABELS = ["<pad>", "|", "'", *"abcdefghijklmnopqrstuvwxyz"]
REFERENCE = Path(__file__).parents[2] / "acoustic" / "wav2vec2" / "base"


def spikes(frames):
    columns = [LABELS.index({".": "<pad>", " ": "|"}.get(c, c)) for c in frames]
    return 12 * numpy.eye(len(LABELS), dtype="float32")[columns]


@pytest.fixture(scope="module")
def decoder():
    return lexivox.ScoreDecoder(LABELS, lm=False)


@pytest.mark.parametrize(
    "form",
    [
        lambda x: x.astype("float16"),
        lambda x: x.astype(">f8"),
        numpy.asfortranarray,
        lambda x: x.repeat(2, axis=0)[::2],
        lambda x: x[None],
        lambda x: x[:, None],
        numpy.ndarray.tolist,
    ],
)
def test_scores_come_in_any_form(decoder, form):
    assert decoder.decode(form(spikes("hel.lo world"))).text == "hello world"


def test_labels_come_in_any_form():
    columns = {label: i for i, label in enumerate(LABELS)}
    Path("vocab.json").write_text(json.dumps(columns))
    for labels in "vocab.json", dict(sorted(columns.items())), tuple(LABELS):
        decoder = lexivox.ScoreDecoder(labels, 0.04, phrases=["yes", "no"])
        result = decoder.decode(spikes("..no."))
        assert (result.text, result.start) == ("no", 0.08)
    blank_last = lexivox.ScoreDecoder(LABELS[1:], lm=False)
    assert blank_last.decode(numpy.roll(spikes("o.o"), -1, axis=1)).text == "oo"


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        (lambda x: x.T, "transposed"),
        (lambda x: x[0], r"shape \(29,\)"),
        (lambda x: x[:, 1:], "28 columns"),
        (lambda x: x * numpy.nan, "NaN"),
        (lambda x: x / 12, "probabilities"),
        (lambda x: x.argmax(1), "type int64"),
        (lambda _: "a.npy", "type <U5"),
    ],
)
def test_wrong_scores_name_the_cause(decoder, form, cause):
    with pytest.raises(lexivox.Error, match=cause):
        decoder.decode(form(spikes("cat")))


def test_a_stream_and_hotwords():
    decoder = lexivox.ScoreDecoder(LABELS, lm=False)
    decoder.set_hotwords(["Nguyen = win"])
    assert decoder.accept(spikes("we win and ....")) == []
    assert decoder.partial().text.startswith("we")
    assert decoder.decode(spikes("win")).text == "Nguyen"
    assert [result.text for result in decoder.finish()] == ["we Nguyen and"]


def test_threads_share_a_decoder(decoder):
    texts = [" ".join([word] * 2000) for word in ("one", "two", "six", "ten")]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(decoder.decode, map(spikes, texts))
    assert [result.text for result in results] == texts


# wav2vec2_reference.py made both files.
def test_alignment_agrees_with_torchaudio():
    spans = json.loads((REFERENCE / "aligned.json").read_text())
    decoder = lexivox.ScoreDecoder(spans["labels"], lm=False)
    results = decoder.align(numpy.load(REFERENCE / "logits.npy"), spans["text"])
    letters = [p for result in results for word in result.words for p in word.phones]
    assert len(letters) > 90
    assert [round(letter.start / 0.02) for letter in letters] == spans["starts"]


def test_the_manuals_example_runs(examples, command, capsys):
    Path("text").write_text("and mister john had then leisure to consider how much")
    command("lm", "train", "text", "-o", "lm.arpa")
    labels = json.loads((REFERENCE / "aligned.json").read_text())["labels"]
    Path("manual.py").write_text("".join(examples("docs/ctc.md")))
    given = {"labels": labels, "logits": numpy.load(REFERENCE / "logits.npy")}
    runpy.run_path("manual.py", given)
    assert "john Dashwood had then leisure" in capsys.readouterr().out
