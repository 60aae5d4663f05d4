import re
import subprocess
import sys
import wave
from pathlib import Path

import pytest

DATA = Path("/usr/share/pocketsphinx/test/data")
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def data():
    return DATA


@pytest.fixture(scope="session")
def go():
    """Says "go forward ten meters", at 16 kHz."""
    return (DATA / "goforward.raw").read_bytes()


@pytest.fixture(scope="session")
def sentence():
    return next(DATA.glob("librivox/*0880.wav"))


@pytest.fixture(scope="session")
def speech():
    """Five sentences, with a second between them."""
    parts = []
    for path in sorted(DATA.glob("librivox/*.wav")):
        with wave.open(str(path)) as file:
            parts.append(file.readframes(file.getnframes()))
    return bytes(32000).join(parts)


@pytest.fixture(scope="session")
def command():
    def run(*arguments, **options):
        line = [sys.executable, "-m", "lexivox", *map(str, arguments)]
        return subprocess.check_output(line, **options).decode()

    return run


@pytest.fixture(scope="session")
def examples():
    def of_page(page, language="python"):
        text = (ROOT / page).read_text()
        return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)

    return of_page
