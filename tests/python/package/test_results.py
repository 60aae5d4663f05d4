import json
import pickle
import runpy
import shutil
from pathlib import Path

import lexivox
import numpy as np
import pytest

GO = "go forward ten meters"
GRAMMAR = "public <go> = go (forward | back) {way} ten {far=10} meters;"


def as_json(result):
    """What the command line's jsonl has, less the id and all that is empty."""

    def timed(item, **members):
        members |= {"start": item.start, "end": item.end}
        return {name: x for name, x in members.items() if x not in (None, [])}

    words = [
        timed(
            word,
            word=word.text,
            conf=word.confidence,
            tag=word.tag,
            phones=[timed(phone, phone=phone.name) for phone in word.phones],
        )
        for word in result.words
    ]
    return {"words": words} | timed(
        result,
        final=result.final,
        text=result.text,
        gap=result.gap,
        slots=[timed(s, name=s.name, value=s.value) for s in result.slots],
        alternatives=[{"text": a.text, "cost": a.cost} for a in result.alternatives],
    )


def assert_same(results, jsonl):
    expected = [json.loads(line) for line in jsonl.splitlines()]
    for each in expected:
        del each["id"]
    assert expected
    assert list(map(as_json, results)) == expected


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--nbest 3 --tags", {"alternatives": 3, "tags": True}),
        ("--preset accurate --endpoint 2", {"preset": "accurate", "endpoint": 2}),
        ("--beam 50 --no-adapt", {"beam": 50, "adapt": False}),
        ("--max-active 99 --lm-weight 4", {"max_active": 99, "lm_weight": 4}),
        ("--max-utterance 3", {"max_utterance": 3}),
    ],
)
def test_a_file_gives_the_command_lines_results(command, speech, flags, options):
    Path("talk.raw").write_bytes(speech[:400000])
    assert_same(
        lexivox.transcribe("talk.raw", confidence=True, **options),
        command("transcribe", "talk.raw", "--format", "jsonl", *flags.split()),
    )


@pytest.mark.parametrize(
    ("kind", "text"), [("grammar", GRAMMAR), ("phrases", GO), ("keywords", "forward")]
)
def test_each_language_gives_the_command_lines_results(command, data, kind, text):
    file, go = Path("file"), data / "goforward.raw"
    file.write_text(text)
    expected = command("transcribe", go, f"--{kind}", file, "--format", "jsonl")
    for given in [file] if kind == "grammar" else [file, [text]]:
        changed = getattr(lexivox.Model(), f"with_{kind}")(given)
        for model in (lexivox.Model(**{kind: given}), changed):
            assert_same(lexivox.transcribe(go, model=model, confidence=True), expected)


def test_alignment_gives_the_command_lines_results(command, sentence):
    text = "He was NOT an ill-disposed young man. Purple elephants juggle quietly."
    Path("text").write_text(text, encoding="utf-16")
    expected = command("align", sentence, "--text", "text")
    for given in (text, Path("text")):
        with pytest.warns(lexivox.LexivoxWarning, match="Purple"):
            assert_same(lexivox.align(sentence, given), expected)
    with pytest.raises(lexivox.Error, match="the text"):
        lexivox.align(sentence, "Purple elephants juggle quietly beneath the volcano.")


def test_profiles_are_the_command_lines(command, sentence):
    command("transcribe", sentence, "--profile", "theirs")
    recognizer = lexivox.Recognizer()
    recognizer.transcribe(sentence)
    recognizer.save_profile(Path("ours"))
    assert Path("ours").read_bytes() == Path("theirs").read_bytes()
    recognizer = lexivox.Recognizer(confidence=True)
    recognizer.load_profile("ours")
    expected = command("transcribe", sentence, "--profile", "ours", "--format", "jsonl")
    assert_same(recognizer.transcribe(sentence), expected)


def test_every_form_of_the_samples_gives_the_same_result(go, data):
    whole = np.frombuffer(go, np.int16)
    floats = whole.astype(np.float32) / 32768
    expected = lexivox.transcribe(data / "goforward.raw", confidence=True)
    assert [result.text for result in expected] == [GO]
    for samples in [
        go,
        bytearray(go),
        memoryview(b"x" + go)[1:],
        whole,
        floats,
        floats.astype(np.float64),
        floats[:, None],
        np.stack([floats, -floats], axis=1)[:, 0],
        floats[::-1].copy()[::-1],
    ]:
        assert lexivox.transcribe(samples, 16000.0, confidence=True) == expected


def test_a_stream_has_partial_results_and_changes_its_model(go):
    model = lexivox.Model()
    recognizer = lexivox.Recognizer(model, live=True)
    assert recognizer.accept(b"", 16000) == recognizer.accept(go[:56000], 16000) == []
    partial = recognizer.partial()
    assert not partial.final
    assert partial.text.startswith("go forward")
    results = recognizer.accept(go[56000:] + bytes(32000), 16000)
    recognizer.set_model(model.with_phrases(["Go forward 10 meters!"]))
    results += recognizer.accept(go, 16000) + recognizer.finish()
    assert [result.text for result in results] == [GO, "go forward 10 meters"]


def test_alternatives_have_the_times_of_their_words(sentence):
    [result] = lexivox.transcribe(sentence, alternatives=3)
    assert result.alternatives[0].words == result.words
    for each in result.alternatives:
        assert " ".join(word.text for word in each.words) == each.text


def test_results_are_plain_and_readable(go):
    [result] = lexivox.transcribe(go, 16000)
    assert eval(repr(result), vars(lexivox)) == result
    assert pickle.loads(pickle.dumps(result)) == result
    assert repr(lexivox.Word("go", 0, 1)) == "Word(text='go', start=0, end=1)"


def test_the_manuals_examples_run(examples, sentence, data, capsys):
    shutil.copy(sentence, "talk.wav")
    shutil.copy(data / "goforward.raw", "go.raw")
    Path("manual.py").write_text(
        "".join(examples("README.md") + examples("docs/python.md"))
    )
    runpy.run_path("manual.py")
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].endswith("young man")
    assert {"go forward 10 meters", "{'way': 'forward', 'far': '10'}"} <= set(lines)
    assert lines[-1].startswith("man. ")
