"""Sentence templates as trees, and their JSGF.

A template is made of letters, as in "fan[s]", and JSGF of words. So the parts that
meet with no space between them are multiplied out, and all else stays a tree.
"""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property, reduce
from itertools import accumulate
from operator import or_

_SPOKEN_SIGNS = "#$%&+@°€£"


class _Edge(Flag):
    """What a part may begin or end with."""

    NOTHING = auto()
    SPACE = auto()
    LETTER = auto()
    APOSTROPHE = auto()
    SLOT = auto()

    def then(self, inner: "_Edge") -> "_Edge":
        return self & ~_Edge.NOTHING | inner if _Edge.NOTHING in self else self


def _is_silent(character: str) -> bool:
    return unicodedata.category(character)[0] in "PSC" and (
        character not in _SPOKEN_SIGNS
    )


def words_of(text: str) -> list[str]:
    """In small letters but for acronyms, and without the marks around them."""
    words = []
    for field in text.replace("\ufe0f", "").replace("\u2019", "'").split():
        silent = "".join(filter(_is_silent, field))
        word = field.lstrip(silent).rstrip(silent.replace("'", ""))
        words.append(word if word.isupper() and len(word) > 1 else word.lower())
    return [word for word in words if word]


def escaped(text: str, mark: str) -> str:
    return text.replace("\\", "\\\\").replace(mark, "\\" + mark)


def quoted(words: Iterable[str]) -> str:
    return '"' + escaped(" ".join(words), '"') + '"'


class Part:
    first: _Edge
    last: _Edge
    is_sign: bool  # Such as "%" or "-", which a sibling may spell out.

    @property
    def jsgf(self) -> str:
        """Empty for no words."""
        raise NotImplementedError


class Text(Part):
    def __init__(self, text: str) -> None:
        self.text = text
        self.first, self.last = self._edge(text[:1]), self._edge(text[-1:])
        self.is_sign = bool(text.strip()) and not any(map(str.isalnum, text))

    @staticmethod
    def _edge(character: str) -> _Edge:
        if not character.strip():
            return _Edge.SPACE if character else _Edge.NOTHING
        return _Edge.APOSTROPHE if character == "'" else _Edge.LETTER

    @cached_property
    def jsgf(self) -> str:
        return quoted(words) if (words := words_of(self.text)) else ""


@dataclass
class Slot(Part):
    """A list. It is a word of its own, but for an ending such as 's."""

    with_ending: Callable[[str], str]
    first, last, is_sign = _Edge.SPACE, _Edge.SLOT, False

    @property
    def jsgf(self) -> str:
        return self.with_ending("")


class Choice(Part):
    """With no branches, it cannot be said."""

    def __init__(self, branches: Iterable[Part]) -> None:
        possible = [each for each in branches if not is_impossible(each)]
        said = [each for each in possible if not each.is_sign]
        spells_signs = any(each.first != _Edge.NOTHING for each in said)
        self.branches = said if spells_signs else possible
        self.first = reduce(or_, (each.first for each in self.branches), _Edge(0))
        self.last = reduce(or_, (each.last for each in self.branches), _Edge(0))
        self.is_sign = not spells_signs and len(said) < len(possible)

    @cached_property
    def jsgf(self) -> str:
        texts = dict.fromkeys(each.jsgf for each in self.branches)
        either = " | ".join(filter(None, texts))
        return either and (f"[{either}]" if "" in texts else f"({either})")


def is_impossible(part: Part) -> bool:
    return not part.first


class Chain(Part):
    def __init__(self, parts: Iterable[Part]) -> None:
        self.parts: list[Part] = []
        for part in parts:
            for each in part.parts if isinstance(part, Chain) else [part]:
                self._append(each)
        self.first = reduce(_Edge.then, (p.first for p in self.parts), _Edge.NOTHING)
        self.last = reduce(
            _Edge.then, (p.last for p in reversed(self.parts)), _Edge.NOTHING
        )
        self.is_sign = any(part.is_sign for part in self.parts) and all(
            part.is_sign or _is_blank(part) for part in self.parts
        )
        if any(map(is_impossible, self.parts)):
            self.first = self.last = _Edge(0)

    def _append(self, part: Part) -> None:
        before = self.parts[-1] if self.parts else None
        if isinstance(part, Text) and isinstance(before, Text):
            self.parts[-1] = Text(before.text + part.text)
        else:
            self.parts.append(part)

    def _runs(self) -> Iterator[list[Part]]:
        """Cuts between the parts wherever no word can reach across."""
        lasts = accumulate((p.last for p in self.parts), lambda a, b: b.then(a))
        firsts = accumulate(
            (p.first for p in reversed(self.parts)), lambda a, b: b.then(a)
        )
        following = [*reversed([*firsts]), _Edge.NOTHING][1:]
        in_word, run = _Edge.LETTER | _Edge.APOSTROPHE, []
        for part, last, first in zip(self.parts, lasts, following, strict=True):
            run.append(part)
            takes_ending = _Edge.SLOT in last and _Edge.APOSTROPHE in first
            if not takes_ending and not (last & in_word and first & in_word):
                yield run
                run = []

    @cached_property
    def jsgf(self) -> str:
        return " ".join(filter(None, map(_multiplied_out, self._runs())))


def _is_blank(part: Part) -> bool:
    if isinstance(part, Text):
        return not part.text.strip()
    if isinstance(part, Chain):
        return all(map(_is_blank, part.parts))
    return isinstance(part, Choice) and all(map(_is_blank, part.branches))


def _multiplied_out(run: list[Part]) -> str:
    if len(run) == 1:
        return run[0].jsgf
    for i, part in enumerate(run):
        if isinstance(part, Choice):
            ways = (Chain([*run[:i], each, *run[i + 1 :]]) for each in part.branches)
            return Choice(ways).jsgf
    slot, text, *others = run
    if not (isinstance(slot, Slot) and isinstance(text, Text)):
        return " ".join(filter(None, (part.jsgf for part in run)))
    ending, space, rest = text.text.partition(" ")
    after = Chain([Text(space + rest), *others]).jsgf
    return f"{slot.with_ending(ending)} {after}".strip()
