"""Training and adapting, and a Kaldi recipe's speaker-adaptive model."""

import os
import re
from itertools import cycle
from pathlib import Path

from harness import (
    DATA,
    PROGRAM,
    Arguments,
    SpeechSet,
    Usage,
    measure,
    print_table,
    read_pairs,
    write,
)

CLONES_VARIABLE = "LEXIVOX_BENCH_CLONES"
DIGIT_FLAGS: Arguments = ["--no-reject", "--grammar", DATA / "digits" / "digit.gram"]
# A recording's id, path, text and speaker.
Entry = tuple[str, Path, str, str]


def entries_of(speech: SpeechSet) -> list[Entry]:
    return [
        (name, speech.paths[name].resolve(), " ".join(speech.references[name]), speaker)
        for speaker, names in speech.speakers().items()
        for name in names
    ]


def put_corpus(speech: SpeechSet, name: str, entries: list[Entry]) -> Path:
    folder = speech.scratch / name
    folder.mkdir(exist_ok=True)
    for column, file in enumerate(["wav.scp", "text", "utt2spk"], start=1):
        write("".join(f"{row[0]} {row[column]}\n" for row in entries), folder / file)
    return folder


def put_test_set(speech: SpeechSet, entries: list[Entry]) -> SpeechSet:
    folder = put_corpus(speech, "test", entries)
    return SpeechSet(
        folder / "wav.scp", folder / "text", speech.scratch, speech.schedule
    )


def make_model(
    verb: str, speech: SpeechSet, entries: list[Entry], *flags: str | Path
) -> tuple[Path, Usage]:
    corpus, model = put_corpus(speech, "corpus", entries), speech.scratch / verb
    return model, measure([PROGRAM, verb, corpus, "-o", model, *flags])


def clone(name: str) -> Path | None:
    folder = Path(os.environ.get(CLONES_VARIABLE, "")) / name
    if folder.is_dir():
        return folder
    print(f"\nSkipped: {CLONES_VARIABLE} names no folder with a clone of {name}.")
    return None


def split_digits(speech: SpeechSet) -> tuple[list[Entry], list[Entry]]:
    """240 to learn from, and 60 to test on."""
    digits = speech.other("digits")
    places = {name: i for i, name in enumerate(digits.paths, start=1)}
    entries = entries_of(digits)
    tested = [row for row in entries if places[row[0]] % 5 == 0]
    return [row for row in entries if row not in tested], tested


def head_rows(speech: SpeechSet) -> list[list[str]]:
    """What a head gains on the speech that it adapts to, and loses on other speech."""
    heard, tested = split_digits(speech)
    adapted, usage = make_model("adapt", speech, heard, "--model", "neural-tiny")

    def errors(entries: list[Entry], *flags: str | Path) -> list[str]:
        test = put_test_set(speech, entries)
        models: Arguments = ["neural-tiny", adapted]
        return [f"{test.score('--model', each, *flags)[0]:.1f}%" for each in models]

    on_digits = errors(tested, *DIGIT_FLAGS)
    return [
        ["240 digits, `neural-tiny` adapted", *on_digits, f"{usage.wall_seconds:.0f}"],
        ["That head on read speech", *errors(entries_of(speech)[::5]), ""],
    ]


def digit_rows(speech: SpeechSet) -> list[list[str]]:
    heard, tested = split_digits(speech)
    test = put_test_set(speech, tested)
    trained, training = make_model("train", speech, heard, "--letters")
    adapted, adapting = make_model("adapt", speech, heard)
    return [
        [
            "240 digits, trained with letters",
            "",
            f"{test.score('--model', trained)[0]:.1f}%",
            f"{training.wall_seconds:.0f}",
        ],
        [
            "240 digits, adapted",
            f"{test.score(*DIGIT_FLAGS)[0]:.1f}%",
            f"{test.score(*DIGIT_FLAGS, '--model', adapted)[0]:.1f}%",
            f"{adapting.wall_seconds:.0f}",
        ],
    ]


def speaker_row(speech: SpeechSet, num_heard: int) -> list[str]:
    """Each speaker's model is tested on their last eight recordings, each alone."""
    before = after = num_words = seconds = 0.0
    for names in speech.speakers().values():
        own = [row for row in entries_of(speech) if row[0] in names]
        model, usage = make_model("adapt", speech, own[:-8][:num_heard])
        test = put_test_set(speech, own[-8:])
        size = len(test.joined_references(test.paths))
        before += size * test.score()[0]
        after += size * test.score("--model", model)[0]
        num_words += size
        seconds += usage.wall_seconds / len(speech.speakers())
    return [
        f"{num_heard} of a speaker's recordings, adapted",
        f"{before / num_words:.1f}%",
        f"{after / num_words:.1f}%",
        f"{seconds:.0f}",
    ]


def an4_rows(speech: SpeechSet) -> list[list[str]]:
    if not (folder := clone("an4")):
        return []
    files = (folder / "etc" / "an4_train.fileids").read_text().split()
    lines = (folder / "etc" / "an4_train.transcription").read_text().splitlines()
    paths = [(folder / "wav" / f"{file}.wav").resolve() for file in files]
    entries = [
        (path.stem, path, re.sub(r"</?s>|\(.*?\)", "", line), path.parent.name)
        for path, line in zip(paths, lines, strict=True)
    ]
    dictionary = folder / "etc" / "an4.dic"
    model, usage = make_model("train", speech, entries, "--dict", dictionary)
    an4 = speech.other("an4")
    own = an4.score("--model", model)[0]
    given = an4.score("--model", model, "--lm", DATA / "an4" / "an4.lm")[0]
    return [
        ["AN4, trained", "", f"{own:.1f}%", f"{usage.wall_seconds:.0f}"],
        ["The same, with AN4's language model", "", f"{given:.1f}%", ""],
    ]


def report(speech: SpeechSet) -> None:
    """Word errors of trained and adapted models."""
    rows = [*an4_rows(speech), *digit_rows(speech)]
    rows += [speaker_row(speech, num_heard) for num_heard in (1, 12)]
    rows += head_rows(speech)
    print_table(["Speech", "Errors before", "Errors after", "Seconds"], rows)


def scaling(speech: SpeechSet) -> None:
    """Time and memory of training, on librispeech-dev over and over."""
    source = speech.other("librispeech-dev")
    entries = entries_of(source)

    def row(hours: int) -> list[object]:
        count = round(hours * 3600 / source.seconds * len(entries))
        repeated = [
            (f"{i}-{name}", path, text, f"{i // len(entries)}-{speaker}")
            for i, (name, path, text, speaker) in zip(range(count), cycle(entries))
        ]
        usage = make_model("train", speech, repeated)[1]
        minutes = (usage.cpu_seconds / 60, usage.wall_seconds / 60)
        return [hours, *(f"{m:.1f}" for m in minutes), f"{usage.peak_megabytes:.0f}"]

    print_table(["Hours", "CPU minutes", "Minutes", "Peak MB"], map(row, (1, 10)))


def kaldi(speech: SpeechSet) -> None:
    """A speaker-adaptive Kaldi model, beside the recipe's own result."""
    if not (folder := clone("Automatic_Speech_Recognition")):
        return
    data, model = folder / "data", folder / "exp" / "tri3"
    paths, texts, speakers = (
        read_pairs(data / "test" / file) for file in ("wav.scp", "text", "utt2spk")
    )
    audio = folder.resolve() / "Dataset" / "audio_files"
    entries = [
        (name, audio / path.partition("audio_files/")[2], texts[name], speakers[name])
        for name, path in paths.items()
    ]
    test = put_test_set(speech, entries)
    flags: Arguments = ["--model", model, "--lm", data / "local" / "tmp" / "lm.arpa"]

    def errors(*more: str) -> str:
        return f"{test.score(*flags, *test.speaker_flags(), *more)[0]:.2f}%"

    print_table(
        ["Preset", "Word errors", "With `--no-adapt`"],
        (
            [name, errors("--preset", name), errors("--preset", name, "--no-adapt")]
            for name in ("fast", "default", "accurate")
        ),
    )
    print("\nKaldi: " + next(model.glob("decode/**/best_wer")).read_text().strip())
