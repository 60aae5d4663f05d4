"""One connection's audio on its way to a recognizer."""

from contextlib import suppress
from functools import partial

from .. import Error, Model, Options, Recognizer, Result
from .pcm import PcmFormat
from .service import Service, log

# Connections take turns by this much audio, so a large message delays no other.
_TURN_SECONDS = 0.5


class Stream:
    def __init__(
        self, service: Service, model: Model, options: Options, recognizer: Recognizer
    ) -> None:
        self.partial = recognizer.partial()
        self.seconds = 0.0  # Since the last finish().
        self.num_rejections = 0
        self._service = service
        self._model = model
        self._options = options
        self._is_stale = False
        self._recognizer = recognizer
        self._format: PcmFormat | None = None
        self._rest = b""  # A message may end within a sample.

    @staticmethod
    async def open(service: Service, model: Model, options: Options) -> "Stream":
        make = partial(Recognizer, model, **options)
        run = service.compile if options.get("hotwords") else service.decode
        return Stream(service, model, options, await run(make))

    async def follow(self, model: Model, options: Options) -> bool:
        """Takes on a reloaded model and hotwords. False if that needs a new stream."""
        if model is not self._model or options != self._options:
            self._model, self._options, self._is_stale = model, options, True
            with suppress(Error):
                await self._service.decode(self._change)
                self._is_stale = False
        return not self._is_stale

    def _change(self) -> None:
        self._recognizer.set_model(self._model)
        if (hotwords := self._options.get("hotwords")) is not None:
            self._recognizer.set_hotwords(hotwords)

    async def accept(self, audio: bytes, pcm: PcmFormat) -> list[Result]:
        results = await self.finish() if self._format not in (None, pcm) else []
        self._format = pcm
        audio = self._rest + audio
        end = len(audio) - len(audio) % pcm.frame_bytes
        audio, self._rest = audio[:end], audio[end:]
        step = pcm.frame_bytes * round(_TURN_SECONDS * pcm.rate)
        for first in range(0, end, step):
            frames = audio[first : first + step]
            seconds = len(frames) / pcm.frame_bytes / pcm.rate
            self.seconds += seconds
            turn = partial(self._take_turn, frames, pcm)
            results += self._noted(await self._service.decode(turn, seconds))
        return results

    def _take_turn(self, frames: bytes, pcm: PcmFormat) -> list[Result]:
        results = self._recognizer.accept(pcm.to_mono(frames), pcm.rate)
        self.partial = self._recognizer.partial()
        return results

    async def finish(self) -> list[Result]:
        self._format, self._rest, self.seconds = None, b"", 0.0
        results = await self._service.decode(self._recognizer.finish)
        self.partial = self._recognizer.partial()
        return self._noted(results)

    def _noted(self, results: list[Result]) -> list[Result]:
        reasons = self._recognizer._native.take_rejections()
        self.num_rejections += len(reasons)
        if self._service.logs_speech:
            for reason in reasons:
                log.info("rejected: %s", repr(reason)[1:-1])
            for each in results:
                log.info("heard%s: %r", " as free speech" * each.fallback, each.text)
        return results
