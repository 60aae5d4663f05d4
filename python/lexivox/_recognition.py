"""Recognizing and aligning speech."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal, TypedDict, Unpack

from . import _native
from ._arguments import (
    FilePath,
    Lines,
    acoustic_options,
    hotwords_option,
    named_text,
    optional_path,
    path_bytes,
)
from ._audio import (
    Recording,
    Samples,
    audio_of_samples,
    warn_of_file_bytes,
    whole_audio,
)
from ._model import Model
from ._results import Result

_PRESETS = ("fast", "default", "accurate")


class Options(TypedDict, total=False):
    """The keyword arguments of `Recognizer`, `ScoreDecoder` and `transcribe`.

    Attributes:
        preset: Speed against accuracy.
        beam, max_active, lm_weight: Override the preset.
        live: Decodes audio as soon as it arrives. Otherwise the recognizer stays five
            seconds behind, which is a little faster and more accurate.
        adapt: Adapts to the speaker. On by default.
        reject: Gives no result for speech outside a grammar or phrases. On by default.
        endpoint: The seconds of silence that end an utterance, 0.5 by default.
        max_utterance: The seconds at which an utterance is cut, 30 by default.
        confidence: Gives each word its `confidence`.
        min_confidence: Rejects a command or keyword that has a less certain word.
        alternatives: How many `alternatives` a result gets at most, up to 100,000.
        tags: Gives each word its part of speech.
        tagger: A file from `lexivox tagger train`, for those.
        hotwords: Names and terms that may be said, each as it should be written, or a
            `pathlib.Path` of their lines. "Nguyen = win" says how one sounds.
        readable: Gives final results capitals, punctuation and numerals.
        fallback: Transcribes what a grammar, phrases or sentences reject, and marks
            it. The language model is that of the `Model` from which theirs came.
    """

    preset: Literal["fast", "default", "accurate"]
    beam: float | None
    max_active: int | None
    lm_weight: float | None
    live: bool
    adapt: bool
    reject: bool
    endpoint: float | None
    max_utterance: float | None
    confidence: bool
    min_confidence: float | None
    alternatives: int
    tags: bool
    tagger: FilePath | None
    hotwords: Lines | None
    readable: bool
    fallback: bool


@contextmanager
def native_options(options: Options) -> Iterator[dict[str, object]]:
    """Meanwhile, an error in a file of hotwords is given the file's name."""
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"{min(unknown)} is no option; see help(lexivox.Options)")
    if (preset := options.get("preset", "default")) not in _PRESETS:
        raise ValueError(f"the preset is {preset!r}; give one of {_PRESETS}")
    with hotwords_option(options.get("hotwords")) as hotwords:
        yield {
            **options,
            **hotwords,
            "preset": _PRESETS.index(preset),
            "tagger": optional_path(options.get("tagger")),
        }


def _native_model(model: Model) -> _native.Model:
    if not isinstance(model, Model):
        raise TypeError(f"the model is {model!r}; give a lexivox.Model")
    return model._native


class Recognizer:
    """Recognizes one stream after another, and learns the speaker's voice.

    Use it from one thread at a time: a second one gets an `Error`.
    """

    def __init__(self, model: Model | None = None, **options: Unpack[Options]) -> None:
        self._has_begun = False
        with native_options(options) as native:
            self._native = _native.Recognizer(
                _native_model(Model() if model is None else model), native
            )

    def accept(self, samples: Samples, sample_rate: float) -> list[Result]:
        """Takes the stream's next samples, and returns the utterances that they end.

        They are one channel: bytes of 16-bit PCM, or an array of int16, or of floats
        from -1 to 1. How the stream is cut into chunks does not change the results.
        """
        audio = audio_of_samples(samples, sample_rate)
        if not self._has_begun:
            warn_of_file_bytes(samples, sample_rate)
            self._has_begun = True
        return self._native.accept(audio)

    def partial(self) -> Result:
        """The best guess at the utterance in progress, which may yet change."""
        return self._native.partial()

    def finish(self) -> list[Result]:
        """Ends the stream and returns its last utterances.

        The next samples start a new stream, at time 0, by the same speaker.
        """
        self._has_begun = False
        return self._native.finish()

    def transcribe(
        self,
        audio: Recording,
        sample_rate: float | None = None,
        *,
        track: int | None = None,
    ) -> list[Result]:
        """Accepts a whole file or array, as `lexivox.transcribe` does, and finishes."""
        self._has_begun = False
        with whole_audio(audio, sample_rate, track) as speech:
            return self._native.transcribe(speech)

    def set_model(self, model: Model) -> None:
        """From the next utterance on, uses a model from its own model's `with_...`."""
        self._native.set_model(_native_model(model))

    def set_hotwords(self, hotwords: Lines | None) -> None:
        """From the next utterance on, expects these in place of the last ones."""
        with hotwords_option(hotwords) as option:
            self._native.set_hotwords(option)

    def reset(self) -> None:
        """Drops any unfinished stream, and what was learned about the speaker."""
        self._has_begun = False
        self._native.reset()

    def save_profile(self, path: FilePath) -> None:
        """Stores what was learned about the speaker."""
        self._native.save_profile(path_bytes(path))

    def load_profile(self, path: FilePath) -> None:
        """Drops any unfinished stream, and goes on from a stored speaker."""
        self._native.load_profile(path_bytes(path))


def transcribe(
    audio: Recording,
    sample_rate: float | None = None,
    *,
    model: Model | None = None,
    track: int | None = None,
    **options: Unpack[Options],
) -> list[Result]:
    """Returns the utterances of a recording.

    Args:
        audio: An audio or video file: its path, its bytes, or the file open for
            reading them. Or samples, as `Recognizer.accept` takes them.
        sample_rate: In Hz, of samples or of a file of headerless 16-bit PCM.
        model: By default the US English one.
        track: The sound track of a video, from 1.
        options: See `Options`.
    """
    return Recognizer(model, **options).transcribe(audio, sample_rate, track=track)


def align(
    audio: Recording,
    text: str | os.PathLike[str],
    sample_rate: float | None = None,
    *,
    track: int | None = None,
    acoustic_model: FilePath | None = None,
    encoder: FilePath | None = None,
    dictionary: FilePath | None = None,
    added_dictionaries: Iterable[FilePath] = (),
) -> list[Result]:
    """Returns every word of a known text in order, with its times and phones.

    `text` is the text as people write it, or SubRip or WebVTT, or a `pathlib.Path` of
    a file with either. The other arguments are those of `transcribe` and `Model`.
    Raises `Error` if the text is that of some other audio.
    """
    options = acoustic_options(acoustic_model, encoder, dictionary, added_dictionaries)
    with whole_audio(audio, sample_rate, track) as speech:
        return _native.align(options, speech, *named_text(text))


def punctuate(text: str) -> str:
    """Gives English words capitals, punctuation and numerals, as `readable` does."""
    return _native.punctuate(str.encode(text))
