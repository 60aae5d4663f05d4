"""What the package raises and warns of."""

import inspect
import warnings


class Error(RuntimeError):
    """Bad input. The message names the file, the place and the remedy."""

    __module__ = "lexivox"


class NoSentencesError(Error):
    """Templates give nothing to say, though they might with other names."""


class LexivoxWarning(UserWarning):
    """A problem that did not stop the work, such as a guessed pronunciation."""

    __module__ = "lexivox"


def warn(message: str) -> None:
    """Points at the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, LexivoxWarning, stacklevel=level)
