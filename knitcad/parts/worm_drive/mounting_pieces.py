"""The housing, and each worm's seats, bearings, coupling and motor, in their places."""

import math
from dataclasses import replace

from knitcad.elements import hardware
from knitcad.machining import Keyway, Step, Turning, bought, made
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Piece
from knitcad.model.bodies import Turned
from knitcad.model.drawing import Drawing, Threading
from knitcad.model.placing import frame, place
from knitcad.parts.worm_drive.drive import Mounting, WormDrive
from knitcad.parts.worm_drive.housing import LID, Housing
from knitcad.parts.worm_drive.rotor_pieces import SHARP_CORNERS
from knitcad.parts.worm_drive.seals import VRing
from knitcad.parts.worm_drive.seats import motor_joint
from knitcad.standards import Material, material
from knitcad.standards.motors import Motor

_END_FOR_END = frame((-1, 0, 0), (0, 0, -1))  # keeps +Y
_RUBBER = Material("Fluororubber", 1850)
_CASED_RUBBER = Material("Fluororubber and steel", 2500)
_PLUG_LENGTH = 8.0
_CASTING_SKIN = 5.0  # mm on each face


def seat_frames(drive: WormDrive) -> list[Array]:
    """For each worm: Z runs along it towards its motor, and Y points down.

    A motor stands at the end that the wheel's teeth move towards, so that the thrust goes into the closed seat.
    """
    way = 1 if drive.clockwise else -1
    first = place(y=drive.wheel.centre_distance) @ frame((0, -way, 0), (way, 0, 0))
    return [first, place(turn=math.pi) @ first][: drive.worms]


def worm_places(drive: WormDrive) -> list[Array]:
    """A thread of the first worm fills the space on +Y. An odd wheel has a tooth opposite, so that worm is turned."""
    facing_wheel = 0.0 if drive.clockwise else math.pi
    phases = (0.0, drive.wheel.teeth % 2 * math.pi / drive.wheel.thread.starts)
    return [at @ place(turn=facing_wheel + phase) for at, phase in zip(seat_frames(drive), phases, strict=False)]


def _as_cast(housing: Housing) -> list[str]:
    rough = ["The outline, but for the end faces of the bores,"] if housing.is_lobed else []
    if housing.post.recesses:
        rough.append("The hollow in the underside")
    return [f"{each} may stay as cast, with each face within ±{housing.cast_error:g} of its place." for each in rough]


def _housing_piece(housing: Housing) -> Piece:
    casing = housing.casing
    marks = casing.marks()
    notes = (
        "Relieve the casting's stresses before machining. A welded steel housing will do as well.",
        *_as_cast(housing),
        "Test with paraffin that it holds oil.",
        "Both circles of tapped holes in the underside take the screws of the machine's frame.",
        "Scribe a line on each end face, straight above its bore, to set the seats by.",
        "The corner of the post's shoulder: R0.3 at most.",
    )
    low, high = casing.profile.bounds
    sizes = (high.real - low.real, high.imag - low.imag, casing.height)
    stock = "Casting " + " × ".join(str(math.ceil(size + 2 * _CASTING_SKIN)) for size in sizes)
    drawing = Drawing(tuple(marks.views()), (), (*notes, *marks.notes), tuple(marks.tables), least_paper="A2")
    return Piece("housing", casing.body, material("cast_iron"), stock, drawing, threads=casing.threads)


def housing_pieces(mounting: Mounting, neck: float) -> list[Piece]:
    housing, steel = mounting.housing, material("steel")
    screws = housing.lid_joint
    grind = "The thickness includes stock. At assembly, grind it as the assembly's sheet says, parallel within 0.01."
    size = housing.plug
    plug = Turned.stepped(-_PLUG_LENGTH, (size.drill, _PLUG_LENGTH))
    thread = Threading(place(), size.diameter, size.drill, (-_PLUG_LENGTH, 0.0), True)
    track = "Polish the upper face to Ra 1.6 within 10 of the bore, for the V-ring's lip."
    seal = VRing.on(neck)
    v_ring = Turning([Step(seal.outer, seal.width)], [Step(neck, chamfer=0)], start=housing.top + LID)
    holes = tuple(at for each in housing.plugs for at in each.places)
    return [
        _housing_piece(housing),
        made("shim", housing.shim, steel, [place(z=housing.shoulder)], notes=[grind]),
        made("lid", mounting.lid, steel, [place(z=housing.top)], notes=[track], flat=True),
        bought("lid_seal", v_ring, _RUBBER, seal.designation),
        hardware.screw_piece("lid_screw", screws.screw, screws.length, screws.places(housing.top + LID)),
        Piece("plug", plug, steel, f"Taper plug DIN 906 {size.name}", places=holes, threads=(thread,), unsectioned="z"),
    ]


def _motor_piece(motor: Motor, places: list[Array]) -> Piece:
    """Its flange's face is z = 0, and its shaft points down."""
    size, screws = motor.frame, motor_joint(motor.frame)
    flange = math.ceil(screws.drilled + 1)
    steps = [
        Step(size.shaft, size.shaft_length - size.spigot_length, fillet=0),
        Step(size.spigot, size.spigot_length, fillet=0),
        Step(size.flange, flange, fillet=0),
        Step(size.body, size.length - flange),
    ]
    envelope = Turning(steps, features=[screws.blind(from_top=False)], start=-size.shaft_length)
    return bought("motor", envelope, Material("Induction motor"), motor.designation, places, size.mass)


def _coupling_piece(mounting: Mounting, worms: list[Array]) -> Piece:
    end, motor_shaft = mounting.stations.supports.end, mounting.duty.motor.frame.shaft
    coupling = end.coupling
    bore = [
        Step(end.diameter, coupling.hub_length, chamfer=1.0),
        Step(max(end.diameter, motor_shaft) + 1, coupling.gap, fillet=0, chamfer=0),
        Step(motor_shaft, coupling.hub_length, chamfer=0),
    ]
    envelope = Turning([Step(coupling.outer, coupling.length)], bore, [Keyway(end.diameter)])
    places = [at @ place(z=mounting.motor_seat.coupling_start) for at in worms]
    name = (
        f"{coupling.designation(end.diameter, motor_shaft)}; the worm's hub with two tapped puller holes, and its set "
        f"screw {coupling.hub_length / 2:g} from its back"
    )
    return bought("coupling", envelope, material("steel"), name, places, coupling.mass)


def worm_pieces(drive: WormDrive, mounting: Mounting) -> list[Piece]:
    frames, worms, steel = seat_frames(drive), worm_places(drive), material("steel")
    at, housing, motor = mounting.stations, mounting.housing, mounting.duty.motor
    supports, flange, face = at.supports, housing.flange, mounting.motor_seat.motor_face
    pair, end, outside = supports.pair, supports.end, housing.reach + flange.thickness
    about_spigot = place(y=flange.eccentric.offset.nominal)

    def driven(*heights: float) -> list[Array]:
        return [each @ place(z=z) for each in frames for z in heights]

    def closed(*depths: float) -> list[Array]:
        return [each @ _END_FOR_END @ place(z=z) for each in frames for z in depths]

    def in_slots(z: float) -> list[Array]:
        return [seat @ about_spigot @ each for seat in (*driven(0), *closed(0)) for each in flange.joint.places(z)]

    mark = (
        "Scribe a line on the flange's edge, opposite the spigot's offset. It is at the top when the seat is central."
    )
    drain = "Once fitted, the tube has its hole below. That reaches the coupling's set screw, and drains a leak."
    seal = Turning([Step(end.seal.outer, end.seal.width, chamfer=0.6)], [Step(end.seal.shaft, chamfer=0)])
    on_seal_track = driven(outside - end.seal.width - 1)
    motor_screws = motor_joint(motor.frame)
    on_motor = [each @ screw for each in frames for screw in motor_screws.places(face - motor_screws.clamped, False)]
    cap_screws, nose = flange.cap_joint, "The nose includes stock. At assembly, grind it as the assembly's sheet says."
    on_cap = [each @ screw for each in closed(0) for screw in cap_screws.places(outside + cap_screws.clamped)]
    groove = flange.groove(housing.reach)
    squeezed = Turning([Step(flange.bore.nominal, groove.width.nominal)], [Step(groove.floor.nominal, chamfer=0)])
    in_grooves = [seat @ about_spigot for seat in (*driven(groove.bottom), *closed(groove.bottom))]
    keys = [hardware.key_piece("key", drive.shaft.seat, worm) for worm in worms]
    return [
        made("thrust_seat", mounting.thrust_seat, steel, closed(at.thrust_mouth), notes=[mark, SHARP_CORNERS]),
        made(
            "motor_seat", mounting.motor_seat.turning, steel, driven(at.motor_mouth), notes=[mark, drain, SHARP_CORNERS]
        ),
        hardware.screw_piece(
            "seat_screw", flange.screw, flange.joint.length, in_slots(housing.reach + flange.joint.clamped)
        ),
        hardware.washer_piece("seat_washer", flange.washer, in_slots(outside)),
        hardware.bearing_piece("thrust_bearing", pair, closed(at.pair_shoulder, at.pair_shoulder + pair.width)),
        hardware.lock_nut_piece("lock_nut", supports.nut, closed(at.pair_end)),
        made("thrust_cap", mounting.thrust_cap, steel, closed(at.pair_end), notes=[nose, SHARP_CORNERS]),
        hardware.screw_piece("cap_screw", cap_screws.screw, cap_screws.length, on_cap),
        bought("seat_ring", squeezed, _RUBBER, flange.ring.designation, in_grooves),
        hardware.bearing_piece("worm_bearing", end.bearing, driven(at.bearing_shoulder)),
        hardware.circlip_piece("worm_clip", end.clip, driven(at.clip_end - end.clip.thickness)),
        replace(bought("seal", seal, _CASED_RUBBER, end.seal.designation, on_seal_track), symbol="seal"),
        replace(keys[0], places=tuple(key.places[0] for key in keys)),
        _coupling_piece(mounting, worms),
        _motor_piece(motor, driven(face)),
        hardware.screw_piece("motor_screw", motor_screws.screw, motor_screws.length, on_motor),
    ]


_TOUCHING = (
    ("shim", "housing"), ("shim", "wheel_bearing"), ("lid", "housing"), ("thrust_seat", "housing"),
    ("motor_seat", "housing"), ("thrust_bearing", "worm"), ("thrust_bearing", "thrust_seat"),
    ("lock_nut", "thrust_bearing"), ("worm_bearing", "worm"), ("worm_bearing", "motor_seat"), ("seal", "worm"),
    ("key", "worm"), ("coupling", "worm"), ("coupling", "motor"), ("motor", "motor_seat"),
    ("thrust_cap", "thrust_bearing"), ("lid_seal", "lid"),
)  # fmt: skip
MOUNTING_MATES = tuple(Mate(*pair) for pair in _TOUCHING)
