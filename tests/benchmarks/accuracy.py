"""Our models beside Debian's, on speakers that none was trained on."""

import json
import math
import random
import re
from array import array
from functools import cache
from itertools import accumulate
from pathlib import Path

from harness import (
    DATA,
    DEBIAN_MODEL,
    PROGRAM,
    STOCK,
    Arguments,
    SpeechSet,
    measure,
    print_table,
    read_pairs,
    write,
)

ORDERS = DATA / "coffee-orders"
NOISE_RATIOS_DB = range(6, 25, 3)
LEVEL_SAMPLES = 2048
RAW_FORMAT = ["-r", "16000", "-c", "1", "-b", "16", "-e", "signed"]

Slots = set[tuple[str, str]]


def read_samples(path: Path, scratch: Path) -> "array[int]":
    measure(["sox", "-R", path, *RAW_FORMAT, scratch / "samples.raw"])
    return array("h", (scratch / "samples.raw").read_bytes())


def level(samples: "array[int]") -> float:
    """The energy of the loudest of its blocks of 2,048 samples."""
    sums = [0, *accumulate(sample * sample for sample in samples)]
    starts = range(0, len(samples) - LEVEL_SAMPLES + 1, LEVEL_SAMPLES)
    return max(sums[start + LEVEL_SAMPLES] - sums[start] for start in starts)


def mix_orders_with_noise(scratch: Path) -> Path:
    """Lists each order at each ratio, with a stretch of noise drawn by a fixed seed."""
    noise = read_samples(ORDERS / "kitchen-noise.flac", scratch)
    draw = random.Random(1)
    lines = []
    for name, file_name in read_pairs(ORDERS / "wav.scp").items():
        speech = read_samples(ORDERS / file_name, scratch)
        speech_level = level(speech)
        for ratio_db in NOISE_RATIOS_DB:
            start = draw.randrange(len(noise) - len(speech))
            part = noise[start : start + len(speech)]
            gain = math.sqrt(speech_level / level(part) / 10 ** (ratio_db / 10))
            mixed = [s + gain * n for s, n in zip(speech, part, strict=True)]
            scale = min(1, 32767 / max(map(abs, mixed)))
            path = scratch / f"{name}-{ratio_db}.raw"
            path.write_bytes(array("h", [round(scale * s) for s in mixed]).tobytes())
            lines.append(f"{path.stem} {path}\n")
    return write("".join(lines), scratch / "noisy-orders.scp")


def wanted_slots() -> dict[str, Slots]:
    return {
        name: {(s.partition("=")[0], s.partition("=")[2]) for s in slots.split("|")}
        for name, slots in read_pairs(ORDERS / "slots").items()
    }


def tagged_grammar(scratch: Path) -> Path:
    """The orders' grammar, with a tag on each use of a slot's rule."""
    names = "|".join({name for slots in wanted_slots().values() for name, _ in slots})
    text = (ORDERS / "order.gram").read_text()
    return write(re.sub(f"<({names})>(?! =)", r"<\1> {\1}", text), scratch / "o.gram")


def share_understood(wav_scp: Path, flags: Arguments, scratch: Path) -> float:
    """In percent. An order counts when every slot is right."""
    command: Arguments = [PROGRAM, "transcribe", "--list", wav_scp, "--format", "jsonl"]
    output = measure([*command, "--grammar", tagged_grammar(scratch), *flags]).output
    heard: dict[str, Slots] = {name: set() for name in read_pairs(wav_scp)}
    for result in map(json.loads, output.splitlines()):
        heard[result["id"]] |= {(s["name"], s["value"]) for s in result["slots"]}
    wanted = wanted_slots()
    right = [name for name in heard if heard[name] == wanted[name.partition("-")[0]]]
    return 100 * len(right) / len(heard)


def orders(speech: SpeechSet) -> None:
    """Coffee orders with every slot right, with rejection on."""
    lists = (ORDERS / "wav.scp", mix_orders_with_noise(speech.scratch))
    shares = [f"{share_understood(each, [], speech.scratch):.1f}" for each in lists]
    print_table(["Understood, %", "In kitchen noise, %"], [shares])


def models(speech: SpeechSet) -> None:
    """Word errors and understood orders, with the default preset."""
    read, crowd = map(speech.other, ("librispeech-unseen", "common-voice-unseen"))
    an4, digits = map(speech.other, ("an4", "digits"))
    noisy_orders = mix_orders_with_noise(speech.scratch)
    digit_flags: Arguments = ["--grammar", DATA / "digits/digit.gram", "--no-reject"]
    systems: dict[str, tuple[Arguments, Arguments]] = {
        "Lexivox's": ([], []),
        "`neural`": (["--model", "neural"], []),
        "`neural-tiny`": (["--model", "neural-tiny"], []),
        "Debian's, default LM": (DEBIAN_MODEL, []),
        "Debian's, its own LM": (DEBIAN_MODEL, ["--lm", STOCK / "en-us.lm.bin"]),
    }

    @cache
    def on_commands(*model: str | Path) -> list[float]:
        return [
            an4.score(*model, "--lm", DATA / "an4" / "an4.lm")[0],
            digits.score(*model, *digit_flags)[0],
            share_understood(ORDERS / "wav.scp", model, speech.scratch),
            share_understood(noisy_orders, model, speech.scratch),
        ]

    columns = []
    for model, language in systems.values():
        read.compile_model(*model, *language)
        rate, usage = read.score(*model, *language, *read.speaker_flags())
        alone_rate, alone_usage = read.score(*model, *language)
        percentages = [
            rate,
            alone_rate,
            crowd.score(*model, *language)[0],
            *on_commands(*model),
        ]
        columns.append(
            [f"{value:.1f}" for value in percentages]
            + [f"{u.cpu_seconds / read.seconds:.4f}" for u in (usage, alone_usage)]
            + [f"{usage.peak_megabytes:.0f}"]
        )
    titles = [
        "librispeech-unseen with `--utt2spk`, WER %",
        "librispeech-unseen, each recording alone, WER %",
        "common-voice-unseen, WER %",
        "an4, WER %",
        "8 kHz digits, WER %",
        "Coffee orders understood, %",
        "The same in kitchen noise, %",
        "CPU s per audio s, first row",
        "CPU s per audio s, second row",
        "Peak MB, first row",
    ]
    print_table(["Model", *systems], zip(titles, *columns, strict=True))
