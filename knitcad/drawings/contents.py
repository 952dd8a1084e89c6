"""What each view and detail of a sheet shows, and where its items can be pointed at."""

from dataclasses import dataclass, replace

from knitcad.drawings import linework
from knitcad.drawings.blocks import Subject
from knitcad.drawings.details import Lettered
from knitcad.drawings.linework import Linework
from knitcad.drawings.projection import Handle, Projection
from knitcad.drawings.shown import Shown
from knitcad.model.drawing import View

_GRAIN = 0.35  # paper mm to which the end of a hidden line is found
_PROFILE_FIT = 0.005  # paper mm
_WELL_WITHIN = 0.9  # of a detail's radius: an item is pointed at there, and not in the smaller view


@dataclass(frozen=True)
class Content:
    lines: Linework
    handles: list[Handle]


class Contents:
    """A view and its details share one projection."""

    def __init__(self, bodies: list[Shown], scale: float) -> None:
        self.bodies, self.scale = bodies, scale
        self.is_assembly = len({body.item for body in bodies}) > 1
        self._projections: dict[tuple[str, float | None], Projection] = {}

    def of(self, subject: Subject) -> Content:
        return self._detail(subject.enlarges, subject.balloons) if subject.enlarges else self._whole(subject.view)

    def _projection(self, view: View) -> Projection:
        if (key := (view.direction, view.cut)) not in self._projections:
            self._projections[key] = Projection(self.bodies, view)
        return self._projections[key]

    def _shows_hidden(self, view: View) -> bool:
        return view.is_lengthwise and not self.is_assembly

    def _whole(self, view: View) -> Content:
        if view.profile:
            return Content(Linework({}, []), [])  # the pen draws it with true arcs
        projection = self._projection(view)
        picture = projection.picture(_GRAIN / self.scale)
        lines = linework.of_picture(projection, picture, self._shows_hidden(view))
        return Content(lines, projection.on_faces + picture.on_lines if self.is_assembly else [])

    def _detail(self, lettered: Lettered, balloons: int) -> Content:
        window, view, times = lettered.detail, lettered.whole, lettered.times(self.scale)
        if view.profile:
            lines = linework.of_profile(view.profile, _PROFILE_FIT / self.scale / times)
            return Content(lines.enlarged(window, times), [])
        if window.cut is None:
            projection = self._projection(view)
        else:
            projection = Projection(self.bodies, replace(view, cut=window.cut), window)
        picture = projection.picture(_GRAIN / self.scale / times, window)
        lines = linework.of_picture(projection, picture, self._shows_hidden(view))
        near = [
            (item, is_cut, times * point)
            for item, is_cut, point in (projection.on_faces if self.is_assembly else [])
            if abs(point - window.centre) < _WELL_WITHIN * window.radius
        ]
        items = list(dict.fromkeys(item for item, _, _ in near))[:balloons]
        return Content(lines.enlarged(window, times), [handle for handle in near if handle[0] in items])
