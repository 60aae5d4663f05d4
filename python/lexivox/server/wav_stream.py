"""Several of Vosk's own clients send WAV files as they are, and name no rate."""

import struct
from typing import Literal

from .. import _native
from .pcm import Coding, PcmFormat
from .service import MAX_MESSAGE_BYTES, RefusalError

_MARKS = (b"RIFF", b"RIFX", b"RF64", b"BW64")
_CODINGS: dict[int, Coding] = {1: "integer", 3: "float", 6: "a-law", 7: "mu-law"}
_EXTENSIBLE = 0xFFFE
_TRAILERS = (b"LIST", b"id3 ", b"ID3 ", b"cue ", b"bext", b"iXML", b"JUNK", b"_PMX")
# Enough to tell a stream of compressed frames with no header.
_SIGNATURE_BYTES = 8192
_COMPRESSED = "this audio is compressed, or in a container; send raw PCM or plain WAV"


def _format_of(chunk: bytes, is_big_endian: bool) -> PcmFormat:
    order = ">" if is_big_endian else "<"
    try:
        tag, channels, rate, _, frame_bytes = struct.unpack_from(f"{order}HHIIH", chunk)
        if tag == _EXTENSIBLE:
            # Only some writers swap all four bytes of this field.
            tag = max(struct.unpack_from(f"{order}HH", chunk, 24))
    except struct.error:
        raise RefusalError("the WAV header is damaged; write it again") from None
    if tag not in _CODINGS:
        raise RefusalError(_COMPRESSED)
    width = frame_bytes // max(channels, 1)
    return PcmFormat(rate, width, channels, _CODINGS[tag], is_big_endian)


def _parse_header(head: bytes) -> tuple[PcmFormat, int, int] | None:
    """The format, where the samples start, and their bytes. None if it goes on."""
    order: Literal["big", "little"] = "big" if head.startswith(b"RIFX") else "little"
    pcm, start = None, 12
    while start + 8 <= len(head):
        name, start = head[start : start + 4], start + 8
        size = int.from_bytes(head[start - 4 : start], order)
        if name == b"data" and pcm:
            return pcm, start, size
        if name == b"data" or start + size > MAX_MESSAGE_BYTES:
            raise RefusalError("the WAV header is damaged or too long; write it again")
        if name == b"fmt " and start + size <= len(head):
            pcm = _format_of(head[start : start + size], order == "big")
        start += size + size % 2
    return None


class WavStream:
    """Any message may begin a file, and its header may span messages. Its format
    holds until the next."""

    def __init__(self, pcm: PcmFormat) -> None:
        self.pcm = pcm
        self._header = b""  # An unfinished one.
        self._head: bytes | None = b""  # Of a stream that has had none.
        self._left: int | None = None  # Of the samples, by the header.
        self._skipped = 0  # What is still to come of a chunk behind those.

    def restart(self) -> None:
        self._header, self._head = b"", b""
        self._left, self._skipped = None, 0

    def samples_of(self, message: bytes) -> bytes:
        audio, self._header = self._header + message, b""
        begins_file = audio.startswith(_MARKS) or (
            self._head == b"" and audio and any(m.startswith(audio) for m in _MARKS)
        )
        if begins_file and b"WAVE".startswith(audio[8:12]):
            if not (parsed := _parse_header(audio)):
                self._header = audio
                return b""
            self.pcm, start, self._left = parsed
            audio, self._head, self._skipped = audio[start:], None, 0
        elif begins_file and self._head == b"":
            raise RefusalError(_COMPRESSED)
        if self._head is not None:
            head = self._head + audio[:_SIGNATURE_BYTES]
            if _native.is_coded_audio(head):
                raise RefusalError(_COMPRESSED)
            self._head = head if len(head) < _SIGNATURE_BYTES else None
        return self._without_trailer(audio)

    def _without_trailer(self, audio: bytes) -> bytes:
        """A header that was written ahead of its samples cannot know their size."""
        if self._left is None:
            return audio
        own, rest = audio[: self._left], audio[self._left :]
        self._left -= len(own)
        while len(rest) > self._skipped:
            rest, self._skipped = rest[self._skipped :], 0
            padding = int(rest.startswith(b"\0"))
            if not rest.startswith(_TRAILERS, padding):
                self._left = None
                return own + rest
            size = int.from_bytes(rest[padding + 4 : padding + 8], "little")
            self._skipped = padding + 8 + size
        self._skipped -= len(rest)
        return own
