"""The channel that a butt runs in: its play, how closely it is made, and its flanks with their lead-ins."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.cams.motion import settle_butt
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_forces import peak_bend
from knitcad.mechanics.cam_path import Segment
from knitcad.model.fits import Need, loosest_band, running
from knitcad.model.sizes import Limits, Size, either_way
from knitcad.parts.cam_track.gap import LEFT_OVER, GapBudget
from knitcad.parts.cam_track.keys import PRINTED
from knitcad.profiles.cam import cut, flank_heights, swept
from knitcad.profiles.curves import Curve, Line
from knitcad.standards import Material, material

ABOVE, BELOW = 1, -1  # the side of the path that a flank's metal is on
TIP_ROOM = 0.3  # between a butt's tip and what lies behind the channel
OVERTRAVEL = 0.2  # the most by which its slot lets a slide pass either end of its range
PRINTED_SPEED = 1.0  # m/s, above which steel butts heat and wear a printed flank away; assumed
BUTT_WEAR = 0.03  # by which a butt may be lower than is given; assumed
_FILLET = 0.2  # in the corners of a steel groove, which would crack from sharp ones
_ENGAGED_SHARE = 0.5  # of a butt's length: the least that must bear on the cams
_SEATING = 0.05  # either way: how closely a shim sets steel cams to the knock-over plane
_STRAY_DROP = 3.0  # mm off its rest at which a carriage still picks a needle up
_USUAL_BUTT_LENGTH = 3.0
_IN_THIN_CAM = 0.6  # of its thickness: a butt that is not given is taken to suit the cam that is
_LEAST_MOUTH = 0.25
_MACHINED_JOINT, _PRINTED_JOINT = 0.3, 0.5
_LEAST_PLAY = 0.1  # of the clearance: what the limits must leave
# Assumed of a printer that is set up well: every face within 0.15 mm of its place.
_PRINTED_BAND, _PRINTED_CLEARANCE, _PRINTED_GAP = 0.3, 0.5, 1.0


@dataclass(frozen=True)
class Accuracy:
    """The widths of tolerance zones, and the gap that they make necessary between one cam and the next."""

    flank: float
    position: float  # of a dowel's hole
    radial: float  # of each size between the cylinder and a cam's face
    joint: float
    seating: float  # either way, of the height of the whole track

    @classmethod
    def machined(cls, clearance: float, radial: float) -> "Accuracy":
        """A flank gets a fifth of the play, and a dowel hole a twentieth. `radial` is the room for a radial size."""
        flank, position = loosest_band(min(clearance / 5, 0.05)), loosest_band(min(clearance / 20, 0.01))
        return cls(flank, position, loosest_band(min(radial, 0.1)), _MACHINED_JOINT, _SEATING)

    @classmethod
    def printed(cls) -> "Accuracy":
        return cls(_PRINTED_BAND, _PRINTED_BAND, _PRINTED_BAND, _PRINTED_JOINT, _PRINTED_BAND / 2)

    @property
    def of_a_face(self) -> Limits:
        return either_way(self.flank / 2)

    def radial_size(self, nominal: float) -> Size:
        return Size(round(nominal, 6), (-self.radial / 2, self.radial / 2))


@dataclass(frozen=True)
class LeadIn:
    """A ramp at the end of a flank, which opens the channel by `mouth`."""

    mouth: float
    length: float


@dataclass(frozen=True)
class Channel:
    butt: Butt
    butt_length: float
    clearance: float
    gap: float  # between the bed and the cams
    entry_slope: float
    accuracy: Accuracy
    made_of: Material
    is_printed: bool
    budget: GapBudget

    @property
    def half_width(self) -> float:
        """Where it is level."""
        return (self.butt.height + self.clearance) / 2

    @property
    def swept(self) -> Butt:
        """The butt with its play round it."""
        return self.butt.grown(self.clearance / 2)

    @property
    def engaged(self) -> float:
        """How far a butt reaches into the cams."""
        return self.butt_length - self.gap

    @property
    def least_engaged(self) -> float:
        return _ENGAGED_SHARE * self.butt_length

    @property
    def least_butt_length(self) -> float:
        return self.gap + self.least_engaged

    @property
    def slack(self) -> float:
        """How far a needle can fall short of its path: half the play, as much for the limits, and the seating."""
        return self.clearance + self.accuracy.seating

    @property
    def fillet(self) -> float:
        return 0.0 if self.is_printed else _FILLET

    @property
    def depth(self) -> float:
        """Of a groove. A printed piece may be set as close as it clears the bed, so the gap does not count there."""
        reach = self.butt_length if self.is_printed else max(self.engaged, 0)
        return float(round_up(reach + TIP_ROOM + self.fillet + self.budget.heat + self.budget.lean, 0.1))

    @property
    def play_needed(self) -> Need:
        return running(_LEAST_PLAY * self.clearance)

    @property
    def gap_needed(self) -> Need:
        return running(max(LEFT_OVER * self.gap, 0.01))

    def _ramp(self, mouth: float) -> LeadIn:
        return LeadIn(mouth, mouth / self.entry_slope)

    @property
    def lead_in(self) -> LeadIn:
        """For the step that the limits can leave between two fixed cams."""
        return self._ramp(max(self.clearance, _LEAST_MOUTH))

    @property
    def lead_out(self) -> float:
        """The level length that a cam needs after a flank, so that the ramp at its end takes nothing off the crest."""
        return self.lead_in.length + self.butt.corner.real

    @property
    def funnel(self) -> LeadIn:
        """At the ends of a carriage, where nothing has held the needles."""
        return self._ramp(_STRAY_DROP)

    def flare(self, travel: float) -> LeadIn:
        """For the step beside a slide. It starts gently enough for a butt whose tail is still in the cam before."""
        tail = max(self.butt.thickness - self.accuracy.joint, 0) * self.entry_slope
        return self._ramp(travel + OVERTRAVEL + self.lead_in.mouth / 2 + tail)

    def flank(self, segments: Sequence[Segment], side: int, left: float, right: float) -> list[Curve]:
        """The metal that the butt and its play leave, between two x."""
        butt = self.swept
        near = [s for s in segments if s.end.real > left - butt.thickness and s.start.real < right + butt.thickness]
        return cut(swept(near, butt, side), left, right)

    def led_in(
        self, segments: Sequence[Segment], side: int, left: float, right: float, ramps: tuple[LeadIn, LeadIn]
    ) -> list[Curve]:
        """The flank, with a ramp at each end."""
        curves = self.flank(segments, side, left, right)
        first = _clear_length(ramps[0], segments, left, left + ramps[0].length)
        last = _clear_length(ramps[1], segments, right - ramps[1].length, right)
        between = cut(curves, left + first, right - last)
        start, end = flank_heights(curves, [left, right]) + [side * ramp.mouth for ramp in ramps]
        return [Line(complex(left, start), between[0].start), *between, Line(between[-1].end, complex(right, end))]


def _clear_length(ramp: LeadIn, segments: Sequence[Segment], left: float, right: float) -> float:
    """A ramp is a chord of its flank, so where that curves it must be short enough to stay out of the channel."""
    bend = max(peak_bend(s) for s in segments if s.end.real > left + 1e-6 and s.start.real < right - 1e-6)
    return min(ramp.length, math.sqrt(2 * ramp.mouth / bend)) if bend else ramp.length


def settle_channel(sheet: Worksheet, diameter: float) -> Channel:
    inputs = sheet.inputs
    name = sheet.settle("material")
    is_printed = name in PRINTED
    butt = settle_butt(sheet)
    clearance = sheet.settle("clearance", _PRINTED_CLEARANCE if is_printed else None, "assumed")
    usual_gap = _PRINTED_GAP if is_printed else inputs.params["cylinder_gap"].default
    budget = GapBudget.of(inputs, diameter)
    gap = sheet.settle("cylinder_gap", max(usual_gap, budget.least_gap), "assumed")
    usual_length = butt.height if "butt_height" in inputs else _USUAL_BUTT_LENGTH
    if "thickness" in inputs and inputs["thickness"] < inputs.params["thickness"].default:
        usual_length = min(usual_length, _IN_THIN_CAM * inputs["thickness"])
    length = sheet.settle("butt_length", max(usual_length, 2 * gap), "assumed")
    accuracy = Accuracy.printed() if is_printed else Accuracy.machined(clearance, budget.band(gap))
    slope = math.tan(math.radians(sheet.settle("entry_angle")))
    made_of = material(name if is_printed else "bearing_steel")
    return Channel(butt, length, clearance, gap, slope, accuracy, made_of, is_printed, budget)
