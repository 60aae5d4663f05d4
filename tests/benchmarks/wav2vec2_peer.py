"""Usage: wav2vec2_peer.py MODEL_FOLDER RAW_FILE... Prints each file's stem and words.

It runs `transformers` on one thread, and takes the best label of each frame.
"""

import sys
from importlib import import_module
from pathlib import Path

# These are in an environment of their own, which the type checker does not see.
numpy, torch, transformers = map(import_module, ("numpy", "torch", "transformers"))

torch.set_num_threads(1)
torch.set_grad_enabled(False)
model = transformers.Wav2Vec2ForCTC.from_pretrained(sys.argv[1]).eval()
tokenizer = transformers.Wav2Vec2CTCTokenizer(Path(sys.argv[1], "vocab.json"))
for path in map(Path, sys.argv[2:]):
    samples = torch.from_numpy(numpy.fromfile(path, "<i2").astype("float32"))
    logits = model(((samples - samples.mean()) / samples.std())[None]).logits[0]
    print(path.stem, tokenizer.decode(logits.argmax(-1)))
