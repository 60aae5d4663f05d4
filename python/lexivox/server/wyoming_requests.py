"""The two things that a Wyoming client may ask for: a transcript, or wake words."""

from collections.abc import AsyncIterator
from typing import Protocol

from wyoming.asr import Transcript, TranscriptChunk, TranscriptStart, TranscriptStop
from wyoming.event import Event
from wyoming.wake import Detection, NotDetected

from .. import Model, Options, Result
from .._home import HOME_LISTS
from .pcm import PcmFormat
from .service import Service
from .stream import Stream

# Of a request that may be one command.
_LONGEST_COMMAND_SECONDS = 30


class Listener(Protocol):
    """Serves one request after another. Each method gives the events to send."""

    def accept(self, audio: bytes, pcm: PcmFormat) -> AsyncIterator[Event]: ...
    def finish(self) -> AsyncIterator[Event]: ...
    async def drop(self) -> None: ...


async def _renewed(
    service: Service, stream: Stream | None, model: Model, options: Options
) -> Stream:
    if stream and await stream.follow(model, options):
        return stream
    return await Stream.open(service, model, options)


class Transcriber:
    def __init__(self, service: Service, language: str, has_partials: bool) -> None:
        self._service = service
        self._language = language
        self._has_partials = has_partials
        self._stream: Stream | None = None
        self._heard: list[Result] = []
        self._shown: str | None = None  # Until the request has audio.
        self._audio: list[tuple[bytes, PcmFormat]] = []
        self._seconds = 0.0

    async def accept(self, audio: bytes, pcm: PcmFormat) -> AsyncIterator[Event]:
        offer = self._service.offer
        if self._shown is None or not self._stream:
            self._stream = await _renewed(
                self._service, self._stream, offer.model, offer.options
            )
            self._stream.num_rejections, self._shown = 0, ""
            if self._has_partials:
                yield TranscriptStart(language=self._language).event()
        self._seconds += len(audio) / pcm.frame_bytes / pcm.rate
        if offer.has_sentences and audio and self._seconds <= _LONGEST_COMMAND_SECONDS:
            self._audio.append((audio, pcm))
        self._heard += await self._stream.accept(audio, pcm)
        if self._has_partials:
            text = _text_of([*self._heard, self._stream.partial])
            if text != self._shown:
                self._shown = text
                yield TranscriptChunk(text).event()

    async def finish(self) -> AsyncIterator[Event]:
        has_begun, heard = self._shown is not None, self._heard
        if self._stream and has_begun:
            heard += await self._stream.finish()
            if len(heard) > 1 or self._stream.num_rejections:
                heard = await self._as_one_command() or heard
        self._forget()
        if self._has_partials and not has_begun:
            yield TranscriptStart(language=self._language).event()
        transcript = Transcript(_text_of(heard), language=self._language).event()
        if any(result.fallback for result in heard):
            transcript.data["fallback"] = True
        yield transcript
        if self._has_partials:
            yield TranscriptStop().event()

    async def _as_one_command(self) -> list[Result]:
        """A pause may have cut it into parts that are no sentences, or other ones."""
        if not self._audio or self._seconds > _LONGEST_COMMAND_SECONDS:
            return []
        offer = self._service.offer
        options = offer.options.copy()
        options["endpoint"] = options["max_utterance"] = 2 * _LONGEST_COMMAND_SECONDS
        options["live"] = options["fallback"] = False
        options["reject"] = True
        stream, results = await Stream.open(self._service, offer.model, options), []
        for audio, pcm in self._audio:
            results += await stream.accept(audio, pcm)
        return results + await stream.finish()

    async def drop(self) -> None:
        if self._stream and self._shown is not None:
            await self._stream.finish()
        self._forget()

    def _forget(self) -> None:
        self._heard, self._shown, self._audio, self._seconds = [], None, [], 0.0


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _with_written_names(result: Result) -> str:
    """Home Assistant knows "Fan (Office)" only with the marks that nobody says."""
    text = result.text
    for slot in result.slots:
        words = (w.text for w in result.words if slot.start <= w.start < slot.end)
        said, written = " ".join(words), slot.value
        is_marked = (
            _letters(said) == _letters(written) and said.lower() != written.lower()
        )
        if said and is_marked and slot.name in HOME_LISTS:
            text = text.replace(said, written, 1)
    return text


def _text_of(results: list[Result]) -> str:
    return " ".join(_with_written_names(result) for result in results if result.text)


class Waker:
    def __init__(self, service: Service) -> None:
        self.names: list[str] = []  # Those to report, or none for all.
        self.start_milliseconds = 0  # On the client's clock.
        self._service = service
        self._stream: Stream | None = None
        self._has_detected = False

    def _detections(self, results: list[Result]) -> list[Event]:
        names = {_letters(name): name for name in self._service.offer.wake_words}
        # Home Assistant goes on asking for a wake word that has left the list.
        wanted = names.keys() & map(_letters, self.names) or names.keys()
        events = [
            Detection(
                names.get(key, result.text),
                self.start_milliseconds + round(1000 * result.end),
            ).event()
            for result in results
            if (key := _letters(result.text)) in wanted or key not in names
        ]
        self._has_detected |= bool(events)
        return events

    async def accept(self, audio: bytes, pcm: PcmFormat) -> AsyncIterator[Event]:
        offer = self._service.offer
        assert offer.wake_model
        options = offer.options.copy()
        options["hotwords"] = None
        options["readable"] = options["fallback"] = False
        if offer.model is not offer.wake_model:  # Those are for the sentences.
            options["min_confidence"], options["reject"] = None, True
        old = self._stream
        self._stream = await _renewed(self._service, old, offer.wake_model, options)
        if old and old is not self._stream:
            self.start_milliseconds += round(1000 * old.seconds)
        for event in self._detections(await self._stream.accept(audio, pcm)):
            yield event

    async def finish(self) -> AsyncIterator[Event]:
        for event in self._detections(
            await self._stream.finish() if self._stream else []
        ):
            yield event
        if not self._has_detected:
            yield NotDetected().event()
        self._has_detected = False

    async def drop(self) -> None:
        if self._stream:
            await self._stream.finish()
        self._has_detected = False
