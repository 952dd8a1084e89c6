"""What a calculation or a build found. This is results.json."""

import json
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")

RESULTS_FORMAT = 1
_MOST_SHARE = 10.0  # of a limit. A margin beyond it says more in the check's own unit.
ON_SOLIDS = "the solids and sheets (overlap, fit, motion, dimensions), which need a build of more than cut files"


def figure(value: Any, digits: int = 5) -> str:
    """A value as people read it: a few significant digits, and no exponent at ordinary sizes."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(f"[{figure(v, digits)}]" if isinstance(v, list | tuple) else figure(v, digits) for v in value)
    if isinstance(value, float):
        return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e10 else f"{value + 0:.{digits}g}"
    return "–" if value is None else str(value)


def brief(value: Any) -> str:
    """Three digits, but a value in whole hundredths keeps them, as a size that was given or chosen must."""
    if isinstance(value, list):
        return ", ".join(map(brief, value))
    is_round = isinstance(value, float) and math.isclose(value, round(value, 2), rel_tol=1e-12)
    return figure(value, 5 if is_round else 3)


def amount(value: Any, unit: str) -> str:
    return f"{brief(value)}°" if unit == "deg" else f"{brief(value)} {unit}".strip()


def under_headings(items: Iterable[T], heading: Callable[[T], str]) -> dict[str, list[T]]:
    """The headings stand in the order in which they are first met."""
    groups: dict[str, list[T]] = {}
    for item in items:
        groups.setdefault(heading(item), []).append(item)
    return groups


@cache
def fit_check(fit: str) -> str:
    """The name of the check of a fit."""
    return "worst_" + re.sub(r"\W+", "_", fit)


def plain(value: Any) -> Any:
    """A value that strict JSON can hold."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True)
class Value:
    """`source` is given, drive, default, assumed, chosen or computed. The design calls one that `is_marked` a guess."""

    value: Any
    unit: str
    source: str
    formula: str
    label: str = ""
    group: str = ""
    is_marked: bool = False

    @property
    def short(self) -> str:
        """With its unit. A curve has no short form."""
        is_curve = isinstance(self.value, list) and any(isinstance(item, list) for item in self.value)
        return "" if is_curve else amount(self.value, self.unit)


@dataclass(frozen=True)
class Check:
    """`relation` is <= or >=. `advice` says what to change if the check fails.

    A check that `is_yes_or_no` measures nothing: its value is 1 for yes and 0 for no, and it has no margin.
    """

    name: str
    ok: bool
    value: float
    limit: float
    unit: str
    relation: str
    advice: str
    label: str = ""
    group: str = ""
    is_yes_or_no: bool = False

    @property
    def share(self) -> float | None:
        """The distance from the value to the limit, over the limit. None where that has no meaning."""
        if self.is_yes_or_no or self.value is None or not self.limit:
            return None
        return abs((self.limit - self.value) / self.limit)

    @property
    def margin(self) -> str:
        """How far the value is inside the limit (+) or outside it (−)."""
        if self.is_yes_or_no or self.value is None or self.limit is None:
            return ""
        sign = "+" if self.ok else "−"
        if self.share is None or self.share > _MOST_SHARE:
            distance = round(abs(float(self.value - self.limit)), 6)
            return f"{sign}{figure(distance, 3)} {self.unit}".strip()
        percent = 100 * self.share
        return f"{sign}{percent:.{0 if percent >= 10 else 1}f} %"

    @property
    def sign(self) -> str:
        return "≤" if self.relation == "<=" else "≥"

    @property
    def comparison(self) -> str:
        """The value beside its limit."""
        if self.is_yes_or_no:
            return figure(self.ok)
        return f"{figure(self.value, 4)} {self.sign} {figure(self.limit, 4)} {self.unit}".strip()


@dataclass(frozen=True)
class Fit:
    """A place where pieces meet or must clear each other, at the worst cases of the `sizes` that their sheets print.

    Below zero is interference. `listed_sizes` are those of bought pieces and of the user's machine.
    """

    name: str
    pieces: list[str]
    type: str
    least: float
    greatest: float
    unit: str
    ok: bool
    sizes: list[str]
    listed_sizes: list[str]


@dataclass(frozen=True)
class Summary:
    """What a reader is told first. `margins` names the tightest checks that pass, and `assumptions` names values.

    `mass` is in kg, and has a `mass_basis` unless it is the exact mass of the whole part.
    """

    achieves: list[str] = field(default_factory=list)
    sizes: list[str] = field(default_factory=list)
    mass: float | None = None
    mass_basis: str = ""
    margins: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)

    @property
    def sizes_and_mass(self) -> list[str]:
        if self.mass is None:
            return self.sizes
        mass = f"{figure(self.mass, 3)} kg" if self.mass >= 0.1 else f"{figure(1e3 * self.mass, 3)} g"
        return [*self.sizes, f"{mass} ({self.mass_basis})" if self.mass_basis else mass]


@dataclass
class PartResult:
    """`error` is set where geometry could not be built or verified."""

    kind: str
    values: dict[str, Value] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    error: str | None = None
    fits: list[Fit] = field(default_factory=list)
    summary: Summary = field(default_factory=Summary)

    @property
    def ok(self) -> bool:
        return self.error is None and all(check.ok for check in self.checks)

    @property
    def failed(self) -> list[Check]:
        return [check for check in self.checks if not check.ok]

    @property
    def tightest(self) -> list[Check]:
        by_name = {check.name: check for check in self.checks}
        return [by_name[name] for name in self.summary.margins]

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "ok": self.ok, **asdict(self)}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "PartResult":
        values = {key: Value(**value) for key, value in data["values"].items()}
        checks = [Check(**check) for check in data["checks"]]
        fits = [Fit(**fit) for fit in data.get("fits", ())]
        summary = Summary(**data.get("summary", {}))
        return cls(data["kind"], values, checks, data["notes"], data["files"], data["error"], fits, summary)


@dataclass
class Results:
    name: str
    parts: dict[str, PartResult]

    @property
    def ok(self) -> bool:
        return all(part.ok for part in self.parts.values())

    @property
    def assumption_count(self) -> int:
        """Of knitcad's own. Those that the design marks are counted from the design, since parts share some."""
        values = (part.values[key] for part in self.parts.values() for key in part.summary.assumptions)
        return sum(found.source == "assumed" for found in values)

    @property
    def exit_code(self) -> int:
        return 3 if any(part.error for part in self.parts.values()) else int(not self.ok)

    def to_dict(self) -> dict[str, Any]:
        parts = {name: part.to_dict() for name, part in self.parts.items()}
        return {"format": RESULTS_FORMAT, "name": self.name, "ok": self.ok, "parts": parts}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=1, allow_nan=False) + "\n"


def _check(name: str, value: float, limit: float, unit: str, relation: str, advice: str) -> Check:
    # Only the rounding of floating point is forgiven, so that a size chosen exactly at its limit passes.
    room = (limit - value if relation == "<=" else value - limit) + 1e-9 * abs(limit)
    ok = bool(room >= 0)
    if not ok:
        amounts = (f"{figure(float(x), 4)} {unit}".strip() for x in (value, abs(room), limit))
        way = "over the limit of" if relation == "<=" else "short of the required"
        advice = "{} is {} {way} {}. ".format(*amounts, way=way) + advice
    return Check(name, ok, plain(value), plain(limit), unit, relation, advice)


def yes_or_no(name: str, holds: bool, advice: str) -> Check:
    return Check(name, holds, int(holds), 1, "", ">=", advice, is_yes_or_no=True)


def at_most(name: str, value: float, limit: float, unit: str, advice: str) -> Check:
    return _check(name, value, limit, unit, "<=", advice)


def at_least(name: str, value: float, limit: float, unit: str, advice: str) -> Check:
    return _check(name, value, limit, unit, ">=", advice)
