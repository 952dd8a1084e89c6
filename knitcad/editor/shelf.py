"""The designs that the editor may open and save: the templates, and the files in one folder."""

import os
from pathlib import Path
from typing import Any

from knitcad.design.names import safe_stem
from knitcad.design.params import suggest
from knitcad.editor.document import Document
from knitcad.errors import DesignError
from knitcad.pipeline import sources, templates

SUFFIX = ".toml"
FILE_NAME = "file"  # the key of a problem with a file's name


def picture(template: str) -> Path | None:
    path = sources.templates().get(template)
    return path.with_suffix(".png") if path and path.with_suffix(".png").is_file() else None


def card(name: str, path: Path) -> dict[str, Any]:
    title = sources.load(path).name
    return {"name": name, "title": title, "line": templates.summary(path), "has_picture": bool(picture(name))}


class Shelf:
    """`started` is the design that the command named, if any. Its folder is then the editor's."""

    def __init__(self, name: str | None, out: Path | None) -> None:
        self.started = None if name is None else Document(name)
        self.home = self.started.path.parent if self.started else Path()
        self._out = out
        if self.started:
            self.started.open()  # a file that is not TOML is refused before anything starts

    def _fault(self, name: str) -> str:
        stem, path = name[: -len(SUFFIX)], self.home / name
        if not name.casefold().endswith(SUFFIX) or not stem or safe_stem(stem) != stem:
            return 'give a short name that every system allows: no folder, no dot at its start, and none of <>:"/\\|?*'
        if Path(os.path.realpath(path)).parent != Path(os.path.realpath(self.home)):
            return f"{name} is a link to another folder, where the editor touches nothing: give another name"
        return f"{name} is not a file: give another name" if path.exists() and not path.is_file() else ""

    def file(self, name: str) -> Document:
        """It need not exist yet. Raises DesignError for a name that is not that of a design in the editor's folder."""
        if self.started and not self.started.template and name == self.started.path.name:
            return self.started
        if fault := self._fault(name):
            raise DesignError(name, [(FILE_NAME, fault)])
        return Document(self.home / name)

    def files(self) -> list[str]:
        names = (path.name for path in self.home.glob("*"))
        return sorted((name for name in names if not self._fault(name)), key=str.casefold)

    def document(self, which: dict[str, str]) -> Document:
        """`which` names a `file` or a `template`, or else means the design that was started with."""
        if "file" in which:
            return self.file(which["file"])
        if "template" in which:
            if path := sources.templates().get(which["template"]):
                return Document(path, self.home)
            fix = suggest(which["template"], sources.templates())
            raise DesignError(which["template"], [("", f"there is no such template: {fix}")])
        if self.started is None:
            raise DesignError("", [("", "no design is open: choose one in the gallery")])
        return self.started

    def outputs(self, document: Document) -> Path:
        """No two designs share a folder, as each build would clear away the other's files."""
        if self._out and document is self.started:
            return self._out
        return (self._out if self._out and not self.started else Path("outputs")) / document.path.stem
