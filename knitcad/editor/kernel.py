"""A second process that keeps the CAD kernel loaded. If it crashes, the editor lives on and starts another."""

import multiprocessing
import signal
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from knitcad.design.loader import Design
from knitcad.errors import GeometryError, KnitcadError
from knitcad.pipeline.build import build
from knitcad.pipeline.calculate import work_out
from knitcad.solids.kernel import load_kernel


def preview(design: Design, name: str) -> tuple[str, list[tuple[str, str]]]:
    """A part's 3D scene and cut profiles. They are not read back and verified, as files are."""
    from knitcad.model.bodies import mesh_tolerance
    from knitcad.pipeline.jobs import pictures
    from knitcad.pipeline.plan import plan
    from knitcad.solids.build import build_solid
    from knitcad.solids.mesher import tessellate

    planned = plan(design, work_out(design, name), frozenset(["report"]))
    if planned.result.error:
        raise GeometryError(planned.result.error)
    if planned.model is None:
        return "", []
    meshes = {p.name: tessellate(build_solid(p.body), 3 * mesh_tolerance(p.body)) for p in planned.model.pieces}
    return pictures(meshes, planned)


def plots(design: Design, name: str) -> list[str]:
    from knitcad.report.plots import as_svg

    return [as_svg(plot) for plot in work_out(design, name).plots()]


def files(design: Design, folder: Path) -> Any:
    return build(design, folder)


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    failure = None
    try:
        load_kernel()
        import knitcad.pipeline.solid_files
        import knitcad.report.plots  # noqa: F401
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
