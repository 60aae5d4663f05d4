"""What the server listens for, made from its flags, their files and the home."""

import argparse
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import Model, Options, Recognizer, _native
from .._arguments import acoustic_options, optional_path, path_bytes
from .._home import Home
from .._model import require_assistant_extra
from .flags import recognizer_options

if TYPE_CHECKING:
    from .._sentence_files import SentenceFile


@dataclass(frozen=True)
class Offer:
    """It holds all that it needs, so its files may change."""

    model: Model
    options: Options
    has_sentences: bool  # So that part of one is no result.
    wake_model: Model | None
    wake_words: list[str]


def _state_of(paths: list[Path | None]) -> list[object]:
    states = (os.stat(path) for path in paths if path and os.path.isfile(path))
    return [(each.st_ino, each.st_size, each.st_ctime_ns) for each in states]


class OfferMaker:
    """Where a method raises `Error`, nothing has changed."""

    def __init__(self, flags: argparse.Namespace) -> None:
        self._flags = flags
        self._base: Model | None = None
        self._base_state: list[object] = []
        self._sentences: list[SentenceFile] = []
        self._offer: Offer | None = None

    def load(self, home: Home | None) -> Offer:
        """Reads the files. Streams can go on with the new models, unless a
        dictionary or the language model has changed."""
        flags = self._flags
        sentences = self._read_sentences()
        language = self._language(sentences, home)
        state = _state_of([flags.dict, flags.lm, *flags.add_dict])
        kept = self._base if state == self._base_state else None
        base = kept or self._load_base(language)
        # A new base has the language already, unless --lm took its place.
        model = base._with(language) if language and (kept or flags.lm) else base
        options = recognizer_options(flags)
        Recognizer(model, **options)  # Refuses bad options before a client comes.
        if flags.hotwords:
            options["hotwords"] = _native.read_lines(path_bytes(flags.hotwords))
        wake_model, wake_words = None, []
        if flags.keywords:
            is_own = "keywords" in language
            wake_model = model if is_own else base.with_keywords(flags.keywords)
            wake_words = _native.read_phrases(path_bytes(flags.keywords))
            Recognizer(wake_model, live=True)
        has_sentences = bool(language.keys() & {"grammar", "grammar_text", "phrases"})
        self._base, self._base_state, self._sentences = base, state, sentences
        self._offer = Offer(model, options, has_sentences, wake_model, wake_words)
        return self._offer

    def rename(self, home: Home) -> Offer:
        """The last sentences that were good, with other names."""
        assert self._base
        assert self._offer
        model = self._base._with(self._language(self._sentences, home))
        Recognizer(model, **self._offer.options)
        self._offer = replace(self._offer, model=model)
        return self._offer

    def _read_sentences(self) -> "list[SentenceFile]":
        if not self._flags.sentences:
            return []
        require_assistant_extra()
        from .._sentence_files import read_sentences

        return read_sentences(self._flags.sentences, self._flags.language)

    def _language(
        self, sentences: "list[SentenceFile]", home: Home | None
    ) -> dict[str, object]:
        """Empty for the language model."""
        flags = self._flags
        if sentences:
            from .._sentences import grammar_of

            return {
                "grammar_text": grammar_of(sentences, flags.language, home).encode()
            }
        for name in ("grammar", "phrases", "graph"):
            if path := getattr(flags, name):
                return {name: path_bytes(path)}
        if flags.keywords and not flags.lm:
            return {"keywords": path_bytes(flags.keywords)}
        return {}

    def _load_base(self, language: dict[str, object]) -> Model:
        """The first model names the language model of those that come from it."""
        flags = self._flags
        own = acoustic_options(flags.model, flags.encoder, flags.dict, flags.add_dict)
        named = {"language_model": optional_path(flags.lm)} if flags.lm else language
        return Model._of(_native.load_model(own | named))
