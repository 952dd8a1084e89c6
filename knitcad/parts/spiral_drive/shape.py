"""A spiral drive as an assembly: its frame, its sheet, and the order in which it is put together."""

import math

from knitcad.elements import hardware
from knitcad.elements.fittings import rotation
from knitcad.elements.screws import tightening_torque
from knitcad.machining import made
from knitcad.machining.edge_holes import Mouth
from knitcad.model.assembly import GearMesh, Mate, Model, Piece
from knitcad.model.drawing import Detail, Drawing, Rows, View, length, measure
from knitcad.model.placing import UPSIDE_DOWN, place
from knitcad.model.sizes import Size, signed, text
from knitcad.parts.roller_clutch.shape import LUBRICANT, pocket_detail
from knitcad.parts.spiral_drive import clutch_side, drive_side
from knitcad.parts.spiral_drive.belt import OVER_TENSION
from knitcad.parts.spiral_drive.drum import SIDE_ROOM
from knitcad.parts.spiral_drive.frame import circlip_of
from knitcad.parts.spiral_drive.layout import Layout
from knitcad.parts.spiral_drive.masses import ALUMINIUM
from knitcad.parts.spiral_drive.rating import BALANCE_GRADE
from knitcad.parts.spiral_drive.sizing import SpiralDrive
from knitcad.parts.spiral_drive.stop import Stop
from knitcad.parts.spiral_spring.shape import FITTING_NOTE

_TOGETHER = "Clamp both plates together to mill their feet and to bore pilot holes. Finish each bore from its pilot."
_LOADED = (
    'Mark on the cover washer: "SPRING LOADED AT REST, EVEN WITH THE STOP SCREWS SLACK. Unwind it peg by peg, as the '
    'assembly drawing says, before anything is undone."'
)
_DETAIL_ACROSS = 200.0  # mm of paper
_ON_COVER = 0.5  # of the screws' full torque: they pass no torque there, and their heads would sink into aluminium


def _plate_heights(layout: Layout) -> tuple[float, float]:
    return layout.lower_face, layout.upper_face - layout.plates[1].thickness


def _frame(layout: Layout) -> list[Piece]:
    foot, bearings, distance = layout.foot, layout.bearings, layout.gearing.distance.nominal
    pieces, dowels = [], []
    for name, plate, z in zip(("output_plate", "pulley_plate"), layout.plates, _plate_heights(layout), strict=True):
        pieces.append(made(name, plate.plate, ALUMINIUM, [place(z=z)], notes=(_TOGETHER,)))
        dowels += [Mouth(at, -1).place(z + plate.thickness / 2, foot.dowel_length / 2) for at in plate.dowels_at]
    pieces.append(hardware.dowel_piece("foot_dowel", foot.dowel, foot.dowel_length, dowels))
    for name, bearing, y in (("output", bearings.output, 0), ("pinion", bearings.pinion, distance)):
        pieces.append(hardware.bearing_piece(f"{name}_bearing", bearing, [place(0, y, layout.lower_face)]))
    for name, bearing, y in (("drive", bearings.drive, 0), ("pulley", bearings.pulley, distance)):
        clip, under = circlip_of(bearing), layout.located_top - bearing.width
        pieces.append(hardware.bearing_piece(f"{name}_bearing", bearing, [place(0, y, under)]))
        pieces.append(hardware.circlip_piece(f"{name}_circlip", clip, [place(0, y, under) @ UPSIDE_DOWN]))
    return pieces


_FRAME_MATES = (
    ("output_bearing", "output_plate"), ("pinion_bearing", "output_plate"), ("drive_bearing", "pulley_plate"),
    ("pulley_bearing", "pulley_plate"), ("output_bearing", "drive_shaft"), ("drive_bearing", "drive_shaft"),
    ("pinion_bearing", "intermediate_shaft"), ("pulley_bearing", "intermediate_shaft"),
    ("drive_circlip", "drive_bearing"), ("pulley_circlip", "pulley_bearing"),
)  # fmt: skip


def _feet_apart(layout: Layout) -> tuple[float, float]:
    lower, upper = (z + plate.thickness / 2 for z, plate in zip(_plate_heights(layout), layout.plates, strict=True))
    return lower, upper


def _lengthwise_details(layout: Layout) -> tuple[Detail, ...]:
    """Where linings, thrust rings and circlips lie, which are too thin to read in the whole section."""
    barrel, cage, distance = layout.barrel, layout.cage, layout.gearing.distance.nominal
    rim = complex(layout.pinion_z + cage.cover_z + cage.cover.length, distance + cage.ring.steps[0].radius)
    output, drive = layout.bearings.output, layout.bearings.drive
    return (
        Detail.covering(complex(layout.washer_z, distance), rim, "Pinion and clutch", _DETAIL_ACROSS),
        Detail.covering(
            complex(layout.lower_face), complex(barrel.bush_z, output.outer / 2), "Gear's journal", _DETAIL_ACROSS
        ),
        Detail.covering(
            complex(barrel.bush_top), complex(layout.upper_face, drive.outer / 2), "Located bearing", _DETAIL_ACROSS
        ),
    )


def _views(layout: Layout) -> tuple[View, ...]:
    barrel, distance, height = layout.barrel, layout.gearing.distance, layout.plates[0].height
    axes, lowest = (0j, 1j * distance.nominal), -barrel.reach
    lower, upper = _feet_apart(layout)
    along = (
        measure(Size(round(upper - lower, 6), (-0.5, 0.5)), complex(lower, lowest), complex(upper, lowest), "bottom"),
        length(*layout.ends, lowest, text="(<>)"),
        measure(distance, complex(layout.ends[0]), complex(layout.ends[0], distance.nominal), "left"),
    )
    to_foot = (length(-height, 0, lowest, text="(<>)"),)
    through_both = (
        max(barrel.bush_z, layout.pinion_z + layout.cage.star_z) + min(barrel.bush_top, layout.star_top)
    ) / 2
    pocket = pocket_detail(layout.cage.clutch, "A pocket of the clutch", 1j * distance.nominal)
    views = [
        View(
            "plan",
            to_foot,
            through_both,
            axes=axes,
            caption="Section through the spiral and the clutch",
            details=(pocket,),
        ),
        View("side", along, 0.0, axes=axes, details=_lengthwise_details(layout)),
    ]
    if barrel.stop:
        views.append(
            View("plan", (), drive_side.jack_z(barrel, barrel.stop), axes=axes, caption="Section through the stop")
        )
    return tuple(views)


def _data(drive: SpiralDrive) -> Rows:
    layout, duty = drive.layout, drive.duty
    barrel, belts, gearing, foot = layout.barrel, layout.belts, layout.gearing, layout.foot
    spring, first, second = barrel.drum.spring, layout.output_seat, layout.take_down_seat
    rows = [
        ("Drive shaft turns, in the sections", rotation(barrel.clockwise)),
        ("Gears", f"{gearing.counts[0]} : {gearing.counts[1]}, module {text(gearing.module)}"),
        ("Peak torque at the gear", f"{layout.demand.spring.peak:.4g} N·m"),
        ("Belts", f"{belts.count} × {belts.groove.section}"),
        ("Tension in each strand, new too", f"{text(belts.tension, 0)} to {text(OVER_TENSION * belts.tension, 0)} N"),
        ("Motor's pulley", f"Ø{text(belts.motor_pulley, 1)} datum"),
        ("Output pinion", f"Ø{text(layout.outputs.diameter, 0)} or more, on Ø{first.diameter:g} × {first.length:g}"),
        (
            "Take-down pinion",
            f"Ø{text(layout.outputs.take_down_diameter, 0)} or more, on Ø{second.diameter:g} × {second.length:g}",
        ),
        *([("Its tips, beside the pulley", f"Ø{text(tips, 0)} at most")] if (tips := layout.take_down_room) else []),
        ("Its torque, at most", f"{layout.outputs.share * layout.demand.output.peak:.3g} N·m"),
        ("Each foot", f"2 × M{foot.screw.diameter:g}, {foot.engaged:g} deep, {tightening_torque(foot.screw):g} N·m"),
        ("Its screws, from the drive shaft", " and ".join(signed(at.imag) for at in layout.plates[0].screws_at)),
        (f"Its Ø{foot.dowel.diameter:g} dowels", " and ".join(signed(at.imag) for at in layout.plates[0].dowels_at)),
        ("Mass", f"{drive.masses.total:.3g} kg"),
    ]
    if duty.preload and duty.device:
        rows.insert(2, ("Preload at the gear", f"{duty.preload:.4g} N·m ±{duty.device.preload_tolerance:.0%}"))
        rows.insert(3, ("Wound from free by about", f"{math.degrees(spring.preload_angle):.0f}°"))
    return tuple(rows)


def _winding(drive: SpiralDrive, stop: Stop) -> tuple[str, ...]:
    layout = drive.layout
    holes = layout.barrel.drum.spring.preload_angle / math.tau * stop.holes
    furthest, at_pulley = stop.jack_length - stop.finger - stop.nut.height, drive.duty.preload / layout.gearing.ratio
    lever = "a lever pinned in the pulley's two holes" if layout.pulley.recesses else "a strap wrench on the pulley"
    return (
        "Isolate the motor, and leave the belts off. Draw both stop screws back, and screw a peg into the hole just "
        f"ahead of each, to {tightening_torque(stop.peg_screw):g} N·m at EVERY move. Turn the shaft to bring a peg "
        "clear of the plate, and block the gear's teeth with a hardwood wedge: the clutch cannot hold it both ways.",
        f"Run both oiled screws out by turns, NEVER more than {furthest:.0f} mm out of their fingers. Draw ONE back, "
        "move its peg back a hole, and run the screw up to it. Then do so with the other. Never loosen a peg that "
        f"touches its screw OR its finger. Go on until the gear has turned by about {holes:.1f} holes.",
        "Trap a 0.05 mm feeler between each screw and its peg. Key a lever to the output seat, and rest it on the "
        f"machine's frame. Pull the pulley slowly forwards with a spring balance, on {lever}.",
        f"Both feelers must come free together, at {at_pulley:.3g} N·m on the pulley. Set the screws so, with the "
        "balance slack. Take the feelers out, and lock the nuts. Check this again after any jam.",
        "To unwind it, draw both screws nearly back. Draw ONE off its peg, move that peg a hole away from it, and run "
        "the screw out to it. Do so with the other, and repeat until the gear rocks freely. With both screws slack "
        "the pegs may rest on the fingers, and the spring is then STILL LOADED.",
    )


def _balancing(drive: SpiralDrive) -> str:
    """As much again as is drawn is allowed for the spring's own scatter."""
    speed, rotor = drive.layout.loaded_drive_shaft.speed, drive.masses.driven.kg + drive.masses.barrel.kg
    allowed = rotor * BALANCE_GRADE / (math.tau * speed / 60)
    grade = f"G{BALANCE_GRADE:g} at {speed:.0f} rpm, {allowed:.2g} kg·mm"
    if 2 * drive.layout.barrel.drum.unbalance <= allowed:
        return f"As drawn, the drive shaft with all on it is within {grade}, and needs no balancing."
    return f"Balance the drive shaft with all on it to {grade}, by drilling the gear's rim between its holes."


def _steps(drive: SpiralDrive) -> tuple[str, ...]:
    layout = drive.layout
    barrel, way = layout.barrel, rotation(not layout.barrel.clockwise)
    arm = "stop arm" if barrel.stop else "journal"
    drum_torque, cage_torque = (tightening_torque(screw) for screw in (barrel.drum.screw, layout.cage.bolts.screw))
    nut, pinion_nut = layout.nut_torques
    return (
        *([_LOADED] if barrel.stop else []),
        "Put the cover over the intermediate shaft's collar. Key the star on, with its pockets as the section shows. "
        f"Add the ring, springs and rollers, with {LUBRICANT}.",
        f"Screw the pinion on ({cage_torque:g} N·m), and add its washer. Turned {way} as seen from the pulley's end, "
        f"the shaft must drive the pinion. Press its bearing on, and fit the nut ({pinion_nut:g} N·m).",
        f"Screw the drum to the gear ({drum_torque:g} N·m). Press the output bearing on the drive shaft. Add the key, "
        f"the {arm}, a greased thrust ring, the gear, the other ring and the bush, with slots as shown.",
        f"Try the spring dry first. It must stand {SIDE_ROOM:g} off the gear, for the dogs to find their holes. "
        f"{FITTING_NOTE} Grease the coils. Add the washer, and screw the cover washer on "
        f"(only {_ON_COVER * drum_torque:g} N·m).",
        "Stand both shafts in the output plate, in mesh. Fit two bearings and their circlips in the pulley plate, and "
        f"press them on by their inner rings, by turns. Fit the nut ({nut:g} N·m). The gear must rock freely.",
        f"Fit the spacer and the pulley ({tightening_torque(layout.pulley_screw):g} N·m). Screw both feet to one flat "
        "face, so that the shafts turn freely. Mark that face's dowel holes from the feet, and ream them H7.",
        *(_winding(drive, barrel.stop) if barrel.stop else ()),
        "Set the belts with a tension gauge, and NEVER tighter than the table says: only their slip limits a jam.",
        "Use thread lock on both slotted nuts, and on every screw but the stop's.",
        _balancing(drive),
        "Grease the teeth every 500 hours with a lithium grease that has no graphite or MoS2, and keep it off the "
        "clutch. Clean and refill the clutch every 5000 hours. The linings and bearings need nothing.",
        "Enclose the gears, the barrel and the belts in a fixed guard before the motor is started.",
    )


def model(drive: SpiralDrive) -> Model:
    layout, gearing = drive.layout, drive.layout.gearing
    pieces = (*drive_side.pieces(layout), *clutch_side.pieces(layout), *_frame(layout))
    mates = (*drive_side.mates(layout), *clutch_side.mates(layout, pieces), *(Mate(*pair) for pair in _FRAME_MATES))
    mesh = GearMesh("pinion", "gear", gearing.counts, layout.barrel.gear_z + gearing.face / 2, gearing.play)
    return Model(pieces, mates, (mesh,), Drawing(_views(layout), _data(drive), _steps(drive)))
