"""Alignment of long recordings, of single clips and of whole corpora."""

import json
from itertools import accumulate, cycle, islice
from pathlib import Path
from statistics import mean

from harness import PROGRAM, SpeechSet, Usage, measure, print_table, write

Times = tuple[float, float]
# A line of the text, and which of the joined recordings says it, or -1.
Line = tuple[list[str], int]


def seconds_of(path: Path) -> float:
    return float(measure(["soxi", "-D", path]).output)


def align(recording: Path, text: Path) -> tuple[list[Times | None], Usage]:
    """The times of each word of the text, unless it is marked as not spoken."""
    usage = measure([PROGRAM, "align", recording, "--text", text])
    return [
        None if "gap" in result else (word["start"], word["end"])
        for result in map(json.loads, usage.output.splitlines())
        for word in result["words"]
    ], usage


def with_faults(true: list[Line]) -> list[Line]:
    """Of ten sentences, one is left out and one is followed by words never spoken."""
    faulty = []
    for words, i in true:
        faulty += [] if i % 10 == 3 else [(words, i)]
        faulty += [(true[i - 7][0][::-1], -1)] if i % 10 == 7 else []
    return faulty


def joined_row(speech: SpeechSet, minutes: int, is_faulty: bool) -> list[str]:
    lengths = {name: seconds_of(path) for name, path in speech.paths.items()}
    names: list[str] = []
    for name in cycle(lengths):
        if sum(lengths[each] for each in names) >= 60 * minutes:
            break
        names.append(name)
    starts = [0.0, *accumulate(lengths[name] for name in names)]
    true = [(speech.references[name], i) for i, name in enumerate(names)]
    lines = with_faults(true) if is_faulty else true
    text = "\n".join(" ".join(words) for words, _ in lines)
    aligned, usage = align(
        speech.join(names, "joined.wav"), write(text, speech.scratch / "text")
    )
    pairs = list(zip(aligned, (i for words, i in lines for _ in words), strict=True))
    placed = [
        times is not None
        and starts[i] - 0.02 <= times[0]
        and times[1] <= starts[i + 1] + 0.02
        for times, i in pairs
        if i >= 0
    ]
    marked = [times is None for times, i in pairs if i < 0]
    return [
        f"{'Faulty' if is_faulty else 'True'}, {minutes} min, {len(pairs):,} words",
        f"{mean(placed):.2%}",
        f"{sum(marked)} of {len(marked)}",
        f"{usage.cpu_seconds:.1f}",
        f"{starts[-1] / usage.cpu_seconds:.0f}",
        f"{usage.peak_megabytes:.0f}",
    ]


def corpus_row(speech: SpeechSet) -> list[str]:
    """Each clip with its own text, and then with another that shares few words."""
    texts = list(speech.references.values())
    others = [
        next(
            other
            for other in islice(cycle(texts), i + 37, None)
            if 2 * len(set(other) & set(own)) < len(set(other))
        )
        for i, own in enumerate(texts)
    ]
    folder = speech.scratch / "corpus"
    folder.mkdir(exist_ok=True)
    write("".join(f"{n} {p}\n" for n, p in speech.paths.items()), folder / "wav.scp")
    speakers = speech.speakers().items()
    pairs = (f"{name} {speaker}\n" for speaker, names in speakers for name in names)
    write("".join(pairs), folder / "utt2spk")
    tables = []
    for words in (others, texts):
        lines = zip(speech.references, words, strict=True)
        write("".join(f"{n} {' '.join(w)}\n" for n, w in lines), folder / "text")
        grids = folder / "grids"
        usage = measure(
            [PROGRAM, "align", "--corpus", folder, "-o", grids], may_fail=True
        )
        table = usage.output.split("\n\n")[0].splitlines()[1:]
        tables.append([line.split("\t") for line in table])
    wrong, right = ([row for row in table if row[0] != "failed"] for table in tables)
    num_spoken = sum(int(row[2]) - int(row[3]) for row in right)
    return [
        speech.wav_scp.parent.name,
        f"{len(right)} of {len(texts)}",
        f"{num_spoken / sum(map(len, texts)):.1%}",
        f"{len(texts) - len(wrong)} of {len(texts)}",
        f"{speech.seconds / usage.cpu_seconds:.0f}",
    ]


def synthetic_errors(speech: SpeechSet, voice: str) -> list[float]:
    """How far each word's end is from where flite put it, in milliseconds."""

    def phones(text: str, path: Path) -> list[tuple[str, float]]:
        said = measure(["flite", "-voice", voice, "-psdur", "-t", text, "-o", path])
        pairs = (item.split(":") for item in said.output.split())
        return [(name, float(end)) for name, end in pairs if name != "pau"]

    errors = []
    recording = speech.scratch / "synthetic.wav"
    for words in islice(speech.references.values(), 0, None, 10):
        lowered = [word.lower() for word in words]
        counts = list(accumulate(len(phones(word, recording)) for word in lowered))
        ends = [end for _, end in phones(" ".join(lowered), recording)]
        if counts[-1] != len(ends):
            continue  # Some word has other phones in this sentence than alone.
        aligned, _ = align(recording, write(" ".join(words), speech.scratch / "text"))
        errors += [
            1000 * abs(times[1] - ends[count - 1]) if times else 1000
            for times, count in zip(aligned, counts, strict=True)
        ]
    return errors


def report(speech: SpeechSet) -> None:
    """Recordings joined at known points, corpora of clips, and synthetic speech."""
    header = ["Text", "Spoken words within their recording", "Unspoken words marked"]
    # Fills the cache, with the rules for unknown words too, so that no timed run does.
    joined_row(speech, 46, False)
    cases = [(46, False), (46, True), (18, True), (180, True)]
    print_table(
        [*header, "CPU seconds", "Times real time", "Peak MB"],
        (joined_row(speech, *case) for case in cases),
    )
    others = map(speech.other, ["common-voice-unseen", "an4", "digits"])
    header = ["Corpus", "Clips aligned", "Words given times", "Wrong texts refused"]
    print_table([*header, "Times real time"], map(corpus_row, [speech, *others]))
    errors = [e for voice in ("rms", "slt") for e in synthetic_errors(speech, voice)]
    close = mean(error <= 25 for error in errors)
    print_table(
        ["Synthetic words", "Mean error of their ends, ms", "Within 25 ms"],
        [[len(errors), f"{mean(errors):.1f}", f"{close:.1%}"]],
    )
