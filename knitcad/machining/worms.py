"""A worm and its wheel as turned blanks whose teeth a table defines, with what a gear cutter asks for."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from knitcad.machining.marks import Marks
from knitcad.machining.steps import FINE_TURNED, GROUND
from knitcad.machining.turning import Turning
from knitcad.mechanics.wheel import Wheel
from knitcad.model.bodies import Body, Machined, Turned
from knitcad.model.drawing import Callout, Frame, Rows, Table, Zone, diameter, measure
from knitcad.model.sizes import Size, text
from knitcad.model.worms import Worm, WormWheel

GRADE = 8  # of DIN 3974: what hobbing holds, and enough for a power drive
_WIRE = 1.67  # modules: such a wire touches near the pitch circle, and stands above the tips


def _hundredths(length: float) -> float:
    return math.ceil(100 * length - 1e-9) / 100


def _runout(module: float, pitch_diameter: float, grade: int) -> float:
    """Assumed as a spur gear's in ISO 1328-2: 0.24·m + √d + 5.6 µm in grade 5, and √2 times that a grade."""
    return _hundredths((0.24 * module + math.sqrt(pitch_diameter) + 5.6) * 2 ** ((grade - 5) / 2) / 1000)


@dataclass(frozen=True)
class Gearing:
    """The limits of the teeth. Those of the model are the thickest allowed, along the worm's axis."""

    wheel: Wheel

    @property
    def wheel_runout(self) -> float:
        return _runout(self.wheel.thread.module, 2 * self.wheel.pitch_radius, GRADE)

    @property
    def worm_runout(self) -> float:
        """A ground worm is two grades finer than its wheel."""
        return _runout(self.wheel.thread.module, self.wheel.thread.diameter, GRADE - 2)

    @property
    def wheel_thinning(self) -> float:
        return self.wheel_runout

    @property
    def worm_thinning(self) -> float:
        return self.worm_runout

    @property
    def mid_plane(self) -> Size:
        """From the wheel's upper face to the hob's axis."""
        return Size(self.wheel.width / 2, (-0.05, 0.05))

    @property
    def wire(self) -> float:
        return round(_WIRE * self.wheel.thread.module, 1)

    @cached_property
    def over_wires(self) -> Size:
        thread = self.wheel.thread
        band = math.floor(1000 * self.worm_thinning / math.tan(thread.axial_angle)) / 1000
        return Size(round(thread.over_wires(self.wire), 3), (-band, 0))

    @property
    def rows(self) -> Rows:
        """What both sheets say."""
        wheel, thread = self.wheel, self.wheel.thread
        section = "axial" if thread.form == "ZA" else "normal"
        return (
            ("Axial module", text(thread.module)),
            ("Starts : teeth", f"{thread.starts} : {wheel.teeth}"),
            ("Form, pressure angle", f"{thread.form}, {text(math.degrees(thread.pressure_angle))}° {section}"),
            ("Hand", "right" if thread.hand > 0 else "left"),
            ("Lead angle", f"{math.degrees(thread.lead_angle):.4f}°"),
            ("Centre distance", text(wheel.centre_distance)),
        )


@dataclass(frozen=True)
class WormBlank(Turning):
    """Its widest step is the thread, and is centred on z = 0. Its features lie above the thread."""

    gearing: Gearing = field(kw_only=True)

    @cached_property
    def _thread_at(self) -> int:
        return max(range(len(self.steps)), key=lambda k: self.steps[k].radius)

    @property
    def thread_length(self) -> float:
        return self.outside[self._thread_at].length

    @cached_property
    def body(self) -> Body:
        at = self._thread_at
        lower = Turning(self.steps[:at], start=self.start)
        upper = Turning(self.steps[at + 1 :], features=self.features, start=self.thread_length / 2)
        shafts = tuple(shaft.body for shaft in (lower, upper) if isinstance(shaft.body, Turned | Machined))
        return Worm(self.gearing.wheel.thread, self.thread_length, shafts)

    def _plain_marks(self) -> Marks:
        marks, gearing, half = super()._plain_marks(), self.gearing, self.thread_length / 2
        thread, tips = gearing.wheel.thread, self.steps[self._thread_at].size
        rows = (
            *gearing.rows,
            ("Lead", f"{thread.pitch * thread.starts:.3f}"),
            ("Pitch diameter", text(thread.diameter)),
            ("Tip, root diameter", f"{tips}, {text(2 * thread.root_radius)}"),
            ("Accuracy grade", f"{GRADE - 2}, DIN 3974"),
            ("Axial thickness", f"({thread.pitch / 2:.3f})"),
            (f"Over three wires Ø{text(gearing.wire)}", str(gearing.over_wires)),
        )
        flanks = Zone((thread.root_radius, thread.tip_radius), (-half, half))
        marks.tables.insert(0, Table("Thread", rows, (flanks,), (tips, gearing.over_wires)))
        # The tips' diameter would be lost among the flanks, so it goes in the table.
        marks.side.dimensions = [each for each in marks.side.dimensions if each.size != tips]
        frames = (Frame("run-out", gearing.worm_runout, marks.datums),)
        marks.side.callouts.append(Callout(complex(-half / 2, thread.diameter / 2), ("Flanks",), GROUND / 2, frames))
        marks.notes.append("Harden, then grind the flanks. Dress the thread's thin ends back to half its thickness.")
        return marks


@dataclass(frozen=True)
class WheelBlank(Turning):
    """A flat ring, centred on z = 0, whose holes go right through.

    `seat` is the bearing's seat in the centre on which the ring is hobbed, if it has one.
    """

    gearing: Gearing = field(kw_only=True)
    seat: Size | None = field(default=None, kw_only=True)

    @cached_property
    def body(self) -> Body:
        [bore] = self.inside
        chamfer = max(abs(edge.points[0] - edge.corner) for edge in self.edges if edge.is_bore)
        return WormWheel(self.gearing.wheel, bore.step.size.nominal, chamfer, self.profile.holes[1:])

    def _plain_marks(self) -> Marks:
        marks, gearing, wheel = super()._plain_marks(), self.gearing, self.gearing.wheel
        thread, half, throat = wheel.thread, wheel.width / 2, float(wheel.tip(0.0))
        thickness = Size(round(wheel.chordal_thickness, 3), (-gearing.wheel_thinning, 0))
        rows: Rows = (
            *gearing.rows,
            ("Profile shift", text(wheel.shift, 4)),
            ("Pitch diameter", text(2 * wheel.pitch_radius)),
            ("Root diameter", text(2 * float(wheel.root(0.0)))),
            ("Throat radius", text(wheel.gorge_radius)),
            ("Accuracy grade", f"{GRADE}, DIN 3974"),
            ("Normal chord, on the pitch circle", str(thickness)),
            ("Caliper's depth", f"half the measured throat Ø, less {wheel.chord_distance:.2f}"),
            ("Hob: pitch, tip diameter", f"{text(thread.diameter)}, {text(2 * wheel.hob_radius)}"),
            ("Hob: axial thickness", f"{thread.pitch / 2 + wheel.backlash:.3f}"),
        )
        frames: tuple[Frame, ...] = (Frame("run-out", gearing.wheel_runout, marks.datums),)
        if self.seat:
            rows += (("Run-out of flanks and throat", f"{gearing.wheel_runout:g} to the centre's Ø{self.seat}"),)
            frames = ()
        teeth = Zone((float(wheel.root(0.0)), wheel.outer_radius), (-half, half))
        marks.tables.insert(0, Table("Teeth", rows, (teeth,), (thickness,)))
        marks.side.dimensions.append(diameter(Size(round(2 * throat, 3), "h10"), 0, "right", "throat"))
        to_face = measure(gearing.mid_plane, complex(0, throat), complex(half, self.steps[0].radius), "top")
        marks.side.dimensions.append(replace(to_face, text=f"{to_face.text} to the hob's axis"))
        marks.plan.circles.append((0j, wheel.pitch_radius))
        flank = wheel.pitch_radius * complex(1, 1) / math.sqrt(2)
        marks.plan.callouts.append(Callout(flank, ("Flanks",), FINE_TURNED, frames, lean=1))
        marks.notes.append(
            "Hob with a cutter of the worm's form, hand and starts, or mill from the STEP file. The hob may be a "
            "little larger, and set further out to suit, which crowns the teeth. It must never be smaller."
        )
        return marks
