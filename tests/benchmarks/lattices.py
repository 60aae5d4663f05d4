"""What lattices cost, and what they are good for."""

import json
import re
from bisect import bisect_left, bisect_right
from pathlib import Path

from harness import (
    BENCHMARKS,
    DATA,
    DEBIAN_MODEL,
    PROGRAM,
    STOCK,
    SpeechSet,
    measure,
    print_table,
)
from word_errors import normalize


def oracle_errors(slf: Path, reference: list[str]) -> int:
    """The least edit distance of any path. Links are in topological order."""
    rows = {0: list(range(len(reference) + 1))}
    for source, target, word in re.findall(r"S=(\d+) E=(\d+) W=(\S+)", slf.read_text()):
        row = rows[int(source)]
        for part in [] if word == "!NULL" else normalize(word.replace("\\", "")):
            before, row = row, [row[0] + 1]
            for i, expected in enumerate(reference):
                match = before[i] + (part != expected)
                row.append(min(match, before[i + 1] + 1, row[i] + 1))
        known = rows.get(int(target), row)
        rows[int(target)] = [min(a, b) for a, b in zip(row, known, strict=True)]
    return rows[max(rows)][-1]


def judge_confidences(speech: SpeechSet, ctm: str) -> tuple[float, float]:
    """The area under the ROC curve, and sclite's normalised cross entropy."""
    rows = [line.split() for line in ctm.splitlines()]
    hypothesis, reference = speech.scratch / "hyp.ctm", speech.scratch / "ref.stm"
    hypothesis.write_text(
        "".join(
            f"{name} 1 {start} {length} {part} {confidence}\n"
            for name, _, start, length, word, confidence in sorted(
                rows, key=lambda r: r[0]
            )
            for part in normalize(word)
        )
    )
    reference.write_text(
        "".join(
            f"{name} 1 all 0 99999 {' '.join(words)}\n"
            for name, words in sorted(speech.references.items())
        )
    )
    command = ["sctk", "sclite", "-r", str(reference), "stm", "-h", str(hypothesis)]
    report = measure([*command, "ctm", "-o", "sum", "sgml", "stdout"]).output
    judged = re.findall(r'([CSI]),(?:"[^"]*")?,"[^"]*",[\d.+]*,([\d.]+)', report)
    right = [float(value) for kind, value in judged if kind == "C"]
    wrong = sorted(float(value) for kind, value in judged if kind != "C")
    wins = sum(
        bisect_left(wrong, value) + bisect_right(wrong, value) for value in right
    )
    entropy = re.findall(r"Sum/Avg.*\|\s*(-?[\d.]+)\s*\|", report)[0]
    return wins / 2 / len(right) / len(wrong), float(entropy)


def alternatives(speech: SpeechSet, *flags: str) -> dict[tuple[str, float, str], float]:
    """What each of an utterance's ten best sentences costs over the best."""
    usage = speech.transcribe(
        "--no-adapt", "--format", "jsonl", "--nbest", "10", *flags
    )
    return {
        (result["id"], result["end"], each["text"]): each["cost"]
        - result["alternatives"][0]["cost"]
        for result in map(json.loads, usage.output.splitlines())
        for each in result["alternatives"]
    }


def quality(speech: SpeechSet) -> None:
    """Cost, oracle error rate and confidence of lattices."""
    flags = speech.speaker_flags()
    folder = speech.scratch / "lattices"
    rate, plain = speech.score(*flags)
    with_lattices = speech.transcribe(*flags, "--lattices", folder)
    slf_flags = ("--lattices", folder, "--lattice-format", "slf")
    ctm = speech.transcribe(*flags, *slf_flags, "--format", "ctm").output
    references = speech.references
    errors = sum(oracle_errors(folder / f"{n}.slf", w) for n, w in references.items())
    oracle = 100 * errors / sum(map(len, references.values()))
    area, entropy = judge_confidences(speech, ctm)
    narrow = alternatives(speech)
    wide = alternatives(speech, "--beam", "130", "--max-active", "20000")
    comparable = [key for key in wide if any(key[:2] == other[:2] for other in narrow)]
    kept = sum(abs(narrow.get(key, 1e9) - wide[key]) < 0.1 for key in comparable)
    print_table(
        ["Measure", "Value"],
        [
            [
                "CPU time added",
                f"{with_lattices.cpu_seconds / plain.cpu_seconds - 1:.0%}",
            ],
            ["Oracle WER", f"{oracle:.1f}%, {oracle / rate:.2f} of the 1-best's"],
            ["Area under the ROC curve of `conf`", f"{area:.3f}"],
            ["Normalised cross entropy, by `sclite`", f"{entropy:.3f}"],
            [
                "A wide search's 10-best found, at the same cost",
                f"{kept / len(comparable):.0%}",
            ],
        ],
    )


def algorithms(speech: SpeechSet) -> None:
    """Rescoring and tag determinization, on each utterance's lattice."""
    folder = speech.scratch / "lattices"
    flags = ("--lattices", folder, "--lattice-format", "slf")
    debian = [*DEBIAN_MODEL, "--lm", STOCK / "en-us.lm.bin"]
    speech.transcribe(*debian, *speech.speaker_flags(), *flags)
    files = sorted(folder.glob("*.slf"))
    program = BENCHMARKS / "lattice_benchmark"
    print("\n" + measure([program, "rescore", *files]).output, end="")
    measure([PROGRAM, "lattice", "tag", files[0]])  # Compiles the tagger.
    runs = {
        method: measure([program, method, *files])
        for method in ("disambiguate", "push-split", "mapper")
    }
    print_table(
        ["Method", "Seconds", "States", "Arcs", "Peak MB"],
        (
            [m, *run.output.split(), f"{run.peak_megabytes:.0f}"]
            for m, run in runs.items()
        ),
    )


def taggers(speech: SpeechSet) -> None:
    """Accuracy on the lower-cased test set of the English Web Treebank."""
    train, test = (
        next((DATA / "pos-ewt").glob(f"*{part}.conllu")) for part in ("train", "test")
    )
    tagger = speech.scratch / "tagger"
    rows = [
        ["Installed tables, XPOS", measure([PROGRAM, "tagger", "eval", test]).output]
    ]
    for column, order in (("xpos", "1"), ("xpos", "2"), ("xpos", "3"), ("upos", "2")):
        measure(
            [
                PROGRAM,
                "tagger",
                "train",
                train,
                "--column",
                column,
                "--order",
                order,
                "-o",
                tagger,
            ]
        )
        report = measure([PROGRAM, "tagger", "eval", "--tagger", tagger, test]).output
        rows.append([f"Order {order}, {column.upper()}", report])
    print_table(
        ["Tagger", "Accuracy"], ([name, text.split()[1]] for name, text in rows)
    )
