"""Usage: whisper_peer.py MODEL_FOLDER RAW_FILE... Prints each file's stem and words.

It runs faster-whisper in 8 bits, greedily and on one thread.
"""

import sys
from importlib import import_module
from pathlib import Path

# These are in an environment of their own, which the type checker does not see.
sys.modules["torch"] = None  # type: ignore[assignment]  # Only converting needs it.
numpy, whisper = import_module("numpy"), import_module("faster_whisper")

model = whisper.WhisperModel(sys.argv[1], "cpu", compute_type="int8", cpu_threads=1)
for path in map(Path, sys.argv[2:]):
    samples = numpy.fromfile(path, "<i2").astype("float32") / 32768
    segments, _ = model.transcribe(samples, language="en", beam_size=1, temperature=0)
    print(path.stem, *(segment.text for segment in segments))
