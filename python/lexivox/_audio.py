"""Checks users' samples and recordings, and gives them the native module's form."""

import io
import os
import re
import shutil
import struct
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO, SupportsFloat, TypeAlias, cast

from . import _native
from ._arguments import FilePath, path_bytes
from ._errors import warn

if TYPE_CHECKING:
    from array import array

    from numpy import float32, float64, int16
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[float32 | float64 | int16] | array[int] | array[float]
else:
    Array = memoryview  # NumPy need not be installed.
Samples: TypeAlias = bytes | bytearray | memoryview | Array
Recording: TypeAlias = FilePath | BinaryIO | Samples

_HEAD_BYTES = 8192
_NATIVE_ORDER = "@=<" if sys.byteorder == "little" else "@=>"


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


def _head_of_file(samples: object) -> bytes:
    """Empty unless these are the bytes of an audio or video file."""
    if not isinstance(samples, bytes | bytearray | memoryview):
        return b""
    view = memoryview(samples)
    head = view[:_HEAD_BYTES].tobytes() if view.format == "B" and view.ndim else b""
    return head if head and _native.is_coded_audio(head) else b""


def warn_of_file_bytes(samples: Samples, sample_rate: float) -> None:
    """At a stream's start. A header before the same kind of samples is harmless."""
    head = _head_of_file(samples)
    plain = struct.pack("<HHI", 1, 1, _whole_rate(sample_rate))
    if head and not (
        head.startswith(b"RIFF") and head[20:28] == plain and head[34:35] == b"\x10"
    ):
        warn(
            "these bytes begin an audio file, and are taken for samples; give the file "
            "to transcribe, or decode it first"
        )


@contextmanager
def _copy_of(
    file: BinaryIO, rate: int | None, track: int | None
) -> Iterator[_native.Audio]:
    """Some formats must be read out of order, and any file object may be a pipe."""
    if isinstance(file, io.TextIOBase):
        raise TypeError("the file is open for text; open it with the mode 'rb'")
    name = getattr(file, "name", None)
    name = name if isinstance(name, str) and name else "the recording"
    suffix = os.path.splitext(name)[1]
    suffix = suffix if re.fullmatch(r"\.\w{1,8}", suffix) else ""
    with tempfile.NamedTemporaryFile(suffix=suffix) as copy:
        shutil.copyfileobj(file, copy)
        can_seek = isinstance(file, io.IOBase) and file.seekable()
        if copy.tell() == 0 and can_seek and file.tell() > 0:
            raise ValueError(f"{name}: is at its end; call seek(0) first")
        copy.seek(0)
        if _head_of_file(copy.read(_HEAD_BYTES)):
            rate = None
        yield _native.Audio.of_file(
            path_bytes(copy.name), os.fsencode(name), rate, track
        )


@contextmanager
def whole_audio(
    audio: Recording, sample_rate: float | None, track: int | None
) -> Iterator[_native.Audio]:
    rate = None if sample_rate is None else _whole_rate(sample_rate)
    if isinstance(audio, bytes | bytearray | memoryview) and _head_of_file(audio):
        audio = io.BytesIO(audio)
    if isinstance(audio, str | os.PathLike):
        yield _native.Audio.of_file(path_bytes(audio), path_bytes(audio), rate, track)
    elif hasattr(audio, "read"):
        with _copy_of(cast(BinaryIO, audio), rate, track) as copy:
            yield copy
    elif rate is None:
        raise TypeError("give a file or its path, or samples and their sample_rate")
    else:
        yield audio_of_samples(audio, rate)
