"""Where designs come from: a file, a template's name, or a dictionary."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from knitcad.design.loader import Design, overridden, read_design
from knitcad.design.marks import with_marks
from knitcad.design.params import suggest
from knitcad.design.points import Folder
from knitcad.design.text import as_toml, decode, read_bytes
from knitcad.errors import DesignError
from knitcad.parts import KEYS

Source = str | os.PathLike[str] | Mapping[str, Any]


def _template_folder() -> Path:
    """A wheel installs the templates inside the package. In a source tree they stand beside it."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "templates"
    return installed if installed.is_dir() else package.parent / "templates"


def templates() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_template_folder().glob("*.toml"))}


def template(name: str) -> Path | None:
    return templates().get(name.casefold().replace("-", "_").removesuffix(".toml"))


def find(name: str | os.PathLike[str]) -> Path:
    """A file comes before a template of the same name. A name with a suffix is always a file."""
    path = Path(name)
    if os.path.isfile(path):
        return path
    if not path.suffix and (shipped := template(str(name))):
        return shipped
    if os.path.exists(path):
        return path
    fix = "check the path" if path.suffix else f"check the path, or for a template, {suggest(str(name), templates())}"
    raise DesignError(str(name), [("", f"there is no such file: {fix}")])


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Design:
    """Read and check a design: a file's path, a template's name, or its tables as a dictionary.

    `overrides` maps PART.KEY to a value, as `--set` does. Raises DesignError with every fault found.
    A file of points is looked for beside the design, or for a template or a dictionary in the current folder.
    """
    if isinstance(source, Mapping):
        text, tables, label, name, folder = "", source, "design", "design", Path.cwd()
    else:
        path, label = find(source), os.fspath(source)
        (text, tables), name = as_toml(decode(read_bytes(path), label), label), path.stem
        folder = Path.cwd() if path in templates().values() else path.absolute().parent
    design = read_design(overridden(tables, overrides or {}, label), label, name, KEYS, Folder(folder))
    return with_marks(design, text, overrides or ())
