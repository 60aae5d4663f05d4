"""Usage: whisper_reference.py FOLDER >whisper_reference.txt

Prints what the `transformers` library makes of the start of a recording, with the
whisper-tiny in FOLDER. Run it in the environment of `./dev bench --only whisper`.
"""

import sys
import wave

import numpy
import torch
import transformers

RECORDING = (
    "/usr/share/pocketsphinx/test/data/librivox/"
    "sense_and_sensibility_01_austen_64kb-0930.wav"
)
NUM_FRAMES = 70


def show(name, rows, chosen):
    for row in chosen:
        print(name, row, *(f"{value:.3f}" for value in rows[row].tolist()))


with wave.open(RECORDING) as file:
    samples = numpy.frombuffer(file.readframes(NUM_FRAMES * 320), "<i2") / 32768
samples[:201] = 0  # It mirrors these before the start, where Lexivox has zeros.
extract = transformers.WhisperFeatureExtractor()
bands = extract(samples, sampling_rate=16000, return_tensors="pt").input_features
bands = bands[:, :, : 2 * NUM_FRAMES]
bands += 1.3 - bands.max()

encoder = transformers.WhisperModel.from_pretrained(sys.argv[1]).encoder
encoder.config.max_source_positions = NUM_FRAMES
encoder.embed_positions.weight.data = encoder.embed_positions.weight[:NUM_FRAMES]
encoder.layer_norm = torch.nn.Identity()
states = encoder(bands, output_hidden_states=True).hidden_states
tapped = [torch.nn.functional.layer_norm(states[i][0], [384]) for i in (3, 4)]

show("bands", bands[0].T, [0, 1, 50, 101, 139])
show("encoded", torch.cat(tapped, dim=1), [0, 33, 69])
