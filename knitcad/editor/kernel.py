"""A second process that keeps the CAD kernel loaded. If it crashes, the editor lives on and starts another."""

import multiprocessing
import pickle
import signal
import threading
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

from knitcad.design.loader import Design
from knitcad.errors import GeometryError, KnitcadError
from knitcad.model.mesh import Mesh
from knitcad.pipeline.build import build
from knitcad.solids.kernel import load_kernel


@lru_cache(maxsize=128)  # an edit leaves most pieces of a mechanism as they were
def mesh(pickled_body: bytes, tolerance: float) -> Mesh:
    from knitcad.solids.build import build_solid
    from knitcad.solids.mesher import tessellate

    return tessellate(build_solid(pickle.loads(pickled_body)), tolerance)


def files(design: Design, folder: Path) -> Any:
    return build(design, folder)


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    failure = None
    try:
        load_kernel()
        import knitcad.solids.build
        import knitcad.solids.mesher  # noqa: F401
    except KnitcadError as error:
        failure = error
    try:
        while True:
            function, arguments = pipe.recv()
            try:
                answer = failure or function(*arguments)
            except Exception as error:
                answer = error if isinstance(error, KnitcadError) else GeometryError(f"{type(error).__name__}: {error}")
            pipe.send(answer)
    except (EOFError, OSError):
        return


class Kernel:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs,))
        self._process.start()
        theirs.close()

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        with self._lock:
            try:
                self._pipe.send((function, arguments))
                answer = self._pipe.recv()
            except (EOFError, OSError):
                self.close()
                self._start()
                raise GeometryError("the CAD kernel crashed, and has been started again") from None
        if isinstance(answer, KnitcadError):
            raise answer
        return answer

    def close(self) -> None:
        self._process.kill()
        self._process.join()
