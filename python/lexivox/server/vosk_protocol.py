"""Vosk's WebSocket protocol: one reply to each message but a config."""

import asyncio
import ipaddress
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from urllib.parse import urlsplit

from websockets import CloseCode, ConnectionClosed, Headers, Request, Response
from websockets.asyncio.server import ServerConnection, serve

from .. import Error, Result
from .flags import Address
from .service import (
    MAX_MESSAGE_BYTES,
    BusyError,
    Client,
    RefusalError,
    Service,
    StoppingError,
    log,
)
from .stream import PcmFormat, Stream
from .vosk_messages import (
    Config,
    encode,
    final_message,
    parse_command,
    partial_message,
    split_wav_header,
)


class _Session:
    def __init__(
        self, service: Service, client: Client, socket: ServerConnection, rate: int
    ) -> None:
        self._service = service
        self._client = client
        self._socket = socket
        self._config = Config(PcmFormat(rate))
        self._model = service.model
        self._stream: Stream | None = None
        self._pcm = self._config.pcm  # Of this stream.
        self._offset = 0.0  # Times go on after a reset.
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

    async def _handle(self, message: str | bytes) -> bool:
        """Returns whether more may come."""
        command = parse_command(message)
        if command is None:
            assert isinstance(message, bytes)
            await self._accept(message)
            return True
        if "config" in command:
            await self._configure(self._config.updated(command["config"]))
        if "eof" in command or "reset" in command:
            await self._finish()
            await self._send_final()
            self._client.is_streaming = False
        return "eof" not in command

    async def _configure(self, config: Config) -> None:
        if config == self._config:
            return
        await self._finish()
        self._stream = None
        if not config.phrases:
            self._model = self._service.model
        elif config.phrases != self._config.phrases:
            make = partial(self._service.model.with_vocabulary, config.phrases)
            self._model = await self._service.compile(make)
        self._config = config

    async def _accept(self, audio: bytes) -> None:
        self._client.is_streaming = True
        if not self._stream:
            options = self._service.options.copy()
            options["confidence"] = self._config.words
            options["alternatives"] = self._config.max_alternatives
            if self._config.hotwords is not None:
                options["hotwords"] = self._config.hotwords
            if self._config.readable is not None:
                options["readable"] = self._config.readable
            self._stream = await Stream.open(self._service, self._model, options)
        if not self._stream.has_begun:
            audio, self._pcm = split_wav_header(audio, self._config.pcm)
        results = await self._stream.accept(audio, self._pcm)
        self._unsent += [(result, self._offset) for result in results]
        if not self._unsent:
            reply = partial_message(self._stream.partial, self._offset, self._config)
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
        results, self._unsent = self._unsent, []
        reply = await self._service.decode(
            partial(final_message, results, self._config)
        )
        await self._client.send(self._socket.send(reply))


def _is_address(host: str | None) -> bool:
    with suppress(ValueError):
        return host == "localhost" or ipaddress.ip_address(host or "") is not None
    return False


def _is_allowed(origin: str, headers: Headers, allowed: list[str]) -> bool:
    if {"*", origin.lower()} & {each.lower().rstrip("/") for each in allowed}:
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
                    await _Session(service, client, socket, rate).run()
            except (RefusalError, Error) as refusal:
                async with asyncio.timeout(2):
                    await _refuse(socket, refusal)
        socket.transport.abort()

    server = await serve(
        converse,
        *address,
        process_request=check_origin,
        compression=None,
        max_size=MAX_MESSAGE_BYTES,
        max_queue=4,
        open_timeout=min(service.idle_seconds, 10),
        ping_interval=None,  # Many clients would answer only when they next read.
        close_timeout=1,
        backlog=1024,
    )
    return server.server
