"""Gets the names in a home through Home Assistant's WebSocket API."""

import asyncio
import hashlib
import json
import logging
import os
from collections.abc import AsyncIterator, Iterator
from contextlib import suppress
from dataclasses import astuple
from itertools import count
from pathlib import Path
from typing import Any

from websockets import WebSocketException
from websockets.asyncio.client import ClientConnection, connect

from .. import Error, _native
from .._arguments import path_bytes
from .._home import Home, Name
from .service import log

_TOKEN_VARIABLES = ("HOME_ASSISTANT_TOKEN", "SUPERVISOR_TOKEN")
_EVENTS = (
    *(f"{kind}_registry_updated" for kind in ("area", "device", "entity", "floor")),
    "automation_reloaded",
    "homeassistant_started",
)
_ANSWER_SECONDS = 10
# Changes come in bursts.
_SETTLING_SECONDS = 0.5
# No event tells of every change, such as exposing an entity without a unique id.
_POLLING_SECONDS = 60
_LONGEST_RETRY_SECONDS = 15
_MAX_MESSAGE_BYTES = 256 << 20

# At its level DEBUG, the library would log the token.
_silent = logging.getLogger("lexivox.home_assistant")
_silent.setLevel(logging.CRITICAL)

Json = dict[str, Any]


class _RefusedError(Exception):
    """Its text is ours, as Home Assistant's could repeat the token."""


def read_token(path: Path | None) -> str:
    if path:
        fields = " ".join(_native.read_lines(path_bytes(path))).split()
        if len(fields) != 1:
            raise Error(f"{path}: is no access token; put only the token in the file")
        return fields[0]
    for name in _TOKEN_VARIABLES:
        if token := os.environ.get(name, "").strip():
            return token
    raise Error(
        "--home-assistant needs an access token; give --token-file, or set "
        + _TOKEN_VARIABLES[0]
    )


def _texts(*candidates: object) -> Iterator[str]:
    """An alias may be null, which stands for the entity's own name."""
    for each in candidates:
        if isinstance(each, str) and each.strip():
            yield each.strip().encode(errors="replace").decode()


def _entity_names(state: Json, entry: Json) -> Iterator[Name]:
    domain, _, own_id = state["entity_id"].partition(".")
    attributes = state.get("attributes") or {}
    name = attributes.get("friendly_name") or own_id.replace("_", " ")
    device_class = str(attributes.get("device_class") or "")
    for text in _texts(str(name), *(entry.get("aliases") or ())):
        yield Name("name", text, domain, device_class)


class _Conversation:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._ids = count(1)
        self._has_news = False

    async def _receive(self) -> Json:
        message: Json = json.loads(await self._socket.recv())
        self._has_news |= message["type"] == "event"
        return message

    async def log_in(self, token: str) -> None:
        async with asyncio.timeout(_ANSWER_SECONDS):
            if (await self._receive())["type"] != "auth_required":
                raise _RefusedError("it does not answer as Home Assistant does")
            await self._socket.send(json.dumps({"type": "auth", "access_token": token}))
            if (await self._receive())["type"] != "auth_ok":
                raise _RefusedError("it refuses the token; make a new one")
        for kind in _EVENTS:
            with suppress(_RefusedError):
                await self._ask("subscribe_events", event_type=kind)

    async def _ask(self, command: str, **members: object) -> Any:
        number = next(self._ids)
        async with asyncio.timeout(_ANSWER_SECONDS):
            await self._socket.send(
                json.dumps({"id": number, "type": command, **members})
            )
            while (answer := await self._receive()).get("id") != number:
                pass
        if not answer.get("success"):
            raise _RefusedError(f"it refuses {command}; use an administrator's token")
        return answer.get("result")

    async def _entities(self) -> list[Name]:
        exposed = await self._ask("homeassistant/expose_entity/list")
        ids = [
            key
            for key, assistants in exposed["exposed_entities"].items()
            if assistants.get("conversation")
        ]
        states = {state["entity_id"]: state for state in await self._ask("get_states")}
        entries = await self._ask("config/entity_registry/get_entries", entity_ids=ids)
        return [
            name
            for key in ids
            if key in states
            for name in _entity_names(states[key], entries.get(key) or {})
        ]

    async def _places(self, kind: str) -> list[Name]:
        return [
            Name(kind, text)
            for place in await self._ask(f"config/{kind}_registry/list")
            for text in _texts(place["name"], *(place.get("aliases") or ()))
        ]

    async def fetch(self) -> Home:
        self._has_news = False
        names, triggers = await self._entities() + await self._places("area"), []
        # Older releases lack these.
        with suppress(_RefusedError):
            names += await self._places("floor")
        with suppress(_RefusedError):
            answer = await self._ask("conversation/sentences/list")
            triggers = list(_texts(*answer["trigger_sentences"]))
        return Home(tuple(sorted(set(names), key=astuple)), tuple(sorted(triggers)))

    async def wait_for_news(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(_POLLING_SECONDS):
                while not self._has_news:
                    await self._receive()
        with suppress(TimeoutError):
            async with asyncio.timeout(_SETTLING_SECONDS):
                while True:
                    await self._receive()


def _describe(failure: Exception) -> str:
    if isinstance(failure, _RefusedError):
        return str(failure)
    if isinstance(failure, OSError):
        return failure.strerror or "no answer"
    if isinstance(failure, WebSocketException):
        return "no connection to its WebSocket API"
    return "its answers make no sense"


class HomeAssistant:
    def __init__(self, url: str, token_file: Path | None) -> None:
        self._url = url
        self._token_file = token_file
        self._token = read_token(token_file)
        cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        key = hashlib.sha256(url.encode()).hexdigest()[:16]
        self._cache = Path(cache, "lexivox", f"home-{key}.json")

    def reread_token(self) -> None:
        self._token = read_token(self._token_file)

    def last_home(self) -> Home:
        """From an earlier run, as after a power cut this may be up first."""
        try:
            names, triggers = json.loads(self._cache.read_bytes())
            listed = tuple(Name(*map(str, each)) for each in names)
            return Home(listed, tuple(map(str, triggers)))
        except (OSError, TypeError, ValueError):
            return Home()

    def _keep(self, home: Home) -> None:
        with suppress(OSError):
            self._cache.parent.mkdir(parents=True, exist_ok=True)
            draft = self._cache.with_suffix(f".{os.getpid()}")
            draft.touch(0o600)
            draft.write_text(json.dumps(astuple(home)))
            draft.replace(self._cache)

    async def _session(self) -> AsyncIterator[Home]:
        async with connect(
            self._url,
            proxy=None,
            open_timeout=_ANSWER_SECONDS / 2,
            close_timeout=1,
            max_size=_MAX_MESSAGE_BYTES,
            logger=_silent,
        ) as socket:
            conversation = _Conversation(socket)
            await conversation.log_in(self._token)
            while True:
                yield await conversation.fetch()
                await conversation.wait_for_news()

    async def follow(self) -> AsyncIterator[Home]:
        """Gives the home at once, or its last state if it is down, and each change."""
        known: Home | None = None
        problem, delay = "", 1.0
        while True:
            try:
                async for home in self._session():
                    if problem or home != known:
                        log.info("Home Assistant has %d names", len(home.names))
                    problem, delay = "", 1.0
                    if home != known:
                        self._keep(home)
                        yield (known := home)
            except (
                _RefusedError,
                AttributeError,
                LookupError,
                OSError,
                TypeError,
                ValueError,
                WebSocketException,
            ) as failure:
                if problem != (problem := _describe(failure)):
                    log.warning(
                        "%s: %s; going on with the last names", self._url, problem
                    )
            if known is None:
                yield (known := self.last_home())
            await asyncio.sleep(delay)
            delay = min(2 * delay, _LONGEST_RETRY_SECONDS)
