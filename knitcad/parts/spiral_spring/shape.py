"""The strip of a spiral spring as a piece, and its sheet."""

import math

from knitcad.elements.springs.diagram import load_diagram
from knitcad.mechanics.hooks import INNER, OUTER, SCREWS_AT
from knitcad.model.assembly import Model, Piece
from knitcad.model.bodies import Machined, Placed, Prism, Turned
from knitcad.model.drawing import Callout, Drawing, Rows, Ruled, Table, View, diameter, measure
from knitcad.model.placing import frame, place
from knitcad.model.sizes import Size, text
from knitcad.parts.spiral_spring.ends import DRUM_FLOOR
from knitcad.parts.spiral_spring.proof import rod_of
from knitcad.parts.spiral_spring.spring import SpiralSpring
from knitcad.profiles.profile import Loop, Profile, circle
from knitcad.profiles.strip import SLOT_PLAY, Spiral

_DRILL_REACH = 0.6  # thicknesses each way from the middle of the tab
# On the angle between the two ends when free, which a preload that is set by torque does not depend on.
_END_ANGLE_TOLERANCE, _END_ANGLE_SHARE = 5, 0.005  # degrees, or this share of the angle if that is more
_HOLE_PLACE = (-0.1, 0.1)
SLOT_NOTE = (
    "Make the spring first. Cut the slot to the measured place and angle of its tab, and finish it to a push fit. "
    "It may be wire-eroded. Round the edges of its mouth."
)
FITTING_NOTE = (
    "Degrease both tabs, and slide them into their slots with high-strength retaining compound. "
    "Tighten the drum's set screws, with thread lock, so that their dogs enter the outer tab's holes."
)


def width_of(spring: SpiralSpring) -> Size:
    """It may not be wider, lest it bind between its side plates."""
    return Size(spring.strip.width, "h12")


def spiral_of(spring: SpiralSpring, wound: bool = False) -> Spiral:
    """Free, or `wound` to its preload."""
    middle = spring.at_rest if wound else rod_of(spring.strip, spring.made_of.steel.modulus).shape(0.0)
    return Spiral(middle, spring.strip.thickness, spring.hooks)


def slot_data(spring: SpiralSpring, end: int) -> Rows:
    """For the sheet of the arbor (INNER) or the drum (OUTER)."""
    slot, screws = spring.slot(end), spring.screws
    seat = (spring.strip.arbor, spring.strip.outer)[end]
    middle = slot.start / slot.along
    mouth = math.copysign(math.sqrt((seat / 2) ** 2 - middle.imag**2), middle.real)
    floor = middle.real + slot.depth
    rows = (
        ("Slot, width", f"{text(slot.width)}, play 0 to {text(2 * SLOT_PLAY)}"),
        ("Its middle line, from the axis", text(abs(middle.imag), 2)),
        ("Its depth on that line", text(floor - mouth, 2)),
        (
            "Radius of its mouth, inside the bend",
            f"{text(spring.hooks[end].bend_radius - slot.width / 2, 2)}, or a chamfer",
        ),
    )
    for_screws = (
        ("Metal beside it, and behind", f"{text(slot.wall)}, {text(DRUM_FLOOR * slot.width)}, at least"),
        ("Screws, square to the slot", f"{len(screws.heights)}× {screws.name}"),
        ("Their axes, from the slot's floor", text(slot.depth - abs(slot.screw - slot.start), 2)),
    )
    return (*rows, *for_screws) if end == OUTER else rows


def _holes(spring: SpiralSpring, spiral: Spiral) -> tuple[Placed, ...]:
    """In the outer tab."""
    if not spring.hooked:
        return ()
    reach, (_, tab) = _DRILL_REACH * spring.strip.thickness, spiral.hook(OUTER)
    drill = Turned.stepped(-reach, (spring.screws.hole, 2 * reach))
    point, square = complex(tab.at(SCREWS_AT)), 1j * complex(tab.heading(0))
    aim = frame((0, 0, 1), (square.real, square.imag, 0))
    return tuple(Placed(drill, place(point.real, point.imag, z) @ aim) for z in spring.screws.heights)


def _from_tip(spring: SpiralSpring) -> float:
    return float((1 - SCREWS_AT) * spring.hooks[OUTER].tab)


def _blank(spring: SpiralSpring) -> Profile:
    """The strip as it is cut, before it is coiled."""
    long, width, screws = spring.cut_length, spring.strip.width, spring.screws
    centres = [complex(long - _from_tip(spring), y) for y in screws.heights] if spring.hooked else []
    holes = tuple(circle(screws.hole, centre) for centre in centres)
    return Profile(Loop.of(0, long, complex(long, width), 1j * width), holes)


def _plan(spring: SpiralSpring) -> View:
    strip, free = spring.strip, spiral_of(spring)
    callouts = []
    for hook in spring.hooks:
        bend, _ = free.hook(hook.end)
        inside = text(hook.bend_radius - strip.thickness / 2, 2)
        words = (
            f"Bend {math.degrees(hook.angle):.0f}° ±2°, R{inside} inside",
            f"then {text(float(hook.tab), 2)} straight",
        )
        callouts.append(Callout(complex(bend.at(0.5)), words))
    return View(
        "plan",
        (diameter(strip.outer, 0, "left", "drum"), diameter(strip.arbor, 0, "left", "arbor")),
        profile=free.profile(),
        axes=(0j,),
        pitch_circles=((0j, strip.outer / 2), (0j, strip.arbor / 2)),
        callouts=tuple(callouts),
    )


def _end_view(spring: SpiralSpring) -> View:
    """The outer end of the strip, seen square on. Its tip is at the bottom."""
    width, screws = spring.strip.width, spring.screws
    long = float(spring.hooks[OUTER].tab) if spring.hooked else width / 2
    outline, across = Loop.of(0, width, complex(width, long), 1j * long), measure(width_of(spring), 0j, width, "bottom")
    if not spring.hooked:
        return View("side", (across,), profile=Profile(outline), caption="End of the strip")
    centres = [complex(z, _from_tip(spring)) for z in screws.heights]
    sizes = [measure(Size(centre.real, _HOLE_PLACE), 1j * long, centre, "top") for centre in centres]
    sizes.append(measure(Size(round(_from_tip(spring), 2), _HOLE_PLACE), complex(width), centres[-1], "right"))
    profile = Profile(outline, tuple(circle(screws.hole, centre) for centre in centres))
    return View("side", (across, *sizes), profile=profile, caption="Outer tab, seen flat")


def _strip_rows(spring: SpiralSpring) -> Rows:
    strip, made_of = spring.strip, spring.made_of
    softest, hardest = made_of.hardness
    between_ends = 360 * strip.coils
    either_way = max(_END_ANGLE_TOLERANCE, _END_ANGLE_SHARE * between_ends)
    return (
        ("Thickness", f"{text(strip.thickness)} ±{made_of.thickness_tolerance:g}"),
        ("Tensile strength, at least", f"{made_of.strength:.0f} MPa"),
        ("Hardness, right through", f"{softest} to {hardest} HV"),
        ("Working length", text(strip.length, 1)),
        ("Cut length", text(spring.cut_length, 1)),
        ("Free coils, Archimedean", f"{text(strip.coils, 3)} ({between_ends:.0f}° ±{either_way:.0f}°)"),
        ("Free pitch", text(strip.pitch, 2)),
        ("Rate, from free to the peak", f"{spring.peak / spring.peak_angle:.4g} N·m/rad ±{made_of.rate_tolerance:.0%}"),
    )


def _notes(spring: SpiralSpring, wound: bool, in_mechanism: bool) -> tuple[str, ...]:
    notes = [
        f"Coil from annealed {spring.made_of.form}, with round edges. Then harden and temper, with no loss of carbon."
    ]
    if spring.hooked:
        notes.append("Drill and bend the ends before hardening. Keep them as hard as the rest, and free of tool marks.")
        notes.append(
            "Harden and temper on a fixture that holds the coils' pitch and both tabs, as the slots will. Dress the "
            "tabs flat. With the arbor centred in the drum, both must enter their slots at once by hand, unforced."
        )
        notes.append("Each tab is a push fit in a slot in steel, C45 or better. " + FITTING_NOTE)
    else:
        notes.append("The length is all working length: add what your clamps need at each end.")
    notes.append(
        "Test the rate on the arbor, in the drum, greased, with both ends clamped. Load it only to wind it up."
    )
    if in_mechanism:
        notes.append("The cut file is the flat blank, before coiling.")
    else:
        notes.append("The DXF of the spiral is a template to check the free shape against. Do not cut the spring out.")
    if wound:
        notes.append("This sheet shows the spring free, as it is made. The solid shows it wound to its preload.")
    return tuple(notes)


def spring_piece(name: str, spring: SpiralSpring, wound: bool = False) -> Piece:
    """A spring that is a whole part has no `name`. The solid of one that is `wound` has its shape at the preload."""
    strip, spiral, plan = spring.strip, spiral_of(spring, wound), _plan(spring)
    assert plan.profile
    profile = spiral.profile() if wound else plan.profile
    band, holes = Prism(profile, 0, strip.width), _holes(spring, spiral)
    tables = [Table("Strip", _strip_rows(spring), (Ruled(profile.outer.curves),))]
    if holes:
        drilled = f"{len(holes)}× Ø{text(spring.screws.hole, 2)} +0.1/0"
        tables.append(Table("Outer tab", (("Holes", drilled), ("For", spring.screws.name)), holes))
    if spring.hooked and not name:
        tables += [Table("Your arbor", slot_data(spring, INNER)), Table("Your drum", slot_data(spring, OUTER))]
    notes = _notes(spring, wound and spring.preload > 0, bool(name))
    load = load_diagram(spring.rate, spring.preload, spring.torque, spring.peak)
    drawing = Drawing((plan, _end_view(spring)), (), notes, tuple(tables), load, finish=None)
    stock = f"Strip {text(strip.thickness)} × {text(strip.width)} × {math.ceil(spring.cut_length)}"
    body = Machined((band,), holes) if holes else band
    return Piece(name, body, spring.material, stock, drawing, _blank(spring) if name else profile, is_template=not name)


def model(spring: SpiralSpring) -> Model:
    return Model((spring_piece("", spring),))
