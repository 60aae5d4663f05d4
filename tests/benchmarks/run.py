"""Runs the benchmarks of docs/benchmarks.md and prints their tables."""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import accuracy
import comparison
import graphs
import lattices
import streaming
import vocabulary
from harness import BENCHMARKS, DATA, DEBIAN_VARIABLE, PROGRAM, ROOT, SpeechSet, measure


def kernels(_speech: SpeechSet) -> None:
    """Google Benchmark on the front end, the scoring kernels and the search."""
    subprocess.run([BENCHMARKS / "kernel_benchmark"], check=True)


SECTIONS: dict[str, Callable[[SpeechSet], None]] = {
    "kernels": kernels,
    "models": accuracy.models,
    "compare": comparison.compare,
    "tradeoff": comparison.tradeoff,
    "adapt": comparison.adaptation,
    "start": comparison.start_up,
    "threads": streaming.threads,
    "live": streaming.live,
    "long": streaming.long_recordings,
    "lattices": lattices.quality,
    "semirings": lattices.algorithms,
    "tagger": lattices.taggers,
    "graphs": graphs.sizes,
    "graph-options": graphs.options,
    "grammars": vocabulary.grammars,
    "align": vocabulary.alignment,
}
DEFAULT_SECTIONS = ["kernels", "models", "tradeoff", "start", "threads"]
DEFAULT_LIST = DATA / "librispeech-unseen" / "wav.scp"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("wav_scp", nargs="?", type=Path, default=DEFAULT_LIST)
    parser.add_argument("text", nargs="?", type=Path, help="default: beside wav.scp")
    parser.add_argument(
        "--only",
        nargs="+",
        choices=[*SECTIONS, "all"],
        default=DEFAULT_SECTIONS,
        help=f"default: {' '.join(DEFAULT_SECTIONS)}",
    )
    parser.add_argument(
        "--debian", action="store_true", help="decode with Debian's models, not ours"
    )
    arguments = parser.parse_args()
    if arguments.debian and {"models", "all"}.intersection(arguments.only):
        parser.error("--debian needs --only, with sections other than models")
    arguments.text = arguments.text or arguments.wav_scp.parent / "text"
    for path in (arguments.wav_scp, arguments.text):
        if not path.is_file():
            parser.error(f"{path} is missing; name a wav.scp and its transcripts")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    os.environ.setdefault("XDG_CACHE_HOME", str(ROOT / "build" / "bench-cache"))
    if arguments.debian:
        os.environ[DEBIAN_VARIABLE] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        speech = SpeechSet(arguments.wav_scp, arguments.text, Path(scratch))
        # Compiles the model, so that no timed run does.
        measure([PROGRAM, "transcribe", next(iter(speech.paths.values()))])
        for name in SECTIONS if "all" in arguments.only else arguments.only:
            print(f"\n## {name}: {SECTIONS[name].__doc__}", flush=True)
            SECTIONS[name](speech)


if __name__ == "__main__":
    main()
