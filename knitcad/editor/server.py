"""The editor's HTTP server. It is for the person at this computer only."""

import contextlib
import json
import mimetypes
import sys
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from knitcad.design.text import MAX_BYTES
from knitcad.editor import shelf
from knitcad.editor.session import Session
from knitcad.errors import DesignError
from knitcad.mechanics.rod.banded import Band
from knitcad.report.page import script, style, three_js

_ASSETS = Path(__file__).parent / "assets"
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
_PAGES = {"/gallery": "/gallery.html", "/edit": "/editor.html"}
_OF_THE_REPORT: dict[str, Callable[[], str]] = {"/viewer.js": script, "/report.css": style, "/three.js": three_js}
_POLICY = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'"


def _static(route: str) -> str | None:
    if route in _OF_THE_REPORT:
        return _OF_THE_REPORT[route]()
    own = {f"/{path.name}": path for path in _ASSETS.iterdir() if path.suffix in _TYPES}
    return own[route].read_text(encoding="utf-8") if route in own else None


def _within(folder: Path, name: str) -> Path | None:
    """A file in the folder, unless it is hidden or a link leads out."""
    root = folder.resolve()
    path = (root / name).resolve()
    is_hidden = any(part.startswith(".") for part in path.relative_to(root).parts)
    return path if path.is_file() and not is_hidden else None


class Server(ThreadingHTTPServer):
    session: Session


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60
    disable_nagle_algorithm = True

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _send(self, status: HTTPStatus, body: bytes = b"", kind: str = "text/plain") -> None:
        body = body or status.phrase.encode()
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8" if kind.startswith("text/") else kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Security-Policy", _POLICY)
        with contextlib.suppress(ConnectionError):  # the page was closed while it waited
            self.end_headers()
            self.wfile.write(body)

    def _is_local(self) -> bool:
        """Another site's page can reach this port through the browser, but cannot forge these headers."""
        hosts = {f"{name}:{self.server.server_port}" for name in ("127.0.0.1", "localhost")}
        origins = {None, *(f"http://{host}" for host in hosts)}
        if self.headers.get("Host", "").lower() in hosts and self.headers.get("Origin") in origins:
            return True
        self._send(HTTPStatus.FORBIDDEN)
        return False

    def _file(self, route: str) -> bytes | None:
        """A template's picture, or a file that a build has written."""
        try:
            if route.startswith("/pictures/"):
                path = shelf.picture(route.removeprefix("/pictures/").removesuffix(".png"))
            else:
                roots = dict(self.server.session.roots)
                root = next((root for root in roots if route.startswith(root)), None)
                path = _within(roots[root], route.removeprefix(root)) if root else None
            return path.read_bytes() if path else None
        except (OSError, ValueError):
            return None

    def do_GET(self) -> None:
        if not self._is_local():
            return
        route = unquote(urlsplit(self.path).path)
        if route == "/":
            route = "/edit" if self.server.session.shelf.started else "/gallery"
        route = _PAGES.get(route, route)
        if text := _static(route):
            self._send(HTTPStatus.OK, text.encode(), _TYPES[Path(route).suffix])
        elif (body := self._file(route)) is not None:
            self._send(HTTPStatus.OK, body, mimetypes.guess_type(route)[0] or "application/octet-stream")
        else:
            self._send(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        if not self._is_local():
            return
        session, action = self.server.session, self.path.removeprefix("/api/")
        length = self.headers.get("Content-Length", "")
        if action not in session.actions:
            self._send(HTTPStatus.NOT_FOUND)
        elif self.headers.get_content_type() != "application/json":
            self._send(HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        elif not length.isdecimal() or int(length) > 4 * MAX_BYTES:
            self._send(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            try:
                answer = session.answer(action, json.loads(self.rfile.read(int(length))))
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                self._send(HTTPStatus.BAD_REQUEST)
            else:
                self._send(HTTPStatus.OK, json.dumps(answer).encode(), "application/json")


def serve(name: str | None, out: Path | None, port: int) -> None:
    """With no `name` it opens on the gallery."""
    try:
        server = Server(("127.0.0.1", port), _Handler)
    except (OSError, OverflowError) as error:
        fix = f"port {port} cannot be used ({error}): give another, or 0"
        raise DesignError(name or "", [("--port", fix)]) from None
    Band.few_blocks = 0  # a fifth off the time to size a spiral; builds run in a process of their own
    with server:
        server.session = Session(designs := shelf.Shelf(name, out))
        opening = f"Editing {designs.started.path}" if designs.started else "Choose a design"
        print(f"{opening} at http://127.0.0.1:{server.server_port}/", flush=True)
        print("Press Ctrl-C to stop.", file=sys.stderr)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            pass
        finally:
            server.session.kernel.close()
