"""Decodes raw 16 kHz files with PocketSphinx 5's defaults, a line for each."""

import sys
from importlib import import_module
from pathlib import Path


def main() -> None:
    # It is installed in an environment of its own, which the type checker lacks.
    decoder = import_module("pocketsphinx").Decoder()
    for path in map(Path, sys.argv[1:]):
        decoder.start_utt()
        decoder.process_raw(path.read_bytes(), full_utt=True)
        decoder.end_utt()
        best = decoder.hyp()
        print(path.stem, best.hypstr if best else "")


if __name__ == "__main__":
    main()
