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
        lines = [self.process.stderr.readline() for _ in range(2)]
        wyoming, vosk = (line.split()[-1] for line in lines)
        assert wyoming.startswith("127.0.0.1:")
        assert vosk.startswith("127.0.0.1:")
        self.wyoming, self.vosk = f"tcp://{wyoming}", f"ws://{vosk}"

    def terminate(self):
        self.process.send_signal(signal.SIGTERM)
        while "stopping" not in (line := self.process.stderr.readline()):
            assert line
            assert "Traceback" not in line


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
