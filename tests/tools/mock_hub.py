"""Usage: mock_hub.py ENCODER_FILE. Serves on loopback, and prints its port.

The first folder of a path says how it behaves. It is also a proxy to itself. Any
folder in served/ is a repository too.
"""

import sys
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import urlsplit

FILE = "openai/whisper-tiny/resolve/main/model.safetensors"
WHOLE = Path(sys.argv[1]).read_bytes()


class Hub(BaseHTTPRequestHandler):
    def do_GET(self):
        _, manner, file = urlsplit(self.path).path.split("/", 2)
        own = Path("served", file.replace("/resolve/main/", "/"))
        if (file != FILE and not own.is_file()) or manner == "missing":
            return self.send_error(404)
        if manner == "moved":
            self.send_response(302)
            self.send_header("Location", f"/whole/{FILE}")
            return self.end_headers()
        body = WHOLE if file == FILE else own.read_bytes()
        if manner == "page" and own.suffix != ".json":
            body = b"<html>Please log in</html>"
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(body[:1000])
            if manner != "broken":
                self.wfile.write(body[1000:-1])
                self.wfile.write(b"?" if manner == "changed" else body[1000:][-1:])
        return None

    def log_message(self, *_arguments):
        pass


server = HTTPServer(("127.0.0.1", 0), Hub)
print(server.server_port, flush=True)
server.serve_forever()
