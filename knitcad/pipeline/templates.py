"""Templates with their comments, which come from the parameter declarations."""

import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from knitcad.design.loader import TABLES
from knitcad.design.params import Param
from knitcad.parts import KINDS

_COMMENT_COLUMN = 34
ASSUMED = "ASSUMED."  # opens the comment on a figure that a template only assumes


def summary(path: Path) -> str:
    return path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")


def _explained(setting: str, param: Param, remark: str = "") -> str:
    if remark == "assumed":
        remark = ASSUMED
    comment = f"{remark} {param.help} [{param.allowed}]".lstrip()
    return f"{setting:<{_COMMENT_COLUMN}} # {comment}"


def _unused(params: Iterable[Param], table: Mapping[str, Any]) -> list[str]:
    lines = []
    for param in params:
        if param.key not in table:
            default = "..." if param.default is None else json.dumps(param.default)
            lines.append(_explained(f"# {param.key} = {default}", param))
    return lines


def commented_table(block: str) -> str:
    """One table, from its heading on, with each key explained and the keys that it leaves out listed."""
    heading, *body = block.split("\n")
    [(name, table)] = tomllib.loads(block).items()
    if name == "parts":
        [table] = table.values()
        declared = KINDS[table["kind"]].params
    else:
        declared = TABLES[name]
    params = {param.key: param for param in declared}
    lines = [heading]
    for line in body:
        setting, _, remark = (part.strip() for part in line.partition("#"))
        param = params.get(setting.partition(" =")[0])
        lines.append(_explained(setting, param, remark) if param else line)
    if unused := _unused(declared, table):
        lines += ["", "# Left out, and so chosen or at their defaults:", *unused]
    return "\n".join(lines)


def commented(path: Path) -> str:
    """The template, with each key explained and the keys that it leaves out listed."""
    head, *blocks = re.split(r"\n\n(?=\[)", path.read_text(encoding="utf-8").rstrip())
    tables = [commented_table(block) for block in blocks]
    if not any(block.startswith("[shop]") for block in blocks):
        tables.append("\n".join(["[shop]", *_unused(TABLES["shop"], {})]))
    return "\n\n".join([head, *tables]) + "\n"
