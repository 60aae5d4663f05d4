"""The server's command line."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from .. import Options, __version__

LOOPBACK = "127.0.0.1"
Address = tuple[str, int]


def _address(text: str) -> Address:
    host, _, port = text.removeprefix("tcp://").removeprefix("ws://").rpartition(":")
    if not port.isdecimal() or int(port) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not HOST:PORT or PORT")
    return host.strip("[]") or LOOPBACK, int(port)


def _url(text: str) -> str:
    """Of the WebSocket API, from any address of the same Home Assistant."""
    parts = urlsplit(text if "://" in text else f"http://{text}")
    scheme = {"http": "ws", "https": "wss"}.get(parts.scheme, parts.scheme)
    if scheme not in ("ws", "wss") or not parts.hostname or parts.port == 0:
        raise argparse.ArgumentTypeError("give it as http://HOST:8123")
    if parts.username or parts.query:
        raise argparse.ArgumentTypeError("give the token with --token-file, not here")
    path = parts.path.rstrip("/")
    if not path.endswith("/websocket"):
        path = path.removesuffix("/api") + "/api/websocket"
    return f"{scheme}://{parts.netloc}{path}"


def _within(
    kind: type[int | float], least: float, most: float
) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= kind(text) <= most:
            raise argparse.ArgumentTypeError(f"give a number from {least} to {most}")
        return kind(text)

    return number


def _add_server_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--version", action="version", version=f"lexivox-serve {__version__}")
    add("--wyoming", type=_address, metavar="HOST:PORT", help="serve Home Assistant")
    add("--vosk", type=_address, metavar="HOST:PORT", help="serve Vosk's clients")
    add(
        "--language",
        default="en",
        metavar="CODE",
        help="the model's language, for Wyoming (default: en)",
    )
    add(
        "--rate",
        type=_within(int, 1000, 768000),
        default=8000,
        metavar="HZ",
        help="of Vosk clients that name none (default: 8000, as in Vosk)",
    )
    add(
        "--allow-origin",
        action="append",
        default=[],
        metavar="ORIGIN",
        help="let web pages of this origin connect, or all with '*'; may be repeated",
    )
    add(
        "--max-connections",
        type=_within(int, 1, math.inf),
        default=200,
        metavar="N",
        help="of both protocols together (default: 200)",
    )
    add(
        "--idle-timeout",
        type=_within(float, 0.1, 86400),
        default=60,
        metavar="SECONDS",
        help="how long a client may keep the server waiting (default: 60)",
    )


def _add_assistant_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for voice assistants").add_argument
    add(
        "--sentences",
        type=Path,
        action="append",
        default=[],
        metavar="PATH",
        help="Home Assistant's templates: a file, a folder, or 'builtin' for its own, "
        "which are the default with --home-assistant; may be repeated",
    )
    add(
        "--home-assistant",
        type=_url,
        metavar="URL",
        help="get the names of devices, areas and floors from there",
    )
    add(
        "--token-file",
        type=Path,
        metavar="FILE",
        help="its access token (default: the variable HOME_ASSISTANT_TOKEN)",
    )
    add("--partials", action="store_true", help="stream Wyoming's partial transcripts")
    add(
        "--zeroconf",
        nargs="?",
        const="lexivox",
        metavar="NAME",
        help="announce the Wyoming service to the local network",
    )
    add(
        "--log-speech",
        action="store_true",
        help="log what was heard, and what was rejected and why",
    )


def _add_model_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("as in lexivox transcribe")
    add = group.add_argument
    add("--model", type=Path, metavar="DIR")
    add("--encoder", type=Path, metavar="DIR")
    add("--dict", type=Path, metavar="FILE")
    add("--add-dict", type=Path, metavar="FILE", action="append", default=[])
    add("--lm", type=Path, metavar="FILE")
    language = group.add_mutually_exclusive_group()
    for flag in ("--grammar", "--phrases", "--graph"):
        language.add_argument(flag, type=Path, metavar="FILE")
    add("--keywords", type=Path, metavar="FILE", help="also Wyoming's wake words")
    add("--fallback", action="store_true")
    add("--hotwords", type=Path, metavar="FILE")
    add("--readable", action="store_true")
    add("--preset", choices=["fast", "default", "accurate"], default="default")
    add("--beam", type=float, metavar="NATS")
    add("--max-active", type=_within(int, 1, 2**31 - 1), metavar="N")
    add("--lm-weight", type=float, metavar="W")
    add("--endpoint", type=float, metavar="SECONDS")
    add("--max-utterance", type=float, metavar="SECONDS")
    add("--min-confidence", type=float, metavar="P")
    add("--no-adapt", action="store_true")
    add("--no-reject", action="store_true")


def _find_conflict(flags: argparse.Namespace) -> str | None:
    is_closed = flags.sentences or flags.grammar or flags.phrases
    conflicts = {
        "--sentences and --home-assistant exclude --grammar, --phrases and --graph": (
            flags.sentences and (flags.grammar or flags.phrases or flags.graph)
        ),
        "--hotwords excludes --sentences, --grammar, --phrases and --keywords": (
            flags.hotwords and (is_closed or (flags.keywords and not flags.lm))
        ),
        "--lm excludes --phrases and --graph, but for --fallback": (
            flags.lm and (flags.phrases or flags.graph) and not flags.fallback
        ),
        "--fallback needs --sentences, --grammar or --phrases": (
            flags.fallback and not (is_closed or flags.graph)
        ),
        "--token-file needs --home-assistant": (
            flags.token_file and not flags.home_assistant
        ),
        "--zeroconf needs a --wyoming address that others can reach, such as "
        "0.0.0.0:10300": flags.zeroconf and not flags.wyoming,
    }
    return next((message for message, holds in conflicts.items() if holds), None)


def parse_flags() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="lexivox-serve",
        description="Serves speech recognition. Neither protocol has authentication.",
        epilog=f"With neither address, it serves both on {LOOPBACK}: "
        "Wyoming on port 10300 and Vosk on 2700.",
        allow_abbrev=False,
    )
    _add_server_flags(parser)
    _add_assistant_flags(parser)
    _add_model_flags(parser)
    flags = parser.parse_args()
    if flags.home_assistant and not flags.sentences:
        flags.sentences = [Path("builtin")]
    if conflict := _find_conflict(flags):
        parser.error(conflict)
    if not flags.wyoming and not flags.vosk:
        flags.wyoming, flags.vosk = (LOOPBACK, 10300), (LOOPBACK, 2700)
    return flags


def recognizer_options(flags: argparse.Namespace) -> Options:
    return Options(
        preset=flags.preset,
        beam=flags.beam,
        max_active=flags.max_active,
        lm_weight=flags.lm_weight,
        live=True,
        adapt=not flags.no_adapt,
        reject=not flags.no_reject,
        endpoint=flags.endpoint,
        max_utterance=flags.max_utterance,
        min_confidence=flags.min_confidence,
        hotwords=flags.hotwords,
        readable=flags.readable,
        fallback=flags.fallback,
    )
