"""Where files are finished, under names that no program takes for the real ones."""

import hashlib
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

_SEALED_AT_ONCE = 16  # the time goes in waiting for the disk, which serves many as fast as one


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@dataclass(frozen=True)
class Stage:
    folder: Path

    def path(self, name: str) -> Path:
        return self.folder / hashlib.sha256(name.encode()).hexdigest()[:24]

    def write(self, name: str, data: bytes) -> Path:
        (path := self.path(name)).write_bytes(data)
        return path

    def _seal(self, name: str) -> str:
        with self.path(name).open("r+b") as file:
            os.fsync(file.fileno())
        return digest(self.path(name))

    def sealed(self, names: Iterable[str]) -> dict[str, str]:
        """The digest of each, once it is safely on the disk."""
        names = list(names)
        with ThreadPoolExecutor(_SEALED_AT_ONCE) as threads:
            return dict(zip(names, threads.map(self._seal, names), strict=True))
