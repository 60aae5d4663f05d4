"""Lexivox beside Debian's pocketsphinx_batch."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from harness import (
    DATA,
    PROGRAM,
    ROOT,
    STOCK,
    Arguments,
    SpeechSet,
    Usage,
    measure,
    print_table,
    write,
)
from word_errors import error_rate, normalize

SPHINX_MODEL: Arguments = [
    *("-hmm", STOCK / "en-us", "-dict", STOCK / "cmudict-en-us.dict"),
    *("-lm", STOCK / "en-us.lm.bin"),
]


SPHINX_SETTINGS = {
    "": "",
    "one pass": "-fwdflat no -bestpath no -maxhmmpf 3000 -maxwpf 5",
    "fastest": "-fwdflat no -bestpath no -maxhmmpf 1500 -maxwpf 5 -topn 2 -ds 2",
}


@dataclass
class Run:
    name: str
    error_rate: float
    usage: Usage


def sphinx_command(scratch: Path, names: list[str], flags: Arguments) -> Arguments:
    """Decodes NAME.raw for each name, into the file `hypotheses`."""
    control = write("".join(f"{name}\n" for name in names), scratch / "control")
    inputs: Arguments = ["-adcin", "yes", "-cepdir", scratch, "-cepext", ".raw"]
    outputs: Arguments = ["-hyp", scratch / "hypotheses", "-logfn", scratch / "log"]
    return ["pocketsphinx_batch", "-ctl", control, *inputs, *outputs, *flags]


def run_sphinx(speech: SpeechSet, name: str, flags: Arguments) -> Run:
    """It gets decoded samples, and the time to make them is not counted."""
    ids = list(speech.paths)
    for number, recording in enumerate(ids):
        speech.join([recording], f"{number}.raw")
    numbers = [str(number) for number in range(len(ids))]
    usage = measure(sphinx_command(speech.scratch, numbers, flags))
    text = (speech.scratch / "hypotheses").read_text()
    hypotheses = {
        ids[int(number)]: normalize(words)
        for words, number in re.findall(r"(.*)\((\d+) -?\d+\)", text)
    }
    return Run(name, speech.error_rate(hypotheses), usage)


def run_lexivox(speech: SpeechSet, name: str, flags: Arguments) -> Run:
    return Run(name, *speech.score(*flags))


def print_runs(speech: SpeechSet, runs: list[Run]) -> None:
    """The ratios are to the first run."""
    peer = runs[0]
    print_table(
        ["System", "WER %", "CPU s per audio s", "Peak MB"]
        + ["Times less CPU", "Error ratio", "Memory ratio"],
        (
            [
                run.name,
                f"{run.error_rate:.1f}",
                f"{run.usage.cpu_seconds / speech.seconds:.4f}",
                f"{run.usage.peak_megabytes:.0f}",
                f"{peer.usage.cpu_seconds / run.usage.cpu_seconds:.1f}",
                f"{run.error_rate / max(peer.error_rate, 1e-9):.3f}",
                f"{run.usage.peak_megabytes / peer.usage.peak_megabytes:.2f}",
            ]
            for run in runs
        ),
    )


def run_presets(speech: SpeechSet) -> list[Run]:
    speakers = speech.speaker_flags()
    return [
        run_lexivox(speech, f"Lexivox {preset}", ["--preset", preset, *speakers])
        for preset in ("fast", "default", "accurate")
    ]


def compare(speech: SpeechSet) -> None:
    """Word errors, CPU time and memory."""
    peer = run_sphinx(speech, "PocketSphinx", SPHINX_MODEL)
    print_runs(speech, [peer, *run_presets(speech)])


def plot(speech: SpeechSet, curves: dict[str, list[Run]], path: Path) -> None:
    script = [
        "set terminal svg size 720,420 font 'sans,13' background 'white'",
        "set logscale x; set grid; set key top right; set offsets 0, 0, 1, 2",
        "set xrange [0.002:1]; set xlabel 'CPU seconds per second of audio'",
        "set ylabel 'Word error rate, %'",
    ]
    lines = []
    for i, (title, runs) in enumerate(curves.items()):
        script.append(f"$curve{i} << END")
        for run in runs:
            cost = run.usage.cpu_seconds / speech.seconds
            label = run.name.removeprefix(title).strip() or "default"
            script.append(f"{cost} {run.error_rate} '{label}'".replace("'", '"'))
        script.append("END")
        lines.append(f"$curve{i} with linespoints pt 7 lw 2 lt {i + 1} title '{title}'")
        lines.append(f"$curve{i} with labels offset 2,0.8 notitle")
    source = write(
        "\n".join([*script, "plot " + ", ".join(lines), ""]), speech.scratch / "plot"
    )
    write(measure(["gnuplot", source]).output, path)
    print(f"\nWrote {path.relative_to(ROOT)}.")


def tradeoff(speech: SpeechSet) -> None:
    """The presets beside PocketSphinx at three speeds, with the plot."""
    theirs = [
        run_sphinx(
            speech, f"PocketSphinx {name}".strip(), [*SPHINX_MODEL, *flags.split()]
        )
        for name, flags in SPHINX_SETTINGS.items()
    ]
    ours = run_presets(speech)
    alone = run_lexivox(speech, "Lexivox default, without `--utt2spk`", [])
    flags = ["--no-adapt", *speech.speaker_flags()]
    unadapted = run_lexivox(speech, "Lexivox default, `--no-adapt`", flags)
    print_runs(speech, [*theirs, *ours, alone, unadapted])
    plot(
        speech,
        {"Lexivox": ours, "PocketSphinx": theirs},
        ROOT / "docs" / "tradeoff.svg",
    )


def adaptation(speech: SpeechSet) -> None:
    """Where adaptation could hurt: short recordings, and speakers who alternate."""
    rows = []
    modes: list[Arguments] = [[], ["--no-adapt"]]
    an4, digits = speech.other("an4"), speech.other("digits")
    commands: Arguments = ["--lm", DATA / "an4" / "an4.lm"]
    grammar: Arguments = ["--grammar", DATA / "digits" / "digit.gram", "--no-reject"]
    # A profile carries the adaptation from each recording to the next.
    profile = speech.scratch / "profile"
    cases: list[tuple[str, SpeechSet, Arguments]] = [
        ("an4, each recording alone", an4, commands),
        ("an4, with `--utt2spk`", an4, [*commands, *an4.speaker_flags()]),
        ("digits, each recording alone", digits, grammar),
        ("digits, all taken for one speaker", digits, [*grammar, "--profile", profile]),
    ]
    for name, data, flags in cases:
        rates = []
        for extra in modes:
            profile.unlink(missing_ok=True)
            rates.append(f"{data.score(*flags, *extra)[0]:.1f}")
        rows.append([name, *rates])

    turns = [
        name
        for names in zip_longest(*speech.speakers().values())
        for name in names
        if name
    ]
    recording = speech.join(turns, "turns.wav")
    reference = {"": speech.joined_references(turns)}
    outputs = [
        measure([PROGRAM, "transcribe", recording, *extra]).output for extra in modes
    ]
    rates = [f"{error_rate(reference, {'': normalize(text)}):.1f}" for text in outputs]
    rows.append(["One recording, a new speaker in each sentence", *rates])
    print_table(["Input", "WER %", "With `--no-adapt`"], rows)


def start_up(speech: SpeechSet) -> None:
    """From start to exit on an empty recording."""
    empty = speech.scratch / "empty.wav"
    for path in (empty, empty.with_suffix(".raw")):
        measure(["sox", "-n", "-r", "16000", "-b", "16", path, "trim", "0", "0"])
    cache = f"XDG_CACHE_HOME={speech.scratch / 'cache'}"
    ours: Arguments = ["env", cache, PROGRAM, "transcribe", empty]
    theirs = ["env", *sphinx_command(speech.scratch, ["empty"], SPHINX_MODEL)]
    cold = measure(ours).wall_seconds
    warm, peer = (
        sorted(measure(command).wall_seconds for _ in range(21))[10]
        for command in (ours, theirs)
    )
    print(
        f"\nFirst use: {cold:.1f} s. Later starts: {1000 * warm:.0f} ms, "
        f"{warm / peer:.2f} of PocketSphinx's {1000 * peer:.0f} ms."
    )
