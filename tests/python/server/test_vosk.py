import json
import random
import runpy
import shutil
import struct
import subprocess
from pathlib import Path
from socket import create_connection

import pytest
from websockets import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

GO = "go forward ten meters"
EOF = '{"eof" : 1}'


def configure(socket, **config):
    socket.send(json.dumps({"config": {"sample_rate": 16000, **config}}))


def ask(socket, message):
    socket.send(message)
    return json.loads(socket.recv(30))


def feed(socket, audio, step=6400):
    return [ask(socket, audio[i : i + step]) for i in range(0, len(audio), step)]


def recognize(server, audio, **config):
    with connect(server.vosk) as socket:
        configure(socket, **config)
        return [*feed(socket, audio), ask(socket, EOF)]


def text_of(replies):
    return " ".join(reply["text"] for reply in replies if reply.get("text"))


def drain(socket):
    while True:
        socket.recv(30)


def refusal_of(socket):
    with pytest.raises(ConnectionClosed) as closed:
        drain(socket)
    return f"{closed.value.rcvd.code} {closed.value.rcvd.reason}"


def test_it_gives_the_words_of_listen_and_partial_results(serve, speech, command):
    replies = recognize(serve(), speech)
    lines = command("listen", "-", "--format", "jsonl", input=speech).splitlines()
    expected = [each["words"] for each in map(json.loads, lines) if each["final"]]
    assert [reply["result"] for reply in replies if "result" in reply] == expected
    assert replies[0] == {"partial": ""}
    assert any(reply.get("partial", "").startswith("he was not") for reply in replies)


def test_hotwords_and_readable_text_are_the_servers_or_the_clients(serve, go, tmp_path):
    (tmp_path / "terms").write_text("Meters")
    server = serve("--hotwords", tmp_path / "terms", "--readable")
    assert text_of(recognize(server, go)).replace(",", "") == "Go forward 10 Meters."
    replies = recognize(server, go, hotwords=["Tenmetres"], readable=False)
    assert text_of(replies) == "go forward Tenmetres"
    with connect(server.vosk) as socket:
        configure(socket, hotwords=["北京"])
        socket.send(go)
        assert "cannot be pronounced" in refusal_of(socket)


def test_it_honours_each_setting(serve, go):
    server = serve()
    *_, last = recognize(server, go[:70000], words=0, sample_rate="16000.0")
    assert last == {"text": GO}
    *_, before, last = recognize(
        server, go[:70000], max_alternatives=3, partial_words=1
    )
    best, second, _ = last["alternatives"]
    assert best["text"] == GO != second["text"]
    assert best["confidence"] > second["confidence"]
    assert [word["word"] for word in second["result"]] == second["text"].split()
    assert before["partial_result"][0]["word"] == "go"
    assert recognize(server, b"") == [{"text": ""}]
    assert (
        recognize(server, b"", max_alternatives=2)[0]["alternatives"][0]["text"] == ""
    )


def test_a_phrase_list_allows_its_words_in_any_order(serve, go):
    server = serve()
    for phrases, expected in [
        (["meters ten go", "forward back λόγος"], GO),
        (["Go forward 10 metres"], "go forward 10 metres"),
        (["forward", "stop", "[unk]"], "[unk] forward [unk]"),
        ([], GO),
    ]:
        assert text_of(recognize(server, go, phrase_list=phrases)) == expected


def test_it_takes_what_real_clients_send(serve, go, data):
    server = serve()
    sox = ["sox", "-r16000", "-esigned", "-b16", "-c1", data / "goforward.raw"]
    subprocess.run([*sox, "-r44100", "-c2", "go.wav"], check=True)
    subprocess.run([*sox, "-r8000", "go.raw"], check=True)
    for name, step, end in [("go.wav", 65536, b'{"eof":1}'), ("go.raw", 1001, EOF)]:
        with connect(server.vosk + "/asr/en/") as socket:
            replies = feed(socket, Path(name).read_bytes(), step)
            assert text_of([*replies, ask(socket, b""), ask(socket, end)]) == GO
            assert refusal_of(socket).startswith("1000")
    with connect(server.vosk) as socket:
        configure(socket, model=str(data / "an4_ci_cont"), spk_model=None)
        first = [ask(socket, go), ask(socket, '{"reset" : 1}')]
        second = [ask(socket, 2 * (go + bytes(32000))), ask(socket, EOF)]
        assert (text_of(first), text_of(second)) == (GO, f"{GO} {GO}")
        assert second[0]["result"][0]["start"] > len(go) / 32000


def test_nonsense_is_refused_clearly_and_costs_only_its_connection(serve, go):
    server = serve()
    with connect(server.vosk) as bystander:
        configure(bystander)
        replies = feed(bystander, go[:32000])
        for message, words in [
            ("hello", "1008 text must be JSON"),
            ("[" * 100000, "must be JSON"),
            ('{"config": 1}', "an object"),
            ('{"config": {"sample_rate": 0}}', "sample rate"),
            ('{"config": {"sample_rate": NaN}}', "a number"),
            ('{"config": {"phrase_list": "/etc/passwd"}}', "list of strings"),
            ('{"config": {"phrase_list": ["\\ud800"]}}', "no phrases"),
            (json.dumps({"config": {"phrase_list": ["a"] * 20001}}), "20000 words"),
            (b"RIFF and no more", "plain WAV"),
            (bytes((4 << 20) + 1), "1009"),
        ]:
            with connect(server.vosk) as socket:
                socket.send(message)
                assert words in refusal_of(socket)
        with connect(server.vosk) as socket:
            socket.send(go)
            socket.socket.shutdown(2)
        replies += [*feed(bystander, go[32000:]), ask(bystander, EOF)]
    assert text_of(replies) == GO


def test_it_limits_connections_and_idle_time(serve, go):
    server = serve("--max-connections", 1, "--idle-timeout", 2)
    with connect(server.vosk) as first:
        ask(first, b"")
        with connect(server.vosk) as second:
            assert refusal_of(second).startswith("1013 the limit is 1 connection;")
        assert "idle for the limit of 2 seconds" in refusal_of(first)
    assert text_of(recognize(server, go)) == GO


def test_web_pages_need_their_origin_allowed(serve):
    server = serve("--allow-origin", "https://home.example/")
    for origin in ["https://home.example", server.vosk.replace("ws", "http")]:
        with connect(server.vosk, origin=origin) as socket:
            assert ask(socket, EOF) == {"text": ""}
    for origin in ["https://other.example", "http://127.0.0.1:1", "null", "http://["]:
        with (
            pytest.raises(InvalidStatus, match="403"),
            connect(server.vosk, origin=origin),
        ):
            pass


def test_a_name_that_was_rebound_to_the_server_is_no_origin_of_its_own(serve):
    address = ("127.0.0.1", int(serve().vosk.rpartition(":")[2]))
    with (
        pytest.raises(InvalidStatus, match="403"),
        create_connection(address) as link,
        connect("ws://page.example", sock=link, origin="http://page.example"),
    ):
        pass


def test_sigterm_finishes_the_utterances_in_progress(serve, go):
    server = serve()
    with (
        connect(server.vosk) as going_on,
        connect(server.vosk) as stalled,
        connect(server.vosk) as idle,
    ):
        for socket, end in [(going_on, 32000), (stalled, 70000)]:
            configure(socket)
            feed(socket, go[:end])
        server.terminate()
        assert text_of([ask(going_on, go[32000:]), ask(going_on, EOF)]) == GO
        assert json.loads(stalled.recv(30))["text"] == GO
        assert refusal_of(idle) == refusal_of(stalled) == "1001 the server is stopping"
    assert server.process.wait(30) == 0


def test_the_manuals_server_and_clients_run(serve_as_shown, examples, data, capsys):
    server = serve_as_shown("docs/server.md")
    shutil.copy(data / "goforward.raw", "go.raw")
    for example in examples("docs/server.md"):
        code = example.replace("ws://localhost:2700", server.vosk)
        code = code.replace("tcp://localhost:10300", server.wyoming)
        Path("client.py").write_text(code)
        runpy.run_path("client.py")
    assert capsys.readouterr().out.split("\n") == [GO, GO, ""]


def converted(sentence, name, *options):
    subprocess.run(["sox", "-V1", sentence, *options, name], check=True)
    return Path(name).read_bytes()


def test_any_wav_header_is_heeded_for_the_whole_connection(serve, sentence):
    server = serve()
    piped = ["ffmpeg", "-v", "error", "-i", sentence, "-ar", "22050", "-f", "wav"]
    files = [
        converted(sentence, "a.wav", *options.split())
        for options in (
            "-b 24 -c 2 -r 44100",
            "-e float -b 32",
            "-e float -b 64",
            "-e mu-law",
            "-e a-law",
            "-B",
            "-B -b 24",
        )
    ]
    files += [
        subprocess.check_output([*piped, "-rf64", w, "-"]) for w in ("never", "always")
    ]
    for file in files:
        with connect(server.vosk) as socket:
            replies = [*feed(socket, file[:50], 3), *feed(socket, file[50:], 64001)]
            assert "young man" in text_of([*replies, ask(socket, '{"reset": 1}')])
            samples = file[file.index(b"data") + 8 :]
            assert "young man" in text_of([ask(socket, samples), ask(socket, EOF)])


def test_each_message_may_be_a_wav_file_with_tags_behind_it(serve, go):
    tags = b"LIST" + struct.pack("<I", 2000) + random.Random(0).randbytes(2000)
    form = struct.pack("<4s4sIHHIIHH", b"WAVE", b"fmt ", 16, 1, 1, 16000, 32000, 2, 16)
    with connect(serve().vosk) as socket:
        replies = []
        for part in (go[i : i + 6400] for i in range(0, len(go), 6400)):
            size = struct.pack("<I", len(part))
            replies.append(
                ask(socket, b"RIFF1234" + form + b"data" + size + part + tags)
            )
        replies += [ask(socket, bytes(32000)), *feed(socket, go)]
        assert text_of([*replies, ask(socket, EOF)]) == f"{GO} {GO}"


def test_a_config_replaces_the_format_of_a_wav(serve, go, sentence):
    with connect(serve().vosk) as socket:
        configure(socket)
        ask(socket, converted(sentence, "a.wav", "-r", "44100", "-c", "2"))
        ask(socket, '{"reset": 1}')
        configure(socket)
        assert text_of([*feed(socket, go), ask(socket, EOF)]) == GO


def test_compressed_audio_is_refused(serve, sentence):
    server = serve()
    for form in (
        "webm",
        "ogg",
        "flac",
        "mp3 -id3v2_version 0",
        "adts",
        "wav -c:a adpcm_ms",
    ):
        command = ["ffmpeg", "-v", "error", "-i", sentence, "-f", *form.split(), "-"]
        with connect(server.vosk) as socket:
            socket.send(subprocess.check_output(command))
            assert "compressed" in refusal_of(socket), form


def test_words_come_before_any_refusal_and_pings_keep_it_away(serve, go):
    server = serve("--idle-timeout", 1)
    for last in (b"", "nonsense"):
        with connect(server.vosk, ping_interval=None) as socket:
            configure(socket)
            assert "partial" in ask(socket, go[:76000])
            if last:
                socket.send(last)
            assert json.loads(socket.recv(30))["text"] == GO
            assert refusal_of(socket).startswith("1008")
    with connect(server.vosk, ping_interval=0.1) as socket:
        configure(socket)
        with pytest.raises(TimeoutError):
            socket.recv(2)
        assert text_of([*feed(socket, go), ask(socket, EOF)]) == GO


def test_a_long_silence_is_an_endpoint_and_a_list_may_have_no_words(serve, go):
    server = serve()
    replies = recognize(server, bytes(12 * 32000))
    assert [reply for reply in replies if "text" in reply] == 3 * [{"text": ""}]
    assert text_of(recognize(server, go, phrase_list=["[unk]"])).startswith("[unk]")
    for phrases in ([""], ["", "?"], ["北京"]):
        assert recognize(server, go, phrase_list=phrases)[-1] == {"text": ""}


def test_an_origin_is_allowed_as_it_was_named(serve):
    server = serve("--allow-origin", "file://", "--allow-origin", "http://a.example/")
    for origin in ("file://", "http://a.example/", "http://a.example"):
        with connect(server.vosk, origin=origin) as socket:
            assert ask(socket, EOF) == {"text": ""}


def test_sighup_reloads_under_a_client_and_a_bad_file_changes_nothing(serve, go):
    Path("phrases").write_text(GO)
    server = serve("--phrases", "phrases", "--fallback")
    with connect(server.vosk) as socket:
        configure(socket)

        def hear():
            replies = [*feed(socket, go), ask(socket, '{"reset": 1}')]
            return text_of(replies), any(reply.get("fallback") for reply in replies)

        assert hear() == (GO, False)
        Path("phrases").write_text("go forward 10 meters")
        server.reload()
        assert hear() == ("go forward 10 meters", False)
        Path("phrases").write_text("go (back|forward)")
        assert "phrases:1" in server.reload("stay in force")
        assert hear() == ("go forward 10 meters", False)
        Path("phrases").write_text("stop")
        server.reload()
        assert hear() == (GO, True)


def test_sighup_reads_the_dictionaries_again(serve, go):
    Path("phrases").write_text(GO)
    Path("more").write_text("xq S T AA P")
    server = serve("--phrases", "phrases", "--add-dict", "more")
    with connect(server.vosk) as socket:
        configure(socket)
        assert text_of([*feed(socket, go), ask(socket, '{"reset": 1}')]) == GO
        Path("phrases").write_text("go xq ten meters")
        Path("more").write_text("xq F AO R W ER D")
        server.reload()
        assert text_of([*feed(socket, go), ask(socket, EOF)]) == "go xq ten meters"
