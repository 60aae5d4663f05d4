import io
import signal
import subprocess
import sys
from pathlib import Path

import lexivox
import pytest

SAID = "he was not an ill disposed young man"


def text_of(audio, *arguments, **options):
    return " ".join(r.text for r in lexivox.transcribe(audio, *arguments, **options))


@pytest.fixture(scope="module")
def model():
    return lexivox.Model(phrases=[SAID, "go forward ten meters"])


@pytest.mark.parametrize("name", ["a.mp3", "a.flac", "a.m4a", "a.wav"])
def test_a_file_may_be_open_or_in_memory(name, sentence, model):
    convert = ["ffmpeg", "-v", "error", "-i", sentence, "-ar", "44100", "-ac", "2"]
    subprocess.run([*convert, name], check=True)
    whole = Path(name).read_bytes()
    with open(name, "rb") as file:
        for audio in file, io.BytesIO(whole), whole:
            assert text_of(audio, model=model) == SAID
    assert text_of(whole, 16000, model=model) == SAID
    with pytest.warns(lexivox.LexivoxWarning, match="begin an audio file"):
        lexivox.Recognizer(model).accept(whole[:8000], 16000)


def test_an_open_file_may_hold_plain_samples(go, model, sentence):
    assert text_of(io.BytesIO(go), 16000, model=model) == "go forward ten meters"
    lexivox.Recognizer(model).accept(sentence.read_bytes(), 16000)  # With no warning.
    with pytest.raises(lexivox.Error, match=r"^the recording: "):
        text_of(io.BytesIO(b"no sound"), model=model)
    with pytest.raises(TypeError, match="'rb'"):
        text_of(io.StringIO(), model=model)


def test_an_open_file_may_have_any_name_but_must_be_rewound(model, sentence):
    file = io.BytesIO(sentence.read_bytes())
    file.name = "https://example.com/a.wav?signature=" + 300 * "x"
    assert text_of(file, model=model) == SAID
    with pytest.raises(ValueError, match="seek"):
        text_of(file, model=model)


def test_a_grammar_may_be_a_string(go, model):
    rules = (
        "#JSGF V1.0;\ngrammar go;\npublic <go> = go forward (two | ten) {far} meters;"
    )
    for each in lexivox.Model(grammar=rules), model.with_grammar(rules):
        assert lexivox.transcribe(go, 16000, model=each)[0].slots[0].value == "ten"
    with pytest.raises(lexivox.Error, match=r"^the grammar"):
        model.with_grammar("public <go> go forward;")
    with pytest.raises(lexivox.Error, match="either"):
        lexivox.Model(grammar=rules, sentences="builtin")


def test_python_exits_while_a_daemon_thread_decodes(data):
    program = f"""
import threading, time, lexivox
audio = open("{data}/goforward.raw", "rb").read()
model = lexivox.Model()
def listen(size):
    recognizer = lexivox.Recognizer(model, live=True)
    while True:
        recognizer.accept(audio[:size], 16000)
        recognizer.partial()
for size in 2, 3200, len(audio):
    threading.Thread(target=listen, args=[size], daemon=True).start()
time.sleep(0.2)
"""
    for _ in range(5):
        subprocess.run([sys.executable, "-c", program], check=True, timeout=60)


def test_the_module_loads_no_sound_system():
    program = "import lexivox; print(open('/proc/self/maps').read())"
    maps = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "libsndfile" in maps
    assert not [name for name in ("portaudio", "libjack", "libdb-") if name in maps]


def test_ctrl_c_stops_a_long_list_of_alternatives(speech):
    with pytest.raises(lexivox.Error, match="within 0 to 100000"):
        lexivox.Recognizer(alternatives=100001)
    recognizer = lexivox.Recognizer(alternatives=100000, endpoint=60, max_utterance=99)
    recognizer.accept(speech + speech, 16000)
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.01)
        with pytest.raises(KeyboardInterrupt):
            recognizer.finish()
    finally:
        signal.signal(signal.SIGALRM, usual)
    # Had the list been finished before the signal was heeded, it would come now.
    assert recognizer.finish() == []
