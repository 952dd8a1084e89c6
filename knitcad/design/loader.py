"""The tables of a design, checked against their declarations. Every fault is reported at once."""

import copy
import math
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from knitcad.design.names import file_stems
from knitcad.design.params import Inputs, Param, Problem, Problems, fold, suggest
from knitcad.design.points import HERE, Folder
from knitcad.design.speeds import DIAMETER, SPEED, Rpm, drive_in_metres, part_in_metres
from knitcad.design.tables import DRIVE, SHOP, drive_conflicts, shop_conflicts
from knitcad.design.values import read_table, shown
from knitcad.errors import DesignError

FORMAT = 1
MAX_PARTS = 200
MAX_NAME = 500
TABLES = {"drive": DRIVE, "shop": SHOP}


class Declared(Protocol):
    """What the loader needs to know of a kind of part."""

    @property
    def params(self) -> tuple[Param, ...]: ...
    @property
    def pieces(self) -> tuple[str, ...]: ...
    @property
    def conflicts(self) -> Callable[[Inputs, Inputs], Problems]: ...


@dataclass(frozen=True)
class Part:
    name: str
    kind: str
    stem: str
    inputs: Inputs


@dataclass(frozen=True)
class Design:
    """A checked design. `source` names it in messages; `tables` is what it was read from."""

    name: str
    source: str
    tables: Mapping[str, Any]
    drive: Inputs
    shop: Inputs
    parts: Mapping[str, Part]
    folder: Folder = HERE
    assumed: tuple[tuple[str, str], ...] = ()  # each part or table, and key, that the file's comments mark so

    def inputs_of(self, owner: str) -> Inputs:
        """Those of a part, or of `drive` or `shop`."""
        return self.parts[owner].inputs if owner in self.parts else getattr(self, owner)


def spelled(table: Mapping[str, Any], key: str) -> str:
    """The key as this table spells it."""
    return next((typed for typed in table if fold(str(typed)) == fold(key)), key)


def _conflicts(found: Problems, path: str, tables: Iterable[Inputs], problems: list[Problem]) -> None:
    try:
        for key, text in found:
            problems.append((key if key.startswith("drive.") else f"{path}.{key}", text))
    except (TypeError, ValueError):
        # A rule that trips over an unreadable value has nothing to add: that value is reported already.
        if not any(value is math.nan for table in tables for value in table.given.values()):
            raise


def _top_level(tables: Mapping[str, Any], problems: list[Problem]) -> dict[str, Any]:
    known = ("format", "name", "drive", "shop", "parts")
    top: dict[str, Any] = {}
    for typed, value in tables.items():
        key = fold(str(typed))
        if key not in known:
            is_part = isinstance(value, Mapping) and spelled(value, "kind") in value
            problems.append((typed, f"unknown key: {f'write [parts.{typed}]' if is_part else suggest(key, known)}"))
        elif key not in top:
            top[key] = value
        elif isinstance(value, Mapping) and isinstance(top[key], Mapping) and not value.keys() & top[key].keys():
            top[key] = {**top[key], **value}
        else:
            problems.append((typed, f"'{key}' is given twice, in different spellings: keep one"))
    if not isinstance(top.get("name", ""), str) or len(top.get("name", "")) > MAX_NAME:
        problems.append(("name", f'give text of at most {MAX_NAME} characters in quotes, such as name = "KO-2"'))
    return top


def _part(
    name: str,
    table: Any,
    drive: Inputs,
    typed_drive: Inputs,
    kinds: Mapping[str, Declared],
    folder: Folder,
    problems: list[Problem],
) -> tuple[str, Inputs] | None:
    path = f"parts.{name}"
    if not isinstance(name, str) or not name.strip() or len(name) > MAX_NAME:
        problems.append((path[:80], f"give the part a name of 1 to {MAX_NAME} characters"))
    elif fold(name) in TABLES:
        problems.append((path, f"'{name}' is the name of a table in --set and --vary: rename the part"))
    if not isinstance(table, Mapping):
        problems.append((path, "is not a part: write [parts.name], with kind = ... below it"))
        return None
    kind_key = spelled(table, "kind")
    if kind_key not in table:
        problems.append((f"{path}.kind", f"is missing: use one of {', '.join(kinds)}"))
        return None
    kind = fold(str(table[kind_key]))
    if kind not in kinds:
        problems.append((f"{path}.kind", f"{shown(table[kind_key])} is not a kind of part: {suggest(kind, kinds)}"))
        return None
    inputs = read_table({k: v for k, v in table.items() if k != kind_key}, kinds[kind].params, path, problems, folder)
    inputs = part_in_metres(inputs, typed_drive, path, problems)
    _conflicts(kinds[kind].conflicts(inputs, drive), path, (inputs, drive), problems)
    return kind, inputs


def read_design(
    tables: Mapping[str, Any], source: str, name: str, kinds: Mapping[str, Declared], folder: Folder = HERE
) -> Design:
    problems: list[Problem] = []
    top = _top_level(tables, problems)
    if str(version := top.get("format", FORMAT)).strip() not in ("1", "1.0"):
        fix = f"this knitcad reads format {FORMAT}, not {shown(version)}: upgrade knitcad, or correct the number"
        raise DesignError(source, [("format", fix)])
    typed_drive = read_table(top.get("drive", {}), DRIVE, "drive", problems)
    drive = drive_in_metres(typed_drive, problems)
    shop = read_table(top.get("shop", {}), SHOP, "shop", problems)
    _conflicts(drive_conflicts(drive), "drive", [drive], problems)
    _conflicts(shop_conflicts(shop), "shop", [shop], problems)
    listed = top.get("parts")
    if not isinstance(listed, Mapping) or not listed:
        problems.append(("parts", 'there is no part: add a table such as [parts.stitch] with kind = "cam"'))
    elif len(listed) > MAX_PARTS:
        problems.append(("parts", f"{len(listed)} parts are over the limit of {MAX_PARTS}: split the design"))
    else:
        read = {
            n: part
            for n, table in listed.items()
            if (part := _part(n, table, drive, typed_drive, kinds, folder, problems))
        }
        is_left_to_parts = isinstance(typed_drive[SPEED], Rpm) and DIAMETER not in drive
        if is_left_to_parts and any(SPEED not in inputs.params for _, inputs in read.values()):
            problems.append((f"drive.{DIAMETER}", f"is missing: {SPEED} in rpm needs it. Give it, or the speed in m/s"))
    if problems:
        raise DesignError(source, dict.fromkeys(problems))
    stems = file_stems({n: kinds[kind].pieces for n, (kind, _) in read.items()})
    parts = {n: Part(n, kind, stems[n], inputs) for n, (kind, inputs) in read.items()}
    return Design(top.get("name") or name, source, tables, drive, shop, parts, folder)


def typed_value(text: str) -> Any:
    """A value from the command line or the editor: TOML if it is that, else text, as in `2.5 in`."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def locate(tables: Any, target: str, source: str) -> tuple[Any, str]:
    """The table that PART.KEY names, made if it is a missing `drive` or `shop`, and the key as it is spelled there."""
    owner, _, key = target.strip().rpartition(".")
    if not owner or not key:
        raise DesignError(source, [(target, "name the key as PART.KEY, drive.KEY or shop.KEY")])
    if fold(owner) in TABLES:
        table = tables.setdefault(spelled(tables, owner), {})
    else:
        groups = [group for typed, group in tables.items() if fold(typed) == "parts" and isinstance(group, Mapping)]
        parts = {name: part for group in groups for name, part in group.items()}
        owner = owner if owner in parts else spelled(parts, owner.removeprefix("parts.").strip('"'))
        if owner not in parts:
            raise DesignError(source, [(target, f"there is no part '{owner}': {suggest(owner, [*parts, *TABLES])}")])
        table = parts[owner]
    if not isinstance(table, Mapping):
        raise DesignError(source, [(owner, "is not a table: write it as a heading in square brackets")])
    return table, spelled(table, key)


def overridden(tables: Mapping[str, Any], values: Mapping[str, Any], source: str) -> Mapping[str, Any]:
    """A copy of the tables with each PART.KEY set."""
    tables = copy.deepcopy(dict(tables))
    for target, value in values.items():
        table, key = locate(tables, target, source)
        table[key] = value
    return tables
