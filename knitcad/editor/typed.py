"""Values as they are typed in a field, and as they are written in the file."""

import re
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from knitcad.design.loader import typed_value
from knitcad.editor.statements import comments_in

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,15})(\.[0-9]+)?")  # which needs no parser: a table may hold thousands


def written(value: Any) -> str:
    """As TOML, on one line."""
    if type(value) in (int, float):
        return repr(value)
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    if isinstance(value, Mapping):
        pairs = (f"{tomlkit.key(key).as_string()} = {written(entry)}" for key, entry in value.items())
        return "{ " + ", ".join(pairs) + " }"
    return str(tomlkit.item(value).as_string())


def for_field(value: Any) -> str:
    """Text needs no quotes there."""
    if value is None:
        return ""
    return value if isinstance(value, str) else written(value)


def for_file(typed: str) -> str:
    """What is TOML already stays as it was typed. Anything else is text, such as `2.5 in`."""
    if _PLAIN_NUMBER.fullmatch(typed):
        return typed
    value = typed_value(typed)
    if isinstance(value, str):
        return written(value)
    if not isinstance(value, list) and ("\n" in typed or comments_in(typed)):
        return written(typed)
    try:
        return str(tomlkit.value(typed).as_string())
    except TOMLKitError:
        return written(typed)
