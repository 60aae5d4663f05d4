import subprocess
import sys
from pathlib import Path

import lexivox
import pytest

SAID = "he was not an ill disposed young man"
MOCK_HUB = Path(__file__).parents[2] / "tools" / "mock_hub.py"


@pytest.fixture
def hub(command, monkeypatch, tmp_path):
    """The address of a mock hub. The caches are empty."""
    encoder = Path(command("model", "get", "neural-tiny").strip(), "model.safetensors")
    for name in ("HF_HOME", "HF_HUB_CACHE", "HF_HUB_OFFLINE", "http_proxy"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    line = [sys.executable, MOCK_HUB, encoder]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as server:
        yield f"http://127.0.0.1:{int(server.stdout.readline())}"
        server.kill()


def test_transcribes_and_aligns(sentence, command):
    results = lexivox.transcribe(sentence, model=lexivox.Model("neural-tiny"))
    assert [result.text for result in results] == [SAID]
    encoder = Path(command("model", "get", "neural-tiny").strip())
    aligned = lexivox.align(
        sentence, SAID, acoustic_model="neural-tiny", encoder=encoder
    )
    starts = [word.start for result in aligned for word in result.words]
    assert starts == pytest.approx([word.start for word in results[0].words], abs=0.05)


def test_downloads_at_first_use_and_says_so(hub, monkeypatch, capsys, sentence):
    monkeypatch.setenv("HF_ENDPOINT", f"{hub}/broken")
    with pytest.raises(lexivox.Error, match=r"^http.*cannot download"):
        lexivox.Model("neural-tiny")
    monkeypatch.setenv("HF_ENDPOINT", f"{hub}/whole")
    model = lexivox.Model("neural-tiny", phrases=[SAID])
    assert "downloading openai/whisper-tiny" in capsys.readouterr().err
    assert lexivox.transcribe(sentence, model=model)[0].text == SAID
