"""Lexivox beside Debian's pocketsphinx_batch."""

import re
from dataclasses import dataclass
from pathlib import Path

from harness import PROGRAM, STOCK, Arguments, SpeechSet, Usage, measure, print_table
from word_errors import normalize

SPHINX_MODEL: Arguments = [
    *("-hmm", STOCK / "en-us", "-dict", STOCK / "cmudict-en-us.dict"),
    *("-lm", STOCK / "en-us.lm.bin"),
]


@dataclass
class Run:
    name: str
    error_rate: float
    usage: Usage


def sphinx_command(scratch: Path, names: list[str], flags: Arguments) -> Arguments:
    """Decodes NAME.raw for each name, into the file `hypotheses`."""
    (scratch / "control").write_text("".join(f"{name}\n" for name in names))
    return [
        *("pocketsphinx_batch", "-adcin", "yes", "-cepdir", scratch, "-cepext", ".raw"),
        *("-ctl", scratch / "control", "-hyp", scratch / "hypotheses"),
        *("-logfn", scratch / "log", *flags),
    ]


def run_sphinx(speech: SpeechSet, name: str, flags: Arguments) -> Run:
    """It gets decoded samples, and the time to make them is not counted."""
    ids = list(speech.paths)
    for number, recording in enumerate(ids):
        speech.join([recording], f"{number}.raw")
    numbers = [str(number) for number in range(len(ids))]
    usage = measure(sphinx_command(speech.scratch, numbers, flags))
    text = (speech.scratch / "hypotheses").read_text()
    hypotheses = {
        ids[int(number)]: normalize(words)
        for words, number in re.findall(r"(.*)\((\d+) -?\d+\)", text)
    }
    return Run(name, speech.error_rate(hypotheses), usage)


def run_lexivox(speech: SpeechSet, name: str, flags: Arguments) -> Run:
    return Run(name, *speech.score(*flags))


def print_runs(speech: SpeechSet, runs: list[Run]) -> None:
    """The ratios are to the first run."""
    peer = runs[0]
    print_table(
        ["System", "WER %", "CPU s per audio s", "Peak MB"]
        + ["Times less CPU", "Error ratio", "Memory ratio"],
        (
            [
                run.name,
                f"{run.error_rate:.1f}",
                f"{run.usage.cpu_seconds / speech.seconds:.4f}",
                f"{run.usage.peak_megabytes:.0f}",
                f"{peer.usage.cpu_seconds / run.usage.cpu_seconds:.1f}",
                f"{run.error_rate / max(peer.error_rate, 1e-9):.3f}",
                f"{run.usage.peak_megabytes / peer.usage.peak_megabytes:.2f}",
            ]
            for run in runs
        ),
    )


def compare(speech: SpeechSet) -> None:
    """Word errors, CPU time and memory."""
    runs = [run_sphinx(speech, "PocketSphinx", SPHINX_MODEL)]
    for preset in ("fast", "default", "accurate"):
        flags = ["--preset", preset, *speech.speaker_flags()]
        runs.append(run_lexivox(speech, f"Lexivox {preset}", flags))
    print_runs(speech, runs)


def start_up(speech: SpeechSet) -> None:
    """From start to exit on an empty recording."""
    empty = speech.scratch / "empty.wav"
    for path in (empty, empty.with_suffix(".raw")):
        measure(["sox", "-n", "-r", "16000", "-b", "16", path, "trim", "0", "0"])
    cache = f"XDG_CACHE_HOME={speech.scratch / 'cache'}"
    ours: Arguments = ["env", cache, PROGRAM, "transcribe", empty]
    theirs = ["env", *sphinx_command(speech.scratch, ["empty"], SPHINX_MODEL)]
    cold = measure(ours).wall_seconds
    warm, peer = (
        sorted(measure(command).wall_seconds for _ in range(21))[10]
        for command in (ours, theirs)
    )
    print(
        f"\nFirst use: {cold:.1f} s. Later starts: {1000 * warm:.0f} ms, "
        f"{warm / peer:.2f} of PocketSphinx's {1000 * peer:.0f} ms."
    )
