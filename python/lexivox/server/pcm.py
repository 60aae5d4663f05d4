"""The forms in which clients send samples."""

import math
from array import array
from dataclasses import dataclass
from typing import Literal

from .service import RefusalError

Coding = Literal["integer", "float", "a-law", "mu-law"]
_WIDTHS = {"integer": (1, 2, 3, 4), "float": (4, 8), "a-law": (1,), "mu-law": (1,)}
_MAX_CHANNELS = 8
_SIGNED = bytes(value ^ 0x80 for value in range(256))


def _from_a_law(code: int) -> int:
    exponent, step = (code ^ 0x55) >> 4 & 7, (code ^ 0x55) & 15
    size = (2 * step + 33) << (exponent + 2) if exponent else (2 * step + 1) << 3
    return size if code & 0x80 else -size


def _from_mu_law(code: int) -> int:
    exponent, step = ~code >> 4 & 7, ~code & 15
    size = ((2 * step + 33) << (exponent + 2)) - 132
    return size if code & 0x80 else -size


_G711 = {
    "a-law": [*map(_from_a_law, range(256))],
    "mu-law": [*map(_from_mu_law, range(256))],
}


@dataclass(frozen=True)
class PcmFormat:
    """Samples of `width` bytes. Integers of one byte have no sign."""

    rate: int
    width: int = 2
    channels: int = 1
    coding: Coding = "integer"
    is_big_endian: bool = False

    def __post_init__(self) -> None:
        for name, value, allowed in [
            ("sample rate", self.rate, range(1000, 768001)),
            ("sample width", self.width, _WIDTHS[self.coding]),
            ("number of channels", self.channels, range(1, _MAX_CHANNELS + 1)),
        ]:
            if type(value) is not int or value not in allowed:
                raise RefusalError(
                    f"the {name} must be from {allowed[0]} to {allowed[-1]}"
                )

    @property
    def frame_bytes(self) -> int:
        return self.width * self.channels

    def _samples(self, frames: bytes) -> "array[int]":
        if self.coding in _G711:
            return array("h", map(_G711[self.coding].__getitem__, frames))
        if self.coding == "float":
            floats = array("f" if self.width == 4 else "d", frames)
            if self.is_big_endian:
                floats.byteswap()
            within = (0 if math.isnan(x) else min(max(x, -1), 1) for x in floats)
            return array("h", [round(32767 * x) for x in within])
        top, second = (0, 1) if self.is_big_endian else (self.width - 1, self.width - 2)
        high = frames[top :: self.width]
        pairs = bytearray(2 * len(high))
        pairs[1::2] = high if self.width > 1 else high.translate(_SIGNED)
        if self.width > 1:
            pairs[::2] = frames[second :: self.width]
        return array("h", pairs)

    def to_mono(self, frames: bytes) -> "array[int]":
        samples, count = self._samples(frames), self.channels
        if count == 1:
            return samples
        channels = (samples[first::count] for first in range(count))
        return array("h", [sum(each) // count for each in zip(*channels, strict=True)])
