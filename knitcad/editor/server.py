"""The editor's HTTP server. It is for the person at this computer only."""

import json
import mimetypes
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from knitcad.design.text import MAX_BYTES
from knitcad.editor.session import Session
from knitcad.errors import DesignError
from knitcad.report.page import script, style, three_js

_ASSETS = Path(__file__).parent / "assets"
_TYPES = {"": "text/html", ".js": "text/javascript", ".css": "text/css"}
_POLICY = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'"


def _static(route: str) -> str | None:
    if route in ("/", "/editor.js", "/editor.css"):
        return (_ASSETS / (route[1:] or "editor.html")).read_text(encoding="utf-8")
    if route == "/viewer.js":
        return script()
    if route == "/report.css":
        return style()
    return three_js() if route == "/three.js" else None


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
        self.send_header("Content-Type", kind + "; charset=utf-8" * kind.startswith("text/"))
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Security-Policy", _POLICY)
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

    def _output(self, name: str) -> bytes | None:
        root = self.server.session.folder.resolve()
        try:
            path = (root / name).resolve()
            hidden = any(part.startswith(".") for part in path.relative_to(root).parts)
            return path.read_bytes() if path.is_file() and not hidden else None
        except (OSError, ValueError):
            return None

    def do_GET(self) -> None:
        if not self._is_local():
            return
        route = unquote(urlsplit(self.path).path)
        if text := _static(route):
            self._send(HTTPStatus.OK, text.encode(), _TYPES[Path(route).suffix])
        elif route.startswith("/files/") and (body := self._output(route.removeprefix("/files/"))) is not None:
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
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                self._send(HTTPStatus.BAD_REQUEST)
            else:
                self._send(HTTPStatus.OK, json.dumps(answer).encode(), "application/json")


def serve(name: str, folder: Path, port: int) -> None:
    try:
        server = Server(("127.0.0.1", port), _Handler)
    except (OSError, OverflowError) as error:
        raise DesignError(name, [("--port", f"port {port} cannot be used ({error}): give another, or 0")]) from None
    with server:
        server.session = Session(name, folder)
        print(f"Editing {server.session.document.path} at http://127.0.0.1:{server.server_port}/", flush=True)
        print("Press Ctrl-C to stop.", file=sys.stderr)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            pass
        finally:
            server.session.kernel.close()
