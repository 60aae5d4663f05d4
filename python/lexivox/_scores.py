"""Decoding the scores of a CTC model that the caller runs."""

import os
from collections.abc import Iterable, Mapping
from typing import Literal, Unpack

from . import _native
from ._arguments import (
    FilePath,
    Lines,
    grammar_option,
    hotwords_option,
    lines_bytes,
    lines_option,
    named_text,
    optional_path,
    path_bytes,
)
from ._errors import Error
from ._recognition import Options, native_options
from ._results import Result

Labels = FilePath | Iterable[str] | Mapping[str, int]


def _labels_option(labels: Labels) -> dict[str, object]:
    if isinstance(labels, str | os.PathLike):
        return {"label_file": path_bytes(labels)}
    if isinstance(labels, Mapping):
        if any(column not in range(len(labels)) for column in labels.values()):
            raise Error(f"the labels are not numbered from 0 to {len(labels) - 1}")
        if len(set(labels.values())) < len(labels):
            raise Error("two of the labels have the same column; give each its own")
        labels = sorted(labels, key=labels.__getitem__)
    return {"label_list": lines_bytes(labels, "labels")}


def _matrix(scores: object) -> memoryview:
    import numpy  # Whoever has scores has it.

    if hasattr(scores, "detach"):  # A tensor of PyTorch, perhaps in bfloat16.
        scores = scores.detach().cpu().float()
    try:
        matrix = numpy.asarray(scores)
    except ValueError:
        raise Error("the rows of the scores differ in length; give a matrix") from None
    if matrix.dtype.kind != "f" or matrix.itemsize > 8:
        raise Error(
            f"the scores are of the type {matrix.dtype}; give logits or log "
            "probabilities as an array of float16, float32 or float64"
        )
    if matrix.ndim == 3 and 1 in matrix.shape[:2]:
        matrix = matrix.squeeze(matrix.shape.index(1))
    if matrix.ndim != 2:
        raise Error(
            f"the scores have the shape {matrix.shape}; give those of one recording, "
            "frames by labels"
        )
    return numpy.require(matrix, matrix.dtype.newbyteorder("="), ["C", "A"]).data


class ScoreDecoder:
    """Turns a CTC model's logits or log probabilities into words.

    Scores are a NumPy array or a PyTorch tensor, with a row for each frame and a column
    for each label. Any number of threads may call `decode` and `align` at once.

    Args:
        labels: A vocab.json, a tokens.txt or a SentencePiece model. Or the labels in
            the order of the columns, or a dictionary from each to its column.
        frame_seconds: How long a frame lasts.
        blank: The blank's column. By default the label with a blank's name, such as
            "<pad>" or "<blk>", or else one more column after the last label.
        lm: An ARPA, compact or Sphinx language model, or False for none. By default the
            US English one if the labels are English letters, and otherwise none.
        grammar, phrases, keywords: In place of that; see `Model`.
        word_bonus: In nats, for each word. More gives more words.
        options: See `Options`.
    """

    def __init__(
        self,
        labels: Labels,
        frame_seconds: float = 0.02,
        *,
        blank: int | None = None,
        lm: FilePath | Literal[False] | None = None,
        grammar: FilePath | None = None,
        phrases: Lines | None = None,
        keywords: Lines | None = None,
        word_bonus: float | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._labels = {
            **_labels_option(labels),
            "frame_seconds": frame_seconds,
            "blank": blank,
        }
        self._model = _native.load_model(
            {
                **self._labels,
                **lines_option("phrases", "phrase_list", phrases),
                **lines_option("keywords", "keyword_list", keywords),
                "language_model": b"none" if lm is False else optional_path(lm),
                **grammar_option(grammar),
                "word_bonus": word_bonus,
            }
        )
        with native_options(options) as self._options:
            self._stream = _native.ScoreDecoder(self._model, self._options)
        # Each call of `decode` borrows one.
        self._idle: list[_native.ScoreDecoder] = []

    def decode(self, scores: object) -> Result:
        """A whole recording as one utterance, with no words if none was accepted."""
        matrix, idle = _matrix(scores), self._idle
        try:
            decoder = idle.pop()
        except IndexError:
            decoder = _native.ScoreDecoder(self._model, self._options)
        try:
            return decoder.decode(matrix)
        finally:
            idle.append(decoder)

    def align(self, scores: object, text: str | os.PathLike[str]) -> list[Result]:
        """Does what `lexivox.align` does. A word's phones are its labels."""
        return _native.align_scores(self._labels, _matrix(scores), *named_text(text))

    def accept(self, scores: object) -> list[Result]:
        """Takes a stream's next frames, and returns the utterances that they end."""
        return self._stream.accept(_matrix(scores))

    def partial(self) -> Result:
        """The best guess at the utterance in progress, which may yet change."""
        return self._stream.partial()

    def finish(self) -> list[Result]:
        """Ends the stream and returns its last utterances."""
        return self._stream.finish()

    def reset(self) -> None:
        """Drops any unfinished stream."""
        self._stream.reset()

    def set_hotwords(self, hotwords: Lines | None) -> None:
        """From the next utterance on, expects these in place of the last ones."""
        with hotwords_option(hotwords) as option:
            self._stream.set_hotwords(option)
        self._options = {**self._options, **option}
        self._idle = []
