import json
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from websockets.sync.client import connect
from websockets.sync.server import serve as serve_sockets

TOKEN = "a-secret.token"


class StandIn:
    """Answers as Home Assistant's websocket_api and config components do."""

    def __init__(self):
        self.alias, self.subscriptions, self.port = "reading light", [], 0
        self.start()

    def start(self):
        self.server = serve_sockets(self.converse, "127.0.0.1", self.port)
        self.port = self.server.socket.getsockname()[1]
        threading.Thread(target=self.server.serve_forever).start()

    def stop(self):
        self.server.shutdown()
        for socket, _ in self.subscriptions:
            socket.close()
        self.subscriptions = []

    def result_of(self, message):
        def state(key, name):
            return {
                "entity_id": key,
                "state": "on",
                "attributes": {"friendly_name": name},
            }

        exposed = {"light.desk": True, "lock.safe": False, "fan.old": True}
        entries = {"light.desk": {"aliases": [None, self.alias]}}
        return {
            "subscribe_events": None,
            "homeassistant/expose_entity/list": {
                "exposed_entities": {k: {"conversation": v} for k, v in exposed.items()}
            },
            "get_states": [
                state("light.desk", "Desk Lamp"),
                state("lock.safe", "Jewel Safe"),
                state("fan.old", "Ceiling Fan"),
            ],
            "config/entity_registry/get_entries": {
                key: entries.get(key) for key in message.get("entity_ids", ())
            },
            "config/area_registry/list": [{"name": "Kitchen", "aliases": ["galley"]}],
            "config/floor_registry/list": [{"name": "Upstairs", "aliases": []}],
            "conversation/sentences/list": {"trigger_sentences": ["[it's ]party time"]},
        }[message["type"]]

    def converse(self, socket):
        assert socket.request.path == "/api/websocket"
        socket.send('{"type": "auth_required", "ha_version": "2026.12.0"}')
        given = json.loads(socket.recv())
        if given != {"type": "auth", "access_token": TOKEN}:
            socket.send(json.dumps({"type": "auth_invalid", "message": str(given)}))
            return
        socket.send('{"type": "auth_ok"}')
        for message in map(json.loads, socket):
            if message.get("event_type") == "entity_registry_updated":
                self.subscriptions.append((socket, message["id"]))
            answer = {
                "type": "result",
                "success": True,
                "result": self.result_of(message),
            }
            socket.send(json.dumps({"id": message["id"], **answer}))

    def rename(self, alias):
        self.alias = alias
        for socket, number in self.subscriptions:
            socket.send(json.dumps({"id": number, "type": "event", "event": {}}))


@pytest.fixture
def home():
    stand_in = StandIn()
    Path("token").write_text(f"\ufeff{TOKEN}\r\n")
    yield stand_in
    stand_in.stop()


def flags_for(home):
    return "--home-assistant", f"http://127.0.0.1:{home.port}/", "--token-file", "token"


def is_heard(server, text):
    subprocess.run(["flite", "-voice", "rms", "-t", text, "-o", "said.wav"], check=True)
    with connect(server.vosk) as socket:
        socket.send(Path("said.wav").read_bytes())
        socket.send('{"eof": 1}')
        return text in [json.loads(reply).get("text") for reply in socket]


def test_it_hears_the_exposed_names_follows_changes_and_outlasts_an_outage(serve, home):
    server = serve(*flags_for(home))
    for text in (
        "turn on the desk lamp",
        "turn off the reading light",
        "turn on the ceiling fan",
        "turn on the lights in the galley",
        "turn off the upstairs lights",
        "it's party time",
    ):
        assert is_heard(server, text), text
    assert not is_heard(server, "unlock the jewel safe")
    home.rename("lava globe")
    server.wait_for("reloaded")
    assert is_heard(server, "turn on the lava globe")
    assert not is_heard(server, "turn off the reading light")
    home.stop()
    server.wait_for("going on with the last names")
    assert is_heard(server, "turn on the lava globe")
    assert is_heard(serve(*flags_for(home)), "turn on the lava globe")
    home.alias = "night torch"
    home.start()
    server.wait_for("reloaded")
    assert is_heard(server, "turn on the night torch")
    assert TOKEN not in server.log


def test_the_manuals_command_serves_an_assistant(serve_as_shown, home):
    server = serve_as_shown("docs/home-assistant.md", *flags_for(home)[:2])
    assert is_heard(server, "turn on the desk lamp")
    assert not is_heard(server, "unlock the jewel safe")


def test_a_wrong_token_is_named_but_never_shown(serve, home):
    Path("token").write_text("wrong-secret")
    server = serve(*flags_for(home))
    assert "refuses the token" in server.log
    Path("token").write_text(TOKEN)
    server.reload("has 6 names")
    assert "secret" not in server.log


def test_the_token_may_come_from_the_environment(serve, home, monkeypatch):
    for name in ("HOME_ASSISTANT_TOKEN", "SUPERVISOR_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    program = [sys.executable, "-c", "from lexivox.server import main; main()"]
    done = subprocess.run(
        [*program, *flags_for(home)[:2]], capture_output=True, text=True, check=False
    )
    assert "set HOME_ASSISTANT_TOKEN" in done.stderr
    monkeypatch.setenv("HOME_ASSISTANT_TOKEN", TOKEN)
    assert "has 6 names" in serve(*flags_for(home)[:2]).log
