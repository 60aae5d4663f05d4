"""Checks that includes run one way. Run it from the root."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may include only itself and those before it. The same holds for the
# subfolders that are listed, and such a folder has no others.
LAYOUT = {
    "base": [],
    "frontend": ["audio", "features"],
    "acoustic": [],
    "graph": ["text", "fst", "lm", "lexicon", "lazy", "grammars", "static"],
    "decoder": [
        "include",
        "search",
        "lattice",
        "tagging",
        "writing",
        "model",
        "commands",
        "stream",
        "alignment",
        "api",
    ],
    "training": [],
    "tools": [
        "openfst",
        "vosk",
        "program",
        "hub",
        "formats",
        "batch",
        "commands",
        "main.cc",
        "train_punctuator.cc",
    ],
}


def rank(path: Path) -> tuple[int, int] | None:
    folder, part = path.parts[:2]
    if folder not in LAYOUT or (LAYOUT[folder] and part not in LAYOUT[folder]):
        return None
    return list(LAYOUT).index(folder), [*LAYOUT[folder], part].index(part)


def includes(path: Path) -> Iterator[tuple[int, Path]]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if match := re.match(r'#include "(.*)"', line):
            is_public = match[1].startswith("lexivox/")
            yield number, Path("decoder/include" if is_public else "", match[1])


def faults() -> Iterator[str]:
    # A header and its source count as one.
    uses: dict[Path, set[Path]] = {}
    sources = (path for folder in LAYOUT for path in Path(folder).rglob("*"))
    for path in sorted(path for path in sources if path.suffix in (".h", ".cc")):
        if (own := rank(path)) is None:
            yield f"{path}: has no place in the layout; move it into a subfolder"
            continue
        for number, header in includes(path):
            if (other := rank(header)) is None or other > own:
                yield f"{path}:{number}: includes {header}, which must come first"
            if header.with_suffix("") != path.with_suffix(""):
                uses.setdefault(path.with_suffix(""), set()).add(header.with_suffix(""))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        yield "these include each other: " + " < ".join(map(str, error.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
