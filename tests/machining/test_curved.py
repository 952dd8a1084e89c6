"""A curved plate: its solid against two other measures, and its sheet against its faces."""

from dataclasses import replace

import cadquery as cq
import pytest

from knitcad.machining import CurvedPlate, DevelopedHoles, Flank, Hole, made, tapped
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_laws import StraightLaw, motion_law
from knitcad.mechanics.cam_path import Segment
from knitcad.model.sizes import Size
from knitcad.profiles.cam import swept
from knitcad.profiles.profile import Loop
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.standards import material
from knitcad.standards.threads import metric
from knitcad.verify.dimensions import loose_faces
from knitcad.verify.solid import verify_solid

RISE = StraightLaw(6, 45, 2, 3)
PATH = [
    Segment(-20 + 6j, -16 + 6j, None),
    Segment(-16 + 6j, 0j, motion_law("shockless")),
    Segment(0j, RISE.length + 6j, RISE),
]
CURVES = swept(PATH, Butt(3, 0.5, 0.1), 1)
PLATE = CurvedPlate(
    Loop.of(*CURVES, RISE.length + 20j, -20 + 20j),
    60,
    Size(60.2, (0, 0.1)),
    Size(8, (-0.05, 0)),
    [
        DevelopedHoles(Hole(Size(3, "H7"), 4), [-15 + 13j, 4 + 13j], parallel_to=-5, datum="D"),
        DevelopedHoles(tapped(metric(4)), [-5 + 14j]),
        Flank(CURVES, 0.04),
    ],
)
PIECE = made("cam", PLATE, material("bearing_steel"))


@pytest.fixture(scope="module")
def solid():
    return build_solid(PIECE.body)


@pytest.fixture(scope="module")
def mesh(solid):
    return tessellate(solid, 0.005)


def test_the_kernel_the_facets_and_the_closed_form_agree(solid):
    verify_solid(solid, PIECE.body)
    solid = cq.Solid(solid)
    moments, centre = PLATE.moments, solid.Center()
    assert moments.volume == pytest.approx(solid.Volume(), rel=2e-3)
    assert moments.offset / moments.volume == pytest.approx(complex(centre.x, centre.y), abs=0.02)
    assert PLATE.centre_height == pytest.approx(centre.z, abs=0.02)


def test_the_stock_holds_the_bow():
    assert PIECE.stock == "Plate 12 × 36 × 23"


def test_parallel_holes_share_a_direction():
    first, second = PLATE.features[0].places(PLATE)
    assert first[:3, 2] == pytest.approx(second[:3, 2])


def test_every_face_is_fixed(mesh):
    assert not loose_faces(PIECE.drawing, mesh)


def test_a_face_comes_loose_without_its_table_or_any_dimension(mesh):
    drawing = PIECE.drawing
    assert len(loose_faces(replace(drawing, tables=()), mesh)) >= len(CURVES)
    developed, *others = drawing.views
    for gone in (dimension for dimension in developed.dimensions if not dimension.text.startswith("(")):
        fewer = replace(developed, dimensions=tuple(each for each in developed.dimensions if each is not gone))
        assert loose_faces(replace(drawing, views=(fewer, *others)), mesh)
