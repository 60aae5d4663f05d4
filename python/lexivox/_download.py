"""Gets a neural model's encoder through the program; the library never downloads."""

import os
import subprocess
import sys
from pathlib import Path

from ._errors import Error

PROGRAM = Path(__file__).with_name("bin") / "lexivox"
_SHIPPED_HEADS = (b"neural", b"neural-tiny")
_ERROR_PREFIX = "lexivox: "


def _show(line: str) -> None:
    """On a terminal, each state of the progress bar replaces the last."""
    if sys.stderr is None:
        return
    is_passing = line.startswith("[") and "100%" not in line and sys.stderr.isatty()
    print(line, end="\r" if is_passing else "\n", file=sys.stderr, flush=True)


def get_encoder(model: bytes) -> None:
    """Does nothing if the model needs none, or it is on disk."""
    if model not in _SHIPPED_HEADS and not os.path.exists(model + b"/head.lxnh"):
        return
    command = [os.fsencode(PROGRAM), b"model", b"get", b"--", model]
    problem = f"{os.fsdecode(model)}: the download was stopped; try again"
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            for line in map(os.fsdecode, process.stderr or ()):
                if line.startswith(_ERROR_PREFIX):
                    problem = line.removeprefix(_ERROR_PREFIX).rstrip()
                else:
                    _show(line.rstrip())
        except BaseException:
            process.terminate()
            raise
    if process.returncode != 0:
        raise Error(problem)
