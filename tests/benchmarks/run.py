"""Runs the benchmarks of docs/benchmarks.md and prints their tables."""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import accuracy
import alignment
import arm64
import calibrate
import commands
import comparison
import ctc
import graphs
import keywords
import languages
import lattices
import neural
import serving
import streaming
import transcripts
import vocabulary
from harness import (
    BENCHMARKS,
    DATA,
    DEBIAN_VARIABLE,
    MODEL_VARIABLE,
    ROOT,
    Schedule,
    SpeechSet,
)

import training


def kernels(_speech: SpeechSet) -> None:
    """Google Benchmark on the front end, the scoring kernels and the search."""
    subprocess.run([BENCHMARKS / "kernel_benchmark"], check=True)


SECTIONS: dict[str, Callable[[SpeechSet], None]] = {
    "kernels": kernels,
    "models": accuracy.models,
    "compare": comparison.compare,
    "tradeoff": comparison.tradeoff,
    "whisper": neural.compare,
    "ctc": ctc.decoders,
    "wav2vec2": ctc.wav2vec2,
    "wav2vec2-errors": ctc.wav2vec2_errors,
    "products": neural.products,
    "adapt": comparison.adaptation,
    "start": comparison.start_up,
    "threads": streaming.threads,
    "live": streaming.live,
    "long": streaming.long_recordings,
    "lattices": lattices.quality,
    "semirings": lattices.algorithms,
    "tagger": lattices.taggers,
    "graphs": graphs.sizes,
    "composition": graphs.composition,
    "graph-options": graphs.options,
    "grammars": vocabulary.grammars,
    "commands": commands.report,
    "keywords": keywords.report,
    "wake": keywords.wake_words,
    "orders": accuracy.orders,
    "hotwords": transcripts.hotwords,
    "punctuation": transcripts.punctuation,
    "calibrate": calibrate.report,
    "ctc-calibrate": calibrate.report_ctc,
    "align": alignment.report,
    "train": training.report,
    "train-hours": training.scaling,
    "spelling": languages.spelling,
    "cutting": languages.cutting,
    "persian": languages.persian,
    "kaldi": training.kaldi,
    "python": serving.python,
    "server": serving.server,
    "arm64-instructions": arm64.instructions,
    "arm64-words": arm64.words,
}
DEFAULT_SECTIONS = ["kernels", "models", "compare", "start", "threads"]
# These heed --debian and --model. The others name their models themselves.
OF_ANY_MODEL = {
    *("kernels", "adapt", "start", "threads", "live", "long", "lattices", "grammars"),
    *("commands", "keywords", "wake", "orders", "hotwords", "punctuation"),
    *("calibrate", "align", "arm64-words"),
}
DEFAULT_LIST = DATA / "librispeech-unseen" / "wav.scp"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("wav_scp", nargs="?", type=Path, default=DEFAULT_LIST)
    parser.add_argument("text", nargs="?", type=Path, help="default: beside wav.scp")
    parser.add_argument(
        "--only",
        nargs="+",
        choices=[*SECTIONS, "all"],
        help=f"default: {' '.join(DEFAULT_SECTIONS)}",
    )
    parser.add_argument(
        "--debian", action="store_true", help="decode with Debian's models, not ours"
    )
    parser.add_argument(
        "--model", help="decode with this acoustic model, such as neural"
    )
    parser.add_argument(
        "--rounds", type=int, default=3, help="of each timed comparison; default: 3"
    )
    parser.add_argument(
        "--split", action="store_true", help="give each round a share of the speakers"
    )
    arguments = parser.parse_args()
    if arguments.rounds < 3:
        parser.error("--rounds must be at least 3")
    is_other_model = arguments.debian or arguments.model
    fitting = [name for name in SECTIONS if name in OF_ANY_MODEL or not is_other_model]
    if not arguments.only:
        arguments.only = [name for name in DEFAULT_SECTIONS if name in fitting]
    elif "all" in arguments.only:
        arguments.only = fitting
    elif unfit := [name for name in arguments.only if name not in fitting]:
        parser.error(f"{', '.join(unfit)} cannot take another model")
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
    if arguments.model:
        os.environ[MODEL_VARIABLE] = arguments.model
    with tempfile.TemporaryDirectory() as scratch:
        schedule = Schedule(arguments.rounds, arguments.split)
        speech = SpeechSet(arguments.wav_scp, arguments.text, Path(scratch), schedule)
        speech.compile_model()
        for name in arguments.only:
            print(f"\n## {name}: {SECTIONS[name].__doc__}", flush=True)
            SECTIONS[name](speech)


if __name__ == "__main__":
    main()
