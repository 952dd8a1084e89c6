"""The shortcuts of the overlap and mating checks miss nothing: each is tried where just one of many is astray."""

import math
from dataclasses import replace

import pytest
from helpers import meshes

from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.bodies import Machined, Placed, Turned
from knitcad.model.placing import place
from knitcad.verify.fit import check_fit

RING = Turned.stepped(0, (120, 10), bore=80)
PIN = Turned.stepped(-3, (4, 13), (7, 3))
PLACES = tuple(place(turn=math.tau * k / 12) @ place(50) for k in range(12))
DRILLED = Machined((RING,), tuple(Placed(Turned.stepped(-1, (4.2, 12)), at) for at in PLACES))
ON_TOP = tuple(at @ place(z=13) for at in PLACES)


def checked(ring, places):
    model = Model((Piece("ring", ring, None, ""), Piece("pin", PIN, None, "", places=places)), (Mate("pin", "ring"),))
    return {check.name: check for check in check_fit(model, meshes(model))}


def astray(places, motion):
    return (*places[:7], places[7] @ motion, *places[8:])


@pytest.mark.parametrize(("ring", "places"), [(DRILLED, PLACES), (RING, ON_TOP)], ids=["in holes", "on a turned ring"])
def test_one_pin_of_twelve_too_high_or_too_low(ring, places):
    assert all(check.ok for check in checked(ring, places).values())
    lifted = checked(ring, astray(places, place(z=0.03)))
    assert (lifted["no_overlap"].ok, lifted["fit_pin_ring"].ok) == (True, False)
    assert lifted["fit_pin_ring"].value == pytest.approx(0.03, abs=0.001)
    sunk = checked(ring, astray(places, place(z=-0.2)))["no_overlap"]
    bearing = math.pi / 4 * (7**2 - 4.2**2 if ring is DRILLED else 4**2)
    assert sunk.value == pytest.approx(bearing * (0.2 - 0.0125), rel=0.03)
    assert "pin-8" in sunk.advice


def test_a_pin_that_has_no_hole():
    assert "pin-12" in checked(replace(DRILLED, cuts=DRILLED.cuts[:-1]), PLACES)["no_overlap"].advice


def test_a_pin_that_is_buried_whole():
    """Their surfaces are nowhere near each other."""
    thick = Turned.stepped(-40, (200, 100), bore=20)
    assert checked(thick, PLACES[:1])["no_overlap"].value == pytest.approx(PIN.volume, rel=0.02)
