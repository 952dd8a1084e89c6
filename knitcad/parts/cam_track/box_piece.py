"""A cam box: a curved wall on a foot, with the seats of one feeder's cams and the pocket of their slide."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from knitcad.elements.seats import screw_hole
from knitcad.machining import CurvedPlate, DevelopedHoles, Rectangle, made, tapped
from knitcad.machining.blank import OVERRUN, Blank, Feature
from knitcad.machining.curved import CurvedMarks
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments, Ring, lump, total
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics import Array
from knitcad.model.assembly import Piece
from knitcad.model.bodies import Placed, Prism, Tool, Turned
from knitcad.model.drawing import Callout, Dimension, Frame, Zone, length, measure
from knitcad.model.placing import frame, place
from knitcad.model.sizes import Size, text
from knitcad.parts.cam_track import box as sizes
from knitcad.parts.cam_track.box import Box, Slide
from knitcad.parts.cam_track.cam_pieces import dowels_parallel_to
from knitcad.parts.cam_track.drafting import box_loop, without_cut_file
from knitcad.parts.cam_track.features import AxialHoles
from knitcad.parts.cam_track.plates import Plates
from knitcad.profiles.profile import Loop, Profile, stadium
from knitcad.standards import material
from knitcad.standards.threads import metric

OUTWARDS = frame((0, 1, 0), (1, 0, 0))  # Z along +X, and Y upwards
_TALLEST_ON_A2 = 90.0  # a taller box would be drawn at half size, where its holes do not read


@dataclass(frozen=True, kw_only=True)
class _Wall(CurvedPlate):
    """As thick as its foot. Its inner face is datum A, and its underside datum B."""

    box: Box
    form: float  # the band that holds its inner face
    ends: float  # and its ends

    @property
    def _chamfer(self) -> Turned:
        inner, bottom, reach = self.box.inner, self.box.bottom, sizes.CHAMFER + OVERRUN
        corners = (
            (inner - OVERRUN, bottom - OVERRUN),
            (inner + reach, bottom - OVERRUN),
            (inner - OVERRUN, bottom + reach),
        )
        return Turned(tuple((2 * radius, z) for radius, z in corners))

    def _plain_tools(self) -> list[Tool]:
        box, over_foot = self.box, self.box.bottom + sizes.FOOT
        rebate = (2 * (box.foot_outer + OVERRUN), self.top + OVERRUN - over_foot)
        return [Turned.stepped(over_foot, rebate, bore=2 * box.outer), self._chamfer]

    def _plain_moments(self) -> Moments:
        box, (first, last) = self.box, self.angles
        rebate = Ring(box.outer, box.foot_outer, box.bottom + sizes.FOOT, self.top)
        return super()._plain_moments() - rebate.moments * ((last - first) / math.tau)

    def _mark_section(self, view: ViewMarks) -> None:
        box = self.box

        def face(radius: float) -> Zone:
            return Zone((radius, radius), (-math.inf, math.inf))

        inner, middle = Size(box.inner), (box.bottom + box.top) / 2
        seat = (Frame("profile", self.form, ("B",)),)
        under, upright = complex(box.bottom, box.foot_outer - 2), complex(middle, box.inner)
        corner = complex(box.bottom, box.inner) + sizes.CHAMFER * (1 + 1j) / 2
        view.callouts += [
            Callout(corner, (f"{text(sizes.CHAMFER)} × 45°",), lean=-1, fixes=(self._chamfer,)),
            Callout(under, (), FINE_TURNED, (Frame("flatness", self.form / 2),), "B", -1),
            Callout(upright, (f"R{inner}, exact",), FINE_TURNED, seat, "A", 1, fixes=(face(box.inner),)),
        ]
        view.dimensions += [
            length(box.bottom, box.bottom + sizes.FOOT, box.foot_outer, "top"),
            replace(
                measure(box.wall_size, complex(box.top, box.inner), complex(box.top, box.outer), "right"),
                fixes=(face(box.outer),),
            ),
            Dimension(
                complex(box.bottom, box.inner),
                complex(box.bottom, box.foot_outer),
                "left",
                fixes=(face(box.foot_outer),),
            ),
            length(box.bottom, box.top, box.inner),
        ]

    def _plain_marks(self) -> CurvedMarks:
        section = ViewMarks("top", 0.0, "Section at x = 0", axes=[])
        marks = CurvedMarks(section, ("A", "B", "C"), [self.bottom, self.top], shown=[self.outline])
        marks.developed_at, marks.plan = self.datum, ViewMarks("plan", caption="From above", axes=[])
        view, (low, high) = marks.developed, Profile(self.outline).bounds
        view.caption = f"Developed at Ø{text(2 * self.datum)}, from outside"
        view.labels.append((0j, "O"))
        view.dimensions += [
            Dimension(0j, corner, "top", is_exact=True) for corner in (complex(low.real, high.imag), high)
        ]
        view.dimensions.append(Dimension(0j, low, "left", is_exact=True))
        both_ends = (Frame("profile", self.ends, marks.datums),)
        view.callouts.append(Callout(complex(low.real, high.imag - 3), ("Both ends",), frames=both_ends, lean=-1))
        self._mark_section(section)
        marks.notes.append(f"Both ends are radial. Lengths along x hold at Ø{text(2 * self.datum)}.")
        return marks


@dataclass(frozen=True)
class _Milled(Feature):
    """An outline that is milled parallel to the radius at each centre, between two distances from the axis."""

    outline: Loop
    centres: Sequence[complex]
    reach: tuple[float, float]
    callout: Callout  # its point is from the first centre
    seen: Loop | None = None  # what is drawn of an outline that runs out of the metal

    def tools(self, blank: Blank) -> list[Tool]:
        assert isinstance(blank, CurvedPlate)
        cutter = Prism(Profile(self.outline), *self.reach)
        return [Placed(cutter, place(z=at.imag, turn=at.real / blank.datum) @ OUTWARDS) for at in self.centres]

    def removed(self, blank: Blank) -> Moments:
        assert isinstance(blank, _Wall)
        near, far = max(self.reach[0], blank.box.inner), min(self.reach[1], blank.box.outer)
        volume, radius = self.outline.area * (far - near), (near + far) / 2
        return total(lump(volume, cmath.rect(radius, at.real / blank.datum), at.imag) for at in self.centres)

    def mark(self, blank: Blank, marks: Marks) -> None:
        assert isinstance(marks, CurvedMarks)
        view, callout = marks.developed, self.callout
        marks.shown += [(self.seen or self.outline).moved(1, at) for at in self.centres]
        view.dimensions += [Dimension(0j, at, "bottom", is_exact=True) for at in self.centres if at.real]
        view.dimensions += [Dimension(0j, at, "left", is_exact=True) for at in self.centres if at.imag]
        view.callouts.append(replace(callout, at=self.centres[0] + callout.at, fixes=tuple(self.tools(blank))))


def box_origin(plates: Plates) -> float:
    """The x of the box's own origin: the middle of its slide, or else its own."""
    assert plates.box
    return plates.box.slide.middle if plates.box.slide else box_middle(plates)


def box_middle(plates: Plates) -> float:
    return plates.start + plates.track.pitch / 2


def on_every_track(plates: Plates, holes: tuple[complex, ...]) -> list[complex]:
    return [at - 1j * k * plates.track_pitch for k in range(len(plates.track.pattern)) for at in holes]


def clamp_heights(plates: Plates) -> list[float]:
    """Behind the channels of the top and the bottom track, where the slide has no other holes."""
    middle, tracks = round((plates.bottom + plates.top) / 2, 1), len(plates.track.pattern)
    return [middle - k * plates.track_pitch for k in dict.fromkeys((0, tracks - 1))]


def foot_screws(plates: Plates) -> list[float]:
    assert plates.box
    count = plates.box.foot_screws
    return [plates.start + plates.track.pitch * (k + 0.5) / count for k in range(count)]


def setting_radius(box: Box, slide: Slide) -> float:
    return round(box.inner + slide.pocket_depth.nominal / 2, 1)


def set_screws_along(plates: Plates, box: Box, slide: Slide) -> tuple[float, float]:
    """The x of the stop screw and of the setting screw, from the slide's middle."""
    aside = round(slide.screws_aside * plates.track.radius / setting_radius(box, slide), 2)
    return -aside, aside


def _before_face(box: Box, width: float) -> float:
    """From the axis, short of the inner face right across a cut of this width."""
    return math.sqrt(box.inner**2 - width**2 / 4) - OVERRUN


def _dowel_groove(plates: Plates, box: Box, origin: float) -> _Milled:
    width = box.groove_width
    corner = complex(width.nominal / 2, sizes.GROOVE_DEPTH)
    outline, seen = (box_loop(complex(-corner.real, under), corner) for under in (-OVERRUN, 0))
    lines = (f"Groove {width} wide, {text(sizes.GROOVE_DEPTH)} deep", "radial, right through")
    callout = Callout(1j * sizes.GROOVE_DEPTH, lines, FINE_TURNED, (), "C", -1, (width,))
    reach = (_before_face(box, width.nominal), box.foot_outer + OVERRUN)
    return _Milled(outline, [complex(round(box_middle(plates) - origin, 9), box.bottom)], reach, callout, seen)


def _for_slide(plates: Plates, box: Box, slide: Slide) -> Iterator[Feature]:
    width, height = slide.pocket_width, round(slide.top - slide.bottom + 2 * slide.room, 6)
    floor, located = box.inner + slide.pocket_depth.nominal, (Frame("position", sizes.PLACE, ("A", "B", "C")),)
    radius = min(sizes.POCKET_RADIUS, width.nominal / 2 - 0.1)
    lines = (
        f"Pocket {width} × {text(height)}, R{text(radius)}, in the inner face",
        f"flat floor, {slide.pocket_depth} deep at x = 0",
        f"its middle at y = {text((slide.bottom + slide.top) / 2)}",
    )
    callout = Callout(
        complex(width.nominal / 2, height / 2 - 2 * radius),
        lines,
        FINE_TURNED,
        located,
        "",
        1,
        (width, slide.pocket_depth),
    )
    middle, reach = 0.5j * (slide.bottom + slide.top), (_before_face(box, width.nominal), floor)
    yield _Milled(Rectangle(width, height, radius=radius).loop, [middle], reach, callout)
    clamps = [1j * z for z in clamp_heights(plates)]
    count = f"{len(clamps)}× " if len(clamps) > 1 else ""
    words = f"{count}Slot {text(slide.slot_width)} × {slide.slot_length}, through"
    located = (Frame("position", sizes.SLOT_PLACE, ("B",)),)
    callout = Callout(
        slide.slot_width / 2,
        (words, f"middle at y = {' and '.join(text(at.imag) for at in clamps)}"),
        None,
        located,
        "",
        1,
        (slide.slot_length,),
    )
    slot = stadium(slide.slot_length.nominal, slide.slot_width).moved(1j)
    yield _Milled(slot, clamps, (floor - OVERRUN, box.outer + OVERRUN), callout)
    roof, along = box.top - (slide.top + slide.room) + radius, set_screws_along(plates, box, slide)
    yield AxialHoles(tapped(metric(slide.setting.diameter)), setting_radius(box, slide), along, box.top, roof)


def _for_cams(plates: Plates, origin: float) -> Iterator[Feature]:
    assert plates.seats
    fixing, seats = plates.seats.fixing, (plates.seats.upper, plates.seats.lower)
    along = dowels_parallel_to(plates, plates.seats.upper)
    dowels = on_every_track(plates, tuple(at - origin for seat in seats for at in seat.dowels))
    yield DevelopedHoles(fixing.holding, dowels, None if along is None else along - origin)
    yield DevelopedHoles(
        fixing.clearing(), on_every_track(plates, tuple(at - origin for s in seats for at in s.screws))
    )


def feeder_places(plates: Plates, origin: float = 0.0) -> list[Array]:
    track = plates.track
    return [place(turn=track.turn(feeder) + origin / track.radius) for feeder in range(track.feeders)]


def box_piece(plates: Plates, box: Box) -> Piece:
    track, accuracy, origin = plates.track, plates.track.channel.accuracy, box_origin(plates)
    left, right = plates.start + accuracy.joint / 2, plates.start + track.pitch - accuracy.joint / 2
    outline = box_loop(complex(left - origin, box.bottom), complex(right - origin, box.top))
    screws = [round(x - origin, 9) for x in foot_screws(plates)]
    features = [
        _dowel_groove(plates, box, origin),
        *_for_cams(plates, origin),
        *(_for_slide(plates, box, box.slide) if box.slide else ()),
        AxialHoles(screw_hole(box.foot_screw), box.foot_circle, screws, box.bottom + sizes.FOOT, sizes.FOOT),
    ]
    thickness = box.foot_outer - box.inner
    shape = _Wall(
        outline, track.radius, box.inner, thickness, features, box=box, form=accuracy.radial, ends=accuracy.flank
    )
    notes = ["O is the middle of the top butt at rest."]
    if len(track.paths) > 1:
        notes.append("Once its cams are on, mark its top with their letters, from the top track down.")
    piece = without_cut_file(made("box", shape, material("steel"), feeder_places(plates, origin), (), notes))
    assert piece.drawing
    paper = "A1" if box.top - box.bottom > _TALLEST_ON_A2 else piece.drawing.least_paper
    return replace(piece, drawing=replace(piece.drawing, least_paper=paper))
