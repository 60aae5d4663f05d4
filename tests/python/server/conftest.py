import re
import signal
import subprocess
import sys

import pytest


class Server:
    def __init__(self, flags):
        self.process = subprocess.Popen(
            [sys.executable, "-c", "from lexivox.server import main; main()", *flags],
            stderr=subprocess.PIPE,
            text=True,
        )
        self.log = ""
        wyoming, vosk = (
            self.wait_for(f"{p} on").split()[-1] for p in ("Wyoming", "Vosk")
        )
        assert wyoming.startswith("127.0.0.1:")
        assert vosk.startswith("127.0.0.1:")
        self.wyoming, self.vosk = f"tcp://{wyoming}", f"ws://{vosk}"

    def wait_for(self, words):
        """Returns the next line of the log that has them."""
        while True:
            line = self.process.stderr.readline()
            self.log += line
            assert line, self.log
            assert "Traceback" not in line
            if words in line:
                return line

    def terminate(self):
        self.process.send_signal(signal.SIGTERM)
        self.wait_for("stopping")

    def reload(self, words="reloaded"):
        self.process.send_signal(signal.SIGHUP)
        return self.wait_for(words)


@pytest.fixture
def serve():
    """Starts servers on free ports. Each must stop cleanly, with no traceback."""
    servers = []

    def start(*flags):
        servers.append(Server(["--wyoming", "0", "--vosk", ":0", *map(str, flags)]))
        return servers[-1]

    yield start
    for server in servers:
        server.process.terminate()
        log = server.process.communicate(timeout=60)[1]
        assert "Traceback" not in log
        assert server.process.returncode == 0


@pytest.fixture
def serve_as_shown(serve, examples):
    """Runs a page's first commands, but on free ports and unseen by the network."""

    def start(page, *overriding_flags):
        script = 'lexivox-serve() { printf "%s\\n" "$@"; }\n' + examples(page, "sh")[0]
        flags = subprocess.check_output(["bash", "-ec", script], text=True).splitlines()
        local = [re.sub(r"^[\d.]+:\d+$", "0", f) for f in flags if f != "--zeroconf"]
        return serve(*local, *overriding_flags)

    return start
