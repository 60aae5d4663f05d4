"""The Python package beside the program, and the server under load."""

import asyncio
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter, process_time

import lexivox
from harness import SpeechSet, print_table
from websockets import ConnectionClosedError
from websockets.asyncio.client import connect

STREAM_SECONDS = 30
MESSAGE_SECONDS = 0.2
BYTES_PER_SECOND = 32000
GIVING_UP_SECONDS = 3


def python(speech: SpeechSet) -> None:
    """The CPU time of the package against the program's, and its threads."""
    model = lexivox.Model()

    def decode(num_threads: int) -> tuple[float, float]:
        cpu, wall = process_time(), perf_counter()
        with ThreadPoolExecutor(num_threads) as pool:
            for path in speech.paths.values():
                pool.submit(lexivox.transcribe, path, model=model)
        return process_time() - cpu, perf_counter() - wall

    costs, gains = [], []
    for _ in range(speech.schedule.num_rounds):
        cpu_seconds, wall_seconds = decode(1)
        costs.append(cpu_seconds / speech.transcribe().cpu_seconds)
        gains.append(wall_seconds / decode(2)[1])
    rows = {"CPU time against the program's": costs, "Two threads against one": gains}
    print_table(
        ["Measure", "Ratio"],
        ([k, f"{median(v):.2f} ({min(v):.2f}–{max(v):.2f})"] for k, v in rows.items()),
    )


@dataclass
class Heard:
    texts: list[str]
    delays: list[float]  # From a message's due time to the final result that it brings.


async def speak(url: str, audio: bytes, start: float | None) -> Heard:
    """At the pace of speech from `start` on, or else as fast as it can."""
    step = round(MESSAGE_SECONDS * BYTES_PER_SECOND)
    messages: list[bytes | str] = [
        audio[i : i + step] for i in range(0, len(audio), step)
    ]
    heard = Heard([], [])
    async with connect(url) as socket:
        await socket.send('{"config": {"sample_rate": 16000}}')
        for number, message in enumerate([*messages, '{"eof": 1}']):
            due = (start or 0) + number * MESSAGE_SECONDS
            await asyncio.sleep(due - perf_counter())
            await socket.send(message)
            if text := json.loads(await socket.recv()).get("text"):
                heard.texts.append(text)
                heard.delays.append(perf_counter() - due)
            if start and perf_counter() - due > GIVING_UP_SECONDS:
                heard.delays.append(perf_counter() - due)
                break
    return heard


async def speak_unless_refused(url: str, audio: bytes, start: float) -> Heard:
    try:
        return await speak(url, audio, start)
    except ConnectionClosedError:
        return Heard([], [])


def private_megabytes(process_id: int) -> float:
    status = Path(f"/proc/{process_id}/status").read_text()
    return int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) * 1024 / 1e6


async def load_rows(
    url: str, process_id: int, voices: list[bytes], counts: list[int]
) -> list[list[object]]:
    alone = [(await speak(url, audio, None)).texts for audio in voices]
    rows: list[list[object]] = []
    for count in counts:
        await asyncio.sleep(2)
        before = peak = private_megabytes(process_id)
        # The streams join over ten seconds, and all speak for the next twenty.
        starts = [perf_counter() + 1 + 10.1 * i / count for i in range(count)]
        streams = asyncio.gather(
            *(
                speak_unless_refused(url, voices[i % len(voices)], t)
                for i, t in enumerate(starts)
            )
        )
        while not streams.done():
            peak = max(peak, private_megabytes(process_id))
            await asyncio.sleep(0.5)
        heard = streams.result()
        await asyncio.sleep(2)
        same = sum(h.texts == alone[i % len(voices)] for i, h in enumerate(heard))
        delay = 1000 * quantiles([d for h in heard for d in h.delays], n=20)[-1]
        served = sum(bool(each.texts) for each in heard)
        memory = [(peak - before) / served, before, private_megabytes(process_id)]
        figures = [f"{delay:.0f}", *(f"{m:.1f}" for m in memory)]
        rows.append([count, served, same, *figures])
    return rows


def server(speech: SpeechSet) -> None:
    """Vosk streams at the pace of speech, with their clients on the same cores."""
    size = STREAM_SECONDS * BYTES_PER_SECOND
    voices = [
        speech.join(names, "voice.raw").read_bytes()[:size]
        for names in list(speech.speakers().values())[:10]
    ]
    program = [sys.executable, "-c", "from lexivox.server import main; main()"]
    rows = []
    for choice, counts in [
        ("--preset fast", [50, 150]),
        ("--preset default", [25, 80]),
        ("--model neural-tiny", [15, 60]),
    ]:
        flags = ["--vosk", "0", *choice.split()]
        with subprocess.Popen([*program, *flags], stderr=subprocess.PIPE) as process:
            try:
                assert process.stderr
                # A download's notice may come first.
                ready = next(line for line in process.stderr if b"Vosk" in line)
                url = "ws://" + ready.decode().split()[-1]
                found = asyncio.run(load_rows(url, process.pid, voices, counts))
                rows += [[f"`{choice}`", *row] for row in found]
            finally:
                process.terminate()
    header = ["Flag", "Streams", "Served", "Same words as alone", "Delay, 95%, ms"]
    print_table([*header, "MB a stream", "MB before", "MB after"], rows)
