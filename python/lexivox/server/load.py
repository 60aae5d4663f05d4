"""Tells whether the machine can keep up with one more stream."""

import math
from time import monotonic

# Above this share of the threads' time, results begin to come late.
_MOST_USE = 0.9
_MEMORY_SECONDS = 2
# One slow call, such as a first loading, is no overload.
_LONGEST_WORK_SECONDS = 0.5
# A client that has sent no audio for this long takes up no room.
_ACTIVE_SECONDS = 2
# The load of many that come at once shows only later, so a stream stays new so long.
_PROBATION_SECONDS = 6


class Load:
    def __init__(self, num_threads: int) -> None:
        self._most_threads = _MOST_USE * num_threads
        # Sums that fade, of the time in the threads and of the audio decoded in it.
        self._work_seconds = self._audio_seconds = 0.0
        self._faded_at = monotonic()
        # When each stream began, and last had audio. The oldest come first.
        self._streams: dict[object, tuple[float, float]] = {}

    def count(self, work_seconds: float, audio_seconds: float) -> None:
        now = monotonic()
        kept = math.exp((self._faded_at - now) / _MEMORY_SECONDS)
        self._work_seconds = kept * self._work_seconds + min(
            work_seconds, _LONGEST_WORK_SECONDS
        )
        self._audio_seconds = kept * self._audio_seconds + audio_seconds
        self._faded_at = now

    def _room(self) -> float:
        """For live streams. A few files sent at full speed fill the threads too."""
        self.count(0, 0)
        if self._work_seconds < self._most_threads * _MEMORY_SECONDS:
            return math.inf
        return max(self._most_threads * self._audio_seconds / self._work_seconds, 1)

    def admits(self, client: object) -> bool:
        """Call it for each piece of audio. Only a new stream is ever refused."""
        now = monotonic()
        began, _ = self._streams.get(client, (now, now))
        self._streams[client] = began, now
        if now - began > _PROBATION_SECONDS or (room := self._room()) == math.inf:
            return True
        num_older = sum(
            first < began and now - last < _ACTIVE_SECONDS
            for first, last in self._streams.values()
        )
        return num_older + 1 <= room

    def forget(self, client: object) -> None:
        self._streams.pop(client, None)
