"""Reads Home Assistant's files of sentence templates."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from hassil.errors import HassilError
from hassil.intents import Intents
from hassil.parser import ParseError
from home_assistant_intents import get_intents, get_languages

from . import _native
from ._arguments import FilePath, path_bytes
from ._errors import Error

BUILT_IN = "builtin"
BUILT_IN_NAME = "the built-in sentences"
_SUFFIXES = (".yaml", ".yml", ".json")
_MEMBERS = {
    "intents",
    "lists",
    "expansion_rules",
    "skip_words",
    "responses",
    "language",
}


class _Loader(yaml.SafeLoader):
    """Leaves "on", "no" and "1:30" text."""


for _kind in ("bool", "float", "int", "timestamp", "value"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_kind}", lambda _, node: node.value)


@dataclass
class SentenceFile:
    name: str
    content: dict[str, Any]
    lines: list[str]

    def place_of(self, text: object) -> str:
        found = (n for n, line in enumerate(self.lines, 1) if str(text) in line)
        return f"{self.name}:{number}" if (number := next(found, 0)) else self.name

    @contextmanager
    def blamed(self, template: object = None) -> Iterator[None]:
        """hassil checks nothing, and fails in any way."""
        place = self.name if template is None else self.place_of(template)
        try:
            yield
        except KeyError as error:
            raise Error(f"{place}: {error} is missing; add it") from None
        except (
            AssertionError,
            AttributeError,
            HassilError,
            IndexError,
            ParseError,
            RecursionError,
            TypeError,
            ValueError,
        ) as error:
            what = "this" if template is None else repr(template)
            raise Error(
                f"{place}: {what} is not as Home Assistant's sentences are written "
                f"({error}); check its brackets, quotes and indentation"
            ) from None

    def parsed(self) -> Intents:
        with self.blamed():
            members = {name: each for name, each in self.content.items() if each}
            intents = Intents.from_dict({"language": "", "intents": {}, **members})
            words = intents.skip_words
            listed = [words] if isinstance(words, str) else words
            intents.skip_words = [text.strip() for text in listed]
            return intents


def _read(path: Path) -> SentenceFile:
    lines = _native.read_lines(path_bytes(path))
    text = "\n".join(lines)
    try:
        is_json = path.suffix.lower() == ".json"
        content = json.loads(text) if is_json else yaml.load(text, _Loader) or {}
    except json.JSONDecodeError as error:
        raise Error(f"{path}:{error.lineno}: {error.msg}; mend the JSON") from None
    except yaml.MarkedYAMLError as error:
        number = error.problem_mark.line + 1 if error.problem_mark else 1
        raise Error(
            f"{path}:{number}: {error.problem}; check the indentation, and put "
            "each sentence in quotes"
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise Error(f"{path}: is no text in YAML or JSON; check the path") from None
    if not isinstance(content, dict) or (content and not content.keys() & _MEMBERS):
        raise Error(
            f"{path}: has no 'intents:' or 'lists:', as Home Assistant's sentences "
            "do; give plain sentences as phrases"
        )
    return SentenceFile(str(path), content, lines)


def _main_language(code: object) -> str:
    return str(code).replace("_", "-").partition("-")[0].lower()


def _read_folder(folder: Path, language: str) -> list[SentenceFile]:
    """Of several languages, such as in custom_sentences, it takes one."""
    paths = sorted(
        Path(place, name)
        for place, _, names in os.walk(folder, followlinks=True)
        for name in names
        if name.lower().endswith(_SUFFIXES) and not name.startswith(".")
    )
    if not paths:
        raise Error(f"{folder}: has no .yaml or .json file; check the path")
    files = [_read(path) for path in paths]
    wanted = _main_language(language)
    codes = [_main_language(file.content.get("language", wanted)) for file in files]
    own = [file for file, code in zip(files, codes, strict=True) if code == wanted]
    if not own and len(set(codes)) > 1:
        raise Error(f"{folder}: has no sentences in {language!r}; name their folder")
    return own or files


def built_in(language: str) -> SentenceFile | None:
    known = {code.lower(): code for code in get_languages()}
    code = known.get(language.lower()) or known.get(_main_language(language))
    content = code and get_intents(code)
    return SentenceFile(BUILT_IN_NAME, content, []) if content else None


def read_sentences(paths: Iterable[FilePath], language: str) -> list[SentenceFile]:
    files = []
    for path in map(Path, paths):
        if os.path.isdir(path):
            files += _read_folder(path, language)
        elif str(path) != BUILT_IN or os.path.exists(path):
            files.append(_read(path))
        elif own := built_in(language):
            files.insert(0, own)  # What comes later wins.
        else:
            raise Error(f"there are no built-in sentences in {language!r}; give a file")
    return files
