import contextlib
import http.client
import json
import re
import socket
import subprocess
import tomllib
from urllib.parse import urlsplit

import pytest
from browsing import differing, drawn, pixels
from helpers import COMMAND
from playwright.sync_api import expect

from knitcad.editor.document import Document

TEXT = """# Мій клин
[parts.p]   # the only part
kind = "cam"
stroke = 12  # measured
length = 14  # guessed

# The end.
"""


@contextlib.contextmanager
def serving(folder, design=("d.toml",)):
    (folder / "d.toml").write_text(TEXT, encoding="utf-8")
    command = [*COMMAND, "serve", *design, "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()
    assert process.returncode == 0


def test_typing_saving_and_downloading(page, tmp_path):
    expect.set_options(timeout=90_000)
    with serving(tmp_path) as url:
        page.goto(url)
        view, length = page.locator(".visuals:not(.stale) .viewer[data-frames]"), page.locator("[name='p.length']")
        assert drawn(view) > 0.05
        before = pixels(view)

        length.fill("5")
        expect(page.locator("#verdict")).to_contain_text("peak_angle")
        length.fill("-1")
        expect(page.locator(".field", has=length).locator(".error")).to_contain_text("out of range")
        length.fill("3,6 см")
        expect(page.locator("tr[data-key=peak_angle]")).to_contain_text("26.565")
        assert differing(before, pixels(view)) > 0.02
        expect(page.locator(".plots:not(.stale) figure").nth(3)).to_be_visible()

        page.click("#save")
        expect(page.locator("#status")).to_have_text("Saved.")
        saved = (tmp_path / "d.toml").read_text(encoding="utf-8")
        assert saved == TEXT.replace("14", '"3,6 см"')

        (tmp_path / "d.toml").write_text(newer := saved + "# from another editor\n", encoding="utf-8")
        length.fill("20")
        expect(page.locator("#status")).to_have_text("Not saved.")
        page.click("#save")
        expect(page.locator("#problems")).to_contain_text("has changed on disk")
        assert (tmp_path / "d.toml").read_text(encoding="utf-8") == newer

        page.click("#build")
        with page.expect_download() as download:
            page.locator("#files").get_by_text("dxf/p.dxf").click()
        assert download.value.path().read_bytes() == (tmp_path / "outputs/d/dxf/p.dxf").read_bytes()
        expect(page.locator(".stale")).to_have_count(0)


PASTE = """(text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def test_from_the_gallery_to_a_saved_design(page, tmp_path):
    expect.set_options(timeout=90_000)
    page.on("dialog", lambda dialog: dialog.accept())
    with serving(tmp_path, design=()) as url:
        page.goto(url)
        expect(page.locator("#designs")).to_have_text("d.toml")
        page.locator(".card", has=page.get_by_text("startup", exact=True)).click()
        page.click("#build")
        with page.expect_download() as download:
            page.locator("#files").get_by_text("results.json").click()
        assert download.value.path().read_bytes() == (tmp_path / "outputs/startup/results.json").read_bytes()

        page.click("#add")
        page.select_option("[name=starter]", "worn_cam")
        page.fill("[name=part]", "old")
        page.keyboard.press("Enter")

        points = page.locator("[data-target='old.points']")
        points.get_by_role("button", name="Clear").click()
        points.get_by_label("row 1, x").focus()
        page.evaluate(PASTE, "0\t9\n5\t6\n99\t99\n10\tthree\n15\t0\n")
        expect(points.get_by_label("row 4, y")).to_have_attribute("aria-invalid", "true")
        expect(points.locator(".fault")).to_contain_text("'three' is not a number")
        points.get_by_label("row 4, y").fill("3")
        points.get_by_label("Remove, row 3").click()
        points.get_by_label("Move up, row 2").click()
        page.get_by_label("Remove start").click()
        expect(page.locator("#parts h2")).to_have_text([re.compile("old")])

        page.reload()
        page.click("#save")
        page.fill("[name=file]", "d")
        page.keyboard.press("Enter")
        expect(page.locator("#naming .error")).to_contain_text("exists already")
        page.fill("[name=file]", "mine")
        page.keyboard.press("Enter")
        expect(page.locator("#status")).to_have_text("Saved.")
        parts = tomllib.loads((tmp_path / "mine.toml").read_text(encoding="utf-8"))["parts"]
        assert (list(parts), parts["old"]["points"]) == (["old"], [[5, 6], [0, 9], [10, 3], [15, 0]])
        assert (tmp_path / "d.toml").read_text(encoding="utf-8") == TEXT

        page.get_by_label("Put back start").click()
        expect(page.locator("#parts .part")).to_have_count(2)
        page.close()


def test_the_server_is_for_this_computer_and_this_folder_only(tmp_path):
    (out := tmp_path / "outputs/d").mkdir(parents=True)
    (out / "a.txt").write_text("inside")
    (out / "link.txt").symlink_to(tmp_path / "d.toml")
    with serving(tmp_path) as url:
        port = urlsplit(url).port

        def status(path, body=None, **headers):
            with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
                connection.request(
                    "POST" if body else "GET", path, body, {"Content-Type": "application/json"} | headers
                )
                return connection.getresponse().status

        assert [status("/"), status("/files/a.txt"), status("/api/open", "{}", Origin=url[:-1])] == [200] * 3
        assert status("/", Host=f"other.invalid:{port}") == 403
        assert status("/api/open", "{}", Origin="http://other.invalid") == 403
        assert status("/api/open", "{}", Origin="null") == 403
        assert status("/api/open", "{}", **{"Content-Type": "text/plain"}) == 415
        for path in ("/gallery", "/edit?file=d.toml", "/grid.js", "/pictures/cam.png"):
            assert (status(path), status(path, Host=f"other.invalid:{port}")) == (200, 403)
        for action in ("gallery", "form", "rows", "save", "scene", "cuts"):
            assert status(f"/api/{action}", "{}", Origin="http://other.invalid") == 403
        for path in ("/d.toml", "/../session.py", "/pictures/../d.toml", "/pictures/cam.toml", "/outputs/d/a.txt"):
            assert status(path) == 404
        assert status("/api/calc", json.dumps([1])) == 400
        for path in ("../../d.toml", "%2e%2e/%2e%2e/d.toml", "link.txt", str(tmp_path / "d.toml"), "%00", ""):
            assert status(f"/files/{path}") == 404
        # Another loopback address can take the same port only if the server has not taken them all.
        with socket.socket() as other:
            other.bind(("127.0.0.2", port))


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
def test_saving_keeps_comments_encoding_and_line_ends(tmp_path, encoding):
    (path := tmp_path / "d.toml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    document = Document(str(path))
    draft = document.open()
    document.save(document.edited(draft.text, {"p.length": "", "p.law": "3-4-5", "shop.kerf": "0.2"}), draft.version)
    lines = path.read_bytes().decode(encoding).split("\r\n")
    assert set(TEXT.replace("length", "# length").split("\n")) <= set(lines)
    design = document.design(document.open().text)
    assert (design.parts["p"].inputs.given, design.shop["kerf"]) == ({"stroke": 12, "law": "3-4-5"}, 0.2)
