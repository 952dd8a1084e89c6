import os
import warnings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from filelock import FileLock
from helpers import tool

import knitcad


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A template's or an example's output folder and results. Each is built once, for all test processes."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def build(source):
        design = knitcad.load(source)
        folder = root / "built" / design.name
        with FileLock(root / f"{design.name}.lock"):
            return folder, knitcad.build(design, folder)

    return build


@pytest.fixture
def page():
    """A page in Chromium that reaches this computer only. A console error or any other request fails the test."""
    from playwright.sync_api import sync_playwright

    flags = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]
    chromium, faults = tool("chromium"), []

    def guard(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            faults.append(route.request.url)
            route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        page = browser.new_page(viewport={"width": 1300, "height": 900})
        page.set_default_timeout(90_000)
        page.route("**", guard)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        yield page
        browser.close()
    assert not faults


@pytest.fixture(autouse=True)
def _no_numerical_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield
