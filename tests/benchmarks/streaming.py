"""Live decoding, long recordings and threads."""

import json
from itertools import pairwise

from harness import BENCHMARKS, PROGRAM, SpeechSet, Usage, measure, print_table
from word_errors import error_rate, normalize


def live(speech: SpeechSet) -> None:
    """Delays at a microphone's pace, and the cost of streaming and of idling."""
    recording = speech.join(list(speech.paths)[:16], "paced.wav")
    print("\n" + measure([BENCHMARKS / "live_benchmark", recording]).output, end="")

    groups = speech.speakers()
    files = {name: speech.join(ids, f"{name}.wav") for name, ids in groups.items()}
    references = {name: speech.joined_references(ids) for name, ids in groups.items()}
    joined, streamed = {}, {}
    for name, path in files.items():
        joined[name] = measure([PROGRAM, "transcribe", path])
        streamed[name] = measure([PROGRAM, "listen", "-"], path)

    def row(usages: dict[str, Usage]) -> tuple[float, float]:
        heard = {name: normalize(usage.output) for name, usage in usages.items()}
        cpu_seconds = sum(usage.cpu_seconds for usage in usages.values())
        return error_rate(references, heard), cpu_seconds

    rate, usage = speech.score(*speech.speaker_flags())
    rows = {
        "Separate files, with `--utt2spk`": (rate, usage.cpu_seconds),
        "Joined by speaker": row(joined),
        "The same, live": row(streamed),
    }
    print_table(
        ["Input", "WER %", "CPU time against the joined files"],
        (
            [name, f"{rate:.1f}", f"{seconds / row(joined)[1]:.2f}"]
            for name, (rate, seconds) in rows.items()
        ),
    )

    hiss = speech.scratch / "hiss.wav"
    noise = ["synth", "600", "pinknoise", "vol", "0.01"]
    measure(["sox", "-R", "-n", "-r", "16000", "-b", "16", hiss, *noise])
    idle = measure([PROGRAM, "listen", "-"], hiss)
    words = len(idle.output.split())
    print(f"\nIn steady noise: {idle.cpu_seconds / 6:.2f}% of a core, {words} words.")


def long_recordings(speech: SpeechSet) -> None:
    """Ten minutes of speech, once and sixty times over."""
    whole = speech.join(speech.paths, "whole.wav")
    rows = []
    for repeats in (1, 60):
        path = speech.scratch / "long.wav"
        effects = ["pad", "0", "600", "trim", "0", "598", "pad", "0", "2"]
        measure(["sox", whole, path, *effects, "repeat", str(repeats - 1)])
        usage = measure([PROGRAM, "transcribe", path, "--format", "jsonl"])
        lines = usage.output.splitlines()
        words = [word for line in lines for word in json.loads(line)["words"]]
        overlaps = sum(a["end"] > b["start"] for a, b in pairwise(words))
        first = [word for word in words if word["start"] < 600]
        shifts = sorted(
            late["start"] - 600 * (repeats - 1) - early["start"]
            for late in words[-len(first) :]
            for early in first
            if late["word"] == early["word"]
            and abs(late["start"] - 600 * (repeats - 1) - early["start"]) < 1
        )
        rows.append(
            [
                f"{repeats * 10} min",
                f"{usage.cpu_seconds / (600 * repeats):.4f}",
                f"{usage.peak_megabytes:.0f}",
                overlaps,
                f"{1000 * shifts[len(shifts) // 2]:.0f}",
            ]
        )
    header = ["Length", "CPU s per audio s", "Peak MB", "Overlapping words"]
    print_table([*header, "Median drift of word times, ms"], rows)


def threads(speech: SpeechSet) -> None:
    """Throughput and memory of a second thread."""
    one, two = (speech.transcribe(*speech.speaker_flags(), "-j", j) for j in "12")
    print(
        f"\nTwo threads: {one.wall_seconds / two.wall_seconds:.2f} times the "
        f"throughput, for {two.peak_megabytes - one.peak_megabytes:.0f} MB more."
    )
