"""Wyoming's speech-to-text and wake word services, as Home Assistant uses them."""

import argparse
import asyncio
from contextlib import suppress

from wyoming.asr import Transcribe, TranscriptChunk
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error as ErrorEvent
from wyoming.event import Event, async_read_event, async_write_event
from wyoming.info import (
    AsrModel,
    AsrProgram,
    Attribution,
    Describe,
    Info,
    WakeModel,
    WakeProgram,
)
from wyoming.ping import Ping, Pong
from wyoming.wake import Detect

from .. import Error, __version__
from .pcm import PcmFormat
from .service import (
    MAX_MESSAGE_BYTES,
    Client,
    RefusalError,
    Service,
    StoppingError,
    log,
)
from .wyoming_requests import Listener, Transcriber, Waker

_NONSENSE = "that is no Wyoming event: a line of JSON, of at most 64 KiB"


class _BoundedReader(asyncio.StreamReader):
    async def readexactly(self, n: int) -> bytes:
        if n > MAX_MESSAGE_BYTES:
            raise RefusalError(
                f"the limit is {MAX_MESSAGE_BYTES} bytes; send less at once"
            )
        return await super().readexactly(n)


def _describe(service: Service, flags: argparse.Namespace) -> Info:
    credit, languages = Attribution(name="Lexivox", url=""), [flags.language]
    about = "Fast streaming speech recognition"
    model = AsrModel("lexivox", credit, True, about, __version__, languages)
    program = AsrProgram("Lexivox", credit, True, about, __version__, [model])
    program.supports_transcript_streaming = flags.partials
    wake_models = [
        WakeModel(phrase, credit, True, phrase, __version__, languages, phrase)
        for phrase in dict.fromkeys(service.offer.wake_words)
    ]
    wake = WakeProgram("Lexivox", credit, True, "Wake words", __version__, wake_models)
    return Info(asr=[program], wake=[wake] if wake_models else [])


class _Session:
    def __init__(
        self,
        service: Service,
        client: Client,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        flags: argparse.Namespace,
    ) -> None:
        self._service = service
        self._client = client
        self._reader = reader
        self._writer = writer
        self._flags = flags
        self._transcriber = Transcriber(service, flags.language, flags.partials)
        self._waker = Waker(service)
        self._listener: Listener = self._transcriber

    async def run(self) -> None:
        try:
            while event := await self._client.receive(self._read):
                await self._handle(event)
        except StoppingError:
            if self._client.is_streaming:
                await self._finish()

    async def _read(self) -> Event | None:
        try:
            event = await async_read_event(self._reader)
        except (AttributeError, KeyError, RecursionError, TypeError):
            raise RefusalError(_NONSENSE) from None
        if event is None and not self._reader.at_eof():
            raise RefusalError(_NONSENSE)
        if event and not isinstance(event.data, dict):
            event.data = {}
        return event

    async def _send(self, event: Event) -> None:
        # A client need not read before its audio ends, and later chunks replace this.
        is_behind = self._writer.transport.get_write_buffer_size() > 0
        if not (is_behind and TranscriptChunk.is_type(event.type)):
            await self._client.send(async_write_event(event, self._writer))

    async def _handle(self, event: Event) -> None:
        """The protocol has servers pass over the events that they do not need."""
        if AudioChunk.is_type(event.type):
            await self._accept(event)
        elif AudioStart.is_type(event.type):
            await self._listener.drop()
            start = event.data.get("timestamp")
            self._waker.start_milliseconds = start if type(start) is int else 0
            self._client.is_streaming = True
        elif AudioStop.is_type(event.type):
            await self._finish()
        elif Detect.is_type(event.type) and self._service.offer.wake_model:
            names = event.data.get("names")
            self._waker.names = [*map(str, names)] if isinstance(names, list) else []
            await self._turn_to(self._waker)
        elif Transcribe.is_type(event.type):
            await self._turn_to(self._transcriber)
        elif Describe.is_type(event.type):
            await self._send(_describe(self._service, self._flags).event())
        elif Ping.is_type(event.type):
            await self._send(Pong(Ping.from_event(event).text).event())

    async def _turn_to(self, listener: Listener) -> None:
        if listener is not self._listener:
            await self._listener.drop()
            self._listener = listener

    async def _accept(self, chunk: Event) -> None:
        rate, width, channels = (
            chunk.data.get(key, 0) for key in ("rate", "width", "channels")
        )
        pcm = PcmFormat(rate, width, channels)
        self._client.claim_room()
        # Nothing is lost if the server stops while it waits for a wake word.
        self._client.is_streaming = self._listener is self._transcriber
        async for event in self._listener.accept(chunk.payload or b"", pcm):
            await self._send(event)

    async def _finish(self) -> None:
        async for event in self._listener.finish():
            await self._send(event)
        self._client.is_streaming = False


async def _refuse(
    reader: asyncio.StreamReader, writer: asyncio.StreamWriter, message: str
) -> None:
    log.info("refused a Wyoming client: %r", message)
    await async_write_event(ErrorEvent(message).event(), writer)
    await _hang_up(reader, writer)


async def _hang_up(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    """Closing with unread input could wipe out the last message on its way."""
    writer.write_eof()
    while await reader.read(1 << 16):
        pass


async def serve_wyoming(service: Service, flags: argparse.Namespace) -> asyncio.Server:
    async def converse(
        reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        # These are how clients vanish or stall, which costs only their connection.
        with suppress(OSError, EOFError, UnicodeError):
            try:
                async with service.admit() as client:
                    await _Session(service, client, reader, writer, flags).run()
                    async with asyncio.timeout(1):
                        await _hang_up(reader, writer)
            except (RefusalError, Error) as refusal:
                async with asyncio.timeout(1):
                    await _refuse(reader, writer, str(refusal))
        writer.transport.abort()

    return await asyncio.get_running_loop().create_server(
        lambda: asyncio.StreamReaderProtocol(_BoundedReader(), converse),
        *flags.wyoming,
        backlog=1024,
    )
