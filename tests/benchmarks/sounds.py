"""Recordings of sounds that are no speech, made with sox from a seed."""

import random
from collections.abc import Callable
from pathlib import Path

from harness import Arguments, measure

SECONDS = 10
RATE = ["-r", "16000", "-c", "1", "-b", "16"]


def synthesize(path: Path, effects: str) -> Path:
    measure(["sox", "-R", "-V1", "-n", *RATE, path, *effects.split()])
    return path


def beeps(draw: random.Random) -> str:
    shape = draw.choice(["sine", "sine", "square", "triangle", "sawtooth"])
    hz = round(200 * 20 ** draw.random())
    pitch = f"{hz}-{2 * hz}" if draw.random() < 0.2 else hz
    second = f"synth sine mix {hz * 1.4:.0f}" if draw.random() < 0.3 else ""
    length = draw.uniform(0.1, 1)
    return (
        f"synth {length} {shape} {pitch} {second} fade 0.01 {length} 0.05 "
        f"vol {draw.uniform(0.05, 0.5)} pad {draw.uniform(0.1, 1)} 0.3 repeat 20"
    )


def knocks(draw: random.Random) -> str:
    length = draw.uniform(0.05, 0.4)
    return (
        f"synth {length} whitenoise band {draw.randrange(200, 5000)} 2q "
        f"fade l 0.002 {length} {length - 0.002} norm -6 "
        f"pad {draw.uniform(0.05, 0.8)} 0.1 repeat 50"
    )


def hiss_steps(draw: random.Random) -> str:
    colour = draw.choice(["white", "pink", "brown"])
    return (
        f"synth {draw.uniform(0.5, 4)} {colour}noise vol {draw.uniform(0.01, 0.3)} "
        f"pad {draw.uniform(1, 3)} 0 repeat 7"
    )


def music(draw: random.Random, scratch: Path) -> Path:
    shape = draw.choice(["pluck", "pluck", "sine", "triangle", "sawtooth"])
    beat, lowest = draw.uniform(0.15, 0.5), draw.randrange(-24, 0)
    chord = draw.choice([[0], [0, 7], [0, 4, 7]])
    notes = []
    for i in range(16):
        root = lowest + draw.randrange(12)
        voices = " ".join(f"synth {beat} {shape} mix %{root + j}" for j in chord)
        effects = f"{voices} fade 0.01 {beat} {beat / 3} norm -10"
        notes.append(synthesize(scratch / f"note{i}.wav", effects))
    measure(["sox", "-R", *notes * 5, scratch / "sound.wav"])
    return scratch / "sound.wav"


def clatter(draw: random.Random, scratch: Path) -> Path:
    """Bursts of noise and ringing objects, in a room."""
    strokes = []
    for i in range(12):
        length = draw.uniform(0.03, 0.5)
        hz = round(150 * 30 ** draw.random())
        rings = [f"synth sine mix {hz * draw.uniform(1, 1.7):.0f}"] * draw.randrange(2)
        effects = (
            f"synth {length} whitenoise band {hz} {draw.uniform(0.3, 6)}q norm "
            f"{' '.join(rings)} fade {draw.choice('lt')} 0.002 {length} "
            f"{length - 0.002} norm {draw.uniform(-25, -6)} "
            f"pad 0 {draw.random() ** 3:.3f}"
        )
        strokes.append(synthesize(scratch / f"stroke{i}.wav", effects))
    room = ["reverb", str(draw.randrange(60))]
    measure(["sox", "-R", *strokes * 4, scratch / "sound.wav", *room])
    return scratch / "sound.wav"


def make_sounds(folder: Path, count: int, seed: int) -> dict[str, list[Path]]:
    """For each kind, `count` recordings over faint hiss."""
    draw = random.Random(seed)
    sound = folder / "sound.wav"
    makers: dict[str, Callable[[], Path]] = {
        "beeps": lambda: synthesize(sound, beeps(draw)),
        "knocks": lambda: synthesize(sound, knocks(draw)),
        "hiss": lambda: synthesize(sound, hiss_steps(draw)),
        "music": lambda: music(draw, folder),
        "clatter": lambda: clatter(draw, folder),
    }
    paths: dict[str, list[Path]] = {kind: [] for kind in makers}
    for kind, make in makers.items():
        for i in range(count):
            hiss = f"synth {SECONDS} pinknoise vol {0.001 * 30 ** draw.random()}"
            mixed: Arguments = ["-m", make(), synthesize(folder / "hiss.wav", hiss)]
            paths[kind].append(folder / f"{kind}-{i}.wav")
            measure(["sox", "-R", *mixed, paths[kind][-1], "trim", "0", str(SECONDS)])
    return paths
