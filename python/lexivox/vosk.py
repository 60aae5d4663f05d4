"""Vosk's Python interface, so that a program can switch by changing its import.

>>> from lexivox.vosk import KaldiRecognizer, Model
"""

import json
import os
import warnings
from enum import IntEnum
from typing import BinaryIO, NoReturn

from . import _model, _native
from ._arguments import FilePath
from ._errors import Error, LexivoxWarning

__all__ = [
    "BatchModel",
    "BatchRecognizer",
    "EndpointerMode",
    "GpuInit",
    "GpuThreadInit",
    "KaldiRecognizer",
    "Model",
    "SetLogLevel",
    "SpkModel",
]


def SetLogLevel(level: int) -> None:
    """Below 0, Lexivox's warnings are no longer shown."""
    warnings.simplefilter("ignore" if level < 0 else "default", LexivoxWarning)


def GpuInit() -> None:
    """Does nothing, as Lexivox needs no GPU."""


GpuThreadInit = GpuInit


class EndpointerMode(IntEnum):
    """The pause that ends an utterance: 0.5, 0.375, 0.75 or 2 seconds."""

    DEFAULT = 0
    SHORT = 1
    LONG = 2
    VERY_LONG = 3


class Model:
    """Takes what `lexivox.Model` does. Its default stands in for Vosk's English."""

    def __init__(
        self,
        model_path: FilePath | None = None,
        model_name: str | None = None,
        lang: str | None = None,
    ) -> None:
        if model_path is not None:
            path = os.fsdecode(_native.vosk_model_path(os.fsencode(model_path)))
        elif model_name is not None and not model_name.startswith("vosk-"):
            path = model_name
        elif "en" in (model_name or lang or "en").lower().split("-"):
            path = ""
        else:
            raise Error(
                f"{model_name or lang}: Lexivox comes with English alone; give the "
                "model_path of a model for that language"
            )
        self._native = _model.Model(path or None)._native
        self._numbers = {"[unk]": 1}

    def vosk_model_find_word(self, word: str) -> int:
        """A number of the word's own, or -1 if its pronunciation would be a guess."""
        if word not in self._numbers and not self._native.has_word(word.encode()):
            return -1
        return self._numbers.setdefault(word, len(self._numbers) + 1)


class SpkModel:
    def __init__(self, *_arguments: object) -> None:
        _refuse_speakers()


class BatchModel:
    def __init__(self, *_arguments: object) -> None:
        raise Error("Lexivox has no batch models; give each thread a KaldiRecognizer")


BatchRecognizer = BatchModel


def _refuse_speakers() -> NoReturn:
    raise Error("Lexivox does not tell speakers apart; go without a speaker model")


def _srt_time(seconds: float) -> str:
    minutes, milliseconds = divmod(round(1000 * seconds), 60000)
    return "{:02}:{:02}:{:02},{:03}".format(
        *divmod(minutes, 60), *divmod(milliseconds, 1000)
    )


class KaldiRecognizer:
    """One stream of 16-bit PCM. Results are JSON in Vosk's shapes."""

    def __init__(
        self, model: Model, sample_rate: float, grammar: str | None = None
    ) -> None:
        self._session = _native.VoskSession(model._native, float(sample_rate))
        if grammar is not None:
            self.SetGrammar(grammar)

    def SetGrammar(self, grammar: str) -> None:
        """A JSON list of phrases, in which "[unk]" stands for other speech."""
        self._session.set_grammar(str.encode(grammar))

    def SetWords(self, enable_words: object) -> None:
        self._session.set_words(bool(enable_words))

    def SetPartialWords(self, enable_partial_words: object) -> None:
        self._session.set_partial_words(bool(enable_partial_words))

    def SetMaxAlternatives(self, max_alternatives: int) -> None:
        self._session.set_max_alternatives(max_alternatives)

    def SetNLSML(self, enable_nlsml: object) -> None:
        self._session.set_nlsml(bool(enable_nlsml))

    def SetEndpointerMode(self, mode: EndpointerMode) -> None:
        self._session.set_endpointer_mode(int(mode))

    def SetEndpointerDelays(
        self, t_start_max: float, t_end: float, t_max: float
    ) -> None:
        """The longest wait for a word, the final pause, and the longest utterance."""
        self._session.set_longest_wait(t_start_max)
        self._session.set_endpoint(t_end)
        self._session.set_max_utterance(t_max)

    def SetSpkModel(self, _spk_model: SpkModel) -> None:
        _refuse_speakers()

    def AcceptWaveform(self, data: bytes | bytearray | memoryview) -> int:
        """Returns 1 when an utterance has ended."""
        return int(self._session.accept(memoryview(data).tobytes()))

    def PartialResult(self) -> str:
        return self._session.partial()

    def Result(self) -> str:
        return self._session.result()

    def FinalResult(self) -> str:
        return self._session.final_result()

    def Reset(self) -> None:
        self._session.reset()

    def SrtResult(self, stream: BinaryIO, words_per_line: int = 7) -> str:
        """Subtitles for all of a stream. It needs `SetWords(True)`."""
        chunks = iter(lambda: stream.read(4000), b"")
        results = [self.Result() for chunk in chunks if self.AcceptWaveform(chunk)]
        lines = []
        for result in (*results, self.FinalResult()):
            words = json.loads(result).get("result", [])
            firsts = range(0, len(words), words_per_line)
            lines += [words[first : first + words_per_line] for first in firsts]
        return "".join(
            f"{number}\n{_srt_time(line[0]['start'])} --> {_srt_time(line[-1]['end'])}"
            f"\n{' '.join(word['word'] for word in line)}\n\n"
            for number, line in enumerate(lines, 1)
        )
