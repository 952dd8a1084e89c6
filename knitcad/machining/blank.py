"""What a turned piece and a plate have in common, and what a feature or a contour must offer them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments, Ring, common, sampled, total
from knitcad.model.bodies import Body, Machined, Prism, Tool, Turned, Wrapped
from knitcad.model.drawing import Surface, Threading
from knitcad.profiles.profile import Loop, Profile
from knitcad.standards import Material

OVERRUN = 1.0  # how far a tool reaches past a face that it opens, mm


class Contour(ABC):
    """A closed outline that is not a circle: of a plate, a pocket, or a step with teeth."""

    @property
    @abstractmethod
    def loop(self) -> Loop: ...

    @abstractmethod
    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        """Define the outline in an end view. `words` say more of a pocket, such as its depth."""

    @property
    def core(self) -> float:
        """The diameter of the largest circle about the axis that lies inside it."""
        return 2 * float(abs(sampled(self.loop)).min())

    def within(self, rings: Sequence[Ring], bottom: float, top: float) -> Moments:
        return common(sampled(self.loop), bottom, top, rings)


class Feature(ABC):
    """Something that is machined into a blank."""

    breaks_bore = False  # whether it takes away the bore's wall on +Y, in the plane of the section

    @abstractmethod
    def tools(self, blank: "Blank") -> list[Tool]: ...

    @abstractmethod
    def removed(self, blank: "Blank") -> Moments: ...

    @abstractmethod
    def mark(self, blank: "Blank", marks: Marks) -> None: ...

    def threads(self, blank: "Blank") -> list[Threading]:
        return []

    def pierced(self, blank: "Blank", holes: list[Loop]) -> list[Loop]:
        """The holes of a cut file, with this feature's. Only what goes right through is in a cut file."""
        return holes


class Blank(ABC):
    features: Sequence[Feature]

    @property
    @abstractmethod
    def rings(self) -> list[Ring]:
        """The metal before its features, each step taken as round."""

    @abstractmethod
    def _solids(self) -> tuple[Prism | Turned | Wrapped, ...]: ...

    @abstractmethod
    def _plain_moments(self) -> Moments: ...

    @abstractmethod
    def _plain_marks(self) -> Marks: ...

    @abstractmethod
    def _plain_profile(self) -> Profile: ...

    def _plain_tools(self) -> list[Tool]:
        return []

    def _plain_threads(self) -> list[Threading]:
        return []

    @property
    def bottom(self) -> float:
        return min(ring.bottom for ring in self.rings)

    @property
    def top(self) -> float:
        return max(ring.top for ring in self.rings)

    def walls(self, z: float) -> tuple[float, float]:
        """The least and the greatest radius of the metal at a height."""
        rings = [ring for ring in self.rings if ring.bottom <= z <= ring.top]
        return min(ring.inner for ring in rings), max(ring.outer for ring in rings)

    def first_metal(self, radius: float, from_top: bool) -> tuple[float, float]:
        """Where a drill along Z first enters the metal, and where it leaves again."""
        spans = [(ring.bottom, ring.top) for ring in self.rings if ring.inner <= radius < ring.outer]
        if not spans:
            raise ValueError(f"a hole or pocket at a radius of {radius:g} mm meets no metal")
        spans = sorted(((top, bottom) for bottom, top in spans), reverse=True) if from_top else sorted(spans)
        entry, leaving = spans[0]
        for start, end in spans[1:]:
            if abs(start - leaving) < 1e-9:
                leaving = end
        return entry, leaving

    @cached_property
    def body(self) -> Body:
        solids = self._solids()
        tools = [*self._plain_tools(), *(tool for feature in self.features for tool in feature.tools(self))]
        return Machined(solids, tuple(tools)) if tools or len(solids) > 1 else solids[0]

    @property
    def threads(self) -> tuple[Threading, ...]:
        return (*self._plain_threads(), *(thread for feature in self.features for thread in feature.threads(self)))

    @property
    def profile(self) -> Profile:
        """For a cut file."""
        plain = self._plain_profile()
        holes = list(plain.holes)
        for feature in self.features:
            holes = feature.pierced(self, holes)
        return Profile(plain.outer, tuple(holes))

    def marks(self) -> Marks:
        marks = self._plain_marks()
        for feature in self.features:
            feature.mark(self, marks)
        return marks

    @cached_property
    def moments(self) -> Moments:
        return self._plain_moments() - total(feature.removed(self) for feature in self.features)

    @property
    def centre_height(self) -> float:
        return self.moments.height / self.moments.volume

    def mass(self, material: Material) -> float:
        """kg."""
        return material.mass(self.moments.volume)

    def inertia(self, material: Material) -> float:
        """About Z, in kg·m²."""
        return material.mass(self.moments.polar) * 1e-6

    def unbalance(self, material: Material) -> complex:
        """Mass times its offset x + iy from Z, in kg·mm."""
        return material.mass(1.0) * self.moments.offset
