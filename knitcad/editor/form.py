"""The form of a design: each table's declared keys under their headings, with what the file gives."""

import tomllib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from knitcad.design.loader import spelled
from knitcad.design.params import Param
from knitcad.editor import grids
from knitcad.editor.edits import TITLE, tables_of
from knitcad.editor.statements import split
from knitcad.editor.typed import for_field

Json = dict[str, Any]


def _declared(param: Param) -> Json:
    return {
        "key": param.key,
        "label": param.label,
        "heading": param.group,
        "unit": param.unit,
        "help": param.help if param.form in grids.FORMS or param is TITLE else f"{param.help} ({param.allowed})",
        "choices": ["true", "false"] if param.form == "flag" else list(param.choices),
        "long": param.form in grids.FORMS,
        "default": for_field(param.default),
    }


def _field(param: Param, value: Any, source: str) -> Json:
    field = _declared(param) | {"text": for_field(value)}
    if param.form in grids.FORMS:
        rows = grids.rows_of(value, source, param)
        field["columns"] = list(map(_declared, grids.columns(param)))
        field["rows"] = None if rows is None else list(map(asdict, rows))
    if param.form == "points":
        field["file"] = value if isinstance(value, str) else ""
    return field


def title(text: str) -> Json:
    document = tomllib.loads(text)
    return _field(TITLE, document.get(spelled(document, TITLE.key)), "")


def groups(text: str) -> list[Json]:
    """One for each part, then the drive and the shop."""
    sources: Mapping[tuple[str, ...], str] = {each.keys: each.value for each in split(text)}
    found = []
    for table in tables_of(tomllib.loads(text)):
        keys = [spelled(table.given, param.key) for param in table.params]
        fields = [
            _field(param, table.given.get(key), sources.get((*table.keys, key), ""))
            for param, key in zip(table.params, keys, strict=True)
        ]
        found.append({"name": table.name, "kind": table.kind, "path": table.path, "fields": fields})
    return found
