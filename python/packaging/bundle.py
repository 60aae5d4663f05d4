"""Puts a wheel's shared libraries inside it, with their licences.

Usage: bundle.py WHEEL OUTPUT_FOLDER, on Debian.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

NOTICE = """\
This wheel carries the libraries below, unchanged but for their names. Each may be
replaced in the folder lexivox.libs. `apt source PACKAGE=VERSION` gives its source.
The dictionary and Sphinx models come from pocketsphinx-en-us.

"""


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(library: Path) -> str:
    """auditwheel has put a hash into its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    return output_of("dpkg-query", "--search", f"*/{name}").partition(":")[0]


def add_licences(root: Path) -> None:
    folder = next(root.glob("*.dist-info")) / "licenses"
    packages = sorted({"pocketsphinx-en-us", *map(package_of, root.glob("*.libs/*"))})
    # These are headers, which are compiled in.
    packages += ["libcli11-dev", "libeigen3-dev", "libhwy-dev", "nlohmann-json3-dev"]
    for package in packages:
        text = Path("/usr/share/doc", package, "copyright").read_text()
        (folder / f"{package}.copyright").write_text(text)
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text):
            if (licence := Path("/usr/share/common-licenses", name)).exists():
                shutil.copy(licence, folder)
    row = "${Package}: ${source:Package}=${source:Version}\n"
    sources = output_of("dpkg-query", "--show", "--showformat", row, *packages)
    (folder / "NOTICE").write_text(NOTICE + sources)
    for file in distribution("nanobind").files or []:
        if file.name == "LICENSE":
            (folder / "nanobind.LICENSE").write_text(file.read_text())


def main() -> None:
    wheel, output = map(Path, sys.argv[1:])
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        output_of("auditwheel", "repair", "--wheel-dir", scratch, wheel)
        output_of("wheel", "unpack", "--dest", scratch, *Path(scratch).glob("*.whl"))
        [root] = filter(Path.is_dir, Path(scratch).iterdir())
        add_licences(root)
        print(output_of("wheel", "pack", "--dest-dir", output, root), end="")


if __name__ == "__main__":
    main()
