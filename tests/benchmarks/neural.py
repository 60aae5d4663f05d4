"""The neural models beside the GMM and faster-whisper."""

import os
import subprocess

from harness import BENCHMARKS, SpeechSet, write
from rounds import print_results, run_in_turns
from systems import System, faster_whisper, lexivox

SETS = ("librispeech-unseen", "common-voice-unseen")


def products(_speech: SpeechSet) -> None:
    """Our matrix products beside those of oneDNN and XNNPACK, on one thread."""
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1"}
    subprocess.run([BENCHMARKS / "product_benchmark"], check=True, env=one_thread)


def as_one_recording(speech: SpeechSet) -> SpeechSet:
    """Every third recording, end to end."""
    names = list(speech.paths)[::3]
    path = speech.join(names, "long.wav")
    text = " ".join(["long", *speech.joined_references(names)])
    return SpeechSet(
        write(f"long {path}\n", speech.scratch / "long.scp"),
        write(text, speech.scratch / "long-text"),
        speech.scratch,
        speech.schedule,
    )


def compare(speech: SpeechSet) -> None:
    """Crowd recordings, and one long one, on which Whisper pads less."""
    systems: dict[str, System] = {
        "faster-whisper `base`": faster_whisper("base"),
        "faster-whisper `tiny`": faster_whisper("tiny"),
        "`neural`": lexivox(["--model", "neural"]),
        "`neural-tiny`": lexivox(["--model", "neural-tiny"]),
        "The GMM": lexivox([]),
    }
    read, crowd = map(speech.other, SETS)
    sets = {"Crowd recordings": crowd, "One long recording": as_one_recording(read)}
    for name, data in sets.items():
        print(f"\n{name}, {data.seconds / 60:.0f} minutes:")
        print_results(data, run_in_turns(data, systems))
