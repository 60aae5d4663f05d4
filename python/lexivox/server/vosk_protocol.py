"""Vosk's WebSocket protocol: one reply to each message but a config."""

import asyncio
import ipaddress
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from urllib.parse import urlsplit

from websockets import CloseCode, ConnectionClosed, Headers, Request, Response
from websockets.asyncio.server import ServerConnection, serve
from websockets.frames import Frame, Opcode
from websockets.protocol import Event

from .. import Error, Model, Result
from .flags import Address
from .pcm import PcmFormat
from .service import (
    MAX_MESSAGE_BYTES,
    BusyError,
    Client,
    RefusalError,
    Service,
    StoppingError,
    log,
)
from .stream import Stream
from .vosk_messages import (
    Config,
    Json,
    encode,
    final_message,
    parse_command,
    partial_message,
)
from .wav_stream import WavStream

# As in Vosk, a silence this long ends an utterance with no words.
_EMPTY_UTTERANCE_SECONDS = 5


class _Connection(ServerConnection):
    """The library answers pings itself, and tells nobody."""

    client: Client | None = None

    def process_event(self, event: Event) -> None:
        is_ping = isinstance(event, Frame) and event.opcode in (
            Opcode.PING,
            Opcode.PONG,
        )
        if is_ping and self.client:
            self.client.note_ping()
        super().process_event(event)


class _Session:
    def __init__(
        self, service: Service, client: Client, socket: ServerConnection, rate: int
    ) -> None:
        self._service = service
        self._client = client
        self._socket = socket
        self._config = Config(PcmFormat(rate))
        self._own_model: Model | None = None  # For the client's phrases.
        self._is_deaf = False
        self._stream: Stream | None = None
        self._wav = WavStream(self._config.pcm)
        self._offset = 0.0  # Times go on after a reset.
        self._quiet_seconds = 0.0
        self._unsent: list[tuple[Result, float]] = []

    async def run(self) -> None:
        try:
            while await self._handle(await self._client.receive(self._socket.recv)):
                pass
            await self._socket.close()
        except StoppingError:
            if self._client.is_streaming:
                await self._finish()
                await self._send_final()
            await self._socket.close(CloseCode.GOING_AWAY, "the server is stopping")
        except (RefusalError, Error):
            await self._finish()
            if self._unsent:
                await self._send_final()
            raise

    async def _handle(self, message: str | bytes) -> bool:
        """Returns whether more may come."""
        command = parse_command(message)
        if command is None:
            assert isinstance(message, bytes)
            await self._accept(message)
            return True
        if "config" in command:
            await self._configure(command["config"])
        if "eof" in command or "reset" in command:
            await self._finish()
            await self._send_final()
            self._wav.restart()
            self._client.is_streaming = False
        return "eof" not in command

    async def _configure(self, given: Json) -> None:
        config = self._config.updated(given)
        if given.get("sample_rate") is not None:
            if self._wav.pcm != config.pcm:
                await self._finish()
            self._wav.pcm = config.pcm
        if config == self._config:
            return
        await self._finish()
        self._stream = None
        if config.phrases != self._config.phrases:
            await self._take_phrases(config.phrases)
        self._config = config

    async def _take_phrases(self, phrases: tuple[str, ...]) -> None:
        """As in Vosk, a list with no word that can be said hears nothing."""
        self._own_model, self._is_deaf = None, False
        make = partial(self._service.offer.model.with_vocabulary, phrases)
        try:
            self._own_model = await self._service.compile(make) if phrases else None
        except Error as error:
            log.info("a Vosk client will get no words: %r", str(error))
            self._is_deaf = True

    async def _current_stream(self) -> Stream:
        options = self._service.offer.options.copy()
        options["confidence"] = self._config.words
        options["alternatives"] = self._config.max_alternatives
        if self._config.hotwords is not None:
            options["hotwords"] = self._config.hotwords
        if self._config.readable is not None:
            options["readable"] = self._config.readable
        model = self._own_model or self._service.offer.model
        if self._stream and not await self._stream.follow(model, options):
            if self._stream.partial.words:
                return self._stream
            await self._finish()
            self._stream = None
        self._stream = self._stream or await Stream.open(self._service, model, options)
        return self._stream

    async def _accept(self, message: bytes) -> None:
        self._client.claim_room()
        pcm, audio = self._wav.pcm, self._wav.samples_of(message)
        if self._wav.pcm != pcm:
            await self._finish()
        stream = await self._current_stream()
        before = stream.seconds
        heard = bytes(len(audio)) if self._is_deaf else audio
        results = await stream.accept(heard, self._wav.pcm)
        self._unsent += [(result, self._offset) for result in results]
        self._quiet_seconds += stream.seconds - before
        if stream.partial.words:
            self._quiet_seconds = 0
        if not self._unsent and self._quiet_seconds < _EMPTY_UTTERANCE_SECONDS:
            reply = partial_message(stream.partial, self._offset, self._config)
            await self._client.send(self._socket.send(reply))
            return
        await self._send_final()
        if self._client.should_leave_at_endpoint():
            self._client.is_streaming = False

    async def _finish(self) -> None:
        if self._stream:
            start, self._offset = self._offset, self._offset + self._stream.seconds
            self._unsent += [(result, start) for result in await self._stream.finish()]

    async def _send_final(self) -> None:
        results, self._unsent, self._quiet_seconds = self._unsent, [], 0
        write = partial(final_message, results, self._config)
        # Only alternatives take long enough to be worth a second wait for a thread.
        is_long = self._config.max_alternatives > 0
        reply = await self._service.decode(write) if is_long else write()
        await self._client.send(self._socket.send(reply))


def _is_address(host: str | None) -> bool:
    with suppress(ValueError):
        return host == "localhost" or ipaddress.ip_address(host or "") is not None
    return False


def _is_allowed(origin: str, headers: Headers, allowed: list[str]) -> bool:
    if {"*", origin.lower().rstrip("/")} & {
        each.lower().rstrip("/") for each in allowed
    }:
        return True
    # Some libraries name the server itself as their origin. So does a web page whose
    # name was rebound to this machine, but a browser always sends a User-Agent.
    with suppress(ValueError):
        parts = urlsplit(origin)
        return [parts.netloc] == headers.get_all("Host") and (
            _is_address(parts.hostname) or "User-Agent" not in headers
        )
    return False


async def _refuse(socket: ServerConnection, refusal: Exception) -> None:
    max_reason_bytes = 123
    log.info("refused a Vosk client: %r", str(refusal))
    await socket.send(encode({"error": str(refusal)}))
    is_busy = isinstance(refusal, BusyError)
    await socket.close(
        CloseCode.TRY_AGAIN_LATER if is_busy else CloseCode.POLICY_VIOLATION,
        str(refusal).encode()[:max_reason_bytes].decode(errors="ignore"),
    )


async def serve_vosk(
    service: Service, address: Address, rate: int, allowed_origins: list[str]
) -> asyncio.Server:
    def check_origin(socket: ServerConnection, request: Request) -> Response | None:
        for origin in request.headers.get_all("Origin"):
            if not _is_allowed(origin, request.headers, allowed_origins):
                log.info("refused the origin %r; see --allow-origin", origin)
                text = "This origin is not allowed; see --allow-origin.\n"
                return socket.respond(HTTPStatus.FORBIDDEN, text)
        return None

    async def converse(socket: ServerConnection) -> None:
        # These are how clients vanish or stall, which costs only their connection.
        with suppress(ConnectionClosed, TimeoutError):
            try:
                async with service.admit() as client:
                    assert isinstance(socket, _Connection)
                    socket.client = client
                    await _Session(service, client, socket, rate).run()
            except (RefusalError, Error) as refusal:
                async with asyncio.timeout(2):
                    await _refuse(socket, refusal)
        socket.transport.abort()

    server = await serve(
        converse,
        *address,
        process_request=check_origin,
        create_connection=_Connection,
        compression=None,
        max_size=MAX_MESSAGE_BYTES,
        max_queue=4,
        open_timeout=min(service.idle_seconds, 10),
        ping_interval=None,  # Many clients would answer only when they next read.
        close_timeout=1,
        backlog=1024,
    )
    return server.server
