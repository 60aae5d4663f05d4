"""Puts a wheel's shared libraries inside it, with their licences.

Usage: bundle.py WHEEL OUTPUT_FOLDER, on Debian.
"""

import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import distribution
from pathlib import Path

NOTICE = """\
This wheel carries the libraries below, unchanged but for their names. Each may be
replaced in the folder lexivox.libs. `apt source PACKAGE=VERSION` gives its source.
The dictionary and Sphinx models come from pocketsphinx-en-us.

"""

# The SPDX terms of what is carried, by Debian's source package.
LICENCES = {
    "alsa-lib": "LGPL-2.1-or-later",
    "cli11": "BSD-3-Clause",
    "db5.3": "Sleepycat",
    "eigen3": "MPL-2.0",
    "flac": "BSD-3-Clause",
    "flite": "LicenseRef-Flite",
    "fmtlib": "MIT",
    "gcc-12": "GPL-3.0-or-later WITH GCC-exception-3.1",
    "highway": "Apache-2.0",
    "jackd2": "LGPL-2.1-or-later",
    "lame": "LGPL-2.0-or-later",
    "libmd": "BSD-2-Clause AND BSD-3-Clause AND ISC AND Beerware",
    "libogg": "BSD-3-Clause",
    "libsndfile": "LGPL-2.1-or-later",
    "libsoxr": "LGPL-2.1-or-later",
    "libvorbis": "BSD-3-Clause",
    "minizip": "Zlib",
    "mpg123": "LGPL-2.1-only",
    "nlohmann-json3": "MIT",
    "openfst": "Apache-2.0",
    "opus": "BSD-3-Clause",
    "pocketsphinx": "BSD-2-Clause",
    "portaudio19": "MIT",
    "sentencepiece": "Apache-2.0",
    "utf8proc": "MIT",
    "xxhash": "BSD-2-Clause",
    "yaml-cpp": "MIT",
    "zlib": "Zlib",
}
NANOBIND_LICENCE = "BSD-3-Clause"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(library: Path) -> str:
    """auditwheel has put a hash into its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    pattern = f"*/lib/{sysconfig.get_config_var('MULTIARCH')}/{name}"
    return output_of("dpkg-query", "--search", pattern).partition(":")[0]


def add_licences(root: Path, folder: Path) -> list[str]:
    """Returns the packages that they are of."""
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
    return packages


def name_licences(packages: list[str], folder: Path) -> None:
    """Puts their terms and files into the metadata, where scanners look."""
    row = "${source:Package}\n"
    sources = output_of("dpkg-query", "--show", "--showformat", row, *packages).split()
    if unknown := sorted(set(sources) - set(LICENCES)):
        sys.exit(f"{', '.join(unknown)}: add the licence to LICENCES in {__file__}")
    metadata = folder.parent / "METADATA"
    text = metadata.read_text(encoding="utf-8")
    [own] = re.findall(r"(?m)^License-Expression: (.*)", text)
    carried = " AND ".join(LICENCES[name] for name in sources).split(" AND ")
    terms = sorted({own, NANOBIND_LICENCE, *carried})
    lines = [f"License-Expression: {' AND '.join(terms)}"]
    lines += [f"License-File: {file.name}" for file in sorted(folder.iterdir())]
    text = re.sub(r"(?m)^License-File: .*\n", "", text)
    text = text.replace(f"License-Expression: {own}", "\n".join(lines))
    metadata.write_text(text, encoding="utf-8")


def main() -> None:
    wheel, output = map(Path, sys.argv[1:])
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        output_of("auditwheel", "repair", "--wheel-dir", scratch, wheel)
        output_of("wheel", "unpack", "--dest", scratch, *Path(scratch).glob("*.whl"))
        [root] = filter(Path.is_dir, Path(scratch).iterdir())
        folder = next(root.glob("*.dist-info")) / "licenses"
        name_licences(add_licences(root, folder), folder)
        print(output_of("wheel", "pack", "--dest-dir", output, root), end="")


if __name__ == "__main__":
    main()
