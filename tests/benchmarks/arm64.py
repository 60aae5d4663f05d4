"""The build of `./dev arm64` under QEMU, which can count but cannot time."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import (
    PROGRAM,
    ROOT,
    Arguments,
    SpeechSet,
    measure,
    print_table,
)
from word_errors import error_rate, parse_transcripts

BUILD = ROOT / "build" / "arm64"
PI_5: Arguments = [
    *("qemu-aarch64-static", "-cpu", "cortex-a76"),
    *("-L", ROOT / "build" / "arm64-root"),
]
INSTRUCTION_BYTES = 4


def built(name: str) -> Path:
    if not (BUILD / name).exists():
        sys.exit(f"{BUILD / name} is missing; run ./dev arm64 first")
    return BUILD / name


def count_marked(name: str, *arguments: str) -> Iterator[list[str]]:
    """QEMU logs the bytes of each block that it translates, and each run of one."""
    program = built(f"tests/benchmarks/{name}")
    command = [*PI_5, "-d", "in_asm,exec,nochain", program, *arguments]
    sizes: dict[bytes, int] = {}
    new_size = count = 0
    with subprocess.Popen(command, stderr=subprocess.PIPE) as emulator:
        for line in emulator.stderr or ():
            if line.startswith(b"Trace"):
                block = line.split(maxsplit=3)[2]
                if new_size:
                    sizes[block], new_size = new_size, 0
                count += sizes[block]
            elif line.startswith(b"OBJD-T: "):
                new_size += len(bytes.fromhex(line[8:].decode())) // INSTRUCTION_BYTES
            elif line.startswith(b"0x"):  # With a disassembler, a line is one.
                new_size += 1
            elif line.startswith(b"Begin"):
                count = 0
            elif line.startswith(b"End "):
                _, part, kernel, frames = line.decode().split()
                yield [part, kernel, f"{count // int(frames):,}"]
    if emulator.returncode != 0:
        sys.exit(f"{program} failed")


def instructions(_speech: SpeechSet) -> None:
    """ARM64 instructions for a frame, with NEON and without."""
    [[part, _, count]] = count_marked("plain_instruction_benchmark", "front")
    rows = [[part, "without NEON", count], *count_marked("instruction_benchmark")]
    print_table(["Part", "Kernel", "Instructions"], rows)


def words(speech: SpeechSet) -> None:
    """Errors on x86 and on ARM64, which share the cache of compiled models."""
    flags: Arguments = ["--list", speech.wav_scp, "--format", "kaldi"]
    flags = [*flags, "-j", str(os.cpu_count()), *speech.speaker_flags()]
    x86, arm = (
        parse_transcripts(measure([*program, "transcribe", *flags]).output)
        for program in ([PROGRAM], [*PI_5, built("lexivox")])
    )
    figures = speech.error_rate(x86), speech.error_rate(arm), error_rate(x86, arm)
    print_table(
        ["x86 WER %", "ARM64 WER %", "Words that differ, %"],
        [[f"{figure:.2f}" for figure in figures]],
    )
