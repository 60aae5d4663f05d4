"""Checks users' paths and texts, and gives them the native module's form."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from ._download import download
from ._errors import Error

FilePath: TypeAlias = str | os.PathLike[str]
Lines: TypeAlias = Iterable[str] | os.PathLike[str]


def path_bytes(path: FilePath) -> bytes:
    name = os.fsencode(path)
    if not name or b"\0" in name:
        raise ValueError(f"{path!r} is no name of a file")
    return name


def optional_path(path: FilePath | None) -> bytes | None:
    return None if path is None else path_bytes(path)


def lines_bytes(lines: Iterable[str], name: str) -> list[bytes]:
    if isinstance(lines, str | bytes):
        raise TypeError(f"{name} takes a list of strings, or a pathlib.Path of a file")
    return [str.encode(line) for line in lines]


def file_bytes(path: os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise Error(f"{path}: cannot open: {error.strerror}; check the path") from error


def named_text(text: str | os.PathLike[str]) -> tuple[bytes, bytes]:
    """A text or its file, and what messages call it."""
    if isinstance(text, str):
        return text.encode(), b"the text"
    return file_bytes(text), path_bytes(text)


@contextmanager
def hotwords_option(hotwords: Lines | None) -> Iterator[dict[str, object]]:
    """Meanwhile, an error in a file's line is given the file's name."""
    if not isinstance(hotwords, os.PathLike):
        lines = () if hotwords is None else hotwords
        yield {"hotwords": lines_bytes(lines, "hotwords")}
        return
    try:
        yield {"hotwords": [file_bytes(hotwords)]}
    except Error as error:
        if (rest := str(error).removeprefix("the hotwords:")) == str(error):
            raise
        raise Error(f"{os.fspath(hotwords)}:{rest}") from None


def lines_option(
    file_key: str, list_key: str, lines: Lines | None
) -> dict[str, object]:
    if isinstance(lines, os.PathLike):
        return {file_key: path_bytes(lines)}
    return {} if lines is None else {list_key: lines_bytes(lines, file_key)}


def grammar_option(grammar: FilePath | None) -> dict[str, object]:
    """JSGF has a header or ends its rules with a ; which a file's name hardly does."""
    is_like_rules = isinstance(grammar, str) and ("#JSGF" in grammar or ";" in grammar)
    if isinstance(grammar, str) and is_like_rules and not os.path.exists(grammar):
        return {"grammar_text": grammar.encode()}
    return {"grammar": optional_path(grammar)}


def acoustic_options(
    acoustic_model: FilePath | None,
    encoder: FilePath | None,
    dictionary: FilePath | None,
    added_dictionaries: Iterable[FilePath],
) -> dict[str, object]:
    if isinstance(added_dictionaries, str | os.PathLike):
        raise TypeError("added_dictionaries takes a list of paths")
    if acoustic_model is not None and encoder is None:
        download(path_bytes(acoustic_model))
    return {
        "acoustic_model": optional_path(acoustic_model),
        "encoder": optional_path(encoder),
        "dictionary": optional_path(dictionary),
        "added_dictionaries": list(map(path_bytes, added_dictionaries)),
    }
