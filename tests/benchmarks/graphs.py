"""The static graph beside the lazy one."""

import os
import re
from pathlib import Path

from harness import (
    BENCHMARKS,
    DEBIAN_MODEL,
    PROGRAM,
    STOCK,
    Arguments,
    SpeechSet,
    Usage,
    measure,
    print_row,
    print_table,
)

THRESHOLDS = ["1e-5", "1e-6", "1e-7"]
OPTIONS_THRESHOLD = "3e-6"
MEMORY_LIMIT = "20G"


def pruned_model(speech: SpeechSet, threshold: str) -> tuple[Path, int]:
    """Debian's model after pruning, and its number of n-grams."""
    path = speech.scratch / "pruned.arpa"
    convert: Arguments = [PROGRAM, "lm", "convert", "--lm", STOCK / "en-us.lm.bin"]
    measure([*convert, "--prune", threshold, "-o", path])
    with path.open() as text:
        return path, sum(map(int, re.findall(r"ngram \d=(\d+)", text.read(200))))


def build_static(model: Path, graph: Path, *flags: str) -> Usage:
    """Leaves no graph if it does not fit."""
    graph.unlink(missing_ok=True)
    limit = ["--max-memory", MEMORY_LIMIT]
    command: Arguments = [PROGRAM, "graph", "build", "--lm", model, "-o", graph, *limit]
    usage = measure([*command, *DEBIAN_MODEL, *flags], may_fail=True)
    # The builder resets the kernel's count at each stage, so its table has the peak.
    stages = usage.output.splitlines()[1:]
    usage.peak_megabytes = max(float(line.split()[-1]) for line in stages)
    return usage


def describe(
    speech: SpeechSet, build: Usage, file: Path, flags: Arguments
) -> list[str]:
    rate, usage = speech.score(*DEBIAN_MODEL, *speech.speaker_flags(), *flags)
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
    """Lazy and static graphs of Debian's model, pruned less and less."""
    print_table(["`--prune`", "N-grams", "Graph", *COLUMNS], [])
    graph = speech.scratch / "N.fst"
    cache = Path(os.environ["XDG_CACHE_HOME"]) / "lexivox"
    for threshold in THRESHOLDS:
        model, size = pruned_model(speech, threshold)
        empty: Arguments = [PROGRAM, "transcribe", "--rate", "16000", "-"]
        build = measure([*empty, *DEBIAN_MODEL, "--lm", model])
        compiled = max(cache.glob("graph-*"), key=lambda path: path.stat().st_mtime)
        figures = describe(speech, build, compiled, ["--lm", model])
        print_row([threshold, size, "lazy", *figures])
        print_wider_lazy(speech, model)
        build = build_static(model, graph)
        if not graph.exists():
            print(f"\nThe static graph does not fit:\n\n{build.output}")
            return
        figures = describe(speech, build, graph, ["--graph", graph])
        print_row(["", "", "static", *figures])


def print_wider_lazy(speech: SpeechSet, model: Path) -> None:
    """A second point, to compare the graphs at equal error rate."""
    flags: Arguments = ["--lm", model, "--beam", "84", *speech.speaker_flags()]
    rate, usage = speech.score(*DEBIAN_MODEL, *flags)
    cost = f"{usage.cpu_seconds / speech.seconds:.4f}"
    print_row(["", "", "lazy, beam 84", "", "", "", cost, "", f"{rate:.1f}"])


def options(speech: SpeechSet) -> None:
    """Kinds of pushing and backoff at equal beam, and the memory of L∘G."""
    model, _ = pruned_model(speech, OPTIONS_THRESHOLD)
    graph = speech.scratch / "N.fst"
    rows = []
    for flags in ("--push log", "--push tropical", "--push none", "--backoff epsilon"):
        build = build_static(model, graph, *flags.split())
        rows.append([f"`{flags}`", *describe(speech, build, graph, ["--graph", graph])])
    print_table(["Option", *COLUMNS], rows)

    runs = {
        method: measure([BENCHMARKS / "composition_benchmark", method])
        for method in ("lookahead", "determinize")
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
