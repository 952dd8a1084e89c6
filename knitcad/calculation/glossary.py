"""Plain labels and headings for values and checks, read from `labels.toml` files.

Under each heading a file has up to three tables of `name = "Label"`:

    [Teeth.values]   values. One that is a key, or is named like a check, needs no line.
    [Teeth.margins]  checks whose margin says how near the part is to failing at its work.
    [Teeth.rules]    checks that are just met or not: proofs, room for a piece, sizes chosen to sit on their limit.

A name may start with `*`, for any piece: `"*_life" = "* life"` labels `output_bearing_life`.
"""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from knitcad.design.params import Param, in_words, prefixed

Table = Literal["values", "margins", "rules"]


@dataclass(frozen=True)
class Entry:
    label: str
    group: str
    table: Table


@dataclass(frozen=True)
class Glossary:
    """The `labels.toml` that lies beside the module `file`.

    It falls back on the `shared` glossaries. `inside` holds those of the kinds in a mechanism, by their prefix.
    """

    file: str
    params: tuple[Param, ...] = ()
    shared: tuple["Glossary", ...] = ()
    inside: Mapping[str, "Glossary"] = field(default_factory=dict)

    @cached_property
    def _entries(self) -> dict[str, list[Entry]]:
        """Those of each name. One as a value comes before one as a check."""
        groups = tomllib.loads(Path(self.file).with_name("labels.toml").read_text(encoding="utf-8"))
        entries: dict[str, list[Entry]] = {}
        for group, tables in groups.items():
            for table, labels in tables.items():
                for name, label in labels.items():
                    entries.setdefault(name, []).append(Entry(label, group, table))
        for param in self.params:
            entries.setdefault(param.key, []).append(Entry(param.label, param.group, "values"))
        return {name: sorted(found, key=lambda entry: entry.table != "values") for name, found in entries.items()}

    @cached_property
    def _endings(self) -> list[str]:
        """Of the names that start with *, the longest first."""
        return sorted((name[1:] for name in self._entries if name.startswith("*")), key=len, reverse=True)

    def _matches(self, name: str) -> Iterator[Entry]:
        """The most particular first."""
        yield from self._entries.get(name, ())
        for prefix, kind in self.inside.items():
            if name.startswith(prefix):
                for entry in kind._matches(name.removeprefix(prefix)):
                    yield replace(entry, label=prefixed(prefix, entry.label), group=in_words(prefix).strip())
        for ending in self._endings:
            if name.endswith(ending):
                piece = name.removesuffix(ending)
                for entry in self._entries["*" + ending]:
                    yield replace(entry, label=entry.label.replace("*", in_words(piece)))
        for other in self.shared:
            yield from other._matches(name)

    def value(self, key: str) -> Entry | None:
        return next(self._matches(key), None)

    def check(self, name: str) -> Entry | None:
        return next((entry for entry in self._matches(name) if entry.table != "values"), None)


def mate(name: str, pieces: Iterable[str]) -> Entry | None:
    """The entry of a build's check `fit_A_B`. The name of a piece may hold underscores too."""
    if not name.startswith("fit_"):
        return None
    pair, known = name.removeprefix("fit_"), set(pieces)
    for cut in (k for k, letter in enumerate(pair) if letter == "_"):
        first, second = pair[:cut], pair[cut + 1 :]
        if first in known and second in known:
            other = "next one" if first == second else second.replace("_", " ")
            return Entry(f"{in_words(first)} meets the {other}", "Pieces that meet, on the solids", "rules")
    return None


COMMON = Glossary(__file__)
