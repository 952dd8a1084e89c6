"""The worst case of every place where two pieces of the drive meet, other than the mesh."""

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.seats import bearing_housing, bearing_width, circlip_thickness, fit_bearing, play_in_housing
from knitcad.machining import Keyway, Turning
from knitcad.machining.chains import level
from knitcad.machining.holes import screw_play
from knitcad.machining.turning_marks import usual_runout
from knitcad.model.fits import locating, press, running
from knitcad.model.sizes import Limits, Size, as_size, either_way
from knitcad.parts.roller_clutch.clutch import END_FLOAT, roller_sizes
from knitcad.parts.worm_drive.drive import Mounting
from knitcad.parts.worm_drive.freewheel import COVER_CLEARS, COVER_GAP_ERROR, Freewheel, cover_gap, cover_swing
from knitcad.parts.worm_drive.rotor import Rotor
from knitcad.parts.worm_drive.seals import VRing
from knitcad.parts.worm_drive.setting import inner_play, outer_play
from knitcad.parts.worm_drive.shaft import COLLAR_GAP, Shaft
from knitcad.parts.worm_drive.slewing import Slewing
from knitcad.standards.limits import grade_width
from knitcad.standards.worms import WheelMaterial

RIM_GRIP = 0.005  # mm of interference that must be left when warm
_SEAL_PRESS = (0.15, 0.35)  # by which a rubber-cased seal is over size, in DIN 3760
_SCREW_LENGTH = 0.5  # mm either way
_GROWTH = 12e-6 * 40  # of a worm that is 40 K warmer than its housing
_HUB_SLIDE = 1.5  # mm by which the motor's hub may be set off the end of its shaft
_MOTOR_RUNOUT = 0.1  # of a motor's spigot to its shaft, in the normal class of IEC 60072-1


def _by_hand(diameter: float) -> float:
    """The play that a centring seat may have."""
    return 3 * grade_width(diameter, 7)


def _fit_freewheel(sheet: Worksheet, rotor: Rotor, freewheel: Freewheel) -> None:
    slewing, clutch, ring, hub = rotor.slewing, freewheel.clutch, freewheel.ring, freewheel.hub
    on_hub = locating(-slewing.bearing.bore_tolerance, _by_hand(slewing.bearing.bore))
    sheet.fit("wheel bearing on the hub", ("wheel_bearing", "hub"), inner_play(slewing), on_hub)
    shoulder, centre, gap = hub.outside[0].top, rotor.centre, cover_gap(clutch)
    to_hub = (
        centre.between(rotor.rim.flange_top, centre.inside[-1].bottom) + slewing.width + hub.between(shoulder, hub.top)
    )
    needed = to_hub + clutch.cover.between(0, clutch.cover.length) + clutch.star_width - gap
    sheet.fit("ring's stock to grind", ("ring", "centre"), ring.between(ring.bottom, ring.top) - needed, locating(0, 3))
    race = ring.between(ring.inside[-1].bottom, ring.top)
    sheet.fit("ring end float", ("ring", "cover"), clutch.star_width - race, running(2 * gap - 0.01))
    under_race = clutch.star_width - race - gap + either_way(COVER_GAP_ERROR + cover_swing(clutch))
    sheet.fit("cover under the race", ("cover", "ring"), under_race, running(COVER_CLEARS))
    sheet.fit("roller end float", ("roller", "cover"), clutch.star_width - roller_sizes(clutch.pockets)[1], END_FLOAT)
    spring_float = clutch.star_width - clutch.spring.width_size
    sheet.fit("spring end float", ("spring", "cover"), spring_float, running(END_FLOAT.least))
    skirt = ring.inside[0].step.size
    sheet.fit("cover in the ring", ("cover", "ring"), skirt - clutch.cover.steps[0].size, running(0.3))
    sheet.fit("hub in the ring", ("hub", "ring"), skirt - hub.steps[-1].size, running(0.3))


def _fit_floats(sheet: Worksheet, freewheel: Freewheel, runout: float) -> None:
    """The ring and the star must move on their screws by as much as a bearing runs out, either way."""
    for name, joint, screw in (
        ("ring", freewheel.ring_joint, "ring_screw"),
        ("star", freewheel.table.joint, "table_screw"),
    ):
        play = screw_play(joint.clearance().hole, joint.through().hole)
        sheet.fit(f"{name} on its screws", (name, screw), play, locating(2 * runout))


def _fit_clamp_screws(sheet: Worksheet, slewing: Slewing) -> None:
    """With no gap under the clamp, they must not reach the end of their threads."""
    screws = slewing.inner_joint
    under_head = Size(slewing.clamp_thickness) - Size(slewing.sunk)
    entering = either_way(_SCREW_LENGTH) + screws.length - under_head
    assert screws.blind_hole.depth
    spare = as_size(screws.blind_hole.depth) - entering
    sheet.fit(
        "thread beyond the clamp screws", ("clamp_screw", "centre"), spare, locating(screws.screw.thread.pitch / 2)
    )


def fit_rotor(sheet: Worksheet, rotor: Rotor, metal: WheelMaterial, loosening: float) -> None:
    slewing, bore = rotor.slewing, rotor.rim.bore
    shrunk = press(loosening + RIM_GRIP, metal.greatest_stretch * bore.nominal)
    advice = "So small a rim cannot stay tight when warm: enlarge `wheel_bore`."
    sheet.fit("rim on its centre", ("wheel", "centre"), bore - rotor.centre.steps[0].size, shrunk, advice)
    in_centre = locating(0, _by_hand(slewing.bearing.outer))
    sheet.fit("wheel bearing in the centre", ("wheel_bearing", "centre"), outer_play(slewing), in_centre)
    proud = slewing.width - slewing.seat_length
    sheet.fit("outer clamp over the centre", ("outer_clamp", "centre"), proud, locating(0.02, 1))
    _fit_clamp_screws(sheet, slewing)
    if rotor.freewheel:
        _fit_freewheel(sheet, rotor, rotor.freewheel)
        _fit_floats(sheet, rotor.freewheel, slewing.bearing.runout)


def _fit_along_worm(sheet: Worksheet, mounting: Mounting, worm: Turning) -> None:
    """The thrust seat's shoulder places the worm, and the housing places the motor's seat."""
    at = mounting.stations
    closed, driven = mounting.thrust_seat, mounting.motor_seat.turning
    shoulder, flange = closed.inside[0].top, driven.outside[0].top
    to_far_face = mounting.housing.bores.length - closed.between(shoulder, closed.outside[0].top)

    def past_mouth(z: float) -> Limits:
        """How far a face of the worm lies inside the motor's seat, cold or warm."""
        on_worm = worm.between(-at.pair_shoulder, z) + Limits(0, _GROWTH * (z + at.pair_shoulder))
        return on_worm - to_far_face + driven.between(0, flange)

    needed = closed.between(shoulder, closed.top) - bearing_width(at.supports.pair) * 2
    nose = mounting.thrust_cap.between(0, mounting.thrust_cap.outside[0].top)
    sheet.fit("cap's stock to grind", ("thrust_cap", "thrust_bearing"), nose - needed, locating(0.05, 1.5))
    past_nut = closed.between(shoulder, closed.top) - worm.between(worm.bottom, -at.pair_shoulder)
    sheet.fit("worm's end in the cap", ("worm", "thrust_cap"), past_nut, running(0.5))
    [bearing_seat, *_] = driven.inside
    sheet.fit(
        "worm bearing inside its seat", ("worm_bearing", "motor_seat"), past_mouth(at.bearing_shoulder), running(1.5)
    )
    behind = driven.between(0, bearing_seat.top) - past_mouth(at.journal_end)
    sheet.fit("journal's end in the motor seat", ("worm", "motor_seat"), behind, running(0.3))
    # A collar that is not turned down passes through the seats' mouths.
    if turned_down := [each for each in worm.outside if each.top == level(at.motor_mouth - COLLAR_GAP)]:
        sheet.fit(
            "collar before the motor seat", ("worm", "motor_seat"), past_mouth(turned_down[0].top) * -1, running(1.5)
        )
    if turned_down := [each for each in worm.outside if each.bottom == level(COLLAR_GAP - at.thrust_mouth)]:
        gap = worm.between(-at.pair_shoulder, turned_down[0].bottom) - closed.between(0, shoulder)
        sheet.fit("collar before the thrust seat", ("worm", "thrust_seat"), gap, running(1.5))
    seat = mounting.motor_seat
    shift = driven.between(0, driven.top) - past_mouth(seat.coupling_start) - (seat.motor_face - seat.coupling_start)
    sheet.fit("coupling's hubs off their place", ("coupling", "motor"), shift, locating(-_HUB_SLIDE, _HUB_SLIDE))


def _fit_lid_seal(sheet: Worksheet, mounting: Mounting, neck: Size) -> None:
    seal, screws = VRing.on(neck.nominal), mounting.housing.lid_joint
    astray = either_way(screws.screw.hole - screws.screw.diameter)
    on_lid = (neck + 2 * seal.height - mounting.lid.inside[0].step.size + astray) / 2
    sheet.fit("lid seal's lip on the lid", ("lid_seal", "lid"), on_lid, locating(1.0))
    beside = (astray + screws.circle - screws.screw.head_diameter - neck - 2 * seal.height) / 2
    advice = "The lid has no room for its seal: enlarge `module`."
    sheet.fit("lid seal inside the lid's screws", ("lid_seal", "lid_screw"), beside, running(0.3), advice)


def fit_mounting(sheet: Worksheet, mounting: Mounting, rotor: Rotor, shaft: Shaft) -> None:
    housing, at, slewing = mounting.housing, mounting.stations, rotor.slewing
    pair, end, flange, frame = at.supports.pair, at.supports.end, housing.flange, mounting.duty.motor.frame
    on_post = locating(-slewing.bearing.bore_tolerance, _by_hand(slewing.bearing.bore))
    sheet.fit("wheel bearing on the post", ("wheel_bearing", "housing"), inner_play(slewing), on_post)
    neck = "ring" if rotor.freewheel else "centre"
    sheet.fit(f"{neck} in the lid", (neck, "lid"), mounting.lid.inside[0].step.size - rotor.neck, running(1.0))
    _fit_lid_seal(sheet, mounting, rotor.neck)
    in_bore = locating(0.002, _by_hand(flange.bore.nominal))
    sheet.fit("seats in the housing", ("thrust_seat", "housing"), flange.bore - flange.eccentric.diameter, in_bore)
    round_cord = flange.ring.gap(flange.bore, (flange.bore - flange.eccentric.diameter).greatest)
    sheet.fit("seat ring in the housing", ("seat_ring", "housing"), round_cord, flange.ring.need)

    fit_bearing(sheet, "thrust_bearing", pair, "worm", "thrust_seat")
    in_seat = bearing_housing(pair) - mounting.thrust_cap.steps[0].size
    sheet.fit("cap in the thrust seat", ("thrust_cap", "thrust_seat"), in_seat, locating(0.02, 0.4))
    _fit_along_worm(sheet, mounting, shaft.turning)
    fit_bearing(sheet, "worm_bearing", end.bearing, "worm", "motor_seat")
    behind_clip = at.clip_span - circlip_thickness(end.clip) - bearing_width(end.bearing)
    sheet.fit("worm bearing behind its clip", ("worm_bearing", "worm_clip"), behind_clip, locating(0, 0.5))

    seal = Size(end.seal.outer, "H8") - Size(end.seal.outer, _SEAL_PRESS, listed=True)
    sheet.fit("seal in its seat", ("seal", "motor_seat"), seal, press(0.08, 0.4))
    on_end = Size(end.diameter, "H7", listed=True) - shaft.turning.steps[-1].size
    sheet.fit("coupling on the worm", ("coupling", "worm"), on_end, locating(-0.025, 0.035))
    key, keyway = shaft.seat.key, Keyway(end.diameter)
    sides = keyway.width.as_listed() - Size(key.width, "h9", listed=True)
    sheet.fit("key in coupling, sides", ("key", "coupling"), sides, locating(-0.035, 0.1))
    top = keyway.height.as_listed() - shaft.seat.height - Size(key.height, "h11", listed=True)
    sheet.fit("key in coupling, top", ("key", "coupling"), top, running(0.05))
    spigot = Size(frame.spigot, "H7") - Size(frame.spigot, "j6", listed=True)
    sheet.fit("motor in its seat", ("motor", "motor_seat"), spigot, locating(-0.02, _by_hand(frame.spigot)))
    runouts = usual_runout(frame.spigot) + usual_runout(end.diameter) + _MOTOR_RUNOUT
    apart = (spigot.greatest + play_in_housing(end.bearing).greatest + end.bearing.radial_play + runouts) / 2
    sheet.fit("motor off the worm's axis", ("motor", "worm"), Limits(0, apart), locating(-apart, end.coupling.offset))
