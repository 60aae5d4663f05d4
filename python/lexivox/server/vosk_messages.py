"""The messages of Vosk's protocol."""

import json
from dataclasses import dataclass, replace
from typing import Any

from .. import Result, _native
from .pcm import PcmFormat
from .service import RefusalError

MAX_ALTERNATIVES = 100
MAX_PHRASE_WORDS = 20000
MAX_PHRASE_CHARACTERS = 200000

Json = dict[str, Any]


def parse_command(message: str | bytes) -> Json | None:
    """None for audio. Some clients send even their commands as binary messages."""
    if isinstance(message, bytes) and not message.lstrip().startswith(b"{"):
        return None
    try:
        text = message if isinstance(message, str) else message.decode()
        command = json.loads(text.rstrip("\0"))
    except (ValueError, RecursionError):
        command = None
    if isinstance(command, dict) and command.keys() & {"config", "eof", "reset"}:
        return command
    if isinstance(message, bytes):
        return None
    raise RefusalError(
        'text must be JSON with "config", "reset" or "eof"; audio is binary'
    )


def _strings(name: str, listed: object) -> tuple[str, ...]:
    if not isinstance(listed, list) or not all(isinstance(p, str) for p in listed):
        raise RefusalError(f"{name} must be a list of strings")
    if (
        sum(map(len, listed)) + len(listed) > MAX_PHRASE_CHARACTERS
        or sum(len(phrase.split()) for phrase in listed) > MAX_PHRASE_WORDS
    ):
        raise RefusalError(
            f"the limit of {name} is {MAX_PHRASE_WORDS} words "
            f"and {MAX_PHRASE_CHARACTERS} characters"
        )
    if any(listed) and not "".join(listed).encode(errors="ignore"):
        raise RefusalError(f"{name} holds no phrases in Unicode")
    return tuple(phrase.encode(errors="replace").decode() for phrase in listed)


def _number(name: str, value: Any) -> int:
    try:
        return round(float(value))
    except (TypeError, ValueError, OverflowError):
        raise RefusalError(f"{name} must be a number") from None


@dataclass(frozen=True)
class Config:
    pcm: PcmFormat
    phrases: tuple[str, ...] = ()
    words: bool = True
    partial_words: bool = False
    max_alternatives: int = 0
    # These two are ours. None stands for the server's own.
    hotwords: tuple[str, ...] | None = None
    readable: bool | None = None

    def updated(self, given: object) -> "Config":
        """Other members are passed over, "model" too: no client can name a file."""
        if not isinstance(given, dict):
            raise RefusalError("config must be an object")
        changes: Json = {}
        for name, value in given.items():
            if name == "sample_rate" and value is not None:
                changes["pcm"] = PcmFormat(_number(name, value))
            elif name == "phrase_list":
                listed = _strings(name, value or [])
                changes["phrases"] = tuple(p.replace("<unk>", "[unk]") for p in listed)
            elif name == "hotwords":
                is_ours = isinstance(value, list)
                changes[name] = _strings(name, value) if is_ours else None
            elif name == "readable":
                changes[name] = None if value is None else bool(value)
            elif name in ("words", "partial_words"):
                changes[name] = bool(value)
            elif name == "max_alternatives":
                changes[name] = min(max(_number(name, value or 0), 0), MAX_ALTERNATIVES)
        return replace(self, **changes)


def encode(message: Json) -> str:
    """Spaced as Vosk does it, for the clients that match strings."""
    return json.dumps(message, separators=(", ", " : "), ensure_ascii=False)


def partial_message(partial: Result, offset: float, config: Config) -> str:
    message = _native.vosk_partial([(partial, offset)], config.partial_words)
    return encode(json.loads(message))


def final_message(results: list[tuple[Result, float]], config: Config) -> str:
    """Makes one reply of any number of results, each with its stream's start."""
    message = _native.vosk_final(results, config.words, config.max_alternatives > 0)
    return encode(json.loads(message))
