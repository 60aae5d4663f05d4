"""Vosk's own Python binding on our C library, and lexivox.vosk, by the same tests."""

import ctypes
import importlib.util
import io
import json
import re
import runpy
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import lexivox
import lexivox.vosk
import pytest

LIBRARY = Path(lexivox.__file__).parents[2] / "vosk" / "libvosk.so"
SAID = "go forward ten meters"
SECOND = bytes(32000)


def unchanged_binding(folder):
    """A copy of the package, but for the library in it."""
    installed = Path(importlib.util.find_spec("vosk").origin).parent
    copy = shutil.copytree(
        installed, folder / "vosk", ignore=shutil.ignore_patterns("libvosk.so")
    )
    (copy / "libvosk.so").symlink_to(LIBRARY)
    spec = importlib.util.spec_from_file_location("vosk", copy / "__init__.py")
    sys.modules["vosk"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="module", params=["binding", "import"])
def vosk(request, tmp_path_factory):
    if request.param == "import":
        return lexivox.vosk
    return unchanged_binding(tmp_path_factory.mktemp("binding"))


@pytest.fixture(scope="module")
def model(vosk):
    return vosk.Model("default")


def hear(recognizer, audio, step=3999):
    """The results, and the partial ones."""
    results, partials = [], []
    for first in range(0, len(audio), step):
        if recognizer.AcceptWaveform(audio[first : first + step]):
            results.append(json.loads(recognizer.Result()))
        else:
            partials.append(json.loads(recognizer.PartialResult()))
    return [*results, json.loads(recognizer.FinalResult())], partials


def test_words_have_times_that_go_on_across_results(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000)
    recognizer.SetWords(True)
    recognizer.SetPartialWords(True)
    (first, rest), partials = hear(recognizer, go + SECOND)
    assert (first["text"], rest) == (SAID, {"text": ""})
    assert list(first["result"][0]) == ["conf", "end", "start", "word"]
    assert any(p["partial"] == "go forward" and p["partial_result"] for p in partials)
    again = hear(recognizer, go)[0][0]["result"][0]["start"]
    shift = len(go + SECOND) / len(SECOND)
    assert again == pytest.approx(first["result"][0]["start"] + shift, abs=0.05)


def test_json_is_laid_out_as_vosks(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000.0)
    assert recognizer.PartialResult() == '{\n  "partial" : ""\n}'
    recognizer.AcceptWaveform(go)
    assert recognizer.FinalResult()[14:-3] == SAID
    recognizer.AcceptWaveform(go)
    recognizer.Reset()
    assert recognizer.Result() == '{\n  "text" : ""\n}'


def test_grammars_change_and_let_other_speech_in(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000, '["forward", "stop [unk]"]')
    assert hear(recognizer, go)[0][0]["text"] == "[unk] forward [unk]"
    recognizer.SetGrammar("[]")
    assert hear(recognizer, go)[0][0]["text"] == SAID
    with pytest.raises(Exception, match=r"Failed to create|JSON list"):
        vosk.KaldiRecognizer(model, 16000, "yes no")


def test_alternatives_come_as_json_or_nlsml(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000)
    recognizer.SetMaxAlternatives(3)
    best, second, _ = hear(recognizer, go)[0][0]["alternatives"]
    assert best["text"] == SAID
    assert best["confidence"] > second["confidence"]
    recognizer.SetNLSML(True)
    recognizer.AcceptWaveform(go)
    xml = ElementTree.fromstring(recognizer.FinalResult())
    assert xml.findtext("interpretation/instance") == SAID


def test_a_long_silence_ends_an_empty_utterance(vosk, model):
    results, _ = hear(vosk.KaldiRecognizer(model, 16000), 6 * SECOND)
    assert results == [{"text": ""}] * 2


def test_a_result_after_one_long_chunk_has_all_of_it(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000)
    recognizer.AcceptWaveform(go + SECOND + go[:72000])
    assert json.loads(recognizer.Result())["text"] == f"{SAID} {SAID}"
    assert json.loads(recognizer.FinalResult())["text"] == ""


@pytest.mark.parametrize("moment", [17600, 19200, 22400])
def test_a_setting_cuts_no_word(vosk, model, go, moment):
    recognizer = vosk.KaldiRecognizer(model, 16000)
    recognizer.AcceptWaveform(go[:moment])
    recognizer.SetMaxAlternatives(1)
    recognizer.SetWords(True)
    results, _ = hear(recognizer, go[moment:])
    [best] = results[0]["alternatives"]
    assert best["text"] == SAID
    assert min(word["conf"] for word in best["result"]) < 1


def test_either_unknown_word_is_vosks(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000, '["forward", "<unk>"]')
    assert hear(recognizer, go)[0][0]["text"] == "[unk] forward [unk]"


def test_subtitles(vosk, model, go):
    recognizer = vosk.KaldiRecognizer(model, 16000)
    recognizer.SetWords(True)
    lines = recognizer.SrtResult(io.BytesIO(go), words_per_line=3).splitlines()
    assert lines[1].startswith("00:00:00,4")
    assert lines[2::4] == ["go forward ten", "meters"]


def test_words_are_looked_up(model):
    assert model.vosk_model_find_word("xqzzy") == -1
    assert 0 < model.vosk_model_find_word("go") != model.vosk_model_find_word("[unk]")


@pytest.mark.filterwarnings("ignore:.*stands in")
def test_only_an_english_model_of_vosk_has_a_stand_in(vosk):
    for name in "vosk-model-small-en-us-0.15", "vosk-model-small-de-0.15":
        Path(name, "am").mkdir(parents=True)
        Path(name, "am", "final.mdl").touch()
    vosk.Model("vosk-model-small-en-us-0.15")
    with pytest.raises(Exception, match=r"Failed to create|cannot run"):
        vosk.Model("vosk-model-small-de-0.15")
    with pytest.raises(Exception, match="speaker"):
        vosk.SpkModel("default")


def test_the_import_takes_a_language_and_endpoint_settings(go):
    with pytest.raises(lexivox.Error, match="English alone"):
        lexivox.vosk.Model(lang="fr")
    recognizer = lexivox.vosk.KaldiRecognizer(lexivox.vosk.Model(lang="en-us"), 16000)
    assert len(hear(recognizer, go + go + SECOND)[0]) == 3
    recognizer.SetEndpointerMode(lexivox.vosk.EndpointerMode.VERY_LONG)
    assert hear(recognizer, go + go)[0] == [{"text": f"{SAID} {SAID}"}]
    recognizer.SetEndpointerDelays(1, 0.2, 30)
    assert len(hear(recognizer, 3 * SECOND, step=3200)[0]) >= 3


def test_unk_means_the_same_in_the_package(go):
    model = lexivox.Model().with_vocabulary(["forward", "[unk]"])
    assert lexivox.transcribe(go, 16000, model=model)[0].text == "[unk] forward [unk]"
    assert (
        lexivox.transcribe(go, 16000, model=model.with_phrases(["no", "[unk]"])) == []
    )


def test_null_and_freed_handles_do_no_harm(go, capfd):
    c = ctypes.CDLL(LIBRARY)
    header = Path(__file__).parents[3] / "tools" / "vosk" / "vosk_api.h"
    for name in re.findall(r"^\w.* (vosk_\w+)\(", header.read_text(), re.MULTILINE):
        if name != "vosk_set_log_level":
            getattr(c, name)(None, None, None)
    c.vosk_model_new.restype = c.vosk_recognizer_new.restype = ctypes.c_void_p
    c.vosk_recognizer_final_result.restype = ctypes.c_char_p
    c.lexivox_vosk_last_error.restype = ctypes.c_char_p
    assert c.vosk_model_new(b"/missing") is None
    assert c.lexivox_vosk_last_error().startswith(b"/missing: ")
    model = ctypes.c_void_p(c.vosk_model_new(b"default"))
    assert c.vosk_recognizer_new(model, ctypes.c_float(0)) is None
    recognizer = ctypes.c_void_p(c.vosk_recognizer_new(model, ctypes.c_float(16000)))
    c.vosk_model_free(model)
    assert c.vosk_recognizer_accept_waveform(recognizer, go, -1) == -1
    samples = memoryview(go).cast("h")
    floats = (ctypes.c_float * len(samples))(*samples)
    c.vosk_recognizer_accept_waveform_f(recognizer, floats, len(samples))
    c.vosk_recognizer_accept_waveform_s(recognizer, go, len(samples))
    text = json.loads(c.vosk_recognizer_final_result(recognizer))["text"]
    assert text == f"{SAID} {SAID}"
    c.vosk_recognizer_free(recognizer)
    assert capfd.readouterr() == ("", "")


def test_the_manuals_example_runs(examples, go, capsys):
    Path("go.raw").write_bytes(go)
    Path("manual.py").write_text("".join(examples("docs/vosk.md")))
    runpy.run_path("manual.py")
    assert capsys.readouterr().out == f"{SAID}\n"
