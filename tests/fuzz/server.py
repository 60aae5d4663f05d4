"""Fuzzes a connection of each protocol, without sockets.

For Wyoming the input is the stream. For Vosk each line is a message: text if it starts
with T, and otherwise binary.
"""

import asyncio
import sys
import warnings
from contextlib import suppress
from unittest.mock import AsyncMock, Mock

import atheris

with atheris.instrument_imports(include=["lexivox", "wyoming"]):
    import lexivox
    from lexivox.server import vosk_protocol, wyoming_protocol
    from lexivox.server.offer import Offer
    from lexivox.server.service import RefusalError, Service

warnings.simplefilter("ignore", lexivox.LexivoxWarning)
loop = asyncio.new_event_loop()
model = lexivox.Model(phrases=["go"])
flags = Mock(idle_timeout=60, max_connections=1, language="en", partials=True)
offer = Offer(model, {"live": True}, True, model.with_keywords(["go"]), ["go"])
service = Service(offer, flags)
writer = Mock(drain=AsyncMock(), **{"transport.get_write_buffer_size.return_value": 0})
socket = AsyncMock()


async def talk_wyoming(data):
    reader = wyoming_protocol._BoundedReader()
    reader.feed_data(data)
    reader.feed_eof()
    writer.reset_mock()
    with suppress(RefusalError, lexivox.Error, EOFError, UnicodeError):
        async with service.admit() as client:
            await wyoming_protocol._Session(
                service, client, reader, writer, flags
            ).run()


async def talk_vosk(data):
    socket.reset_mock()
    socket.recv.side_effect = [
        line[1:].decode(errors="replace") if line.startswith(b"T") else line[1:]
        for line in [*data.split(b"\n"), b'T{"eof": 1}']
    ]
    with suppress(RefusalError, lexivox.Error):
        async with service.admit() as client:
            await vosk_protocol._Session(service, client, socket, 8000).run()


def try_input(data):
    talk = talk_vosk if data.startswith((b"T", b"B")) else talk_wyoming
    loop.run_until_complete(talk(data))


atheris.Setup(sys.argv, try_input)
atheris.Fuzz()
