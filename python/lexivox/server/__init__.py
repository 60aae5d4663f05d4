"""`lexivox-serve`: the Wyoming and Vosk protocols. Nothing here is public."""

import sys
from importlib.util import find_spec


def main() -> None:
    if not (find_spec("websockets") and find_spec("wyoming")):
        sys.exit("lexivox-serve: install Lexivox with its extra, as lexivox[server]")
    from .program import run

    run()
