"""Parameter declarations. Validation, messages, templates, the editor's form and the reference all read these."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from typing import Any, Literal

Problem = tuple[str, str]
Problems = Iterator[Problem]
Form = Literal["number", "integer", "choice", "flag", "numbers", "curve", "tables", "words", "points"]
_PROPER_NAMES = ("Young", "Hertz", "DXF")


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
    aliases: tuple[tuple[str, str], ...] = ()  # other spellings of the choices, each with its choice
    label: str = ""  # what a person calls it; the key in words if left out
    group: str = ""  # the heading that it stands under, which `grouped` sets

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or in_words(self.key))

    @property
    def allowed(self) -> str:
        """The range or the choices, in words."""
        if self.form == "choice":
            return ", ".join(self.choices)
        if self.form == "flag":
            return "true or false"
        if self.form == "curve":
            return "a list of [rpm, N·m] pairs"
        if self.form == "words":
            return "a word, or a list of words"
        if self.form == "points":
            return "a list of [x, y] in mm, or the name of a CSV or DXF file"
        if self.form == "tables":
            return "a list of tables with " + ", ".join(f.key for f in self.fields)
        span = f"{_limit(self.low)} to {_limit(self.high)} {self.unit}".strip()
        return f"a list, each {span}" if self.form == "numbers" else span


def in_words(key: str) -> str:
    """
    >>> in_words("wire_diameter")
    'Wire diameter'
    """
    return key[:1].upper() + key[1:].replace("_", " ")


def lowered(label: str) -> str:
    """The label as it stands within a sentence."""
    return label if label.startswith(_PROPER_NAMES) else label[:1].lower() + label[1:]


def prefixed(prefix: str, label: str) -> str:
    """The label of something that a mechanism takes from a kind inside it.

    >>> prefixed("spring_", "Wire diameter"), prefixed("spring_", "Gap between coils")
    ('Spring wire diameter', 'Spring: gap between coils')
    """
    if not prefix:
        return label
    is_a_phrase = len(label.split()) > 2 or label.startswith(_PROPER_NAMES)
    return in_words(prefix.rstrip("_")) + (": " if is_a_phrase else " ") + lowered(label)


def _limit(value: float) -> str:
    return str(int(value)) if value == int(value) else f"{value:.4g}"


def integer(key: str, help: str, low: int, high: int, default: int | None = None, label: str = "") -> Param:
    return Param(key, help, "", low, high, default, "integer", label=label)


def choice(
    key: str,
    help: str,
    choices: Iterable[str],
    default: str | None = None,
    aliases: Mapping[str, str] | None = None,
    label: str = "",
) -> Param:
    spellings = tuple((aliases or {}).items())
    return Param(key, help, default=default, form="choice", choices=tuple(choices), aliases=spellings, label=label)


def flag(key: str, help: str, default: bool = False, label: str = "") -> Param:
    return Param(key, help, default=default, form="flag", label=label)


def by_group(params: Iterable[Param]) -> dict[str, list[Param]]:
    """The declarations under each heading, in order. Those of a kind that names no headings stand under "Keys"."""
    groups: dict[str, list[Param]] = {}
    for param in params:
        groups.setdefault(param.group or "Keys", []).append(param)
    return groups


def grouped(*entries: str | Param) -> tuple[Param, ...]:
    """Declarations, each under the last heading before it. One that already has a heading keeps it."""
    heading, params = "", []
    for entry in entries:
        if isinstance(entry, str):
            heading = entry
        else:
            params.append(replace(entry, group=entry.group or heading))
    return tuple(param for group in by_group(params).values() for param in group)


def borrowed(params: Iterable[Param], keys: str, prefix: str = "") -> tuple[Param, ...]:
    """The named declarations of another kind, for a mechanism that contains that kind."""
    by_key = {param.key: param for param in params}
    named = (by_key[key] for key in keys.split())
    return tuple(replace(p, key=prefix + p.key, label=prefixed(prefix, p.label), group="") for p in named)


def fold(word: str) -> str:
    """Keys, kinds and choices match in any letter case, and with spaces or hyphens for underscores."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", word).strip().casefold())


def _is_slip(typed: str, word: str) -> bool:
    """Whether one word is the other, mistyped or cut short. Another first letter makes another word: weight, height."""
    typed, word = typed.replace("k", "c"), word.replace("k", "c")  # other languages spell a hard c with k
    if typed[:1] != word[:1]:
        return False
    is_cut_short = len(typed) >= 3 and word.startswith(typed)
    return is_cut_short or sorted(typed) == sorted(word) or SequenceMatcher(None, typed, word).ratio() >= 0.8


def _is_misspelling(typed: str, name: str) -> bool:
    """Word by word, since inner_diameter is no slip for wire_diameter, however many letters they share."""
    ours, theirs = fold(typed).split("_"), fold(name).split("_")
    if "".join(ours) == "".join(theirs) or sorted(ours) == sorted(theirs):
        return True
    return len(ours) == len(theirs) and all(map(_is_slip, ours, theirs))


def suggest(word: str, known: Iterable[str]) -> str:
    """The name that was meant, where only one can have been. Otherwise all of them."""
    names = list(known)
    near = [name for name in names if _is_misspelling(word, name)]
    return f"did you mean '{near[0]}'?" if len(near) == 1 else f"use one of {', '.join(names)}"


@dataclass(frozen=True)
class Inputs:
    """The checked keys of one table. A key that could not be read holds NaN, so that no comparison blames it twice."""

    params: Mapping[str, Param]
    given: Mapping[str, Any] = field(default_factory=dict)
    assumed: frozenset[str] = frozenset()  # the given keys that the file's comments mark so

    def __getitem__(self, key: str) -> Any:
        """The given value, else the default, else None."""
        return self.given.get(key, self.params[key].default)

    def __contains__(self, key: str) -> bool:
        return key in self.given

    @property
    def facts(self) -> list[Any]:
        """All that a result can depend on, for a fingerprint."""
        return [self.given, sorted(self.assumed)]

    def is_known(self, key: str) -> bool:
        """Whether it is given, and not as a guess."""
        return key in self.given and key not in self.assumed

    def has(self, *keys: str) -> bool:
        return all(key in self.given for key in keys)

    def inner(self, params: Iterable[Param], prefix: str, **fixed: Any) -> "Inputs":
        """The inputs of a contained kind: this table's keys that start with `prefix`, and what the mechanism fixes."""
        by_key = {param.key: param for param in params}
        given = {key: self.given[prefix + key] for key in by_key if prefix + key in self.given}
        given |= {key: value for key, value in fixed.items() if value is not None}
        assumed = frozenset(key for key in given if (key if key in fixed else prefix + key) in self.assumed)
        return Inputs(by_key, given, assumed)
