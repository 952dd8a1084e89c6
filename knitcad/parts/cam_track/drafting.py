"""What the sheets and the assemblies of every form of track have in common."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from knitcad.machining import CurvedPlate, Flank, Plate, Step, Turning, existing, made
from knitcad.machining.cam_flank import POLISHED
from knitcad.mechanics import Array
from knitcad.mechanics.cam_laws import StraightLaw, least_radius, peak_angle
from knitcad.mechanics.cam_path import Segment
from knitcad.model.assembly import Piece
from knitcad.model.drawing import Dimension, Rows, Sector, View, length
from knitcad.model.placing import place
from knitcad.model.sizes import text
from knitcad.parts.cam_track.channel import PRINTED_SPEED, Channel
from knitcad.parts.cam_track.fits import cylinder_size, run_out
from knitcad.parts.cam_track.track import Track
from knitcad.profiles.curves import Curve
from knitcad.profiles.profile import Loop, Profile
from knitcad.standards import material

_CYLINDER_WALL = 6.0  # as it is drawn
_MOST_LAWS = 4  # that a sheet lists
KEEP_FLANKS = (
    "Hardening moves them, so finish the flanks and any dowel holes afterwards, by grinding or EDM. Do not chamfer the "
    "flanks and noses: stone their edges by no more than 0.1."
)
_PRINTING = (
    "Print it solid, or with at least 5 walls, in layers of 0.15 mm or finer. Every face must lie within 0.15 mm. "
    "If its length is further out, correct the printer's scale and print it again. Drill the screw holes to size, sand "
    "the flanks smooth, and keep them greased."
)


def box_loop(low: complex, high: complex) -> Loop:
    return Loop.of(low, complex(high.real, low.imag), high, complex(low.real, high.imag))


def flank(channel: Channel, curves: Sequence[Curve], title: str = "Flank") -> Flank:
    return Flank(curves, channel.accuracy.flank, title, None if channel.is_printed else POLISHED)


def _law_words(segment: Segment) -> str:
    law, height = segment.law, abs(segment.rise)
    assert law
    name = f"shockless, β = {text(law.speed_factor)}" if law.name == "shockless" else law.name.replace("_", " ")
    angle = law.angle if isinstance(law, StraightLaw) else peak_angle(law, segment.length, height)
    return f"{text(height, 2)} in {text(segment.length, 2)}, {name}, {text(angle, 1)}°"


def path_data(channel: Channel, segments: Iterable[Segment]) -> Rows:
    """The butt that a cam is made for, and the flanks that it has."""
    butt, moves = channel.butt, [segment for segment in segments if segment.law]
    size = f"{text(butt.height)} × {text(butt.thickness)}, R{text(butt.corner_radius)}, play {text(channel.clearance)}"
    laws = (("Rise" if move.rise > 0 else "Fall", _law_words(move)) for move in moves[:_MOST_LAWS])
    return (("Butt", size), *laws)


def without_cut_file(piece: Piece) -> Piece:
    """For a piece whose working faces no cut right through can make."""
    assert piece.drawing
    notes = tuple(note for note in piece.drawing.notes if "cut file" not in note)
    return replace(piece, drawing=replace(piece.drawing, notes=notes), flat=None)


def _largest_cutter(channel: Channel, path: Sequence[Segment]) -> float:
    """That goes through the groove where it is steepest, and into its hollows."""
    butt, sizes = channel.swept, [2 * channel.half_width]
    for move in path:
        if move.law:
            shape = (move.law, move.length, abs(move.rise))
            angle = peak_angle(*shape)
            sizes += [butt.gap(angle) * math.cos(math.radians(angle)), 2 * (least_radius(*shape) + butt.corner_radius)]
    return min(sizes)


def grooved(
    name: str,
    shape: Plate | CurvedPlate,
    channel: Channel,
    path: Sequence[Segment],
    places: Sequence[Array] = (),
    notes: Sequence[str] = (),
) -> Piece:
    data = path_data(channel, path)
    if not channel.is_printed:
        cutter = (("Largest cutter", f"Ø{text(math.floor(10 * _largest_cutter(channel, path)) / 10)}"),)
        return without_cut_file(made(name, shape, channel.made_of, places, data + cutter, [*notes, KEEP_FLANKS]))
    piece = without_cut_file(made(name, shape, channel.made_of, places, data, [*notes, _PRINTING]))
    assert piece.drawing
    return replace(piece, drawing=replace(piece.drawing, finish=None), stock="Printed")


def cylinder_piece(track: Track, bottom: float, top: float, cams_top: float) -> Piece:
    """Only a band of it is drawn, up to `top`, so that it hides no flank."""
    bore = round(2 * (track.radius - _CYLINDER_WALL))
    shape = Turning([Step(cylinder_size(track), round(top - bottom, 1), runout=0, chamfer=0)], [Step(bore, chamfer=0)])
    notes = (
        "Only a band of it is drawn, and only its outside counts.",
        f"It must keep to that diameter, and run true within {text(run_out(track))}, wherever it faces a cam: up to "
        f"{text(cams_top - bottom)} above the lower edge of this band.",
        f"Its butts must stand out no more than {text(track.channel.butt_length)}.",
    )
    return existing("cylinder", shape, material("steel"), "Needle cylinder", [place(z=bottom)], notes)


def developed(outlines: Sequence[Loop], labels: Sequence[tuple[complex, str]], track: Track) -> View:
    first, *others = outlines
    corners = [corner for loop in outlines for corner in Profile(loop).bounds]
    low = complex(min(corner.real for corner in corners), min(corner.imag for corner in corners))
    high = complex(max(corner.real for corner in corners), max(corner.imag for corner in corners))
    caption = f"Cams developed at Ø{text(2 * track.radius)}; the needles pass to the right"
    profile = Profile(box_loop(low - 2 - 2j, high + 2 + 2j), (first, *others))
    return View("plan", profile=profile, caption=caption, labels=tuple(labels), developed_at=track.radius)


def _pattern_data(track: Track) -> Rows:
    """Each track's letters, as far as they take to repeat."""

    def shortest(row: str) -> str:
        return next(row[:k] for k in range(1, len(row) + 1) if (row[:k] * math.ceil(len(row) / k)).startswith(row))

    if len(track.paths) == len(track.pattern) == 1:
        return ()
    rows = enumerate(track.pattern, 1)
    return tuple((f"Track {k}{', top' if k == 1 else ''}", " ".join(shortest(row)) + ", repeated") for k, row in rows)


def speed_data(track: Track) -> Rows:
    def words(speed: float) -> str:
        turns = f", {60e3 * speed / (math.tau * track.radius):.3g} rpm" if track.radius else ""
        return f"{speed:.3g} m/s{turns}"

    checked = (("Checked at", words(track.speed)),) if track.speed else ()
    return (*checked, ("Plastic allows at most", words(PRINTED_SPEED))) if track.channel.is_printed else checked


def cylinder_data(track: Track, track_pitch: float) -> Rows:
    return (
        ("Feeders", str(track.feeders)),
        ("Cylinder diameter", f"{text(2 * track.radius)} mm"),
        ("Width of the channel, where level", f"{text(2 * track.channel.half_width)} mm"),
        ("Gap between cams", f"{text(track.channel.accuracy.joint)} mm"),
        ("Needles run", "counterclockwise, seen from above"),
        *speed_data(track),
        *((("Track pitch", f"{text(track_pitch)} mm"),) if track_pitch else ()),
        *_pattern_data(track),
    )


def sector_of(track: Track, start: float, feeders: int, facing: float) -> Sector:
    """So many feeders from x = `start`."""
    first = start / track.radius
    return Sector(first, first + track.turn(feeders), facing / track.radius)


def upright_section(track: Track, base: float, top: float, outer: float, where: str) -> View:
    """Along the axis, which lies level in it, with the height of the top butt at rest."""
    radius = track.radius
    sizes = (
        length(base, 0, radius),
        length(base, top, radius),
        Dimension(complex(top, radius), complex(base, outer), "left"),
    )
    return View("top", sizes, 0.0, caption=f"Section through {where}; upwards is to the right")
