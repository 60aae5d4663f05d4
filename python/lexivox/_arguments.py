"""Checks users' paths, texts and samples, and gives them the native module's form."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, SupportsFloat, TypeAlias

from . import _native
from ._download import download
from ._errors import Error

FilePath: TypeAlias = str | os.PathLike[str]
Lines: TypeAlias = Iterable[str] | os.PathLike[str]
if TYPE_CHECKING:
    from array import array

    from numpy import float32, float64, int16
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[float32 | float64 | int16] | array[int] | array[float]
else:
    Array = memoryview  # NumPy need not be installed.
Samples: TypeAlias = bytes | bytearray | memoryview | Array

_NATIVE_ORDER = "@=<" if sys.byteorder == "little" else "@=>"


def path_bytes(path: FilePath) -> bytes:
    name = os.fsencode(path)
    if not name or b"\0" in name:
        raise ValueError(f"{path!r} is no name of a file")
    return name


def optional_path(path: FilePath | None) -> bytes | None:
    return None if path is None else path_bytes(path)


def lines_bytes(lines: Iterable[str], name: str) -> list[bytes]:
    if isinstance(lines, str | bytes):
        raise TypeError(f"{name} takes a list of strings, or a pathlib.Path of a file")
    return [str.encode(line) for line in lines]


def file_bytes(path: os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise Error(f"{path}: cannot open: {error.strerror}; check the path") from error


def named_text(text: str | os.PathLike[str]) -> tuple[bytes, bytes]:
    """A text or its file, and what messages call it."""
    if isinstance(text, str):
        return text.encode(), b"the text"
    return file_bytes(text), path_bytes(text)


@contextmanager
def hotwords_option(hotwords: Lines | None) -> Iterator[dict[str, object]]:
    """Meanwhile, an error in a file's line is given the file's name."""
    if not isinstance(hotwords, os.PathLike):
        lines = () if hotwords is None else hotwords
        yield {"hotwords": lines_bytes(lines, "hotwords")}
        return
    try:
        yield {"hotwords": [file_bytes(hotwords)]}
    except Error as error:
        if (rest := str(error).removeprefix("the hotwords:")) == str(error):
            raise
        raise Error(f"{os.fspath(hotwords)}:{rest}") from None


def lines_option(
    file_key: str, list_key: str, lines: Lines | None
) -> dict[str, object]:
    if isinstance(lines, os.PathLike):
        return {file_key: path_bytes(lines)}
    return {} if lines is None else {list_key: lines_bytes(lines, file_key)}


def acoustic_options(
    acoustic_model: FilePath | None,
    encoder: FilePath | None,
    dictionary: FilePath | None,
    added_dictionaries: Iterable[FilePath],
) -> dict[str, object]:
    if isinstance(added_dictionaries, str | os.PathLike):
        raise TypeError("added_dictionaries takes a list of paths")
    if acoustic_model is not None and encoder is None:
        download(path_bytes(acoustic_model))
    return {
        "acoustic_model": optional_path(acoustic_model),
        "encoder": optional_path(encoder),
        "dictionary": optional_path(dictionary),
        "added_dictionaries": list(map(path_bytes, added_dictionaries)),
    }


def _whole_rate(sample_rate: float) -> int:
    if not isinstance(sample_rate, SupportsFloat):
        raise TypeError(f"the sample rate is {sample_rate!r}; give a number in Hz")
    if not 1000 <= sample_rate <= 768000 or sample_rate != int(sample_rate):
        raise ValueError(
            f"the sample rate is {sample_rate}; give whole Hz from 1000 to 768000"
        )
    return int(sample_rate)


def audio_of_samples(samples: Samples, sample_rate: float) -> _native.Audio:
    try:
        view = memoryview(samples)  # type: ignore[arg-type]  # Arrays are buffers.
    except TypeError:
        raise TypeError(
            f"samples are a NumPy array or bytes, not {type(samples).__name__}"
        ) from None
    if view.format == "B" and isinstance(samples, bytes | bytearray | memoryview):
        if view.nbytes % 2:
            raise ValueError(f"{view.nbytes} bytes are no whole 16-bit samples")
        view = memoryview(view.tobytes()).cast("h")
    if view.format.lstrip(_NATIVE_ORDER) not in ("h", "f", "d"):
        raise TypeError(
            f"samples of the type {getattr(samples, 'dtype', view.format)} are not "
            "supported; give int16, or float32 or float64 from -1 to 1"
        )
    if not view.shape or view.shape[1:] not in ((), (1,)):
        raise ValueError(
            f"the samples have the shape {view.shape}; give one channel, "
            "of shape (n,) or (n, 1)"
        )
    return _native.Audio.of_samples(view, _whole_rate(sample_rate))


def whole_audio(
    audio: FilePath | Samples, sample_rate: float | None, track: int | None
) -> _native.Audio:
    if isinstance(audio, str | os.PathLike):
        rate = None if sample_rate is None else _whole_rate(sample_rate)
        return _native.Audio.of_file(path_bytes(audio), rate, track)
    if sample_rate is None:
        raise TypeError("give the path of a file, or samples and their sample_rate")
    return audio_of_samples(audio, sample_rate)
