"""Starts and stops the server."""

import argparse
import asyncio
import functools
import logging
import signal
import sys
import warnings
from collections.abc import Iterable
from socket import socket

from .. import Error, Recognizer
from .flags import load_model, parse_flags, recognizer_options
from .service import Service, log
from .vosk_protocol import serve_vosk
from .wyoming_protocol import serve_wyoming


def _announce(protocol: str, sockets: Iterable[socket]) -> None:
    for each in sockets:
        host, port = each.getsockname()[:2]
        log.info("%s on %s:%d", protocol, f"[{host}]" if ":" in host else host, port)


async def _serve(flags: argparse.Namespace, service: Service) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    listeners = []
    if flags.wyoming:
        listeners.append(await serve_wyoming(service, flags.wyoming, flags.language))
        _announce("Wyoming", listeners[-1].sockets)
    if flags.vosk:
        vosk = await serve_vosk(service, flags.vosk, flags.rate, flags.allow_origin)
        listeners.append(vosk)
        _announce("Vosk", vosk.sockets)
    await stop.wait()
    for listener in listeners:
        listener.close()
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
    @functools.lru_cache(maxsize=100)
    def log_once(message: str) -> None:
        log.warning("warning: %r", message)

    warnings.simplefilter("always", UserWarning)
    warnings.showwarning = lambda message, *_, **__: log_once(str(message))


def run() -> None:
    flags = parse_flags()
    _set_up_log()
    try:
        model, options = load_model(flags), recognizer_options(flags)
        Recognizer(model, **options)  # Refuses bad options before a client comes.
        service = Service(model, options, flags.max_connections, flags.idle_timeout)
        asyncio.run(_serve(flags, service))
    except Error as error:
        sys.exit(f"lexivox-serve: {error}")
    except OSError as error:
        sys.exit(f"lexivox-serve: cannot listen: {error}; give another HOST:PORT")
    except KeyboardInterrupt:
        sys.exit(130)
