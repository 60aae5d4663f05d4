"""Lexivox beside PocketSphinx and faster-whisper."""

import random
from itertools import zip_longest
from pathlib import Path
from statistics import median

from harness import (
    DATA,
    DEBIAN_MODELS,
    PROGRAM,
    ROOT,
    Arguments,
    SpeechSet,
    measure,
    print_table,
    write,
)
from rounds import Result, print_results, run_in_turns
from systems import (
    SPHINX_MODEL,
    System,
    faster_whisper,
    lexivox,
    sphinx,
    sphinx5,
    sphinx_command,
)
from word_errors import error_rate, normalize

# Families of systems, each a curve of the plot, and their settings by name.
Families = dict[str, dict[str, System]]

QUICK_SPHINX_SETTINGS = {
    "one pass": "-fwdflat no -bestpath no -maxhmmpf 3000 -maxwpf 5",
    "fastest": "-fwdflat no -bestpath no -maxhmmpf 1500 -maxwpf 5 -topn 2 -ds 2",
}


def presets(speech: SpeechSet, *model: str | Path) -> dict[str, System]:
    return {
        preset: lexivox(["--preset", preset, *model, *speech.speaker_flags()])
        for preset in ("fast", "default", "accurate")
    }


def run_families(speech: SpeechSet, families: Families) -> dict[str, Result]:
    systems = {
        f"{title}, {name}": system
        for title, family in families.items()
        for name, system in family.items()
    }
    results = run_in_turns(speech, systems)
    print_results(speech, results)
    return results


def compare(speech: SpeechSet) -> None:
    """Beside both versions of PocketSphinx, also on their own model."""
    families = {
        "PocketSphinx": {"default": sphinx(SPHINX_MODEL)},
        "PocketSphinx 5": {"default": sphinx5()},
        "Lexivox on Debian's model": presets(speech, *DEBIAN_MODELS),
        "Lexivox": presets(speech),
    }
    run_families(speech, families)


def plot(
    speech: SpeechSet, families: Families, results: dict[str, Result], path: Path
) -> None:
    script = [
        "set terminal svg size 720,420 font 'sans,13' background 'white'",
        "set logscale x; set grid; set key top left; set yrange [0:*]",
        "set xrange [0.002:2]; set xlabel 'CPU seconds per second of audio'",
        "set ylabel 'Word error rate, %'; set offsets 0, 0, 2, 0",
    ]
    lines = []
    for i, (title, family) in enumerate(families.items()):
        script.append(f"$curve{i} << END")
        named = {name: results[f"{title}, {name}"] for name in family}
        points = sorted(
            (median(result.costs), speech.error_rate(result.hypotheses), name)
            for name, result in named.items()
        )
        script += [f'{cost} {rate} "{name}"' for cost, rate, name in points]
        script.append("END")
        lines.append(f'$curve{i} with linespoints pt 7 lw 2 lt {i + 1} title "{title}"')
        # The cheapest point is labelled on its left, so that close ones stay apart.
        lines.append(f"$curve{i} every ::0::0 with labels right offset -1,0 notitle")
        lines.append(f"$curve{i} every ::1 with labels left offset 0.5,0.6 notitle")
    source = write(
        "\n".join([*script, "plot " + ", ".join(lines), ""]), speech.scratch / "plot"
    )
    write(measure(["gnuplot", source]).output, path)
    print(f"\nWrote {path.relative_to(ROOT)}.")


def tradeoff(speech: SpeechSet) -> None:
    """Our models beside PocketSphinx's settings and faster-whisper, with a plot."""
    families = {
        "PocketSphinx": {"default": sphinx(SPHINX_MODEL)},
        "Lexivox": presets(speech),
    }
    for name, flags in QUICK_SPHINX_SETTINGS.items():
        families["PocketSphinx"][name] = sphinx([*SPHINX_MODEL, *flags.split()])
    families["Lexivox, neural"] = {
        name: lexivox(["--model", name]) for name in ("neural-tiny", "neural")
    }
    families["faster-whisper"] = {
        size: faster_whisper(size) for size in ("tiny", "base")
    }
    results = run_families(speech, families)
    plot(speech, families, results, ROOT / "docs" / "tradeoff.svg")


def adaptation(speech: SpeechSet) -> None:
    """Where adaptation could hurt: short recordings, and speakers who alternate."""
    rows = []
    modes: list[Arguments] = [[], ["--no-adapt"]]
    an4, digits = speech.other("an4"), speech.other("digits")
    commands: Arguments = ["--lm", DATA / "an4" / "an4.lm"]
    grammar: Arguments = ["--grammar", DATA / "digits" / "digit.gram", "--no-reject"]
    # A profile carries the adaptation from each recording to the next.
    profile = speech.scratch / "profile"
    one: Arguments = [*grammar, "--profile", profile]
    tidigits = Path("/usr/share/pocketsphinx/test/data/tidigits")
    small: Arguments = ["--model", tidigits / "hmm"]
    small = [*small, "--dict", tidigits / "lm" / "tidigits.dic"]
    lines = [f"{name} {path}\n" for name, path in digits.paths.items()]
    random.Random(1).shuffle(lines)
    listed = write("".join(lines), speech.scratch / "shuffled.scp")
    shuffled = SpeechSet(listed, digits.text, speech.scratch, speech.schedule)
    cases: list[tuple[str, SpeechSet, Arguments]] = [
        ("Read speech, with `--utt2spk`", speech, speech.speaker_flags()),
        ("an4, each recording alone", an4, commands),
        ("an4, with `--utt2spk`", an4, [*commands, *an4.speaker_flags()]),
        ("digits, each recording alone", digits, grammar),
        ("digits, all taken for one speaker", digits, one),
        ("The same, shuffled", shuffled, one),
        ("Sorted, with Sphinx's TIDIGITS model", digits, [*one, *small]),
        ("Shuffled, with that model", shuffled, [*one, *small]),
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
