"""Fast streaming speech recognition.

>>> for result in lexivox.transcribe("talk.mp3"):
...     print(result.text, result.words[0].start)
"""

from . import _native
from ._errors import Error, LexivoxWarning
from ._model import Model
from ._recognition import Options, Recognizer, align, punctuate, transcribe
from ._results import Alternative, Phone, Result, Slot, Word
from ._scores import ScoreDecoder

__version__ = _native.version()
__all__ = [
    "Alternative",
    "Error",
    "LexivoxWarning",
    "Model",
    "Options",
    "Phone",
    "Recognizer",
    "Result",
    "ScoreDecoder",
    "Slot",
    "Word",
    "align",
    "punctuate",
    "transcribe",
]
