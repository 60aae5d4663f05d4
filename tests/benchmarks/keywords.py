"""Keyword spotting beside PocketSphinx's, and the cost of a wake phrase."""

import json
from collections import Counter
from pathlib import Path
from statistics import median

from evidence import recordings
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

# Of each keyword in each recording.
Counts = Counter[tuple[str, str]]

NUM_KEYWORDS = 40
LEAST_LETTERS = 9
WAKE_WORDS = [
    "alexa",
    "americano",
    "blueberry",
    "bumblebee",
    "computer",
    "grapefruit",
    "grasshopper",
    "hey google",
    "hey mycroft",
    "hey siri",
    "jarvis",
    "marvin",
    "okay nabu",
    "picovoice",
    "porcupine",
    "sheila",
    "smart mirror",
    "snowboy",
    "terminator",
    "view glass",
]


def commonest_long_words(speech: SpeechSet) -> list[str]:
    words = (word.lower() for word in speech.joined_references(speech.paths))
    counts = Counter(word for word in words if len(word) >= LEAST_LETTERS)
    return sorted(counts, key=lambda word: (-counts[word], word))[:NUM_KEYWORDS]


def score(speech: SpeechSet, keywords: list[str], found: Counts) -> list[str]:
    true = Counts(
        (name, word.lower())
        for name, words in speech.references.items()
        for word in words
        if word.lower() in keywords
    )
    num_right, num_false = (found & true).total(), (found - true).total()
    return [
        f"{num_right} of {true.total()}, {num_right / true.total():.1%}",
        str(num_false),
        f"{num_false / len(keywords) / speech.seconds * 7200:.2f}",
    ]


def ours(speech: SpeechSet, keywords: list[str], *flags: str | Path) -> list[str]:
    listed = write("\n".join(keywords), speech.scratch / "keywords")
    usage = speech.transcribe("--keywords", listed, "--format", "jsonl", *flags)
    results = map(json.loads, usage.output.splitlines())
    found = Counts((result["id"], result["text"]) for result in results)
    return [*score(speech, keywords, found), f"{usage.cpu_seconds:.1f}"]


def peer(speech: SpeechSet, keywords: list[str], threshold: str) -> list[str]:
    """It passes over the keywords that its dictionary lacks."""
    dictionary = STOCK / "cmudict-en-us.dict"
    known = read_pairs(dictionary)
    lines = "".join(f"{word} /{threshold}/\n" for word in keywords if word in known)
    for name in speech.paths:
        speech.join([name], f"{name}.wav")
    control = write("\n".join(speech.paths) + "\n", speech.scratch / "control")
    heard = speech.scratch / "heard"
    command: list[str | Path] = ["pocketsphinx_batch", "-hmm", STOCK / "en-us"]
    command += ["-dict", dictionary, "-kws", write(lines, speech.scratch / "kws")]
    command += ["-adcin", "yes", "-adchdr", "44", "-cepext", ".wav"]
    usage = measure(
        [*command, "-cepdir", speech.scratch, "-ctl", control, "-hyp", heard]
    )
    rows = (line.rpartition("(") for line in heard.read_text().splitlines())
    found = Counts((end.split()[0], w) for text, _, end in rows for w in text.split())
    return [*score(speech, keywords, found), f"{usage.cpu_seconds:.1f}"]


def wake_words(speech: SpeechSet) -> None:
    """Real wake words, false alarms of twenty in speech, and the cost of listening."""

    def hits(paths: list[Path], keywords: list[str]) -> list[tuple[Path, str]]:
        listed = write("\n".join(keywords), speech.scratch / "keywords")
        lines = "".join(f"{i} {path}\n" for i, path in enumerate(paths))
        command: Arguments = [PROGRAM, "transcribe", "--keywords", listed, "--list"]
        scp = write(lines, speech.scratch / "wake.scp")
        output = measure([*command, scp, "--format", "jsonl"]).output
        results = map(json.loads, output.splitlines())
        return [(paths[int(each["id"])], each["text"]) for each in results]

    said = {path: " ".join(words) for path, words in recordings("wake-words")}
    missed = said.items() - set(hits(list(said), sorted(set(said.values()))))
    rows = [["Wake words missed", f"{len(missed)} of {len(said)}"]]
    for name in ("librispeech-unseen", "common-voice-unseen"):
        texts = {path: " ".join(words) for path, words in recordings(name)}
        false = [k for path, k in hits(list(texts), WAKE_WORDS) if k not in texts[path]]
        hours = len(WAKE_WORDS) * speech.other(name).seconds / 3600
        rows.append([f"False alarms in {name}", f"{len(false)} in {hours:.1f} hours"])
    joined = speech.join(speech.paths, "joined.wav")
    wake = write("hey computer", speech.scratch / "keywords")
    usage = measure([PROGRAM, "listen", "-", "--keywords", wake], joined)
    rows.append(["Share of a core", f"{usage.cpu_seconds / speech.seconds:.1%}"])
    print_table(["", "Result"], rows)


def report(speech: SpeechSet) -> None:
    """The commonest long words, and listening for a wake phrase in all the speech."""
    keywords = commonest_long_words(speech)
    rows = [
        ["Lexivox", *ours(speech, keywords)],
        ["Lexivox at 0.6", *ours(speech, keywords, "--min-confidence", "0.6")],
        ["Lexivox, `--utt2spk`", *ours(speech, keywords, *speech.speaker_flags())],
        *(
            [f"PocketSphinx at {threshold}", *peer(speech, keywords, threshold)]
            for threshold in ("1e-5", "1e-10", "1e-20")
        ),
    ]
    header = ["Spotter", "Found", "False alarms", "For a keyword in two hours"]
    print_table([*header, "CPU seconds"], rows)

    joined = speech.join(speech.paths, "joined.wav")
    wake = write("hey computer", speech.scratch / "keywords")
    ratios = []
    for _ in range(speech.schedule.num_rounds):
        waiting = measure([PROGRAM, "listen", "-", "--keywords", wake], joined)
        fast = measure([PROGRAM, "listen", "-", "--preset", "fast"], joined)
        ratios.append(waiting.cpu_seconds / fast.cpu_seconds)
    print(
        f"\nListening for a wake phrase takes {median(ratios):.2f} "
        f"({min(ratios):.2f} to {max(ratios):.2f}) of the CPU time of `fast`, "
        f"and wakes {len(waiting.output.splitlines())} times."
    )
