"""What a model for another language needs: guesses, cutting and a head."""

import csv
import unicodedata
from collections import Counter
from pathlib import Path

from harness import (
    BENCHMARKS,
    DATA,
    PROGRAM,
    STOCK,
    Arguments,
    SpeechSet,
    measure,
    print_table,
    write,
)

from training import Entry, clone, entries_of, make_model, put_test_set

LEAST_CLIPS_OF_LARGE_SPEAKER = 500


def spelling(_speech: SpeechSet) -> None:
    """Held-out words of a dictionary that are guessed wholly right."""
    dictionaries = {
        "CMU": STOCK / "cmudict-en-us.dict",
        "French": DATA / "sphinx-models" / "fr-fr-ptm" / "dict.txt",
    }
    print_table(
        ["Dictionary", "Words", "Right, %", "Without learning, %", "Seconds"],
        (
            [name, *measure([BENCHMARKS / "spelling_benchmark", path]).output.split()]
            for name, path in dictionaries.items()
        ),
    )


def cutting(speech: SpeechSet) -> None:
    """Training with letters on sentences, and on the same as one recording."""
    source = speech.other("librispeech-dev")
    parts = entries_of(source)[:78]
    names = [name for name, *_ in parts]
    text = " ".join(source.joined_references(names))
    whole = [("whole", source.join(names, "whole.wav"), text, "several")]
    rows = []
    for title, entries in (("Sentences", parts), ("One recording", whole)):
        flags = ("--letters", "--hold-back", "0")
        model, usage = make_model("train", speech, entries, *flags)
        rate = put_test_set(speech, parts).score("--model", model)[0]
        rows.append([title, f"{rate:.1f}", f"{usage.wall_seconds:.0f}"])
    print_table(["Corpus", "WER % on its own speech", "Seconds"], rows)


def without_marks(text: str) -> str:
    marks = {each for each in text if unicodedata.category(each)[0] in "PS"}
    return " ".join("".join(" " if each in marks else each for each in text).split())


def persian_entries(folder: Path) -> list[Entry]:
    entries = []
    for table in ("other.tsv", "validated.tsv"):
        with (folder / table).open(encoding="utf-8") as lines:
            for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
                path = folder.resolve() / "clips" / row["path"]
                text = without_marks(row["sentence"])
                entries.append((path.stem, path, text, row["client_id"]))
    return entries


def persian(speech: SpeechSet) -> None:
    """`train --neural` on Persian, tested on a third of the smaller speakers."""
    if not (folder := clone("SR")) or not (texts := clone("common-voice")):
        return
    entries = persian_entries(folder)
    sizes = Counter(speaker for *_, speaker in entries)
    small = sorted(
        s for s, size in sizes.items() if size < LEAST_CLIPS_OF_LARGE_SPEAKER
    )
    tested = [row for row in entries if row[3] in small[::3]]
    heard = [row for row in entries if row[3] not in small[::3]]
    model, usage = make_model("train", speech, heard, "--neural", "--hold-back", "0")
    lines = [
        without_marks(line)
        for path in sorted((texts / "server" / "data" / "fa").glob("*.txt"))
        for line in path.read_text(encoding="utf-8").splitlines()
    ]
    unseen = {text for _, _, text, _ in tested}
    lines = [line for line in lines if line not in unseen] + [row[2] for row in heard]
    text, larger = write("\n".join(lines), speech.scratch / "fa"), speech.scratch / "lm"
    measure([PROGRAM, "lm", "train", text, "--as-written", "-o", larger])
    test = put_test_set(speech, tested)
    choices: list[Arguments] = [[], ["--lm", larger]]

    def row(name: str) -> list[str]:
        return [
            name,
            *(f"{test.score('--model', model, *lm)[0]:.1f}" for lm in choices),
        ]

    rows = [row("The head")]
    (model / "head.lxnh").unlink()
    print_table(["Model", "WER %", "With more text"], [*rows, row("Its GMM")])
    print(f"\n{usage.wall_seconds / 60:.1f} minutes, {usage.peak_megabytes:.0f} MB.")
