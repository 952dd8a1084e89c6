"""Each part is sized once, for its numbers, its 3D view and its plots. Work that no page waits for is dropped."""

import hashlib
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from knitcad.design.loader import Design
from knitcad.errors import KnitcadError
from knitcad.pipeline.calculate import Worked, work_out

_SPARE = 20  # parts that are kept beyond those on a page, so that going back to an earlier value is instant
_PAGES = 8  # that are remembered


class Stale(Exception):
    """The page that asked has moved on to other values."""


def _digest(*facts: Any) -> str:
    return hashlib.sha256(json.dumps(facts, default=lambda inputs: inputs.facts).encode()).hexdigest()


def _key(design: Design, name: str) -> str:
    part = design.parts[name]
    return _digest(name, part.kind, part.inputs, design.drive)


def stamp(design: Design, name: str) -> str:
    """It changes whenever anything that is shown of the part may."""
    return _digest(_key(design, name), design.shop)


class Sizer:
    def __init__(self) -> None:
        self._sized: dict[str, Worked] = {}  # the last used comes last
        self._wanted: dict[str, set[str]] = {}  # by each page
        self._books = threading.Lock()
        self._turn = threading.Lock()

    def want(self, page: str, design: Design) -> None:
        """From here on, the page's requests for any other parts are stale."""
        keys = {_key(design, name) for name in design.parts}
        with self._books:
            self._wanted.pop(page, None)
            self._wanted = dict([*self._wanted.items(), (page, keys)][-_PAGES:])

    def check(self, page: str, design: Design, name: str) -> None:
        """Raises Stale. A request that names no page never is."""
        if page and (wanted := self._wanted.get(page)) is not None and _key(design, name) not in wanted:
            raise Stale

    @contextmanager
    def turn(self, page: str, design: Design, name: str) -> Iterator[Worked]:
        """The sized part, to work on alone: threads that calculate side by side only slow each other down."""
        checkpoint, key = partial(self.check, page, design, name), _key(design, name)
        with self._turn:
            checkpoint()
            try:
                sized = self._sized.get(key) or work_out(design, name, checkpoint)
                self._keep(key, sized)
                yield sized
            except (Stale, KnitcadError):
                raise
            except Exception as error:
                raise KnitcadError(f"{name}: knitcad has a fault ({type(error).__name__}: {error})") from None

    def worked(self, page: str, design: Design, name: str) -> Worked:
        if known := self._sized.get(_key(design, name)):
            return known
        with self.turn(page, design, name) as sized:
            return sized

    def _keep(self, key: str, sized: Worked) -> None:
        with self._books:
            self._sized.pop(key, None)
            self._sized[key] = sized
            wanted = set().union(*self._wanted.values())
            for old in [each for each in self._sized if each not in wanted][:-_SPARE]:
                del self._sized[old]
