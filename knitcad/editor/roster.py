"""Adding a part to a design's text, removing one, and putting it back.

A removed part stays in the file as comments, each line behind a mark. So it can be put back on any later day.
"""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from knitcad.design.loader import MAX_NAME, TABLES
from knitcad.design.params import fold, suggest
from knitcad.editor.edits import Table, tables_of
from knitcad.editor.statements import Statement, dotted, joined, split
from knitcad.parts import KINDS
from knitcad.pipeline import sources, templates

MARK = "# removed: "
_EXAMPLE_DRIVE = "# Example figures, from a template. Give your own machine's.\n"


def _parts(text: str) -> dict[str, Table]:
    return {table.name: table for table in tables_of(tomllib.loads(text)) if len(table.keys) > 1}


def _part_name(statement: Statement) -> str | None:
    return statement.keys[1] if len(statement.keys) > 1 and fold(statement.keys[0]) == "parts" else None


def starters() -> dict[str, Path]:
    """The templates that have one part. Each kind has one, of its own name."""
    return {name: path for name, path in sources.templates().items() if len(_parts(_read(path))) == 1}


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _check_name(name: str, taken: Mapping[str, Table]) -> None:
    if not name or name != name.strip() or len(name) > MAX_NAME or not name.isprintable():
        raise ValueError(f"give the part a name of 1 to {MAX_NAME} characters")
    if fold(name) in TABLES:
        raise ValueError(f"'{name}' is the name of a table: give another")
    if fold(name) in map(fold, taken):
        raise ValueError(f"the design has a part '{name}' already: give another name")


def _with_example_drive(text: str, example: list[Statement]) -> str:
    """For a part that is sized from the drive, in a design that says nothing of one. Each figure is marked."""
    own = [each for each in example if each.role == "setting" and each.is_within(("drive",))]
    if not own or any(fold(key) == "drive" for key in tomllib.loads(text)):
        return text
    drive = "".join(f"\n{each.before}{each.value}  # assumed" for each in own)
    return f"{text}\n{_EXAMPLE_DRIVE}{templates.commented_table(f'[drive]{drive}')}\n"


def added(text: str, name: str, starter: str) -> str:
    """With the part of a template, less the keys that the design's own drive gives. Raises ValueError with the fix."""
    _check_name(name, _parts(text))
    if (path := starters().get(starter)) is None:
        raise ValueError(f"there is no such kind of part: {suggest(starter, starters())}")
    drive = next(table.given for table in tables_of(tomllib.loads(text)) if table.path == "drive")
    example = split(_read(path))
    settings = [each for each in example if each.role == "setting" and _part_name(each)]
    own = joined(each for each in settings if each.keys[-1] not in map(fold, drive))
    table = templates.commented_table(f"[{dotted(('parts', name))}]\n{own}".rstrip())
    # A part that was removed under this name could not come back beside the new one.
    text = _with_example_drive(_unmarked(text, name, "# "), example)
    return _checked(f"{text}\n{table}\n", "a part cannot be added to `parts = {...}`: give each part a heading")


def _checked(text: str, fix: str) -> str:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise ValueError(fix) from None
    return text


def removed(text: str, name: str) -> str:
    """The part's comments stay, but for a template's list of the keys that it leaves out."""
    part, statements = _parts(text).get(name), split(text)
    if part is None:
        return text
    if not any(_part_name(each) == name for each in statements):
        raise ValueError(f"'{name}' stands inside `parts = {{...}}`: give each part a heading, or remove it there")
    listing = templates.commented_table(f'[parts.p]\nkind = "{part.kind}"') if part.kind in KINDS else ""
    listed = {line for line in listing.split("\n") if line.startswith("#")}
    kept = []
    for each in statements:
        if _part_name(each) == name:
            kept += [f"{MARK}{line}\n" for line in each.text.split("\n")[:-1]]
        elif each.table != part.keys or each.text.rstrip() not in listed:
            kept.append(each.text)
    return "".join(kept)


def _marked_lines(text: str) -> dict[str, list[int]]:
    """The numbers of each removed part's lines. None are found if they have been edited into something else."""
    lines = text.split("\n")
    try:
        statements = split("\n".join(line.removeprefix(MARK) for line in lines))
    except ValueError:
        return {}
    found: dict[str, list[int]] = {}
    first = 0
    for each in statements:
        count = each.text.count("\n")
        if (name := _part_name(each)) and lines[first].startswith(MARK):
            found.setdefault(name, []).extend(range(first, first + count))
        first += count
    return found


def _unmarked(text: str, name: str, mark: str) -> str:
    lines = joined(split(text)).split("\n")
    for number in _marked_lines(text).get(name, []):
        lines[number] = mark + lines[number].removeprefix(MARK)
    return "\n".join(lines)


def restorable(text: str) -> list[str]:
    return [name for name in _marked_lines(text) if name not in _parts(text)]


def restored(text: str, name: str) -> str:
    """Raises ValueError if it would not come back as it was, or would take keys from another table."""
    if name not in restorable(text):
        return text
    fix = (
        f"the lines round '{name}' have been edited: delete the words `{MARK.strip()}` before its own in a text editor"
    )
    back = _checked(_unmarked(text, name, ""), fix)
    before, after = (
        {table.keys: table.given for table in tables_of(tomllib.loads(each)) if table.name != name}
        for each in (text, back)
    )
    if repr(before) != repr(after):  # a NaN is not equal to itself
        raise ValueError(fix)
    return back
