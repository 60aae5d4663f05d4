import asyncio
import re
import socket
from pathlib import Path

import numpy as np
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncClient
from wyoming.event import Event, read_event
from wyoming.info import Describe, Info
from wyoming.ping import Ping, Pong
from wyoming.wake import Detect, Detection
from zeroconf import Zeroconf

GO = "go forward ten meters"


def chunks(audio, width=2, channels=1, step=2048):
    parts = (audio[i : i + step] for i in range(0, len(audio), step))
    return [AudioChunk(16000, width, channels, part).event() for part in parts]


async def ask(client, *events):
    for event in events:
        await client.write_event(event)
    return await asyncio.wait_for(client.read_event(), 30)


def converse(server, *requests):
    """Each request is a list of events, and gets one answer."""

    async def run():
        async with AsyncClient.from_uri(server.wyoming) as client:
            return [await ask(client, *events) for events in requests]

    return asyncio.run(run())


def raw_connection(server):
    return socket.create_connection(("127.0.0.1", server.wyoming.split(":")[-1]), 30)


def test_a_neural_model_is_served(serve, go, command):
    encoder = command("model", "get", "neural-tiny").strip()
    server = serve("--model", "neural-tiny", "--encoder", encoder)
    request = [AudioStart(16000, 2, 1).event(), *chunks(go), AudioStop().event()]
    assert Transcript.from_event(converse(server, request)[0]).text == GO


def test_home_assistants_requests_are_answered(serve, go):
    request = [
        Transcribe(name="/etc/passwd", language="en-US").event(),
        AudioStart(16000, 2, 1).event(),
        *chunks(go),
        AudioStop().event(),
    ]
    info, pong, *transcripts = converse(
        serve(),
        [Describe().event()],
        [Event("of-a-later-version"), Ping("hi").event()],
        request,
        request,
        [AudioStop().event()],
    )
    [program] = Info.from_event(info).asr
    assert program.installed
    assert program.models[0].installed
    assert program.models[0].languages == ["en"]
    assert Pong.from_event(pong).text == "hi"
    assert [Transcript.from_event(each).text for each in transcripts] == [GO, GO, ""]


def test_it_takes_any_width_and_channels_and_the_model_flags(serve, go):
    Path("phrases").write_text("Go forward 10 meters\nStop")
    samples = np.frombuffer(go, np.int16).astype(np.int32)
    forms = [
        chunks(np.repeat(samples << 16, 2).tobytes(), 4, 2, step=1001),
        chunks((samples * 127 // abs(samples).max() + 128).astype("u1").tobytes(), 1),
    ]
    requests = ([*form, AudioStop().event()] for form in forms)
    answers = converse(serve("--phrases", "phrases"), *requests)
    assert [each.data["text"] for each in answers] == 2 * ["go forward 10 meters"]


def test_nonsense_and_stalling_are_refused_clearly(serve, go):
    server = serve("--idle-timeout", 2)
    for message, words in [
        (b"GET / HTTP/1.1\r\n\r\n", "no Wyoming event"),
        (b"hello\n", "no Wyoming event"),
        (b"[1]\n", "no Wyoming event"),
        (b"{}\n", "no Wyoming event"),
        (b"x" * 100000, "64 KiB"),
        (b'{"type": "audio-chunk", "payload_length": 9999999999}\n', "4194304 bytes"),
        (b'{"type": "audio-chunk", "data": {"rate": "x"}}\n', "sample rate"),
        (b'{"type": "audio-chunk", "payload_length": 9}\nhalf', "idle"),
    ]:
        with raw_connection(server) as link, link.makefile("rb") as answers:
            link.sendall(message)
            error = read_event(answers)
            assert error.type == "error"
            assert words in error.data["text"]
            assert read_event(answers) is None
    with raw_connection(server) as link:
        link.sendall(b'{"type": "audio-chunk", "payload_length": 9}\nhalf')
    assert converse(server, [*chunks(go), AudioStop().event()])[0].data["text"] == GO


def test_it_limits_connections_and_finishes_the_utterance_on_sigterm(serve, go):
    server = serve("--max-connections", 1)

    async def run():
        async with AsyncClient.from_uri(server.wyoming) as client:
            await ask(client, *chunks(go[:32000]), Ping().event())
            async with AsyncClient.from_uri(server.wyoming) as second:
                refusal = await ask(second, Describe().event())
                assert "the limit is 1 connection;" in refusal.data["text"]
            server.terminate()
            return await ask(client, *chunks(go[32000:]), AudioStop().event())

    assert asyncio.run(run()).data["text"] == GO
    assert server.process.wait(30) == 0


def events_until(last, server, *events):
    async def run():
        async with AsyncClient.from_uri(server.wyoming) as client:
            answers = [await ask(client, *events)]
            while answers[-1].type != last:
                answers.append(await ask(client))
            return answers

    return asyncio.run(run())


def test_partial_transcripts_are_streamed_on_request(serve, go):
    info, start, *partials, transcript, _ = events_until(
        "transcript-stop",
        serve("--partials"),
        Describe().event(),
        *chunks(go),
        AudioStop().event(),
    )
    assert Info.from_event(info).asr[0].supports_transcript_streaming
    assert start.type == "transcript-start"
    assert {each.type for each in partials} == {"transcript-chunk"}
    assert "go forward" in [each.data["text"] for each in partials]
    assert transcript.data["text"] == GO


def test_keywords_are_wake_words_beside_the_sentences(serve, go):
    Path("phrases").write_text(GO)
    Path("wake").write_text("# ours\nForward!\nHey, computer /1e-20/")
    server = serve("--phrases", "phrases", "--keywords", "wake")
    start, stop = AudioStart(16000, 2, 1, timestamp=5000).event(), AudioStop().event()
    info, detection, missed, transcript = converse(
        server,
        [Describe().event()],
        [Detect().event(), start, *chunks(go)],
        [Detect(["Hey, computer"]).event(), start, *chunks(go), stop],
        [Transcribe().event(), start, *chunks(go), stop],
    )
    names = [model.name for model in Info.from_event(info).wake[0].models]
    assert names == ["Forward!", "Hey, computer"]
    assert Detection.from_event(detection).name == "Forward!"
    assert 5900 < Detection.from_event(detection).timestamp < 6500
    assert missed.type == "not-detected"
    assert transcript.data["text"] == GO


def test_a_pause_does_not_lose_the_command_and_the_log_says_why(serve, go, sentence):
    Path("phrases").write_text(f"{GO}\ngo forward")
    server = serve("--phrases", "phrases", "--log-speech")
    paused = go[:37400] + 12 * go[:8000] + go[37400:]
    requests = (
        [*chunks(audio), AudioStop().event()]
        for audio in (paused, go + go, sentence.read_bytes()[44:])
    )
    answers = converse(server, *requests)
    assert [each.data["text"] for each in answers] == [GO, f"{GO} {GO}", ""]
    server.wait_for(f"heard: '{GO}'")
    server.terminate()
    assert server.process.wait(30) == 0
    assert re.search("rejected: (no whole sentence|'.*' fits best, but)", server.log)


def test_zeroconf_announces_the_port(serve):
    server = serve("--zeroconf", "study")
    with Zeroconf(interfaces=["127.0.0.1"]) as network:
        kind = "_wyoming._tcp.local."
        info = network.get_service_info(kind, f"study.{kind}", 20000)
    assert f"tcp://{info.parsed_addresses()[0]}:{info.port}" == server.wyoming


def test_a_name_comes_with_the_marks_that_home_assistant_needs(serve, go):
    Path("s.yaml").write_text(
        "intents: {Go: {data: [{sentences: ['go {name} meters']}]}}\n"
        "lists: {name: {values: [{in: Forward - Ten, out: Forward - Ten}]}}"
    )
    request = [*chunks(go), AudioStop().event()]
    [answer] = converse(serve("--sentences", "s.yaml"), request)
    assert answer.data["text"] == "go Forward - Ten meters"
