"""Wyoming's speech-to-text service, as Home Assistant uses it."""

import asyncio
from contextlib import suppress

from wyoming.asr import Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error as ErrorEvent
from wyoming.event import Event, Eventable, async_read_event, async_write_event
from wyoming.info import AsrModel, AsrProgram, Attribution, Describe, Info
from wyoming.ping import Ping, Pong

from .. import Error, __version__
from .flags import Address
from .service import (
    MAX_MESSAGE_BYTES,
    Client,
    RefusalError,
    Service,
    StoppingError,
    log,
)
from .stream import PcmFormat, Stream

_NONSENSE = "that is no Wyoming event: a line of JSON, of at most 64 KiB"


class _BoundedReader(asyncio.StreamReader):
    async def readexactly(self, n: int) -> bytes:
        if n > MAX_MESSAGE_BYTES:
            raise RefusalError(
                f"the limit is {MAX_MESSAGE_BYTES} bytes; send less at once"
            )
        return await super().readexactly(n)


def _describe(language: str) -> Info:
    credit = Attribution(name="Lexivox", url="")
    about = "Fast streaming speech recognition"
    model = AsrModel("lexivox", credit, True, about, __version__, [language])
    return Info(asr=[AsrProgram("Lexivox", credit, True, about, __version__, [model])])


class _Session:
    def __init__(
        self,
        service: Service,
        client: Client,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        language: str,
    ) -> None:
        self._service = service
        self._client = client
        self._reader = reader
        self._writer = writer
        self._language = language
        self._stream: Stream | None = None
        self._heard: list[str] = []

    async def run(self) -> None:
        try:
            while event := await self._client.receive(self._read):
                await self._handle(event)
        except StoppingError:
            if self._client.is_streaming:
                await self._send_transcript()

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

    async def _send(self, message: Eventable) -> None:
        await self._client.send(async_write_event(message.event(), self._writer))

    async def _handle(self, event: Event) -> None:
        """The protocol has servers pass over the events that they do not need."""
        if AudioChunk.is_type(event.type):
            await self._accept(event)
        elif AudioStart.is_type(event.type):
            await self._finish()
            self._client.is_streaming = True
        elif AudioStop.is_type(event.type):
            await self._send_transcript()
        elif Describe.is_type(event.type):
            await self._send(_describe(self._language))
        elif Ping.is_type(event.type):
            await self._send(Pong(Ping.from_event(event).text))

    async def _accept(self, chunk: Event) -> None:
        pcm = PcmFormat(*(chunk.data.get(k, 0) for k in ("rate", "width", "channels")))
        self._client.is_streaming = True
        service = self._service
        if not self._stream:
            self._stream = await Stream.open(service, service.model, service.options)
        results = await self._stream.accept(chunk.payload or b"", pcm)
        self._heard += [result.text for result in results]

    async def _finish(self) -> str:
        heard, self._heard = self._heard, []
        if self._stream:
            heard += [result.text for result in await self._stream.finish()]
        return " ".join(heard)

    async def _send_transcript(self) -> None:
        await self._send(Transcript(await self._finish(), language=self._language))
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


async def serve_wyoming(
    service: Service, address: Address, language: str
) -> asyncio.Server:
    async def converse(
        reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        # These are how clients vanish or stall, which costs only their connection.
        with suppress(OSError, EOFError, UnicodeError):
            try:
                async with service.admit() as client:
                    await _Session(service, client, reader, writer, language).run()
                    async with asyncio.timeout(1):
                        await _hang_up(reader, writer)
            except (RefusalError, Error) as refusal:
                async with asyncio.timeout(1):
                    await _refuse(reader, writer, str(refusal))
        writer.transport.abort()

    return await asyncio.get_running_loop().create_server(
        lambda: asyncio.StreamReaderProtocol(_BoundedReader(), converse),
        *address,
        backlog=1024,
    )
