"""Counts word errors between transcripts in Kaldi's "id words..." form."""

import re
from pathlib import Path

Transcripts = dict[str, list[str]]

SPOKEN_FORMS = {"mr": "mister", "mrs": "missus"}


def normalize(text: str) -> list[str]:
    """Lower-cases, splits at hyphens, drops full stops and spells out titles."""
    words = text.lower().replace("-", " ").replace(".", "").split()
    return [SPOKEN_FORMS.get(word, word) for word in words]


def as_spoken(written: str) -> list[str]:
    """Also drops punctuation. Numerals stay, and count as errors."""
    return normalize(re.sub(r"[^\w'.]+|(?<!\w)'", " ", written))


def parse_transcripts(text: str) -> Transcripts:
    rows = (line.split(maxsplit=1) for line in text.splitlines())
    return {row[0]: normalize("".join(row[1:])) for row in rows if row}


def read_transcripts(path: Path) -> Transcripts:
    return parse_transcripts(path.read_text(encoding="utf-8-sig"))


def edit_distance(reference: list[str], hypothesis: list[str]) -> int:
    row = list(range(len(hypothesis) + 1))
    for i, expected in enumerate(reference, 1):
        diagonal, row[0] = row[0], i
        for j, word in enumerate(hypothesis, 1):
            best = min(row[j] + 1, row[j - 1] + 1, diagonal + (word != expected))
            diagonal, row[j] = row[j], best
    return row[-1]


def error_rate(references: Transcripts, hypotheses: Transcripts) -> float:
    """In percent. A recording with no hypothesis counts as all deletions."""
    errors = sum(
        edit_distance(words, hypotheses.get(name, []))
        for name, words in references.items()
    )
    return 100 * errors / sum(len(words) for words in references.values())
