"""Grammars, small language models and alignment."""

import json
from itertools import accumulate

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
from rounds import print_results, run_in_turns
from systems import System, lexivox, sphinx


def share_with_words(speech: SpeechSet, *flags: str) -> float:
    lines = speech.transcribe("--format", "kaldi", *flags).output.splitlines()
    return sum(" " in line for line in lines) / len(lines)


def compare(speech: SpeechSet, peer: System, ours: System) -> None:
    name = speech.wav_scp.parent.name
    systems = {f"PocketSphinx on {name}": peer, f"Lexivox on {name}": ours}
    print_results(speech, run_in_turns(speech, systems))


def grammars(speech: SpeechSet) -> None:
    """Errors beside PocketSphinx, rejection, and the time to swap phrases."""
    an4, digits = speech.other("an4"), speech.other("digits")
    stock: Arguments = ["-hmm", STOCK / "en-us", "-dict", STOCK / "cmudict-en-us.dict"]
    model, grammar = DATA / "an4" / "an4.lm", str(DATA / "digits" / "digit.gram")
    lowered = write(model.read_text().lower(), speech.scratch / "an4.lm")
    compare(an4, sphinx([*stock, "-lm", lowered]), lexivox(["--lm", model]))
    flags = ["--grammar", grammar, "--no-reject"]
    compare(digits, sphinx([*stock, "-jsgf", grammar]), lexivox(flags))

    sentences = "\n".join(" ".join(words) for words in an4.references.values())
    phrases = str(write(sentences, speech.scratch / "phrases"))
    shares = {
        "False accepts: read speech, digit grammar": share_with_words(
            speech, "--grammar", grammar
        ),
        "False accepts: read speech, an4's phrases": share_with_words(
            speech, "--phrases", phrases
        ),
        "False rejects: an4, its own phrases": 1
        - share_with_words(an4, "--phrases", phrases),
        "False rejects: 8 kHz digits, digit grammar": 1
        - share_with_words(digits, "--grammar", grammar),
    }
    print_table(
        ["Rejection", "Recordings"], ([k, f"{v:.1%}"] for k, v in shares.items())
    )

    words = speech.joined_references(speech.paths)
    lines = (" ".join(words[4 * i : 4 * i + 5]) for i in range(1000))
    many = write("\n".join(lines), speech.scratch / "phrases")
    print("\n" + measure([BENCHMARKS / "swap_benchmark", many]).output, end="")


def alignment(speech: SpeechSet) -> None:
    """Recordings joined at known points, with a true text and a faulty one."""
    names = [*speech.paths, *speech.paths]
    recording = speech.join(names, "joined.wav")
    lengths = (float(measure(["soxi", "-D", speech.paths[n]]).output) for n in names)
    starts = [0.0, *accumulate(lengths)]
    true = [(speech.references[name], i) for i, name in enumerate(names)]
    # Of ten sentences, one is left out and one is followed by words never spoken.
    faulty = []
    for words, i in true:
        faulty += [] if i % 10 == 3 else [(words, i)]
        faulty += [(true[i - 7][0][::-1], -1)] if i % 10 == 7 else []
    rows = []
    for title, lines in (("True", true), ("Faulty", faulty)):
        text = write(
            "\n".join(" ".join(words) for words, _ in lines), speech.scratch / "text"
        )
        usage = measure([PROGRAM, "align", recording, "--text", text])
        results = map(json.loads, usage.output.splitlines())
        aligned = [None if "gap" in r else word for r in results for word in r["words"]]
        pairs = list(
            zip(aligned, (i for words, i in lines for _ in words), strict=True)
        )
        placed = [
            word is not None
            and starts[i] - 0.02 <= word["start"]
            and word["end"] <= starts[i + 1] + 0.02
            for word, i in pairs
            if i >= 0
        ]
        marked = [word is None for word, i in pairs if i < 0]
        rows.append(
            [
                f"{title}, {starts[-1] / 60:.0f} min",
                f"{sum(placed) / len(placed):.1%}",
                f"{sum(marked)} of {len(marked)}",
                f"{starts[-1] / usage.wall_seconds:.0f}",
                f"{usage.peak_megabytes:.0f}",
            ]
        )
    header = ["Text", "Spoken words within their recording", "Unspoken words marked"]
    print_table([*header, "Times real time", "Peak MB"], rows)
