"""What the assembly's sheet says: the drive's data, and the order in which it is put together and set."""

import math

from knitcad.elements.fittings import rotation
from knitcad.elements.screws import tightening_torque
from knitcad.machining.turning_marks import usual_runout
from knitcad.model.drawing import Rows, Table
from knitcad.model.sizes import text
from knitcad.parts.roller_clutch.shape import GREASING
from knitcad.parts.worm_drive.drive import Mounting, WormDrive
from knitcad.parts.worm_drive.duty import motor_rotation
from knitcad.parts.worm_drive.freewheel import COVER_GAP_ERROR, Freewheel, cover_gap, true_within
from knitcad.parts.worm_drive.greasing import GREASE
from knitcad.parts.worm_drive.rotor import Rotor
from knitcad.parts.worm_drive.seals import VRing
from knitcad.parts.worm_drive.seats import SWING, motor_joint
from knitcad.parts.worm_drive.setting import FRAME_SAG, LEVEL_ERROR, SETTING_ERROR, WORKSHOP
from knitcad.standards.worms import oil_for

_SMALLEST_EYE_BOLT = 8.0  # a drive with smaller holes is lifted by hand, or by slings
_ROUND_HANGERS = 10.0  # mm of diameter between them and the opening
_SLIDING_ON = 0.001  # of the diameter: the play with which a hot rim drops over its centre
_PACKED = "Where more than 0.2 is open under a clamp, pack it with steel foil until 0.1 to 0.2 is left."


def data(drive: WormDrive) -> Rows:
    wheel, thread = drive.wheel, drive.wheel.thread
    first_is_clockwise = (thread.hand > 0) == drive.clockwise
    rows = [
        ("Module, starts : teeth", f"{text(thread.module)}, {thread.starts} : {wheel.teeth}"),
        ("The wheel turns", f"{rotation(drive.clockwise)}, seen from above"),
        ("The plan's upper worm turns", f"{rotation(first_is_clockwise)}, seen from the right"),
    ]
    if drive.worms == 2:
        rows.append(("Its lower worm turns", f"{rotation(not first_is_clockwise)}, seen from the right"))
    rows.append(("Backlash, along the worm", f"{text(wheel.backlash)} ±{SETTING_ERROR:g}, cold"))
    if mounting := drive.mounting:
        duty = mounting.duty
        rows += [
            ("Motors", f"{drive.worms} × {duty.motor.power:g} kW at {duty.speed:g} rpm"),
            ("Greatest torque of a start", f"{duty.worms * duty.overload * duty.even.torque:.3g} N·m, of all motors"),
            ("Each motor turns", f"{motor_rotation(thread)}, facing its shaft"),
            ("Oil", f"{mounting.housing.oil_volume:.2g} l of {oil_for(duty.sliding)}"),
        ]
    if rotor := drive.rotor:
        rows.append(("Hangers of the take-down", rotor.hangers.words))
    return tuple(rows)


def torques(drive: WormDrive) -> tuple[Table, ...]:
    if not (rotor := drive.rotor):
        return ()
    screws = {"screw": rotor.rim.bolts.screw, "clamp_screw": rotor.slewing.screw}
    screws |= {"table_screw": rotor.table.joint.screw, "carrier_screw": rotor.table.carriers.screw}
    if rotor.freewheel:
        screws["ring_screw"] = rotor.freewheel.ring_joint.screw
    if mounting := drive.mounting:
        housing = mounting.housing
        screws |= {"seat_screw": housing.flange.screw, "lid_screw": housing.lid_joint.screw}
        screws |= {
            "motor_screw": motor_joint(mounting.duty.motor.frame).screw,
            "cap_screw": housing.flange.cap_joint.screw,
        }
        screws |= {"the frame's, outer": housing.feet.screw, "the frame's, inner": housing.post_feet.screw}
    rows = [(name, f"M{screw.diameter:g}", f"{tightening_torque(screw):g}") for name, screw in screws.items()]
    if mounting:
        supports = mounting.stations.supports
        rows.append(("lock_nut", supports.nut.thread.name, f"{math.ceil(supports.nut_torque)}"))
    return (Table("Tightening, with thread locker", (("Screws", "Thread", "N·m"), *rows), folds=2),)


def _wheel_steps(drive: WormDrive, rotor: Rotor) -> list[str]:
    bore, spigot = rotor.rim.bore, rotor.centre.steps[0].size
    stretch = (spigot.greatest - bore.least) / bore.nominal + _SLIDING_ON
    in_line = " Put a grease hole of each inner ring in line with its nipple." if rotor.slewing.has_nipples else ""
    hot = 10 * math.ceil((WORKSHOP + stretch / drive.metal.expansion) / 10)
    return [
        f"Heat the rim to {hot} °C, and drop it on the centre. When it is cold, drill through both, open the rim's "
        "holes to clear, tap the centre's only, and screw it tight. Finish the bearing seats, "
        "and hob the teeth true to them.",
        f"Put the wheel's bearing in the centre from below, and screw on the outer clamp. {_PACKED} "
        f"Tighten every clamp crosswise, in three rounds.{in_line}",
    ]


def _centred(rotor: Rotor) -> str:
    return f"until opposite readings differ by {true_within(rotor.rim):g} at most"


def _ring_steps(rotor: Rotor, freewheel: Freewheel) -> list[str]:
    below = f"{cover_gap(freewheel.clutch):g} ±{COVER_GAP_ERROR:g}"
    return [
        "Lay an outer clamp round the hub, and clamp the second bearing on it. Lower it into the centre. Put in the "
        "outer clamp's screws through a hole in the hub, and tighten them. Close both holes with plastic plugs that "
        "have no flange, sunk below the hub's face.",
        f"Lay one cover on the hub. Grind the ring's foot until its top would lie {below} below the star's. With a "
        f"dial gauge on the hub, centre the race {_centred(rotor)}, and tighten the ring.",
    ]


def _lid_step(rotor: Rotor) -> str:
    neck, width = "ring" if rotor.freewheel else "centre", VRing.on(rotor.neck.nominal).width
    return f"Seal and screw on the lid. Set the greased V-ring on the {neck}, {width:g} high on the lid."


def _table_step(rotor: Rotor) -> str:
    if not rotor.freewheel:
        return "Screw on the table, with its bore running true, and then the carriers."
    return (
        f"Put in the star with its arrow up, then the springs and the rollers. {GREASING} Add the second cover and the "
        f"table. Turning the hub, centre the star's bore {_centred(rotor)}, and tighten the table. Check that the "
        "wheel drives the table the way that it is to turn, and that the table overruns freely all round. Screw on "
        "the carriers."
    )


def _frame_step(mounting: Mounting) -> str:
    housing, motor = mounting.housing, mounting.duty.motor.frame
    lowest = max(motor.body / 2, motor.flange / 2, housing.flange.diameter / 2 - housing.bore_height)
    hanging = math.ceil(lowest + housing.bottom)
    below = f" The motors and seats hang up to {hanging} below the housing." if hanging > 0 else ""
    return (
        "Screw the housing to the machine's frame by both circles of holes, central under the cylinder. "
        f"The frame must be flat within {usual_runout(housing.cavity, 8):g}, and carry "
        f"{mounting.post_load / 1e3:.2g} kN under the post without sinking there by more than {FRAME_SAG:g} against "
        f"the wall: the housing's floor does not carry it.{below}"
    )


def _housing_steps(drive: WormDrive, mounting: Mounting) -> list[str]:
    housing, wheel = mounting.housing, drive.wheel
    height = housing.flange.eccentric.offset.nominal + wheel.width / 2
    per_degree = math.radians(housing.flange.eccentric.offset.nominal) * 2 * math.tan(wheel.thread.axial_angle)
    return [
        _frame_step(mounting),
        "Measure from the underside of the bearing's inner ring to the rim's upper face. Grind the shim so that this "
        f"face will stand {text(height)} ±{LEVEL_ERROR:g} above the axes of the housing's bores. Warm the inner ring "
        "to 50 °C, lower it on the post, and tighten the inner clamp. When cold, check that height at each worm: "
        "the limit is on the mean of the readings. To draw the wheel off again, screw a bar across the centre's top, "
        "and jack it from the post at both sides.",
        "Put the thrust seat on each worm. From outside, press in the bearings back to back, by both rings at once, "
        "and tighten their nut. Grind the cap's nose until its flange stands 0.02 to 0.05 off the seat. Seal and "
        "tighten it.",
        "Grease the seats' O-rings. Screw each worm into mesh from its closed end, turning the wheel. At the other, "
        "fit the ball bearing, its circlip and the motor's seat. Only then press in the seal, lip inwards, "
        f"over a thin tapered sleeve that covers the keyseat and the step, with {GREASE} between its lips.",
        f"Set one worm at a time, with any other at its slackest. Turn both its seats up to {SWING:g}° from the "
        "housing's lines, both lines towards the wheel or both away, by the same amount, until the tightest tooth has "
        f"the backlash. A degree is {per_degree:.3f} mm. Hold the worm, rock the wheel, and subtract what a second "
        "gauge reads on the worm's end. With marking blue, the contact must lie in the middle of the face, or towards "
        "the side where the thread leaves. Mark the seats, and tighten them at their marks.",
        "Fit the coupling's hub that has the puller holes, with them outwards, up to the worm's shoulder. Measure its "
        "depth. "
        "Set the other on the motor's shaft, so that the coupling will have its maker's gap. Try each motor's "
        "direction, then add it. Fill with oil up to the level plug.",
    ]


def _hanger_step(rotor: Rotor) -> str:
    return (
        f"Screw the take-down's hangers on the {rotor.hangers.on} from above, and lead them down through the opening, "
        f"within Ø{rotor.opening - _ROUND_HANGERS:g}. No screw may enter by more than {rotor.hangers.depth:g}."
    )


def _driving_plate_step(rotor: Rotor) -> str:
    carriers = rotor.table.carriers
    return (
        f"The machine must supply what the carriers drive: a plate on the cylinder, with two radial slots or lugs on "
        f"Ø{carriers.circle:g} for their Ø{carriers.diameter:g}, clear of the table's screws. One alone must bear "
        f"{carriers.capacity / 1e3:.2g} kN, as a carrier does."
    )


def _lifting_steps(rotor: Rotor) -> list[str]:
    if rotor.slewing.screw.diameter < _SMALLEST_EYE_BOLT:
        return []
    return [
        "Lift the housing, the centre and the hub by eye bolts in their upper tapped holes, and the whole drive by "
        "four in the hangers' holes. Put washers under any that is too long to seat."
    ]


def _running_steps(drive: WormDrive, rotor: Rotor) -> list[str]:
    together = " Both motors must start, stop and trip together." if drive.worms == 2 else ""
    coasting = " The clutch lets the cylinder coast, so a motor's brake cannot stop it." if rotor.freewheel else ""
    greasing = "through the nipples in the opening" if rotor.slewing.has_nipples else "by taking them out"
    of_clutch = " Renew the clutch's grease with the oil, and centre the star again." if rotor.freewheel else ""
    return [
        "Guard the table, the carriers, the hangers, the opening and all else that turns."
        f"{together}{coasting} A soft starter spares the drive and the machine. After "
        "the first hour, check that the worms' seats are about as warm as the housing, and do not leak.",
        "Check the oil's level each month. Change the oil after 500 hours, and then every 10 000. Every 2000 hours, "
        f"isolate the motors, and give the crossed rollers a little {GREASE} {greasing}. Turn the table by hand "
        f"between strokes, with nothing in the opening, and wipe off what comes out.{of_clutch}",
    ]


def steps(drive: WormDrive) -> tuple[str, ...]:
    rotor, mounting = drive.rotor, drive.mounting
    found = [*_lifting_steps(rotor), *_wheel_steps(drive, rotor)] if rotor else ["Bolt the wheel to the machine."]
    if mounting:
        found += _housing_steps(drive, mounting)
    else:
        found.append("Bring each worm in level with the wheel's mid-plane. Its bearings are not shown.")
    if not rotor:
        return tuple(found)
    if rotor.freewheel:
        found += _ring_steps(rotor, rotor.freewheel)
    if mounting:
        found.append(_lid_step(rotor))
    found += [_table_step(rotor), _driving_plate_step(rotor), _hanger_step(rotor)]
    if mounting:
        found += _running_steps(drive, rotor)
    return tuple(found)
