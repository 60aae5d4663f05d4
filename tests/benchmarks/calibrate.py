"""Fits the logistic regressions of a model's calibration."""

import json
import math
import os
import random
from difflib import SequenceMatcher
from pathlib import Path

from evidence import SETS, Case, judged_words, phrase_cases, rate, recordings
from harness import (
    DATA,
    LABELS_VARIABLE,
    MODEL_VARIABLE,
    PROGRAM,
    SCORES,
    SpeechSet,
    measure,
    write,
)
from sounds import RATE, make_sounds

# The evidence, whether it was right, and its weight.
Example = tuple[list[float], bool, float]

# To lose speech is worse than to take a noise for it.
WEIGHT_OF_NOISE = 0.1
SHARE_OF_WRONG_WORDS = 1 / 3


def solve(matrix: list[list[float]], vector: list[float]) -> list[float]:
    """Gauss-Jordan, for a positive definite matrix."""
    rows = [[*row, value] for row, value in zip(matrix, vector, strict=True)]
    for i in range(len(rows)):
        pivot = [value / rows[i][i] for value in rows[i]]
        rows = [[a - r[i] * b for a, b in zip(r, pivot, strict=True)] for r in rows]
        rows[i] = pivot
    return [row[-1] for row in rows]


def fit(examples: list[Example]) -> str:
    """Newton's method, with a weak prior. Gives the bias and then the weights."""
    prior = 0.03
    size = len(examples[0][0]) + 1
    weights = [0.0] * size
    for _ in range(15):
        gradient = [-prior * weight for weight in weights]
        hessian = [[prior * (i == j) for j in range(size)] for i in range(size)]
        for evidence, is_right, count in examples:
            x = [1, *evidence]
            odds = sum(w * value for w, value in zip(weights, x, strict=True))
            chance = 0.5 + math.tanh(odds / 2) / 2
            for i in range(size):
                gradient[i] += count * (is_right - chance) * x[i]
                for j in range(size):
                    hessian[i][j] += count * chance * (1 - chance) * x[i] * x[j]
        step = solve(hessian, gradient)
        weights = [w + change for w, change in zip(weights, step, strict=True)]
    return " ".join(f"{weight:.2f}" for weight in weights)


def in_noise(path: Path, sound: Path, draw: random.Random, mixed: Path) -> Path:
    """The peaks of the sound lie 3 to 15 dB below those of the speech."""
    speech, noise = mixed.with_name("speech.wav"), mixed.with_name("noise.wav")
    measure(["sox", "-R", path, *RATE, speech, "norm", "-6", "pad", "0.5", "0.5"])
    measure(["sox", "-R", sound, noise, "norm", str(draw.uniform(-21, -9))])
    measure(["sox", "-R", "-m", speech, noise, mixed])
    return mixed


def speech_examples(scratch: Path) -> list[Example]:
    """The kitchen noise stays out, as it is for testing."""
    draw = random.Random(0)
    by_kind = make_sounds(scratch, 50, seed=0)
    sounds = [path for paths in by_kind.values() for path in paths]
    digits = str(DATA / "digits" / "digit.gram")
    spoken = [(name, path) for name in SETS for path, _ in recordings(name, 0)]
    rooms = by_kind["clatter"] + by_kind["hiss"]
    spoken += [
        (name, in_noise(path, draw.choice(rooms), draw, scratch / f"noisy-{i}.wav"))
        for i, (name, path) in enumerate(spoken)
        if name != "digits"
    ]
    cases = [Case(path, "grammar", digits) for path in sounds]
    cases += [Case(p, "grammar", digits, [n]) for n, p in spoken if n == "digits"]
    cases += [Case(path, "lm", "") for path in sounds]
    cases += [Case(path, "lm", "", [name]) for name, path in spoken]
    examples: list[Example] = []
    for case in rate(cases, scratch):
        found = [rated.evidence for rated in case.rated if rated.word == "<speech>"]
        if not case.said:
            examples += [(evidence, False, WEIGHT_OF_NOISE) for evidence in found]
        elif found:  # Any other utterance may be a click.
            examples.append((max(found), True, 1))
    return examples


def word_examples(scratch: Path, sets: list[str]) -> list[Example]:
    cases = rate([c for name in sets for c in phrase_cases(name, 0, 4)], scratch)
    judged = [pair for case in cases for pair in judged_words(case)]
    num_right = sum(is_right for _, is_right in judged)
    odds = SHARE_OF_WRONG_WORDS / (1 - SHARE_OF_WRONG_WORDS)
    weight = odds * num_right / (len(judged) - num_right)
    return [(r.evidence, is_right, 1 if is_right else weight) for r, is_right in judged]


def keyword_examples(scratch: Path, sets: list[str]) -> list[Example]:
    draw = random.Random(0)
    cases = []
    for name in sets:
        spoken = recordings(name)
        words = sorted({w for _, text in spoken for w in text if len(w) >= 4})
        for number in range(0, len(spoken), 10):
            group = spoken[number : number + 10]
            own = sorted({w for _, text in group for w in text if len(w) >= 4})
            chosen = draw.sample(own, min(len(own), 20)) + draw.sample(words, 30)
            listed = write("\n".join(chosen), scratch / f"{name}-{number}")
            cases += [Case(path, "keywords", str(listed), text) for path, text in group]
    return [
        (rated.evidence, rated.word in case.said, 1)
        for case in rate(cases, scratch)
        for rated in case.rated
        if rated.word != "<speech>"
    ]


def confidence_examples(scratch: Path) -> list[Example]:
    """The evidence is the log odds of `conf`, so the fit corrects the present one."""
    spoken = [pair for name in SETS[:2] for pair in recordings(name, 0)]
    lines = "".join(f"{i} {path}\n" for i, (path, _) in enumerate(spoken))
    listed = write(lines, scratch / "confidence.scp")
    output = measure([PROGRAM, "transcribe", "--list", listed, "--format", "jsonl"])
    results = [json.loads(line) for line in output.output.splitlines()]
    examples: list[Example] = []
    for i, (_, said) in enumerate(spoken):
        words = [w for r in results if r["id"] == str(i) for w in r["words"]]
        matcher = SequenceMatcher(a=[word["word"] for word in words], b=said)
        right = {a + j for a, _, n in matcher.get_matching_blocks() for j in range(n)}
        for j, word in enumerate(words):
            chance = min(max(word["conf"], 0.001), 0.999)
            examples.append(([math.log(chance / (1 - chance))], j in right, 1))
    return examples


def print_confidence_fit(scratch: Path) -> None:
    shift, factor = fit(confidence_examples(scratch)).split()
    print(f"# Multiply confidence-slope and -bias by {factor}; add {shift} to the bias")


def report(speech: SpeechSet) -> None:
    """Lines for a calibration, from speakers that `commands` does not measure."""
    # The 8 kHz digits would blunt a head's fit for the speech that it is meant for.
    sets = SETS[:3] if MODEL_VARIABLE in os.environ else SETS
    print_confidence_fit(speech.scratch)
    print("speech-fit", fit(speech_examples(speech.scratch)), flush=True)
    print("word-fit", fit(word_examples(speech.scratch, sets)), flush=True)
    # Keywords are measured on all of librispeech-unseen.
    sets = ["librispeech-dev", "common-voice-unseen"]
    print("keyword-fit", fit(keyword_examples(speech.scratch, sets)), flush=True)


def report_ctc(speech: SpeechSet) -> None:
    """The same for acoustic/ctc/ctc_model.cc, from the stored scores."""
    # Of WordMeasures, those that do not depend on a model's frames or pieces.
    general = {"whole_loss": 1, "log_phones": 4, "log_words": 11}
    os.environ[LABELS_VARIABLE] = str(SCORES / "vocab.json")
    print_confidence_fit(speech.scratch)
    print("# The bias,", ", ".join(general))
    for name, make in ("word", word_examples), ("keyword", keyword_examples):
        examples = [
            ([evidence[i] for i in general.values()], is_right, weight)
            for evidence, is_right, weight in make(speech.scratch, SETS[:2])
        ]
        print(name, fit(examples), flush=True)
    del os.environ[LABELS_VARIABLE]
