"""What was heard. Times are seconds from the start of the stream.

native/results.cc fills the fields in their order here.
"""

from dataclasses import MISSING, dataclass, field, fields
from typing import Literal


@dataclass(frozen=True, slots=True, repr=False)
class _Record:
    def __repr__(self) -> str:
        """Leaves out the fields that were not asked for."""
        shown = (
            f"{each.name}={value!r}"
            for each in fields(self)
            if (value := getattr(self, each.name)) != each.default
            and (value or each.default_factory is MISSING)
        )
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, slots=True, repr=False)
class Phone(_Record):
    """A sound of an aligned word."""

    name: str
    start: float
    end: float


@dataclass(frozen=True, slots=True, repr=False)
class Word(_Record):
    """A word with its times.

    `confidence`, the chance that it is right, and `tag`, its part of speech, come with
    the options `confidence` and `tags`. `phones` come from `align`.
    """

    text: str
    start: float
    end: float
    confidence: float | None = None
    tag: str | None = None
    phones: list[Phone] = field(default_factory=list)


@dataclass(frozen=True, slots=True, repr=False)
class Slot(_Record):
    """A tag of a JSGF grammar. `value` is its words, or what follows = in it."""

    name: str
    value: str
    start: float
    end: float


@dataclass(frozen=True, slots=True, repr=False)
class Alternative(_Record):
    """Another way to hear an utterance. A lower `cost` is better."""

    text: str
    cost: float
    words: list[Word]


@dataclass(frozen=True, slots=True, repr=False)
class Result(_Record):
    """One utterance, or one hit of a keyword.

    `align` sets `gap` for words that were not spoken, and for speech that is not in
    the text. `fallback` marks free speech that a grammar had rejected.
    """

    text: str
    start: float
    end: float
    words: list[Word]
    final: bool = True
    slots: list[Slot] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    gap: Literal["not spoken", "not in text"] | None = None
    fallback: bool = False
