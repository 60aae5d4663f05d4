"""Times systems in turns, so that a slow spell of the machine hits them alike."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from time import perf_counter

from harness import SpeechSet, print_table
from systems import System
from word_errors import Transcripts

BUSY_CORES = 0.15


@dataclass
class Result:
    hypotheses: Transcripts = field(default_factory=dict)
    # CPU seconds per second of audio, in each round.
    costs: list[float] = field(default_factory=list)
    peak_megabytes: float = 0


def foreign_cpu_seconds() -> float:
    """What other programs, and the host of a virtual machine, have taken so far."""
    fields = Path("/proc/stat").read_text().split()
    user, nice, system, _idle, _waiting, *interrupts_and_steal = map(int, fields[1:9])
    ticks = user + nice + system + sum(interrupts_and_steal)
    return ticks / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])


def run_in_turns(speech: SpeechSet, systems: dict[str, System]) -> dict[str, Result]:
    results = {name: Result() for name in systems}
    rounds = speech.rounds()
    for number, part in enumerate(rounds, 1):
        for name, decode in systems.items():
            print(f"Round {number} of {len(rounds)}: {name}", file=sys.stderr)
            start, foreign = perf_counter(), foreign_cpu_seconds()
            hypotheses, usage = decode(part)
            cores = (foreign_cpu_seconds() - foreign) / (perf_counter() - start)
            if cores > BUSY_CORES:
                print(
                    f"\nWarning: the machine is busy. Others took {cores:.1f} cores "
                    f"in round {number} of {name}, so do not publish these times."
                )
            result = results[name]
            result.hypotheses.update(hypotheses)
            result.costs.append(usage.cpu_seconds / part.seconds)
            result.peak_megabytes = max(result.peak_megabytes, usage.peak_megabytes)
    return results


def median_and_range(values: Sequence[float], digits: int) -> str:
    return "{1:.{0}f} ({2:.{0}f}–{3:.{0}f})".format(
        digits, median(values), min(values), max(values)
    )


def print_results(
    speech: SpeechSet, results: dict[str, Result], digits: int = 4
) -> None:
    """The ratios are to the first system, round by round."""
    peer = next(iter(results.values()))
    print_table(
        ["System", "WER %", "CPU s per audio s", "Times less CPU", "Peak MB"],
        (
            [
                name,
                f"{speech.error_rate(result.hypotheses):.1f}",
                median_and_range(result.costs, digits),
                median_and_range(
                    [a / b for a, b in zip(peer.costs, result.costs, strict=True)], 1
                ),
                f"{result.peak_megabytes:.0f}",
            ]
            for name, result in results.items()
        ),
    )
