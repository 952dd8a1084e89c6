"""How soon the editor answers a keystroke, in Chromium. Linux only."""

import os
import re
import shutil
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import KNITCAD

EXAMPLES = Path(__file__).parent.parent / "examples"
_FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]
_EDITS = 5


@dataclass(frozen=True)
class Case:
    """Each edit types a value that the editor has not seen: `first`, and on by `step`."""

    design: str | Path
    control: str
    first: float
    step: float = 0.1


CASES = {
    "cam": Case("cam", "[name='stitch.length']", 19),
    "worn cam": Case("worn_cam", "[aria-label$='row 3, y']", 9.4, 0.01),
    "torsion spring, given": Case(EXAMPLES / "torsion_published.toml", "[name='spring.coils']", 4.2),
    "torsion spring, sized": Case("torsion_spring", "[name='spring.angle']", 45, 10),
    "spiral, given": Case(EXAMPLES / "spiral_published.toml", "[name='damper.width']", 18),
    "spiral, sized": Case("spiral_spring", "[name='damper.max_overload']", 2.5),
    "spiral, sized in a given space": Case(EXAMPLES / "spiral_sized.toml", "[name='damper.max_overload']", 2.6),
}

# The milliseconds from the keystroke to the new numbers, and to the first frame of the new solid.
_TYPE = """async ([selector, value]) => {
    const until = async (done) => {
        while (!done()) await new Promise((resume) => setTimeout(resume, 2));
        return performance.now();
    };
    const numbers = document.querySelector(".numbers"), view = document.querySelector(".viewer");
    const control = document.querySelector(selector), start = performance.now();
    control.value = value;
    control.dispatchEvent(new Event("input"));
    const counted = await until(() => !numbers.isConnected);
    const drawn = await until(() => !view.isConnected && document.querySelector(".viewer[data-frames]"));
    return [counted - start, drawn - start];
}"""


def _cpu_seconds(pid):
    """Of a process and its children, so far."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK") + sum(map(_cpu_seconds, children))


def _edit(page, server, control, value):
    page.wait_for_selector("main:has(.plots svg):not(:has(.stale))", timeout=120_000)
    before = _cpu_seconds(server.pid)
    numbers, geometry = page.evaluate(_TYPE, [control, f"{value:g}"])
    return numbers / 1e3, geometry / 1e3, _cpu_seconds(server.pid) - before


def measured(case):
    """Medians of the seconds to the numbers and to the geometry, and of the server's CPU time until then."""
    from playwright.sync_api import sync_playwright

    serve = [*KNITCAD, "serve", case.design, "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_FLAGS).new_page()
                page.goto(re.search(r"http://\S+", server.stdout.readline())[0])
                times = [_edit(page, server, case.control, case.first + k * case.step) for k in range(_EDITS)]
        finally:
            server.terminate()
    return [statistics.median(column) for column in zip(*times, strict=True)]
