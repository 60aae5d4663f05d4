"""The `lexivox` command, which is a program of its own."""

import os
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("bin") / "lexivox"
    os.execv(program, ["lexivox", *sys.argv[1:]])


if __name__ == "__main__":
    main()
