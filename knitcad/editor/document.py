"""A design file under edit, or a template that is to become one."""

import hashlib
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from knitcad.design.encodings import encodings_of
from knitcad.design.loader import Design, read_design
from knitcad.design.marks import with_marks
from knitcad.design.points import Folder
from knitcad.design.text import MAX_BYTES, as_toml, decode, read_bytes
from knitcad.editor import edits, form
from knitcad.errors import DesignError
from knitcad.parts import KINDS
from knitcad.pipeline import sources, templates


@dataclass(frozen=True)
class Draft:
    """The file's text as it was opened, and the digest of its bytes: empty if there is no file yet."""

    text: str
    version: str


def _version(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def _encoded_like(text: str, old: bytes) -> bytes:
    """With the encoding and the line ends of the old file, where they can be kept."""
    encoding = encodings_of(old)[0]
    written = text.replace("\n", "\r\n") if "\r\n" in old.decode(encoding, "replace") else text
    try:
        return written.encode(encoding)
    except UnicodeEncodeError:
        return written.encode("utf-8", "replace")


class Document:
    def __init__(self, name: str | Path, home: Path = Path()) -> None:
        """A path need not exist yet. A template is never changed: it stands for a new file of its name, in `home`."""
        found = name if isinstance(name, Path) else sources.find(name)
        self.template = found if found in sources.templates().values() else None
        self.path = home / found.name if self.template else found

    @property
    def folder(self) -> Folder:
        return Folder(self.path.absolute().parent, confined=True)

    def _on_disk(self) -> bytes | None:
        return read_bytes(self.path) if self.path.exists() else None

    def version_on_disk(self) -> str:
        return _version(self._on_disk())

    def strict(self, text: str) -> str:
        """With the slips mended that the reader of designs forgives. Raises DesignError if it is not TOML."""
        return as_toml(text, str(self.path))[0]

    def open(self) -> Draft:
        if self.template:
            return Draft(templates.commented(self.template), "")
        data = read_bytes(self.path)
        return Draft(self.strict(decode(data, str(self.path))), _version(data))

    def groups(self, text: str) -> list[form.Json]:
        return form.groups(self.strict(text))

    def edited(self, text: str, typed: edits.Edits) -> str:
        return edits.edited(self.strict(text), typed, str(self.path))

    def design(self, text: str) -> Design:
        toml, tables = as_toml(text, str(self.path))
        return with_marks(read_design(tables, str(self.path), self.path.stem, KINDS, self.folder), toml)

    def save(self, text: str, version: str) -> Draft | None:
        """None if the file on disk is not the one of `version`."""
        old = self._on_disk()
        if _version(old) != version:
            return None
        data, target = _encoded_like(text, old or b""), self.path.resolve()
        if len(data) > MAX_BYTES:
            fix = f"would be over the limit of {MAX_BYTES} bytes: keep long lists of points in CSV files"
            raise DesignError(str(self.path), [("", f"{self.path} {fix}")])
        try:
            with tempfile.TemporaryDirectory(dir=target.parent, prefix=".knitcad-") as folder:
                (draft := Path(folder, "draft")).write_bytes(data)
                if old is not None:
                    shutil.copymode(target, draft)
                os.replace(draft, target)
        except OSError as error:
            fault = f"{self.path} cannot be saved ({error.strerror}): it is as it was"
            raise DesignError(str(self.path), [("", fault)]) from None
        self.template = None
        return Draft(text, _version(data))
