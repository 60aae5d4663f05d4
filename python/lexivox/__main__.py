"""The `lexivox` command, which is a program of its own."""

import os
import sys

from ._download import PROGRAM


def main() -> None:
    os.execv(PROGRAM, ["lexivox", *sys.argv[1:]])


if __name__ == "__main__":
    main()
