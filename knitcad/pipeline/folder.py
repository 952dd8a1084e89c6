"""The output folder. Files are finished in a staging folder, then renamed; a manifest says which ones are knitcad's."""

import os
import shutil
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from knitcad.errors import DesignError
from knitcad.pipeline.manifest import Manifest, Records, Stamp
from knitcad.pipeline.notice import Notice
from knitcad.pipeline.stage import Stage, digest
from knitcad.pipeline.swap import Swap

STATE = ".knitcad"


def section_file(stem: str) -> str:
    """Where a part's section of the report is kept between builds."""
    return f"{STATE}/{stem}.section"


class OutputFolder:
    """Nothing is created before `open`, so that a build refused for its input leaves no trace."""

    def __init__(self, root: Path, report: Callable[[str], None]) -> None:
        self.root, self._report = root, report
        self._state = root / STATE
        self.stage = Stage(self._state / f"stage-{os.getpid()}")
        self._lock = FileLock(self._state / "lock")
        self.owned: dict[str, list[str]] = {}  # each file's digest; two while a build is replacing it
        self.records = Records()
        self._stamps: dict[str, Stamp] = {}

    def __enter__(self) -> "OutputFolder":
        if blocker := next((p for p in (self.root, *self.root.parents) if os.path.lexists(p) and not p.is_dir()), None):
            raise DesignError(str(blocker), [("", "is not a folder: choose another output folder with -o")])
        if self._state.is_dir():
            self.open()
        return self

    def __exit__(self, *_: object) -> None:
        if self._lock.is_locked:
            shutil.rmtree(self.stage.folder, ignore_errors=True)
            self._lock.release()

    def open(self) -> None:
        if self._lock.is_locked:
            return
        self._state.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            self._report(Notice(f"waiting for another build into {self.root}"))
            self._lock.acquire()
        for abandoned in self._state.glob("stage-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        self.stage.folder.mkdir(exist_ok=True)
        manifest = Manifest.read(self._state / "manifest")
        self.owned, self.records, self._stamps = manifest.owned, manifest.records, manifest.stamps

    def _digest(self, name: str) -> str | None:
        """A file is read only if the file system says that it has been touched since its digest was taken."""
        path, known = self.root / name, self._stamps.get(name)
        try:
            if known and known == Stamp.of(path, known.digest):
                return known.digest
            return digest(path)
        except OSError:
            return None

    def intact(self, files: Mapping[str, str]) -> bool:
        return all(self._digest(name) == wanted for name, wanted in files.items())

    def refuse_foreign(self, names: Iterable[str]) -> None:
        if self._state.is_dir():
            self.open()  # another build may have written here since this one began
        names = list(names)
        ours = {name.casefold(): name for name in self.owned}

        def is_ours(name: str) -> bool:
            # Where letter case is ignored, a part renamed from Cam to cam meets its own old file.
            twin = self.root / ours.get(name.casefold(), name)
            return name in self.owned or (name.casefold() in ours and twin.exists() and twin.samefile(self.root / name))

        foreign = [
            n for n in names if os.path.lexists(self.root / n) and not (is_ours(n) and (self.root / n).is_file())
        ]
        folders = {str(PurePosixPath(name).parent) for name in names}
        foreign += [name for name in folders if os.path.lexists(self.root / name) and not (self.root / name).is_dir()]
        if foreign:
            fix = "was not written by knitcad, and is in the way: move it, or choose another folder with -o"
            raise DesignError(str(self.root), [(name, fix) for name in foreign])

    def _save(self, swap: Swap, manifest: Manifest) -> None:
        path = self.stage.write("manifest", manifest.to_json().encode())
        self.stage.sealed(["manifest"])
        swap.put(path, self._state / "manifest")

    def _set_aside(self, name: str) -> None:
        """A file edited by hand is kept before it is replaced or removed."""
        found = self._digest(name)
        if found and name in self.owned and found not in self.owned[name] and not name.startswith(STATE):
            kept = self._state / "edited" / f"{PurePosixPath(name).name}.{found[:8]}"
            kept.parent.mkdir(exist_ok=True)
            shutil.copy2(self.root / name, kept)
            self._report(Notice(f"{name} was changed by hand: that version is now {kept}"))

    def commit(self, new: Mapping[str, str], gone: Iterable[str], records: Records) -> None:
        """Give staged files their names, in order, and remove those that are gone. If one resists, nothing changes.

        In case the process is killed meanwhile, the manifest claims the new files first, and the last of them, the
        summary, is away while the others move.
        """
        gone = [name for name in gone if name in self.owned]
        if not new and not gone and records == self.records:
            return
        self.refuse_foreign(new)
        for name in (*new, *gone):
            self._set_aside(name)
        claimed = self.owned | {name: [*self.owned.get(name, ()), found] for name, found in new.items()}
        owned = {name: digests[-1:] for name, digests in claimed.items() if name not in gone}
        try:
            with Swap(self.stage.folder) as swap:
                self._save(swap, Manifest(claimed, self.records))
                if new:
                    *_, summary = new
                    swap.remove(self.root / summary)
                for name in gone:
                    swap.remove(self.root / name)
                for name in new:
                    (self.root / name).parent.mkdir(exist_ok=True)
                    swap.put(self.stage.path(name), self.root / name)
                stamps = {name: stamp for name, stamp in self._stamps.items() if name in owned}
                stamps |= {name: Stamp.of(self.root / name, found) for name, found in new.items()}
                self._save(swap, Manifest(owned, records, stamps))
        finally:
            self._drop_empty_folders([*new, *gone])
        self.owned, self.records, self._stamps = owned, records, stamps

    def _drop_empty_folders(self, names: Iterable[str]) -> None:
        for folder in {(self.root / name).parent for name in names} - {self.root}:
            with suppress(OSError):
                folder.rmdir()
