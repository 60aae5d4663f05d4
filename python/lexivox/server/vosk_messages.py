"""The messages of Vosk's protocol."""

import json
from dataclasses import dataclass, replace
from typing import Any

from .. import Alternative, Result, Word
from .pcm import PcmFormat
from .service import RefusalError

MAX_ALTERNATIVES = 100
MAX_PHRASE_WORDS = 20000
MAX_PHRASE_CHARACTERS = 200000
_UNKNOWN, _VOSKS_UNKNOWN = "<unk>", "[unk]"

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


def _phrases(listed: tuple[str, ...]) -> tuple[str, ...]:
    # A phrase may have [unk] among its words.
    parts = [part for phrase in listed for part in phrase.split(_VOSKS_UNKNOWN)]
    unknown = [_UNKNOWN] if len(parts) > len(listed) else []
    return (*parts, *unknown)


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
                changes["phrases"] = _phrases(_strings(name, value or []))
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


def _entries(words: list[Word], offset: float) -> list[Json]:
    """A run of unknown sounds is one word."""
    entries: list[Json] = []
    for word in words:
        text = _VOSKS_UNKNOWN if word.text == _UNKNOWN else word.text
        if not (entries and text == entries[-1]["word"] == _VOSKS_UNKNOWN):
            conf = 1.0 if word.confidence is None else word.confidence
            start = round(offset + word.start, 3)
            entries.append({"conf": conf, "start": start, "word": text})
        entries[-1]["end"] = round(offset + word.end, 3)
    return entries


def _sentence(
    entries: list[Json], text_key: str, words_key: str, has_words: bool
) -> Json:
    text = {text_key: " ".join(entry["word"] for entry in entries)}
    return {words_key: entries, **text} if has_words and entries else text


def encode(message: Json) -> str:
    """Spaced as Vosk does it, for the clients that match strings."""
    return json.dumps(message, separators=(", ", " : "), ensure_ascii=False)


def partial_message(partial: Result, offset: float, config: Config) -> str:
    entries = _entries(partial.words, offset)
    return encode(_sentence(entries, "partial", "partial_result", config.partial_words))


def final_message(results: list[tuple[Result, float]], config: Config) -> str:
    """Makes one reply of any number of results, each with its stream's start."""
    parts = [_entries(result.words, offset) for result, offset in results]
    earlier = [entry for part in parts[:-1] for entry in part]
    last, offset = results[-1] if results else (Result("", 0, 0, []), 0)

    def sentence(words: list[Word]) -> Json:
        entries = earlier + _entries(words, offset)
        return _sentence(entries, "text", "result", config.words)

    mark = {"fallback": True} if any(each.fallback for each, _ in results) else {}
    if not config.max_alternatives:
        return encode(sentence(last.words) | mark)
    # Vosk's confidence in an alternative is a log-likelihood.
    alternatives = last.alternatives or [Alternative(last.text, -1.0, last.words)]
    rated = [{"confidence": -a.cost, **sentence(a.words)} for a in alternatives]
    return encode({"alternatives": rated} | mark)
