"""True phrases and near misses from real speech, and the decoder's evidence on them."""

import os
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from harness import (
    BENCHMARKS,
    DATA,
    LABELS_VARIABLE,
    STOCK,
    measure,
    read_pairs,
    scores_of,
    write,
)
from word_errors import edit_distance

SETS = ["librispeech-unseen", "common-voice-unseen", "an4", "digits"]
MOST_WORDS = 15


@dataclass
class Rated:
    word: str  # Or "<speech>", for the utterance.
    confidence: float
    evidence: list[float]


@dataclass
class Case:
    path: Path
    kind: str
    language: str
    said: list[str] = field(default_factory=list)
    rated: list[Rated] = field(default_factory=list)


def recordings(name: str, half: int | None = None) -> list[tuple[Path, list[str]]]:
    """Half 0 of a set's speakers is for calibrating, and half 1 for measuring."""
    folder = DATA / name
    texts, paths = read_pairs(folder / "text"), read_pairs(folder / "wav.scp")
    known = read_pairs(folder / "utt2spk") if (folder / "utt2spk").exists() else {}
    speakers = sorted({known.get(key, key) for key in paths})
    locate = scores_of if LABELS_VARIABLE in os.environ else Path
    return [
        (locate(folder / path), texts[key].lower().split())
        for key, path in paths.items()
        if half is None or speakers.index(known.get(key, key)) % 2 == half
    ]


@cache
def pronunciations() -> dict[str, list[str]]:
    """Of the words of the sets."""
    words = {word for name in SETS for _, text in recordings(name) for word in text}
    entries = read_pairs(STOCK / "cmudict-en-us.dict")
    return {word: entries[word].split() for word in sorted(words & entries.keys())}


def near_word(word: str, draw: random.Random) -> str:
    """Of 400 other words, the one that differs in fewest phones."""
    phones = pronunciations()
    others = [w for w in draw.sample(list(phones), 400) if phones[w] != phones[word]]
    return min(others, key=lambda other: edit_distance(phones[word], phones[other]))


def phrase_cases(name: str, half: int, num_misses: int = 2) -> list[Case]:
    """Each recording with its own sentence, and with one word changed."""
    draw = random.Random(half)
    cases = []
    for path, said in recordings(name, half):
        known = [i for i, word in enumerate(said) if word in pronunciations()]
        if len(said) > MOST_WORDS or not known:
            continue
        cases.append(Case(path, "phrase", " ".join(said), said))
        for i in draw.choices(known, k=num_misses):
            words = [*said[:i], near_word(said[i], draw), *said[i + 1 :]]
            cases.append(Case(path, "phrase", " ".join(words), said))
    return cases


def judged_words(case: Case) -> list[tuple[Rated, bool]]:
    """All words of a true phrase, or the wrong one of a near miss."""
    words = [rated for rated in case.rated if rated.word != "<speech>"]
    pairs = [(r, r.word == s) for r, s in zip(words, case.said, strict=False)]
    return [pair for pair in pairs if not pair[1]] or pairs


def rate(cases: list[Case], scratch: Path) -> list[Case]:
    """Fills in their evidence."""

    def run(part: int) -> None:
        own = cases[part::2]
        lines = "".join(f"{c.path}\t{c.kind}\t{c.language}\n" for c in own)
        listed = write(lines, scratch / f"cases-{part}")
        output = measure([BENCHMARKS / "evidence_benchmark", listed]).output
        for index, word, confidence, *evidence in map(str.split, output.splitlines()):
            rated = Rated(word, float(confidence), [float(x) for x in evidence])
            own[int(index)].rated.append(rated)

    with ThreadPoolExecutor() as pool:
        list(pool.map(run, range(2)))
    return cases
