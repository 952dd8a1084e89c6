"""Seconds spent in each stage of a build, for `--timings`."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

spent: defaultdict[str, float] = defaultdict(float)


@contextmanager
def timed(stage: str) -> Iterator[None]:
    start = time.perf_counter()
    try:
        yield
    finally:
        spent[stage] += time.perf_counter() - start
