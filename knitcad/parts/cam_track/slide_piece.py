"""A slide: a flat bar with a hollow face, which carries the stitch cams of one feeder.

Its own X points away from the cylinder, from the middle of its face. Y runs round the cylinder, and Z up from its end.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from knitcad.machining import Corners, Hole, Plate, made, tapped
from knitcad.machining.blank import OVERRUN, Blank, Feature
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments, lump, total
from knitcad.machining.steps import FINE_TURNED
from knitcad.machining.stock import plate_stock
from knitcad.mechanics import Array
from knitcad.model.assembly import Piece
from knitcad.model.bodies import Placed, Tool
from knitcad.model.drawing import Callout, Dimension, Frame, Ruled, Threading, View, length, measure
from knitcad.model.placing import place
from knitcad.model.sizes import Size, text
from knitcad.parts.cam_track.box import PROUD, SLOT_PLACE, Box, Slide
from knitcad.parts.cam_track.box_piece import OUTWARDS, clamp_heights, feeder_places, on_every_track
from knitcad.parts.cam_track.drafting import without_cut_file
from knitcad.parts.cam_track.plates import Plates
from knitcad.profiles.curves import Arc
from knitcad.profiles.profile import Loop
from knitcad.standards import material

_MARK = "Mark the end opposite datum C as the top: the slide may fit upside down, and is then wrong."
_OFF_CENTRE = 0.3  # of the section through a counterbore, so that it does not graze those across from it


@dataclass(frozen=True, kw_only=True)
class _Bar(Plate):
    """Its back is datum A, its width datum B, and its lower end datum C."""

    slide: Slide
    face: Arc

    def _plain_marks(self) -> Marks:
        marks = Marks(ViewMarks("side"), ("A", "B", "C"), [0.0, self.top], ViewMarks("plan", axes=[]))
        back, half = self.slide.thickness.nominal, self.slide.width.nominal / 2
        width = measure(self.slide.width, complex(back, -half), complex(back, half), "right")
        marks.plan.dimensions += [
            replace(width, datum="B"),
            measure(self.slide.thickness, 0j, complex(back, -half), "bottom"),
        ]
        hollow = (f"R{text(self.face.radius)} exact", "The thickness is at its middle")
        form = (Frame("profile", self.slide.thickness.width, ("A", "B")),)
        marks.plan.callouts += [
            Callout(complex(self.face.at(0.8)), hollow, FINE_TURNED, form, lean=-1, fixes=(Ruled((self.face,)),)),
            Callout(
                complex(back, half / 2), (), FINE_TURNED, (Frame("flatness", self.slide.thickness.width / 2),), "A", 1
            ),
        ]
        marks.side.dimensions.append(length(0.0, self.top, -half))
        marks.side.callouts.append(Callout(0.5j * half, datum="C", lean=-1))
        return marks


@dataclass(frozen=True)
class _FromTheBack(Feature):
    """Holes along X, at points y + i·z."""

    hole: Hole
    centres: Sequence[complex]
    back: float
    metal: float  # at its thickest

    def places(self) -> list[Array]:
        return [place(self.back, at.real, at.imag) @ OUTWARDS for at in self.centres]

    def tools(self, blank: Blank) -> list[Tool]:
        return [Placed(self.hole.tool(OVERRUN, self.metal + OVERRUN), at) for at in self.places()]

    def removed(self, blank: Blank) -> Moments:
        return total(
            lump(math.pi * size**2 / 4 * (last - first), complex(self.back - (first + last) / 2, at.real), at.imag)
            for at in self.centres
            for size, first, last in self.hole.bores(self.back)
        )

    def threads(self, blank: Blank) -> list[Threading]:
        return [thread for at in self.places() for thread in self.hole.threading(at, self.back)]

    def mark(self, blank: Blank, marks: Marks) -> None:
        view, hole, points = marks.side, self.hole, [complex(at.imag, at.real) for at in self.centres]
        known = {(d.is_upright, round(d.end.imag if d.is_upright else d.end.real, 6)) for d in view.dimensions}
        along = {round(point.real, 6): point for point in points}
        across = {round(point.imag, 6): point for point in points}
        view.dimensions += [
            Dimension(0j, p, "bottom", is_exact=True) for z, p in along.items() if (False, z) not in known
        ]
        view.dimensions += [Dimension(0j, p, "left", is_exact=True) for y, p in across.items() if y]
        lines = (*hole.words(len(points)), *(["from the back"] if hole.counterbore else []))
        frames = (Frame("position", hole.position_tolerance, marks.datums),)
        at = max(points, key=lambda point: (point.imag, point.real)) + 0.5j * hole.size.nominal
        finish = FINE_TURNED if hole.is_reamed else None
        view.callouts.append(Callout(at, lines, finish, frames, sizes=hole.sizes, fixes=tuple(self.tools(blank))))


def across_slide(plates: Plates, slide: Slide, holes: tuple[complex, ...]) -> list[complex]:
    """The holes of a stitch cam's seat on every track, as the distance from the slide's middle plane + i·z."""
    radius = plates.track.radius
    developed = on_every_track(plates, holes)
    return [complex(round(radius * math.sin((at.real - slide.middle) / radius), 9), at.imag) for at in developed]


def slide_piece(plates: Plates, box: Box, slide: Slide) -> Piece:
    assert plates.seats and plates.seats.stitch
    fixing, seat = plates.seats.fixing, plates.seats.stitch
    radius, back, half = box.inner - PROUD, slide.thickness.nominal, slide.width.nominal / 2
    face = Arc(-radius, radius, -math.asin(half / radius), 2 * math.asin(half / radius))
    outline = Corners(Loop.of(face, complex(back, half), complex(back, -half)))

    def holes(hole: Hole, centres: Sequence[complex]) -> _FromTheBack:
        return _FromTheBack(hole, [at - 1j * slide.bottom for at in centres], back, back - face.start.real)

    clamp = replace(tapped(slide.clamp.thread), position=SLOT_PLACE)
    features = [
        holes(fixing.holding, across_slide(plates, slide, seat.dowels)),
        holes(fixing.clearing((fixing.counterbore, slide.counterbore_depth)), across_slide(plates, slide, seat.screws)),
        holes(clamp, [1j * z for z in clamp_heights(plates)]),
    ]
    height = round(slide.top - slide.bottom, 6)
    places = [at @ place(radius, 0, slide.bottom) for at in feeder_places(plates, slide.middle)]
    shape = _Bar(outline, height, features, slide=slide, face=face)
    piece = without_cut_file(made("slide", shape, material("gear_steel"), places, notes=(_MARK,)))
    assert piece.drawing
    through = across_slide(plates, slide, seat.screws)[0].real + _OFF_CENTRE
    from_the_back = View("top", cut=through, caption="Through a counterbore")
    drawing = replace(piece.drawing, views=(*piece.drawing.views, from_the_back))
    stock = plate_stock(Size(back - face.start.real), complex(2 * half, height), is_faced=True)
    return replace(piece, drawing=drawing, stock=stock)
