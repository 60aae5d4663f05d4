"""Starts and stops the server."""

import argparse
import asyncio
import logging
import signal
import sys
import warnings
from collections.abc import Callable, Iterable
from contextlib import AsyncExitStack
from functools import lru_cache, partial
from socket import socket

from .. import Error
from .._errors import NoSentencesError
from .._home import Home
from .flags import parse_flags
from .home_assistant import HomeAssistant
from .offer import Offer, OfferMaker
from .service import Service, log
from .vosk_protocol import serve_vosk
from .wyoming_protocol import serve_wyoming


def _announce(protocol: str, sockets: Iterable[socket]) -> None:
    for each in sockets:
        host, port = each.getsockname()[:2]
        log.info("%s on %s:%d", protocol, f"[{host}]" if ":" in host else host, port)


class _Renewer:
    """Gives the service a new offer after SIGHUP, and when the home changes."""

    def __init__(self, flags: argparse.Namespace) -> None:
        self._maker = OfferMaker(flags)
        self._home: Home | None = None
        self._source = None
        if flags.home_assistant:
            self._source = HomeAssistant(flags.home_assistant, flags.token_file)
            self._homes = self._source.follow()

    async def first_offer(self) -> Offer:
        while True:
            self._home = await anext(self._homes) if self._source else None
            try:
                return self._maker.load(self._home)
            except NoSentencesError as error:
                if not self._source:
                    raise
                log.warning("%s; waiting for names from Home Assistant", error)

    async def follow_home(self, service: Service) -> None:
        if self._source:
            async for home in self._homes:
                self._home = home
                await self._renew(service, partial(self._maker.rename, home))

    async def follow_hang_ups(self, service: Service, hang_up: asyncio.Event) -> None:
        while await hang_up.wait():
            hang_up.clear()
            await self._renew(service, self._reload)

    def _reload(self) -> Offer:
        if self._source:
            self._source.reread_token()
        return self._maker.load(self._home)

    @staticmethod
    async def _renew(service: Service, make: Callable[[], Offer]) -> None:
        try:
            service.offer = await service.compile(make)
            log.info("reloaded")
        except Exception as error:  # noqa: BLE001 - the next reload must still work.
            log.warning("%s; the old sentences stay in force", error)


async def _serve(flags: argparse.Namespace) -> None:
    loop, stop, hang_up = asyncio.get_running_loop(), asyncio.Event(), asyncio.Event()
    loop.add_signal_handler(signal.SIGHUP, hang_up.set)
    # The handler of asyncio.run() would let a model compile to its end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    renewer = _Renewer(flags)
    service = Service(await renewer.first_offer(), flags)
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stop.set)
    async with AsyncExitStack() as stack:
        if flags.wyoming:
            wyoming = await serve_wyoming(service, flags)
            stack.callback(wyoming.close)
            _announce("Wyoming", wyoming.sockets)
        if flags.vosk:
            vosk = await serve_vosk(service, flags.vosk, flags.rate, flags.allow_origin)
            stack.callback(vosk.close)
            _announce("Vosk", vosk.sockets)
        if flags.zeroconf:
            from .announcement import announced

            await stack.enter_async_context(announced(flags.zeroconf, wyoming.sockets))
        for work in (
            renewer.follow_home(service),
            renewer.follow_hang_ups(service, hang_up),
        ):
            stack.callback(asyncio.create_task(work).cancel)
        await stop.wait()
    log.info("stopping")
    await service.stop()


def _set_up_log() -> None:
    logging.basicConfig(format="lexivox-serve: %(message)s")
    log.setLevel(logging.INFO)
    # Anything on the network can send something that is no HTTP.
    logging.getLogger("websockets.server").addFilter(
        lambda record: record.msg != "opening handshake failed"
    )

    # Python's own record of past warnings would grow with the clients' phrases.
    @lru_cache(maxsize=100)
    def log_once(message: str) -> None:
        log.warning("warning: %r", message)

    warnings.simplefilter("always", UserWarning)
    warnings.showwarning = lambda message, *_, **__: log_once(str(message))


def run() -> None:
    flags = parse_flags()
    _set_up_log()
    try:
        asyncio.run(_serve(flags))
    except Error as error:
        sys.exit(f"lexivox-serve: {error}")
    except OSError as error:
        sys.exit(f"lexivox-serve: cannot listen: {error}; give another HOST:PORT")
    except KeyboardInterrupt:
        sys.exit(130)
