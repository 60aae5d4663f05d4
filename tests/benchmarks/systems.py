"""The recognizers that are compared. Each decodes a set and says what it took."""

import re
from collections.abc import Callable
from pathlib import Path

from harness import ROOT, STOCK, Arguments, SpeechSet, Usage, measure, write
from word_errors import Transcripts, as_spoken, normalize, parse_transcripts

System = Callable[[SpeechSet], tuple[Transcripts, Usage]]

SPHINX_MODEL: Arguments = [
    *("-hmm", STOCK / "en-us", "-dict", STOCK / "cmudict-en-us.dict"),
    *("-lm", STOCK / "en-us.lm.bin"),
]
SPHINX5_PACKAGE = "pocketsphinx==5.1.1"


def sphinx_command(scratch: Path, names: list[str], flags: Arguments) -> Arguments:
    """Decodes NAME.raw for each name, into the file `hypotheses`."""
    control = write("".join(f"{name}\n" for name in names), scratch / "control")
    inputs: Arguments = ["-adcin", "yes", "-cepdir", scratch, "-cepext", ".raw"]
    outputs: Arguments = ["-hyp", scratch / "hypotheses", "-logfn", scratch / "log"]
    return ["pocketsphinx_batch", "-ctl", control, *inputs, *outputs, *flags]


def write_samples(speech: SpeechSet) -> dict[str, str]:
    """The peers get NUMBER.raw, whose making is not timed. Maps numbers to ids."""
    ids = {str(number): name for number, name in enumerate(speech.paths)}
    for number, name in ids.items():
        speech.join([name], f"{number}.raw")
    return ids


def sphinx(flags: Arguments) -> System:
    """Debian's pocketsphinx_batch."""

    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        ids = write_samples(speech)
        usage = measure(sphinx_command(speech.scratch, list(ids), flags))
        text = (speech.scratch / "hypotheses").read_text()
        lines = re.findall(r"(.*)\((\d+) -?\d+\)", text)
        return {ids[number]: normalize(words) for words, number in lines}, usage

    return decode


def sphinx5() -> System:
    """PocketSphinx from PyPI, which carries a copy of Debian's model."""
    folder = ROOT / "build" / "pocketsphinx5"
    measure(["python3", "-m", "venv", folder])
    measure([folder / "bin" / "pip", "install", "-q", SPHINX5_PACKAGE])
    driver = [folder / "bin" / "python", Path(__file__).with_name("pocketsphinx5.py")]

    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        ids = write_samples(speech)
        usage = measure([*driver, *(speech.scratch / f"{n}.raw" for n in ids)])
        lines = parse_transcripts(usage.output).items()
        return {ids[number]: words for number, words in lines}, usage

    return decode


def faster_whisper(size: str) -> System:
    """From PyPI, with the hub's model converted to 8 bits."""
    folder = ROOT / "build" / "whisper-venv"
    here = Path(__file__).parent
    measure(["/usr/bin/python3", "-m", "venv", "--system-site-packages", folder])
    requirements = here / "whisper_requirements.txt"
    measure([folder / "bin" / "pip", "install", "-q", "-r", requirements])
    model = folder / f"whisper-{size}"
    if not (model / "tokenizer.json").exists():
        convert: Arguments = [
            *(folder / "bin" / "ct2-transformers-converter", "--force"),
            *("--model", f"openai/whisper-{size}", "--output_dir", model),
            *("--quantization", "int8", "--copy_files", "tokenizer.json"),
        ]
        measure(convert)
    one_thread = ["env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"]
    driver: Arguments = [
        *one_thread,
        folder / "bin" / "python",
        here / "whisper_peer.py",
    ]

    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        ids = write_samples(speech)
        usage = measure([*driver, model, *(speech.scratch / f"{n}.raw" for n in ids)])
        lines = (line.partition(" ") for line in usage.output.splitlines())
        return {ids[number]: as_spoken(text) for number, _, text in lines}, usage

    return decode


def lexivox(flags: Arguments) -> System:
    def decode(speech: SpeechSet) -> tuple[Transcripts, Usage]:
        speech.compile_model(*flags)
        usage = speech.transcribe("--format", "kaldi", *flags)
        return parse_transcripts(usage.output), usage

    return decode
