"""What a kind says of its part in a designer's words, and the means to say it from the worksheet's values."""

from dataclasses import dataclass
from string import Formatter
from typing import Any

from knitcad.calculation.results import PartResult, amount, brief


@dataclass(frozen=True)
class Answer:
    achieves: list[str]  # sentences
    sizes: list[str]  # phrases
    not_checked: list[str]  # phrases; first those that this design leaves open, then the limits of the method
    mass: float | None = None  # kg. A build puts the mass of the bill in its place.
    mass_basis: str = ""  # unless it is the exact mass of the whole part
    rests_on: str = ""  # the keys that matter most if they are assumed, the weightiest first


@dataclass(frozen=True)
class Findings:
    """The values of a part. Any may be missing, since a sizing that fails stops early.

    In a template, `{stroke}` is the value with its unit, and `{stroke:bare}` is the value alone.
    """

    result: PartResult

    def __getitem__(self, key: str) -> Any:
        found = self.result.values.get(key)
        return found.value if found else None

    def __contains__(self, key: str) -> bool:
        return self[key] is not None

    @property
    def carries(self) -> str:
        """The start of a sentence about the load, which is true of a part that fails too."""
        return "Carries" if self.result.ok else "Is asked to carry"

    def _filled(self, template: str) -> str | None:
        text = ""
        for literal, key, style, _ in Formatter().parse(template):
            text += literal
            if key is None:
                continue
            if key not in self:
                return None
            text += brief(self[key]) if style == "bare" else amount(self[key], self.result.values[key].unit)
        return text

    def each(self, *templates: str) -> list[str]:
        """Those whose values are all known, filled in."""
        return [text for text in map(self._filled, templates) if text]

    def first(self, *templates: str) -> list[str]:
        """The first of them, if there is one."""
        return self.each(*templates)[:1]

    def unless(self, key: str, text: str) -> list[str]:
        """The text, if there is no such value."""
        return [] if key in self else [text]
