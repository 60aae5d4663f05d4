"""Runs programs on a speech set, and measures their time and memory."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from word_errors import Transcripts, error_rate, parse_transcripts, read_transcripts

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build" / "lexivox"
BENCHMARKS = ROOT / "build" / "tests" / "benchmarks"
DATA = ROOT.parent / "shared" / "data"
STOCK = Path("/usr/share/pocketsphinx/model/en-us")

Arguments = Sequence[str | Path]
DEBIAN_MODEL: Arguments = ["--model", STOCK / "en-us"]
DEBIAN_MODELS: Arguments = [*DEBIAN_MODEL, "--lm", STOCK / "en-us.lm.bin"]
DEBIAN_VARIABLE = "LEXIVOX_BENCH_DEBIAN"
MODEL_VARIABLE = "LEXIVOX_BENCH_MODEL"
LABELS_VARIABLE = "LEXIVOX_BENCH_LABELS"
SCORES = DATA / "ctc-scores"


@dataclass
class Usage:
    output: str
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


def with_chosen_model(command: Arguments) -> Arguments:
    """Gives a decoding command that names none the model of --model or --debian."""
    verbs = {"transcribe", "listen", "align"}.intersection(command)
    if not verbs or all(Path(word).name != PROGRAM.name for word in command):
        return command
    if LABELS_VARIABLE in os.environ:
        return [*command, "--labels", os.environ[LABELS_VARIABLE]]
    if MODEL_VARIABLE in os.environ and "--model" not in command:
        return [*command, "--model", os.environ[MODEL_VARIABLE]]
    if DEBIAN_VARIABLE not in os.environ:
        return command
    if "--model" not in command:
        command = [*command, *DEBIAN_MODEL]
    if {"align", "--lm", "--grammar", "--phrases", "--keywords"}.intersection(command):
        return command
    return [*command, "--lm", STOCK / "en-us.lm.bin"]


def measure(
    command: Arguments, stdin: str | Path = os.devnull, may_fail: bool = False
) -> Usage:
    """Counts the whole process, mapped files included."""
    # GNU time starts it, because a child inherits its parent's peak memory.
    timed = ["/usr/bin/time", "-f", "%U %S %M", *with_chosen_model(command)]
    start = perf_counter()
    with open(stdin, "rb") as source:
        done = subprocess.run(timed, stdin=source, capture_output=True, check=False)
    wall_seconds = perf_counter() - start
    errors = done.stderr.decode(errors="replace")
    if done.returncode != 0 and not may_fail:
        sys.exit(f"{command[0]} failed:\n{errors[-2000:]}")
    user, system, kilobytes = map(float, errors.splitlines()[-1].split())
    output = done.stdout.decode(errors="replace")
    return Usage(output, user + system, wall_seconds, kilobytes * 1024 / 1e6)


def print_row(row: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, row)) + " |", flush=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print_row(row)


def scores_of(recording: Path) -> Path:
    return SCORES / recording.parent.name / f"{recording.stem}.npy"


def read_pairs(path: Path) -> dict[str, str]:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    rows = (line.strip().split(maxsplit=1) for line in lines)
    return {row[0]: row[1] for row in rows if len(row) == 2}


def write(text: str, path: Path) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


@dataclass
class Schedule:
    num_rounds: int
    splits_speakers: bool


class SpeechSet:
    """A wav.scp with its transcripts, a scratch folder, and how it is timed."""

    def __init__(
        self, wav_scp: Path, text: Path, scratch: Path, schedule: Schedule
    ) -> None:
        self.wav_scp = wav_scp
        self.text = text
        self.scratch = scratch
        self.schedule = schedule
        self.paths = {
            name: Path(path) if Path(path).exists() else wav_scp.parent / path
            for name, path in read_pairs(wav_scp).items()
        }
        transcripts = read_transcripts(text)
        self.references = {name: transcripts[name] for name in self.paths}
        self.utt2spk = wav_scp.parent / "utt2spk"
        self.seconds = float(measure(["soxi", "-TD", *self.paths.values()]).output)

    def other(self, name: str) -> "SpeechSet":
        """One of the data sets beside the checkout."""
        folder = DATA / name
        return SpeechSet(
            folder / "wav.scp", folder / "text", self.scratch, self.schedule
        )

    def rounds(self) -> list["SpeechSet"]:
        """What each round decodes: all of the set, or a share of its speakers."""
        count = self.schedule.num_rounds
        speakers = list(self.speakers().values())
        if not self.schedule.splits_speakers or len(speakers) < count:
            return [self] * count
        shares = []
        for number in range(count):
            names = [name for group in speakers[number::count] for name in group]
            lines = "".join(f"{n} {self.paths[n].resolve()}\n" for n in names)
            wav_scp = write(lines, self.scratch / f"round-{number}.scp")
            shares.append(SpeechSet(wav_scp, self.text, self.scratch, self.schedule))
        return shares

    def speaker_flags(self) -> Arguments:
        return ["--utt2spk", self.utt2spk] if self.utt2spk.exists() else []

    def speakers(self) -> dict[str, list[str]]:
        """The ids of each speaker's recordings."""
        known = read_pairs(self.utt2spk) if self.utt2spk.exists() else {}
        groups: dict[str, list[str]] = {}
        for name in self.paths:
            groups.setdefault(known.get(name, name), []).append(name)
        return groups

    def join(self, names: Iterable[str], file_name: str) -> Path:
        """The recordings end to end, as 16 kHz mono."""
        path = self.scratch / file_name
        sources = [self.paths[name] for name in names]
        measure(["sox", "-R", *sources, "-r", "16000", "-c", "1", "-b", "16", path])
        return path

    def joined_references(self, names: Iterable[str]) -> list[str]:
        return [word for name in names for word in self.references[name]]

    def error_rate(self, hypotheses: Transcripts) -> float:
        return error_rate(self.references, hypotheses)

    def compile_model(self, *flags: str | Path) -> None:
        """Fills the cache, so that no timed run does."""
        measure([PROGRAM, "transcribe", next(iter(self.paths.values())), *flags])

    def transcribe(self, *flags: str | Path) -> Usage:
        return measure([PROGRAM, "transcribe", "--list", self.wav_scp, *flags])

    def score(self, *flags: str | Path) -> tuple[float, Usage]:
        usage = self.transcribe("--format", "kaldi", *flags)
        return self.error_rate(parse_transcripts(usage.output)), usage
