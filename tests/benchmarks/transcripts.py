"""Hotwords and readable text."""

import os
import random
import re
import sys
from bisect import bisect
from collections import Counter
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from pathlib import Path

from harness import (
    PROGRAM,
    STOCK,
    Arguments,
    SpeechSet,
    measure,
    print_table,
    read_pairs,
    write,
)
from word_errors import parse_transcripts

TEXTS_VARIABLE = "LEXIVOX_BENCH_TEXTS"
MOST_WORDS = 200000
WORDS_IN_LINE = 200
BYTES_IN_SECOND = 32000


def words_of_model(*flags: str | Path) -> set[str]:
    arpa = measure([PROGRAM, "lm", "convert", "--prune", "1", *flags]).output
    return {line.split()[1] for line in arpa.splitlines() if line.startswith("-")}


def never_said(sets: list[SpeechSet], debians: set[str]) -> list[str]:
    """Half have a pronunciation in the dictionary, and half need guesses."""
    said = {w for speech in sets for words in speech.references.values() for w in words}
    known = set(read_pairs(STOCK / "cmudict-en-us.dict"))
    draw = random.Random(0)
    return [
        word.capitalize()
        for words in (known - debians, words_of_model() - known)
        for word in draw.sample(sorted(filter(str.isalpha, words - said)), 500)
    ]


def hotwords(speech: SpeechSet) -> None:
    """The words that Debian's language model lacks, and a thousand that nobody says."""
    crowd = speech.other("common-voice-unseen")
    debians = words_of_model("--lm", STOCK / "en-us.lm.bin")
    rare = [
        (name, word)
        for name, words in crowd.references.items()
        for word in words
        if word not in debians
    ]
    wanted = sorted({word for _, word in rare})
    others = never_said([speech, crowd], debians)
    lists = {"None": [], "The rare words": wanted, "1,000 others": others}
    rows = []
    for title, terms in lists.items():
        flags: Arguments = [
            "--hotwords",
            write("\n".join(terms), speech.scratch / "terms"),
        ]
        usage = crowd.transcribe("--format", "kaldi", *flags)
        heard = parse_transcripts(usage.output)
        read_rate, read_usage = speech.score(*flags)
        start = measure([PROGRAM, "listen", "-", *flags]).cpu_seconds
        rows.append(
            [
                title,
                f"{sum(word in heard[name] for name, word in rare)} of {len(rare)}",
                f"{crowd.error_rate(heard):.1f}",
                f"{read_rate:.1f}",
                f"{usage.cpu_seconds + read_usage.cpu_seconds:.1f}",
                f"{1000 * start:.0f}",
            ]
        )
    header = ["List", "Rare words heard", "Crowd, WER %", "Read, WER %"]
    print_table([*header, "CPU s", "Start, ms"], rows)


def marked_words(text: str) -> list[tuple[str, str]]:
    """Each word in lower case, with "end", "comma" or "" for what follows it."""
    marked = []
    for word, signs in re.findall(r"(\w+(?:['\u2019.,:-]\w+)*)(\W*)", text):
        is_short = re.fullmatch(r"Mrs?|Ms|Dr|\w(\.\w)+", word)
        is_end = re.search(r"[?!]" if is_short else r"[.?!…]", signs)
        mark = "end" if is_end else "comma" if "," in signs else ""
        marked.append((word.lower(), mark))
    return marked


def f_scores(wanted: list[str], written: list[str], *marks: str) -> list[str]:
    """Over the words that both have, but for a line's last, whose mark is given."""
    pairs: Counter[tuple[str, str]] = Counter()
    for lines in zip(wanted, written, strict=True):
        a, b = (marked_words(line)[:-1] for line in lines)
        matcher = SequenceMatcher(None, [w for w, _ in a], [w for w, _ in b], False)
        for i, j, size in matcher.get_matching_blocks():
            pairs.update((a[i + k][1], b[j + k][1]) for k in range(size))

    def score(mark: str) -> float:
        given_or_wanted = sum(n * pair.count(mark) for pair, n in pairs.items())
        return 2 * pairs[mark, mark] / given_or_wanted

    return [f"{score(mark):.2f}" for mark in marks]


def passages(path: Path) -> list[str]:
    """Evenly spread ones, which pay no heed to where the speaker changes."""
    words = path.read_text(encoding="utf-8").split()
    step = WORDS_IN_LINE * (len(words) // MOST_WORDS + 1)
    return [" ".join(words[i : i + WORDS_IN_LINE]) for i in range(0, len(words), step)]


def with_pauses(crowd: SpeechSet) -> None:
    """Each crowd recording is a sentence, so their joins are the sentence ends."""
    names = list(crowd.paths)
    # An MP3 file's header overstates its length.
    sizes = (crowd.join([name], "one.raw").stat().st_size for name in names)
    joins = list(accumulate(size / BYTES_IN_SECOND for size in sizes))
    command: Arguments = [
        PROGRAM,
        "transcribe",
        crowd.join(names, "all.wav"),
        "--format",
        "ctm",
    ]
    plain, readable = measure(command), measure([*command, "--readable"])
    rows = [line.split() for line in plain.output.splitlines()]
    clips = [bisect(joins, float(row[2])) for row in rows]
    ends = [a != b for a, b in pairwise([*clips, None])]
    wanted = " ".join(row[4] + "." * end for row, end in zip(rows, ends, strict=True))
    said = write(" ".join(row[4] for row in rows), crowd.scratch / "said")
    alone = measure([PROGRAM, "punctuate", said])
    timed = " ".join(line.split()[4] for line in readable.output.splitlines())
    untimed_score, timed_score = (
        f_scores([wanted], [text], "end")[0] for text in (alone.output, timed)
    )
    print(
        f"\nSentence ends in joined crowd recordings: F1 {untimed_score} from the "
        f"words, and {timed_score} with the pauses. Punctuating took "
        f"{alone.cpu_seconds:.2f} CPU s, and decoding {plain.cpu_seconds:.1f}."
    )


def punctuation(speech: SpeechSet) -> None:
    """F1 on the files in the folder that LEXIVOX_BENCH_TEXTS names, and on speech."""
    if TEXTS_VARIABLE not in os.environ:
        sys.exit(f"set {TEXTS_VARIABLE} to a folder with files test-*.txt")
    rows = []
    for path in sorted(Path(os.environ[TEXTS_VARIABLE]).glob("test-*.txt")):
        wanted = passages(path)
        said = (" ".join(word for word, _ in marked_words(line)) for line in wanted)
        lines = write("\n".join(said), speech.scratch / "said")
        written = measure([PROGRAM, "punctuate", lines]).output.splitlines()
        rows.append([path.stem, *f_scores(wanted, written, "end", "comma")])
    print_table(["Text", "Sentence ends, F1", "Commas, F1"], rows)
    with_pauses(speech.other("common-voice-unseen"))
