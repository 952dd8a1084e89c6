"""Parameter declarations. Validation, messages, templates, the editor's form and the reference all read these."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Literal

from knitcad.design.units import readings

Problem = tuple[str, str]
Problems = Iterator[Problem]
Form = Literal["number", "integer", "choice", "flag", "numbers", "curve", "tables"]
MAX_LIST = 200


@dataclass(frozen=True)
class Param:
    key: str
    help: str
    unit: str = ""
    low: float = 0.0
    high: float = math.inf
    default: Any = None
    form: Form = "number"
    choices: tuple[str, ...] = ()
    fields: tuple["Param", ...] = ()

    @property
    def allowed(self) -> str:
        """The range or the choices, in words."""
        if self.form == "choice":
            return ", ".join(self.choices)
        if self.form == "flag":
            return "true or false"
        if self.form == "curve":
            return "a list of [rpm, N·m] pairs"
        if self.form == "tables":
            return "a list of tables with " + ", ".join(f.key for f in self.fields)
        span = f"{_limit(self.low)} to {_limit(self.high)} {self.unit}".strip()
        return f"a list, each {span}" if self.form == "numbers" else span


def _limit(value: float) -> str:
    return str(int(value)) if value == int(value) else f"{value:.4g}"


def integer(key: str, help: str, low: int, high: int, default: int | None = None) -> Param:
    return Param(key, help, "", low, high, default, "integer")


def choice(key: str, help: str, choices: Iterable[str], default: str | None = None) -> Param:
    return Param(key, help, default=default, form="choice", choices=tuple(choices))


def flag(key: str, help: str, default: bool = False) -> Param:
    return Param(key, help, default=default, form="flag")


def borrowed(params: Iterable[Param], keys: str, prefix: str = "") -> tuple[Param, ...]:
    """The named declarations of another kind, for a mechanism that contains that kind."""
    by_key = {param.key: param for param in params}
    return tuple(replace(by_key[key], key=prefix + key) for key in keys.split())


def fold(word: str) -> str:
    """Keys, kinds and choices match in any letter case, and with spaces or hyphens for underscores."""
    return re.sub(r"[\s_-]+", "_", word.strip().casefold())


def suggest(word: str, known: Iterable[str]) -> str:
    names = list(known)
    near = difflib.get_close_matches(fold(word), names, 1, 0.6) or [n for n in names if fold(word) in n][:1]
    return f"did you mean '{near[0]}'?" if near else f"use one of {', '.join(names)}"


@dataclass(frozen=True)
class Inputs:
    """The checked keys of one table. A key that could not be read holds NaN, so that no comparison blames it twice."""

    params: Mapping[str, Param]
    given: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Any:
        """The given value, else the default, else None."""
        return self.given.get(key, self.params[key].default)

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def has(self, *keys: str) -> bool:
        return all(key in self.given for key in keys)

    def inner(self, params: Iterable[Param], prefix: str, **fixed: Any) -> "Inputs":
        """The inputs of a contained kind: this table's keys that start with `prefix`, and what the mechanism fixes."""
        by_key = {param.key: param for param in params}
        given = {key: self.given[prefix + key] for key in by_key if prefix + key in self.given}
        return Inputs(by_key, given | {key: value for key, value in fixed.items() if value is not None})


def _within(value: float, param: Param) -> float | None:
    """The value if it is in range; the limit itself if the value is that limit as printed."""
    if param.low <= value <= param.high:
        return value
    for limit in (param.low, param.high):
        if any(value == float(f"{limit:.{digits}g}") for digits in range(3, 17)):
            return limit
    return None


def _number(raw: Any, param: Param) -> float:
    if isinstance(raw, str):
        values = readings(raw, param.unit)
    elif isinstance(raw, Real) and not isinstance(raw, bool):
        values = [math.inf if isinstance(raw, int) and abs(raw) > 10**300 else float(raw)]
    else:
        raise ValueError(f"{shown(raw)} is not a number: give {param.allowed}")
    if not all(map(math.isfinite, values)):
        raise ValueError(f"{shown(raw)} is not a finite number: give {param.allowed}")
    fitting = [value for value in (_within(v, param) for v in values) if value is not None]
    if not fitting:
        raise ValueError(f"{shown(raw)} is out of range: give {param.allowed}")
    if len(fitting) > 1:
        raise ValueError(f"{shown(raw)} may mean {values[0]:g} or {values[1]:g} {param.unit}: write it without a comma")
    return float(fitting[0]) + 0.0


def shown(raw: Any) -> str:
    text = str(raw).lower() if isinstance(raw, bool) else repr(raw)
    return text if len(text) <= 60 else text[:57] + "..."


def _items(raw: Any, param: Param) -> list[Any]:
    raw = raw.tolist() if hasattr(raw, "tolist") else raw
    if not isinstance(raw, list | tuple) or not raw:
        raise ValueError(f"{shown(raw)} is not a list of values: give {param.allowed}, in square brackets")
    if len(raw) > MAX_LIST:
        raise ValueError(f"{len(raw)} entries are too many: give at most {MAX_LIST}")
    return list(raw)


def _curve(raw: Any, param: Param) -> tuple[tuple[float, float], ...]:
    pairs = _items(raw, param)
    if len(pairs) < 2 or any(not isinstance(pair, list | tuple) or len(pair) != 2 for pair in pairs):
        raise ValueError("give two or more [rpm, N·m] pairs, such as [[0, 48.6], [950, 22.1], [1000, 0]]")
    speed, torque = Param("", "", "rpm", 0, 1e5), Param("", "", "N·m", -1e6, 1e6)
    points = tuple((_number(n, speed), _number(t, torque)) for n, t in pairs)
    if any(points[k + 1][0] - points[k][0] < 1e-3 for k in range(len(points) - 1)):
        raise ValueError("the speeds must rise from each pair to the next: sort them and drop repeats")
    if points[-1][1] > points[-2][1]:
        raise ValueError("the curve ends rising, so the motor would run away: add the no-load point, such as [1000, 0]")
    return points


def _choice(raw: Any, param: Param) -> str:
    match = {fold(name).replace("_", ""): name for name in param.choices}.get(fold(str(raw)).replace("_", ""))
    if match is None:
        raise ValueError(f"{shown(raw)} is not a choice: use one of {param.allowed}")
    return match


def read_value(raw: Any, param: Param) -> Any:
    """One value in its declared form and unit. Raises ValueError with the fix."""
    if param.form == "choice":
        return _choice(raw, param)
    if param.form == "flag":
        if (word := fold(str(raw))) not in ("true", "false", "yes", "no"):
            raise ValueError(f"{shown(raw)} is neither true nor false: give one of them")
        return word in ("true", "yes")
    if param.form == "curve":
        return _curve(raw, param)
    if param.form == "numbers":
        items = [raw] if isinstance(raw, Real | str) else _items(raw, param)
        return tuple(_number(item, param) for item in items)
    value = _number(raw, param)
    if param.form == "integer":
        if value != int(value):
            raise ValueError(f"{shown(raw)} is not a whole number: give {math.floor(value)} or {math.ceil(value)}")
        return int(value)
    return value


def read_table(raw: Any, params: Iterable[Param], path: str, problems: list[Problem]) -> Inputs:
    """Check every key of a table, adding each fault to `problems`."""
    by_key = {param.key: param for param in params}
    given: dict[str, Any] = {}
    if not isinstance(raw, Mapping):
        problems.append((path, f"{shown(raw)} is not a table: write [{path}] with its keys below"))
        return Inputs(by_key)
    for typed, value in raw.items():
        key = fold(str(typed))
        where = f"{path}.{typed}"
        if key not in by_key:
            problems.append((where, f"unknown key: {suggest(key, by_key)}"))
        elif key in given:
            problems.append((where, f"'{key}' is given twice, in different spellings: keep one"))
        else:
            param, known = by_key[key], len(problems)
            try:
                if param.form == "tables":
                    rows = enumerate(_items(value, param), 1)
                    given[key] = tuple(read_table(row, param.fields, f"{where}[{k}]", problems) for k, row in rows)
                else:
                    given[key] = read_value(value, param)
            except ValueError as error:
                problems.append((where, str(error)))
            if len(problems) > known:
                given[key] = math.nan
    return Inputs(by_key, {key: given[key] for key in by_key if key in given})
