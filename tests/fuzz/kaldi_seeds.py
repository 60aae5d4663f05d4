"""Writes two tiny Kaldi models, of which most bytes are structure."""

import struct
from pathlib import Path

PHONES = [1, 2]


def integers(*values):
    return b"".join(struct.pack("<bi", 4, value) for value in values)


def array(values):
    return integers(len(values)) + struct.pack(f"<{len(values)}i", *values)


def vector(size, value=1.0):
    return b"FV " + integers(size) + struct.pack("<f", value) * size


def matrix(rows, columns):
    return b"FM " + integers(rows, columns) + struct.pack("<f", 1) * rows * columns


def model(num_features):
    half = struct.pack("<bf", 4, 0.5)
    states = integers(2, 0, 2, 0) + half + integers(1) + half + integers(-1, 0)
    means = matrix(1, num_features)
    mixture = (
        b"<DiagGMM> <GCONSTS> %b<WEIGHTS> %b<MEANS_INVVARS> %b<INV_VARS> %b</DiagGMM> "
        % (vector(1), vector(1), means, means)
    )
    return b"".join(
        [
            b"\0B<TransitionModel> <Topology> " + array(PHONES) + array([-1, 0, 0]),
            integers(1) + states + b"</Topology> ",
            b"<Triples> " + integers(3, 1, 0, 0, 2, 0, 0, 2, 0, 1) + b"</Triples> ",
            b"<LogProbs> " + vector(7, -0.7) + b"</LogProbs> </TransitionModel> ",
            b"<DIMENSION> " + integers(num_features),
            b"<NUMPDFS> " + integers(2) + mixture * 2,
        ]
    )


def tree():
    first, second = (b"CE " + integers(pdf) for pdf in range(2))
    question = b"SE " + integers(0) + array([1]) + b"{ " + first + second + b"} "
    table = b"TE " + integers(1, 3) + b"( NULL " + first + question + b") "
    return b"\0BContextDependency " + integers(3, 1) + b"ToPdf " + table


for name, num_features, lda in [("a", 39, b""), ("b", 1, b"\0B" + matrix(1, 117))]:
    files = [model(num_features), tree(), b"<eps> 0\nsil 1\na 2", lda]
    Path(name).write_bytes(b"\n----\n".join(files))
