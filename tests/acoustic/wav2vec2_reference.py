"""Usage: wav2vec2_reference.py FOLDER, in build/wav2vec2-venv of `./dev bench`.

Saves two small models with random weights there, one of each architecture, and what
the `transformers` library makes of the start of a recording with each. Also saves what
it makes of a sentence with wav2vec2-base-960h, and how torchaudio aligns those scores.
"""

import json
import sys
import wave
from pathlib import Path

import numpy
import torch
import torchaudio
import transformers

RECORDING = "/usr/share/pocketsphinx/test/data/goforward.raw"
SENTENCE = (
    "/usr/share/pocketsphinx/test/data/librivox/"
    "sense_and_sensibility_01_austen_64kb-0870.wav"
)
# With some words that are not those said, so that the best labels do not serve.
TEXT = (
    "AND MISSTER JON DASHWOOD HAD THAN LEISURE TO CONSIDER HOW MUCH THEIR MIGHT BE "
    "PRUDENTLY IN HIS POWERS TO DO FOR THEM"
)
SMALL = {"num_hidden_layers": 2, "vocab_size": 5, "pad_token_id": 4}
CONFIGS = {
    "group": {
        "conv_dim": [16] * 7,
        "hidden_size": 32,
        "intermediate_size": 48,
        "num_attention_heads": 2,
        "num_conv_pos_embeddings": 16,
        "num_conv_pos_embedding_groups": 2,
    },
    # With sizes that suit no kernel.
    "stable": {
        "conv_dim": [12, 20, 9],
        "conv_kernel": [10, 9, 8],
        "conv_stride": [5, 8, 8],
        "conv_bias": True,
        "feat_extract_norm": "layer",
        "do_stable_layer_norm": True,
        "hidden_size": 36,
        "intermediate_size": 37,
        "num_attention_heads": 3,
        "num_conv_pos_embeddings": 7,
        "num_conv_pos_embedding_groups": 4,
    },
}


def logits_of(model, samples):
    extract = transformers.Wav2Vec2FeatureExtractor()
    inputs = extract(samples / 32768, sampling_rate=16000, return_tensors="pt")
    return model.float().eval()(inputs.input_values.float()).logits


torch.manual_seed(0)
torch.set_grad_enabled(False)
for name, sizes in CONFIGS.items():
    model = transformers.Wav2Vec2ForCTC(transformers.Wav2Vec2Config(**SMALL, **sizes))
    # The usual first weights leave every norm and bias without effect.
    for tensor, weights in model.named_parameters():
        if "norm.weight" in tensor or "original0" in tensor:
            weights.uniform_(0.5, 1.5)
        else:
            weights.normal_(0, weights[0].numel() ** -0.5 if weights.ndim > 1 else 0.3)
    folder = Path(sys.argv[1], name)
    model.half().save_pretrained(folder)
    labels = {"a": 0, "b": 1, "c": 2, "|": 3, "[PAD]": 4}
    (folder / "vocab.json").write_text(json.dumps(labels))
    logits = logits_of(model, numpy.fromfile(RECORDING, "<i2")[8000:24000])
    numpy.save(folder / "logits.npy", logits.numpy())

base = "facebook/wav2vec2-base-960h"
columns = transformers.Wav2Vec2CTCTokenizer.from_pretrained(base).get_vocab()
with wave.open(SENTENCE) as file:
    samples = numpy.frombuffer(file.readframes(file.getnframes()), "<i2")
logits = logits_of(transformers.Wav2Vec2ForCTC.from_pretrained(base), samples).half()
targets = torch.tensor([[columns[letter] for letter in TEXT.replace(" ", "|")]])
path, scores = torchaudio.functional.forced_align(
    logits.float().log_softmax(-1), targets
)
spans = torchaudio.functional.merge_tokens(path[0], scores[0])
starts = [span.start for span in spans if span.token != columns["|"]]
folder = Path(sys.argv[1], "base")
folder.mkdir(exist_ok=True)
numpy.save(folder / "logits.npy", logits.numpy())
aligned = {"labels": columns, "text": TEXT, "starts": starts}
(folder / "aligned.json").write_text(json.dumps(aligned))
