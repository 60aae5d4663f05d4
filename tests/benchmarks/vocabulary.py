"""Grammars and small language models."""

from harness import (
    BENCHMARKS,
    DATA,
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
