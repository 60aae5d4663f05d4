"""How safe it is to act on a command: near misses, and sounds that are no speech."""

from itertools import pairwise
from pathlib import Path

from accuracy import ORDERS, tagged_grammar
from evidence import SETS, Case, judged_words, phrase_cases, rate
from harness import DATA, PROGRAM, Arguments, SpeechSet, measure, print_table
from sounds import SECONDS, make_sounds

NUM_SOUNDS = 20


def is_true(case: Case) -> bool:
    return case.language.split() == case.said


def least_confidence(case: Case) -> float:
    words = [rated for rated in case.rated if rated.word != "<speech>"]
    return min((rated.confidence for rated in words), default=0)


def near_misses(scratch: Path) -> None:
    by_set = {name: rate(phrase_cases(name, 1), scratch) for name in SETS}

    def share_below(cases: list[Case], true: bool, least: float) -> str:
        found = [least_confidence(c) < least for c in cases if is_true(c) == true]
        return f"{sum(found) / len(found):.0%}"

    limits = [0.01, 0.03, 0.1, 0.2, 0.5, 0.8]
    print_table(
        ["Rejected: true; near misses", "Recordings", *(f"At {x}" for x in limits)],
        (
            [name, sum(map(is_true, cases))]
            + [
                f"{share_below(cases, True, x)}; {share_below(cases, False, x)}"
                for x in limits
            ]
            for name, cases in by_set.items()
        ),
    )

    judged = [w for cases in by_set.values() for c in cases for w in judged_words(c)]
    bins = {
        f"{low} to {min(high, 1)}": [r for w, r in judged if low <= w.confidence < high]
        for low, high in pairwise([0, 0.1, 0.5, 0.8, 0.95, 2])
    }
    print_table(
        ["`conf`", "Words", "Right"],
        ([name, len(b), f"{sum(b) / len(b):.0%}"] for name, b in bins.items() if b),
    )


def sounds(scratch: Path) -> None:
    recordings = make_sounds(scratch, NUM_SOUNDS, seed=1)
    pieces = ["trim", "0", str(SECONDS), ":", "newfile", ":", "restart"]
    measure(["sox", "-R", ORDERS / "kitchen-noise.flac", scratch / "k.wav", *pieces])
    recordings["kitchen"] = sorted(scratch.glob("k[0-9]*.wav"))
    digits = DATA / "digits" / "digit.gram"
    languages: dict[str, Arguments] = {
        "Default LM": [],
        "Orders": ["--grammar", tagged_grammar(scratch)],
        "Digits": ["--grammar", digits],
        "Digits, `--no-reject`": ["--grammar", digits, "--no-reject"],
    }

    def num_with_words(paths: list[Path], flags: Arguments) -> int:
        command: Arguments = [PROGRAM, "transcribe", *paths, "--format", "kaldi"]
        lines = measure([*command, *flags]).output.splitlines()
        return sum(" " in line for line in lines)

    print_table(
        ["Gave words", "Recordings", *languages],
        (
            [kind, len(paths), *(num_with_words(paths, f) for f in languages.values())]
            for kind, paths in recordings.items()
        ),
    )


def report(speech: SpeechSet) -> None:
    """Near misses and other sounds, none of which the calibration saw."""
    near_misses(speech.scratch)
    sounds(speech.scratch)
