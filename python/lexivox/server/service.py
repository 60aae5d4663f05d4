"""What the connections of both protocols share: the model, threads and limits."""

import argparse
import asyncio
import ctypes
import logging
import os
from collections.abc import AsyncIterator, Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from time import perf_counter
from typing import TypeVar

from .load import Load
from .offer import Offer

MAX_MESSAGE_BYTES = 4 << 20
# Once the server stops, a client may pause this long,
_LAST_PAUSE_SECONDS = 2
# is closed at its next endpoint after this,
_SOFT_GRACE_SECONDS = 3
# and gets what was heard so far after this.
_HARD_GRACE_SECONDS = 10

T = TypeVar("T")
log = logging.getLogger("lexivox")


class RefusalError(Exception):
    """Ends a connection. The client gets the message."""


class BusyError(RefusalError):
    """The client may try again later."""


class StoppingError(Exception):
    """The server waits no longer for this client."""


class Service:
    def __init__(self, offer: Offer, flags: argparse.Namespace) -> None:
        num_threads = len(os.sched_getaffinity(0))
        self.offer = offer
        self.idle_seconds: float = flags.idle_timeout
        self.logs_speech: bool = flags.log_speech
        self.load = Load(num_threads)
        self._max_connections: int = flags.max_connections
        self._stop_time: float | None = None
        self._clients: dict[Client, asyncio.Future[None]] = {}
        self._decoders = ThreadPoolExecutor(num_threads)
        # A long phrase list holds up no audio.
        self._compiler = ThreadPoolExecutor(1)
        self._trimming: asyncio.TimerHandle | None = None

    async def decode(self, work: Callable[[], T], audio_seconds: float = 0) -> T:
        """Runs short work, in the order of its coming."""

        def timed() -> tuple[T, float]:
            start = perf_counter()
            return work(), perf_counter() - start

        loop = asyncio.get_running_loop()
        result, seconds = await loop.run_in_executor(self._decoders, timed)
        self.load.count(seconds, audio_seconds)
        return result

    async def compile(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._compiler, work)

    def seconds_stopping(self) -> float | None:
        if self._stop_time is None:
            return None
        return asyncio.get_running_loop().time() - self._stop_time

    @asynccontextmanager
    async def admit(self) -> AsyncIterator["Client"]:
        if len(self._clients) >= self._max_connections:
            noun = "connection" if self._max_connections == 1 else "connections"
            raise BusyError(f"the limit is {self._max_connections} {noun}; try later")
        loop, client = asyncio.get_running_loop(), Client(self)
        self._clients[client] = loop.create_future()
        try:
            yield client
        finally:
            self.load.forget(client)
            self._clients.pop(client).set_result(None)
            self._trimming = self._trimming or loop.call_later(1, self._return_memory)

    def _return_memory(self) -> None:
        """Left alone, glibc keeps most of what the streams have freed."""
        self._trimming = None
        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            self._compiler.submit(trim, 0)

    async def stop(self) -> None:
        """Returns when the utterances in progress are finished."""
        self._stop_time = asyncio.get_running_loop().time()
        for client in self._clients:
            client.restart_wait()
        if self._clients:
            await asyncio.wait(self._clients.values(), timeout=2 * _HARD_GRACE_SECONDS)


class Client:
    """Bounds each wait for one connection."""

    def __init__(self, service: Service) -> None:
        self.is_streaming = False
        self._service = service
        self._timeout: asyncio.Timeout | None = None
        self._is_receiving = False

    def claim_room(self) -> None:
        """For each piece of audio."""
        self.is_streaming = True
        if not self._service.load.admits(self):
            raise BusyError(
                "the server has all the streams that it can hold; try later"
            )

    def should_leave_at_endpoint(self) -> bool:
        return (self._service.seconds_stopping() or 0) > _SOFT_GRACE_SECONDS

    def _patience(self) -> float:
        stopping = self._service.seconds_stopping()
        if stopping is None:
            return self._service.idle_seconds
        if not self._is_receiving:
            return _LAST_PAUSE_SECONDS
        left = _HARD_GRACE_SECONDS - stopping if self.is_streaming else 0
        return min(_LAST_PAUSE_SECONDS, left)

    def note_ping(self) -> None:
        if self._is_receiving and self._service.seconds_stopping() is None:
            self.restart_wait()

    def restart_wait(self) -> None:
        if self._timeout and not self._timeout.expired():
            now = asyncio.get_running_loop().time()
            self._timeout.reschedule(now + self._patience())

    async def _wait(self, operation: Awaitable[T]) -> T:
        try:
            async with asyncio.timeout(self._patience()) as self._timeout:
                return await operation
        finally:
            self._timeout = None

    async def receive(self, read: Callable[[], Awaitable[T]]) -> T:
        self._is_receiving = True
        if self._patience() <= 0:
            raise StoppingError
        try:
            return await self._wait(read())
        except TimeoutError:
            if self._service.seconds_stopping() is not None:
                raise StoppingError from None
            limit = self._service.idle_seconds
            raise RefusalError(f"idle for the limit of {limit:g} seconds") from None

    async def send(self, write: Awaitable[None]) -> None:
        """Raises TimeoutError if the client does not read."""
        self._is_receiving = False
        await self._wait(write)
