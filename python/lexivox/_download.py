"""Gets models of the hub through the program; the library never downloads."""

import os
import re
import subprocess
import sys
from pathlib import Path

from ._errors import Error

PROGRAM = Path(__file__).with_name("bin") / "lexivox"
_SHIPPED_HEADS = (b"neural", b"neural-tiny")
_HUB_NAME = re.compile(rb"\w[\w.-]*/\w[\w.-]*")
_ERROR_PREFIX = "lexivox: "


def _show(line: str) -> None:
    """On a terminal, each state of the progress bar replaces the last."""
    if sys.stderr is None:
        return
    is_passing = line.startswith("[") and "100%" not in line and sys.stderr.isatty()
    print(line, end="\r" if is_passing else "\n", file=sys.stderr, flush=True)


def download(model: bytes) -> None:
    """Does nothing if the model needs no download, or has had it."""
    has_head = model in _SHIPPED_HEADS or os.path.exists(model + b"/head.lxnh")
    is_of_hub = _HUB_NAME.fullmatch(model) and not os.path.exists(model.split(b"/")[0])
    if not has_head and not is_of_hub:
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
