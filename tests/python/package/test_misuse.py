import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import lexivox
import numpy as np
import pytest


@pytest.mark.parametrize(
    ("samples", "rate", "error", "words"),
    [
        (np.zeros((9, 2), np.float32), 16000, ValueError, "one channel"),
        (np.zeros((9, 0), np.float32), 16000, ValueError, "one channel"),
        (np.array(1.0), 16000, ValueError, "one channel"),
        (np.array([0, np.nan], np.float32), 16000, ValueError, "sample 1 is NaN"),
        (np.array([1e300]), 16000, ValueError, "infinite"),
        (np.zeros(8, np.int32), 16000, TypeError, "int32"),
        (np.zeros(8, np.uint8), 16000, TypeError, "uint8"),
        (np.zeros(8, np.float16), 16000, TypeError, "float16"),
        (np.zeros(8, ">i2"), 16000, TypeError, ">i2"),
        (b"odd", 16000, ValueError, "3 bytes"),
        ([0.0], 16000, TypeError, "list"),
        (None, 16000, TypeError, "NoneType"),
        (b"ab", 0, ValueError, "rate"),
        (b"ab", float("nan"), ValueError, "rate"),
        (b"ab", "16000", TypeError, "rate"),
    ],
)
def test_bad_samples_raise_and_cost_the_stream_nothing(go, samples, rate, error, words):
    recognizer = lexivox.Recognizer()
    recognizer.accept(go[:30000], 16000)
    with pytest.raises(error, match=words):
        recognizer.accept(samples, rate)
    assert recognizer.transcribe(go[30000:], 16000)[0].text == "go forward ten meters"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: lexivox.transcribe("none.wav"), lexivox.Error, "none.wav: cannot"),
        (lambda: lexivox.transcribe(os.fsdecode(b"\xff")), lexivox.Error, "cannot"),
        (lambda: lexivox.transcribe("a\0b"), ValueError, "no name"),
        (lambda: lexivox.transcribe(b"ab"), TypeError, "sample_rate"),
        (lambda: lexivox.transcribe("a", track=0), lexivox.Error, "from 1"),
        (lambda: lexivox.align("a", Path("none")), lexivox.Error, "none: cannot"),
        (lambda: lexivox.Model("none"), lexivox.Error, "none"),
        (lambda: lexivox.Model(phrases="stop"), TypeError, "list"),
        (lambda: lexivox.Model(phrases=[]), lexivox.Error, "no phrases"),
        (lambda: lexivox.Model(phrases=["a"], keywords=["b"]), lexivox.Error, "one"),
        (lambda: lexivox.Recognizer("en"), TypeError, "lexivox.Model"),
        (lambda: lexivox.Recognizer(bean=1), TypeError, "bean"),
        (lambda: lexivox.Recognizer(beam="wide"), TypeError, "beam"),
        (lambda: lexivox.Recognizer(beam=-1), lexivox.Error, "beam"),
        (lambda: lexivox.Recognizer(preset="slow"), ValueError, "accurate"),
        (lambda: lexivox.Recognizer().set_model(lexivox.Model()), lexivox.Error, "own"),
    ],
)
def test_bad_arguments_raise(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_warnings_point_at_the_caller(go):
    with pytest.warns(lexivox.LexivoxWarning, match="zorblatt") as caught:
        lexivox.Model(phrases=["call zorblatt"])
    assert caught[0].filename == __file__
    with pytest.warns(lexivox.LexivoxWarning, match="8000 Hz"):
        lexivox.transcribe(go, 8000)


def test_a_damaged_mp3_warns_and_prints_nothing(sentence, capfd):
    subprocess.run(["ffmpeg", "-v", "error", "-i", sentence, "a.mp3"], check=True)
    os.truncate("a.mp3", os.path.getsize("a.mp3") * 2 // 3)
    with pytest.warns(lexivox.LexivoxWarning, match="a.mp3"):
        assert lexivox.transcribe("a.mp3")[0].text.startswith("he was not")
    assert capfd.readouterr() == ("", "")


def test_other_threads_run_during_a_call_but_cannot_use_its_recognizer(go):
    os.mkfifo("pipe.raw")
    recognizer = lexivox.Recognizer()
    with ThreadPoolExecutor() as pool:
        results = pool.submit(recognizer.transcribe, "pipe.raw")
        with open("pipe.raw", "wb") as pipe:  # Returns once the call has opened it.
            for call in (recognizer.partial, recognizer.finish, recognizer.reset):
                with pytest.raises(lexivox.Error, match="another thread"):
                    call()
            pipe.write(go)
    assert results.result()[0].text == "go forward ten meters"


@contextmanager
def interrupted(seconds=0.1):
    timer = threading.Timer(seconds, signal.raise_signal, [signal.SIGINT])
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        yield
    signal.signal(signal.SIGINT, former)


def test_ctrl_c_interrupts_a_long_call_and_loses_no_result(speech):
    recognizer = lexivox.Recognizer(live=True)
    hour = speech * 125
    # Long enough for a busy machine to reach the first word.
    with interrupted(1):
        recognizer.accept(hour, 16000)
    assert 0 < recognizer.finish()[-1].end < 1800
    with interrupted():
        recognizer.transcribe(hour, 16000)
    assert recognizer.finish() == []
