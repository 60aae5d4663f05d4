"""One connection's audio on its way to a recognizer."""

from array import array
from dataclasses import dataclass
from functools import partial

from .. import Model, Options, Recognizer, Result
from .service import RefusalError, Service

_MAX_CHANNELS = 8
# Connections take turns by this much audio, so a large message delays no other.
_TURN_SECONDS = 0.5
_SIGNED = bytes(value ^ 0x80 for value in range(256))


@dataclass(frozen=True)
class PcmFormat:
    """Little-endian integers of `width` bytes. Those of one byte have no sign."""

    rate: int
    width: int = 2
    channels: int = 1

    def __post_init__(self) -> None:
        for name, value, allowed in [
            ("sample rate", self.rate, range(1000, 768001)),
            ("sample width", self.width, range(1, 5)),
            ("number of channels", self.channels, range(1, _MAX_CHANNELS + 1)),
        ]:
            if type(value) is not int or value not in allowed:
                raise RefusalError(
                    f"the {name} must be from {allowed[0]} to {allowed[-1]}"
                )

    @property
    def frame_bytes(self) -> int:
        return self.width * self.channels

    def to_mono(self, frames: bytes) -> "array[int]":
        high = frames[self.width - 1 :: self.width]
        pairs = bytearray(2 * len(high))
        pairs[1::2] = high if self.width > 1 else high.translate(_SIGNED)
        if self.width > 1:
            pairs[::2] = frames[self.width - 2 :: self.width]
        samples, count = array("h", pairs), self.channels
        if count == 1:
            return samples
        channels = (samples[first::count] for first in range(count))
        return array("h", [sum(each) // count for each in zip(*channels, strict=True)])


class Stream:
    def __init__(self, service: Service, recognizer: Recognizer) -> None:
        self.partial = recognizer.partial()
        self.seconds = 0.0  # Since the last finish().
        self._service = service
        self._recognizer = recognizer
        self._format: PcmFormat | None = None
        self._rest = b""  # A message may end within a sample.

    @property
    def has_begun(self) -> bool:
        return self._format is not None

    @staticmethod
    async def open(service: Service, model: Model, options: Options) -> "Stream":
        make = partial(Recognizer, model, **options)
        run = service.compile if options.get("hotwords") else service.decode
        return Stream(service, await run(make))

    async def accept(self, audio: bytes, pcm: PcmFormat) -> list[Result]:
        results = await self.finish() if self._format not in (None, pcm) else []
        self._format = pcm
        audio = self._rest + audio
        end = len(audio) - len(audio) % pcm.frame_bytes
        audio, self._rest = audio[:end], audio[end:]
        self.seconds += end / pcm.frame_bytes / pcm.rate
        step = pcm.frame_bytes * round(_TURN_SECONDS * pcm.rate)
        for first in range(0, end, step):
            turn = partial(self._take_turn, audio[first : first + step], pcm)
            results += await self._service.decode(turn)
        return results

    def _take_turn(self, frames: bytes, pcm: PcmFormat) -> list[Result]:
        results = self._recognizer.accept(pcm.to_mono(frames), pcm.rate)
        self.partial = self._recognizer.partial()
        return results

    async def finish(self) -> list[Result]:
        self._format, self._rest, self.seconds = None, b"", 0.0
        results = await self._service.decode(self._recognizer.finish)
        self.partial = self._recognizer.partial()
        return results
