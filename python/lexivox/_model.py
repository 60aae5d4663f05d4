"""The acoustic model, the dictionary, and what may be said."""

import os
from collections.abc import Iterable
from importlib.util import find_spec

from . import _native
from ._arguments import (
    FilePath,
    Lines,
    acoustic_options,
    grammar_option,
    lines_bytes,
    lines_option,
    optional_path,
    path_bytes,
)
from ._errors import Error


def _sentences_option(paths: FilePath | Iterable[FilePath] | None) -> dict[str, object]:
    if paths is None:
        return {}
    require_assistant_extra()
    from ._sentence_files import read_sentences
    from ._sentences import grammar_of

    listed = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not listed:
        raise ValueError("sentences takes a path, or a list of at least one")
    return {"grammar_text": grammar_of(read_sentences(listed, "en"), "en").encode()}


def require_assistant_extra() -> None:
    if not all(map(find_spec, ("hassil", "home_assistant_intents"))):
        raise Error("sentence templates need more packages; install lexivox[server]")


class Model:
    """All that recognition needs but a stream's own state. Threads may share it.

    It is compiled at first use, and mapped from the cache afterwards. The defaults are
    for US English. Give at most one of the last six arguments, but that a language
    model may fill the <ANY> of a grammar or the wildcards of sentences.

    Args:
        acoustic_model: A folder of Lexivox, Sphinx, Kaldi or Montreal Forced Aligner.
            Or "neural" or "neural-tiny", which make far fewer errors. Or a wav2vec2:
            its folder, or its OWNER/NAME on the Hugging Face hub.
        encoder: A folder with a neural model's encoder. By default it is downloaded
            from the Hugging Face hub at first use.
        dictionary: Replaces the pronouncing dictionary.
        added_dictionaries: More words, which also join a language model.
        language_model: An ARPA, compact or Sphinx file.
        grammar: A JSGF file or its text, whose tags become slots. Or an OpenFst file.
        phrases: The only sentences to accept, or a `pathlib.Path` of their lines.
        keywords: Words or phrases to spot in any speech, given likewise.
        graph: A file from `lexivox graph build`.
        sentences: Home Assistant's templates: a file, a folder, "builtin" for its own
            English ones, or a list of these. Their lists become slots.
    """

    def __init__(
        self,
        acoustic_model: FilePath | None = None,
        *,
        encoder: FilePath | None = None,
        dictionary: FilePath | None = None,
        added_dictionaries: Iterable[FilePath] = (),
        language_model: FilePath | None = None,
        grammar: FilePath | None = None,
        phrases: Lines | None = None,
        keywords: Lines | None = None,
        graph: FilePath | None = None,
        sentences: FilePath | Iterable[FilePath] | None = None,
    ) -> None:
        if grammar is not None and sentences is not None:
            raise Error("give either a grammar or sentences")
        self._native = _native.load_model(
            {
                **acoustic_options(
                    acoustic_model, encoder, dictionary, added_dictionaries
                ),
                **lines_option("phrases", "phrase_list", phrases),
                **lines_option("keywords", "keyword_list", keywords),
                "language_model": optional_path(language_model),
                **grammar_option(grammar),
                "graph": optional_path(graph),
                **_sentences_option(sentences),
            }
        )

    def __repr__(self) -> str:
        return f"<lexivox.Model for {self.sample_rate} Hz>"

    @property
    def sample_rate(self) -> int:
        """The rate in Hz that it was trained on. Other rates are resampled."""
        return self._native.sample_rate()

    def with_language_model(self, path: FilePath) -> "Model":
        """The same acoustic model with another language model."""
        return self._with({"language_model": path_bytes(path)})

    def with_grammar(self, path: FilePath) -> "Model":
        """The same acoustic model with a grammar, or with the JSGF in a string."""
        return self._with(grammar_option(os.fspath(path)))

    def with_sentences(self, paths: FilePath | Iterable[FilePath]) -> "Model":
        """The same acoustic model with Home Assistant's templates."""
        return self._with(_sentences_option(paths))

    def with_phrases(self, phrases: Lines) -> "Model":
        """The same acoustic model, accepting only these sentences."""
        return self._with(lines_option("phrases", "phrase_list", phrases))

    def with_keywords(self, keywords: Lines) -> "Model":
        """The same acoustic model, spotting these in any speech."""
        return self._with(lines_option("keywords", "keyword_list", keywords))

    def with_vocabulary(self, phrases: Iterable[str]) -> "Model":
        """The same acoustic model, hearing these phrases' words in any order.

        The phrase "<unk>" lets other speech in, as that word for each of its sounds.
        So does "[unk]", which as in Vosk then stands once for each stretch of it.
        """
        return self._with({"vocabulary": lines_bytes(phrases, "the vocabulary")})

    @staticmethod
    def _of(native: _native.Model) -> "Model":
        model = object.__new__(Model)
        model._native = native
        return model

    def _with(self, language: dict[str, object]) -> "Model":
        return self._of(self._native.with_language(language))
