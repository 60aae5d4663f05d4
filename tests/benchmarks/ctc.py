"""Decoding stored CTC scores, and running wav2vec2, beside their usual tools."""

import json
import sys
from dataclasses import replace
from pathlib import Path

from harness import (
    PROGRAM,
    ROOT,
    SCORES,
    STOCK,
    SpeechSet,
    Usage,
    measure,
    print_table,
    scores_of,
    write,
)
from neural import SETS, as_one_recording
from rounds import print_results, run_in_turns
from systems import System, lexivox, write_samples
from transcripts import never_said, words_of_model
from word_errors import Transcripts, parse_transcripts

HERE = Path(__file__).parent
MODEL = "facebook/wav2vec2-base-960h"
# The best of a small grid on the crowd set, as Lexivox's own are.
PYCTCDECODE_WEIGHTS = {"alpha": 0.5, "beta": -1.0, "unk_score_offset": -10.0}
FLASHLIGHT_WEIGHTS = {
    "beam_size": 100,
    "beam_threshold": 25,
    "lm_weight": 2.0,
    "word_score": -1.5,
}


def python_with(name: str) -> Path:
    folder = ROOT / "build" / f"{name}-venv"
    measure(["python3", "-m", "venv", folder])
    requirements = HERE / f"{name}_requirements.txt"
    measure([folder / "bin" / "pip", "install", "-q", "-r", requirements])
    return folder / "bin" / "python"


def decoder(python: str | Path, kind: str, **settings: object) -> System:
    """Only the decoding is timed, and not the loading of the language model."""
    text = json.dumps({"labels": SCORES / "vocab.json", **settings}, default=str)

    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        files = map(scores_of, speech.paths.values())
        usage = measure([python, "-B", HERE / "ctc_peer.py", kind, text, *files])
        lines, _, seconds = usage.output.rstrip().rpartition("\n")
        return parse_transcripts(lines), replace(usage, cpu_seconds=float(seconds))

    return decode


def decoders(speech: SpeechSet) -> None:
    """The stored scores, with the default language model as one ARPA file for all."""
    lm = speech.scratch / "default.arpa"
    measure([PROGRAM, "lm", "convert", "-o", lm])
    sets = [speech.other(name) for name in SETS]
    terms = never_said(sets, words_of_model("--lm", STOCK / "en-us.lm.bin"))[::5]
    terms = [term.lower() for term in terms]
    peer, own = python_with("ctc"), sys.executable
    weighed = {"lm": lm, "weights": PYCTCDECODE_WEIGHTS}
    systems = {
        "pyctcdecode": decoder(peer, "pyctcdecode", **weighed),
        "pyctcdecode, 200 hotwords": decoder(
            peer, "pyctcdecode", hotwords=terms, **weighed
        ),
        "flashlight-text": decoder(
            peer, "flashlight", lm=lm, weights=FLASHLIGHT_WEIGHTS
        ),
        "Lexivox": decoder(own, "lexivox", lm=lm),
        "Lexivox, `lm_weight=0.6`": decoder(own, "lexivox", lm=lm, lm_weight=0.6),
        "Lexivox, 200 hotwords": decoder(own, "lexivox", lm=lm, hotwords=terms),
        "Lexivox, `fast`": decoder(own, "lexivox", lm=lm, preset="fast"),
        "Lexivox, no language model": decoder(own, "lexivox", lm=False),
    }
    systems["Lexivox"](sets[0])  # Fills the cache, so that no timed run does.
    for name, data in zip(SETS, sets, strict=True):
        print(f"\n{name}:")
        print_results(data, run_in_turns(data, systems), digits=5)


def transformers() -> System:
    folder = measure([PROGRAM, "model", "get", MODEL]).output.strip()
    driver = [python_with("wav2vec2"), HERE / "wav2vec2_peer.py"]

    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        ids = write_samples(speech)
        usage = measure([*driver, folder, *(speech.scratch / f"{n}.raw" for n in ids)])
        lines = parse_transcripts(usage.output).items()
        return {ids[number]: words for number, words in lines}, usage

    return decode


def wav2vec2(speech: SpeechSet) -> None:
    """Every fourth recording. PyTorch only makes the scores; Lexivox decodes too."""
    systems = {"`transformers`": transformers(), "Lexivox": lexivox(["--model", MODEL])}
    paths = list(speech.paths.items())[::4]
    lines = "".join(f"{name} {path.resolve()}\n" for name, path in paths)
    listed = write(lines, speech.scratch / "fourth.scp")
    part = SpeechSet(listed, speech.text, speech.scratch, speech.schedule)
    print_results(part, run_in_turns(part, systems))


def wav2vec2_errors(speech: SpeechSet) -> None:
    """On both sets, and across the windows of one long recording."""
    sets = {name: speech.other(name) for name in SETS}
    sets["One long recording"] = as_one_recording(sets[SETS[0]])
    speech.compile_model("--model", MODEL)
    rows = []
    for name, data in sets.items():
        rate, usage = data.score("--model", MODEL)
        rows.append([name, f"{rate:.1f}", f"{usage.peak_megabytes:.0f}"])
    print_table(["Input", "WER %", "Peak MB"], rows)
