"""Choosing the stop's screws, and the radius of its pegs between the drum's screws and the gear's teeth."""

import math

from knitcad.calculation.worksheet import Worksheet
from knitcad.parts.spiral_drive.barrel import THRUST_FACE, THRUST_RING, hub_proud, journal_diameter, least_thickness
from knitcad.parts.spiral_drive.demand import Demand
from knitcad.parts.spiral_drive.drum import Drum
from knitcad.parts.spiral_drive.gearing import Gearing
from knitcad.parts.spiral_drive.linings import lining_for
from knitcad.parts.spiral_drive.stop import Stop, check_pegs, check_stop, jack_sizes, peg_diameter, slenderest, softest
from knitcad.parts.spur_gear.sizing import LEAST_RIM
from knitcad.standards.screws import SetScrew

_STOP_GROWTHS = (1, 1.05, 1.1, 1.15, 1.2, 1.3, 1.45, 1.7, 2)  # of the least radius of the pegs
_HEAD_ROOM = 1.5  # mm beside the heads of the drum's screws


def _screws_reach(drum: Drum) -> float:
    return drum.screw_circle / 2 + drum.screw.head_diameter / 2 + _HEAD_ROOM


def _under_peg(size: float, module: float) -> float:
    """From a peg's axis to the roots of the teeth."""
    return max(size / 2 + LEAST_RIM * module, peg_diameter(size) / 2)


def least_root(drum: Drum, stop: Stop | None, module: float) -> float:
    """The root radius of the smallest gear that holds the drum's screws, and outside them the stop's pegs."""
    if stop is None:
        return _screws_reach(drum) + LEAST_RIM * module
    return stop.radius + _under_peg(stop.size, module)


def _drop(drum: Drum, stop: Stop) -> float:
    """The gear is not yet chosen, so it is taken as thin as it may be, which leaves the pegs at their longest."""
    shortest = lining_for(journal_diameter(drum.arbor.shaft), 0.0)
    return hub_proud(shortest.length, least_thickness(drum, stop)) + THRUST_RING.nominal


def _bears(sheet: Worksheet, stop: Stop, demand: Demand, drop: float) -> bool:
    check_stop(trial := sheet.trial(), stop, demand, drop)
    return trial.result.ok


def _can_be_wound(sheet: Worksheet, stop: Stop, demand: Demand, drop: float) -> bool:
    """If its pegs cannot bear the preload alone, no such stop can, with other fingers or on a smaller radius."""
    check_pegs(trial := sheet.trial(), stop, stop.winding_force(demand), drop)
    return trial.result.ok


def _hub(drum: Drum) -> float:
    return journal_diameter(drum.arbor.shaft) + 2 * THRUST_FACE


def _least_radius(drum: Drum, jack: SetScrew) -> float:
    """The pegs stand outside the drum's screws, and leave the fingers room for their roots."""
    return max(_screws_reach(drum), _hub(drum) / 2 + jack.diameter + 2 * _HEAD_ROOM) + peg_diameter(jack.diameter) / 2


def smallest_stop(sheet: Worksheet, drum: Drum, demand: Demand) -> Stop:
    """Of those that bear the demand, the one that sweeps least. If none does, the strongest."""
    best, hub = None, _hub(drum)
    for jack in jack_sizes(_screws_reach(drum), sheet.inputs["stop_screw"]):
        for growth in _STOP_GROWTHS:
            stop = softest(slenderest(jack, float(math.ceil(_least_radius(drum, jack) * growth)), hub), demand)
            if best and stop.reach >= best.reach:
                break
            if _bears(sheet, stop, demand, _drop(drum, stop)):
                best = stop
    return best or stop


def stop_in(sheet: Worksheet, drum: Drum, gearing: Gearing, room: float, demand: Demand) -> Stop | None:
    """The one with the thinnest screws that this gear holds, and that sweeps no more than `room`.

    Its pegs stand as near the teeth as they may, which eases them and leaves more of the gear a thin web.
    """
    hub = _hub(drum)
    for jack in jack_sizes(_screws_reach(drum), sheet.inputs["stop_screw"]):
        outermost = math.floor(gearing.gear.gear.root_radius - _under_peg(jack.diameter, gearing.module))
        drop = _drop(drum, slenderest(jack, float(outermost), hub))
        for radius in range(outermost, math.ceil(_least_radius(drum, jack)) - 1, -1):
            slender = slenderest(jack, float(radius), hub)
            if not slender.fits(room, demand.travel):
                continue
            if not _can_be_wound(sheet, slender, demand, drop):
                break
            stop = softest(slender, demand)
            if stop.fits(room, demand.travel) and _bears(sheet, stop, demand, drop):
                return stop
    return None
