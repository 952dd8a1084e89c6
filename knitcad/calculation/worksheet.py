"""The calculation sheet that a kind fills in: values with their origin, checks, notes and plots."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from knitcad.calculation import results
from knitcad.calculation.results import Check, Fit, PartResult, Value, plain
from knitcad.design.params import Inputs, Param
from knitcad.model.fits import Need
from knitcad.model.sizes import Limits

if TYPE_CHECKING:
    from knitcad.calculation.animation import Animation
    from knitcad.model.assembly import Model

T = TypeVar("T")


def _together(names: list[str]) -> str:
    """
    >>> _together(["rim", "teeth", "bore", "key"])
    'rim together with teeth, bore and key'
    """
    if len(names) <= 2:
        return " together with ".join(names)
    first, *between, last = names
    return f"{first} together with {', '.join(between)} and {last}"


@dataclass(frozen=True)
class Series:
    label: str
    x: Any
    y: Any
    style: Literal["line", "faint", "dashed", "point"] = "line"


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log_x: bool = False
    field: Any = None  # x, y, triangles and a value at each point, drawn in colour
    field_label: str = ""


@dataclass
class Worksheet:
    """Advice names keys in backticks, so that a mechanism can show them under its own names."""

    inputs: Inputs
    drive: Inputs
    result: PartResult
    plots: list[Callable[[], Iterable[Plot]]] = field(default_factory=list)  # called only for a report
    prefix: str = ""
    renamed: Mapping[str, str] = field(default_factory=dict)
    fixed: frozenset[str] = frozenset()
    animations: list[Callable[["Model"], "Animation"]] = field(default_factory=list)  # as `plots`, with its geometry
    checkpoint: Callable[[], None] | None = None  # called before each trial, so that a search can be given up

    def inner(self, params: Iterable[Param], prefix: str, aliases: str = "", **fixed: Any) -> "Worksheet":
        """The sheet of a contained kind. It writes onto this one, under `prefix`.

        `aliases` are the contained kind's keys that the mechanism takes without the prefix.
        """
        shared = {key: self.inputs.given.get(key) for key in aliases.split()}
        inputs = self.inputs.inner(params, prefix, **shared, **fixed)
        renamed = {key: prefix + key for key in inputs.params if prefix + key in self.inputs.params}
        renamed |= {key: key for key in shared}
        return replace(self, inputs=inputs, prefix=prefix, renamed=renamed, fixed=frozenset(fixed))

    def trial(self) -> "Worksheet":
        """A copy to try a choice on, which leaves this one as it is."""
        if self.checkpoint:
            self.checkpoint()
        return replace(self, result=PartResult(self.result.kind), plots=[], animations=[])

    def adopt(self, trial: "Worksheet") -> None:
        """Take over what a trial found, where working it out again would be slow."""
        self.result.values |= trial.result.values
        self.result.checks += trial.result.checks
        self.result.fits += trial.result.fits
        self.plots += trial.plots
        self.animations += trial.animations
        for text in trial.result.notes:
            self.note(text)

    def _record(self, key: str, value: T, unit: str, source: str, formula: str) -> T:
        name = self.renamed.get(key, self.prefix + key)
        table = {"given": self.inputs, "drive": self.drive}.get(source)
        is_marked = table is not None and key in table.assumed
        self.result.values[name] = Value(plain(value), unit, source, formula, is_marked=is_marked)
        return value

    def settle(self, key: str, otherwise: Any = None, source: str = "chosen", formula: str = "") -> Any:
        """The key's value: as given, else `otherwise`, else its default. It goes on the sheet unless it is None."""
        param = self.inputs.params[key]
        if key in self.inputs:
            return self._record(key, self.inputs[key], param.unit, "computed" if key in self.fixed else "given", "")
        if otherwise is None:
            otherwise, source = param.default, "assumed" if "assumed" in param.help.lower() else "default"
        return None if otherwise is None else self._record(key, plain(otherwise), param.unit, source, formula)

    def from_drive(self, key: str, drive_key: str = "") -> Any:
        return self.settle(key, self.drive[drive_key or key], "drive")

    def computed(self, key: str, value: T, unit: str, formula: str, source: str = "computed") -> T:
        return self._record(key, value, unit, source, formula)

    def _add(self, check: Check) -> bool:
        advice = re.sub(r"`(\w+)`", lambda key: self.renamed.get(key[1], key[1]), check.advice)
        self.result.checks.append(replace(check, name=self.prefix + check.name, advice=advice))
        return check.ok

    def at_most(self, name: str, value: float, limit: float, unit: str, advice: str) -> bool:
        return self._add(results.at_most(name, value, limit, unit, advice))

    def at_least(self, name: str, value: float, limit: float, unit: str, advice: str) -> bool:
        return self._add(results.at_least(name, value, limit, unit, advice))

    def require(self, name: str, holds: bool, advice: str) -> bool:
        """A check of something that is so or is not, with nothing to measure."""
        return self._add(results.yes_or_no(name, holds, advice))

    def fit(self, name: str, pieces: tuple[str, str], gap: Limits, need: Need, advice: str = "") -> bool:
        """Record where two pieces meet, and check the worst case that is nearer to failing, as `worst_<name>`."""
        least, greatest = round(gap.least, 6), round(gap.greatest, 6)
        check = results.fit_check(name)
        advice = advice or "Change the sizes that are given for them."
        if least - need.least <= need.greatest - greatest:
            advice = f"At their limits the {pieces[0]} and the {pieces[1]} are too tight. {advice}"
            ok = self.at_least(check, least, need.least, "mm", advice)
        else:
            advice = f"At their limits the {pieces[0]} and the {pieces[1]} are too loose. {advice}"
            ok = self.at_most(check, greatest, need.greatest, "mm", advice)
        printed = list(dict.fromkeys(str(size) for size in gap.terms if not size.listed))
        listed = list(dict.fromkeys(str(size) for size in gap.terms if size.listed))
        self.result.fits.append(Fit(name, list(pieces), need.type, least, greatest, "mm", ok, printed, listed))
        return ok

    def note(self, text: str) -> None:
        if text not in self.result.notes:
            self.result.notes.append(text)

    def no_size_passes(self, limits: Iterable[str], detail: str = "") -> None:
        names = [self.prefix + name for name in dict.fromkeys(limits)]
        fault = f"No standard size meets {_together(names)}, with the keys that are given. "
        advice = fault + (detail or "The nearest size is shown: ease a limit, or leave out a dimension that is given.")
        self.require("sizing", False, advice)
