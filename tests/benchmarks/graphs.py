"""The static graph beside the lazy one."""

import os
import re
from pathlib import Path

from harness import (
    BENCHMARKS,
    PROGRAM,
    STOCK,
    Arguments,
    SpeechSet,
    Usage,
    measure,
    print_row,
    print_table,
)

THRESHOLDS = ["1e-6", "0"]
OPTIONS_THRESHOLD = "3e-6"
MEMORY_LIMIT = "20G"


def pruned_model(
    speech: SpeechSet, threshold: str, source: Arguments = ()
) -> tuple[Path, int]:
    """A model after pruning, and its number of n-grams."""
    path = speech.scratch / "pruned.arpa"
    measure([PROGRAM, "lm", "convert", *source, "--prune", threshold, "-o", path])
    with path.open() as text:
        return path, sum(map(int, re.findall(r"ngram \d=(\d+)", text.read(200))))


def build_static(model: Path, graph: Path, *flags: str) -> Usage:
    """Leaves no graph if it does not fit."""
    graph.unlink(missing_ok=True)
    limit = ["--max-memory", MEMORY_LIMIT]
    command: Arguments = [PROGRAM, "graph", "build", "--lm", model, "-o", graph, *limit]
    usage = measure([*command, *flags], may_fail=True)
    # The builder resets the kernel's count at each stage, so its table has the peak.
    stages = usage.output.splitlines()[1:]
    usage.peak_megabytes = max(float(line.split()[-1]) for line in stages)
    return usage


def describe(
    speech: SpeechSet, build: Usage, file: Path, flags: Arguments
) -> list[str]:
    rate, usage = speech.score(*speech.speaker_flags(), *flags)
    return [
        f"{build.cpu_seconds:.1f}",
        f"{build.peak_megabytes:.0f}",
        f"{file.stat().st_size / 1e6:.0f}",
        f"{usage.cpu_seconds / speech.seconds:.4f}",
        f"{usage.peak_megabytes:.0f}",
        f"{rate:.1f}",
    ]


COLUMNS = ["Build s", "Build MB", "Disk MB", "CPU s per audio s", "Decode MB", "WER %"]


def sizes(speech: SpeechSet) -> None:
    """Lazy and static graphs of the default language model, pruned and whole."""
    print_table(["`--prune`", "N-grams", "Graph", *COLUMNS], [])
    graph = speech.scratch / "N.fst"
    cache = Path(os.environ["XDG_CACHE_HOME"]) / "lexivox"
    for threshold in THRESHOLDS:
        model, size = pruned_model(speech, threshold)
        empty: Arguments = [PROGRAM, "transcribe", "--rate", "16000", "-"]
        build = measure([*empty, "--lm", model])
        compiled = max(cache.glob("graph-*"), key=lambda path: path.stat().st_mtime)
        figures = describe(speech, build, compiled, ["--lm", model])
        print_row([threshold, size, "lazy", *figures])
        build = build_static(model, graph)
        if not graph.exists():
            print(f"\nThe static graph does not fit:\n\n{build.output}")
            return
        figures = describe(speech, build, graph, ["--graph", graph])
        print_row(["", "", "static", *figures])


def options(speech: SpeechSet) -> None:
    """Kinds of pushing and backoff at equal beam."""
    debian: Arguments = ["--lm", STOCK / "en-us.lm.bin"]
    model, _ = pruned_model(speech, OPTIONS_THRESHOLD, debian)
    graph = speech.scratch / "N.fst"
    rows = []
    for flags in ("--push log", "--push tropical", "--push none", "--backoff epsilon"):
        build = build_static(model, graph, *flags.split())
        rows.append([f"`{flags}`", *describe(speech, build, graph, ["--graph", graph])])
    print_table(["Option", *COLUMNS], rows)


def composition(_speech: SpeechSet) -> None:
    """The size and memory of all of L∘G."""
    runs = {
        method: measure([BENCHMARKS / "composition_benchmark", method])
        for method in ("exact", "determinize")
    }
    print_table(
        ["L∘G of Debian's model", "States", "Arcs", "Seconds", "Peak MB"],
        (
            [
                method,
                *run.output.split(),
                f"{run.cpu_seconds:.0f}",
                f"{run.peak_megabytes:.0f}",
            ]
            for method, run in runs.items()
        ),
    )
