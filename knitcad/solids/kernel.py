"""Loading the kernel, with a useful message where a system library is missing."""

import importlib
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from knitcad.errors import KnitcadError

_DEBIAN = {"libGL": "libgl1", "libX11": "libx11-6", "libexpat": "libexpat1", "libXrender": "libxrender1"}


def explain(error: ImportError) -> str:
    if missing := re.search(r"(lib[\w+-]+)\.so", str(error)):
        packages = dict.fromkeys([*filter(None, [_DEBIAN.get(missing[1])]), "libgl1", "libx11-6", "libexpat1"])
        return (
            f"cadquery needs the system library {missing[1]}, even without a screen. "
            f"On Debian or Ubuntu: sudo apt-get install {' '.join(packages)}"
        )
    return f"cadquery could not be loaded ({error}): install knitcad again"


def is_loaded() -> bool:
    return "OCP" in sys.modules


def load_kernel() -> None:
    try:
        importlib.import_module("OCP")
    except ImportError as error:
        raise KnitcadError(explain(error)) from None


@contextmanager
def without_threads() -> Iterator[None]:
    """A fork does not inherit the kernel's threads, and its first boolean would wait for them for ever."""
    from OCP.OSD import OSD_ThreadPool

    pool = OSD_ThreadPool.DefaultPool_s()
    threads = pool.NbThreads()
    pool.Init(1)
    try:
        yield
    finally:
        pool.Init(threads)
