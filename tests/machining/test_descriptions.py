"""What comes from one description: the solid, its mass and inertia, its lengths at their worst, and its sheet."""

from dataclasses import replace
from functools import cache

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from specimens import SPECIMENS

from knitcad.machining import (
    Corners,
    Hole,
    Holes,
    Keyway,
    Plate,
    Pocket,
    Rectangle,
    Span,
    Step,
    Turning,
    clearing,
    made,
    screw_play,
    slot,
    tapped,
)
from knitcad.model.sizes import Size
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.standards import material
from knitcad.standards.threads import metric
from knitcad.verify.dimensions import loose_faces
from knitcad.verify.solid import verify_solid

STEEL = material("steel")


@cache
def built(name):
    piece = made(name, SPECIMENS[name], STEEL)
    solid = verify_solid(build_solid(piece.body), piece.body)
    return piece, cq.Solid(solid), tessellate(solid, 0.005)


@pytest.mark.parametrize("name", SPECIMENS)
def test_the_quick_mass_and_inertia_are_the_kernels(name):
    shape, measured = SPECIMENS[name], GProp_GProps()
    BRepGProp.VolumeProperties_s(built(name)[1].wrapped, measured)
    volume, (x, y, z) = measured.Mass(), measured.CentreOfMass().Coord()
    polar = measured.MatrixOfInertia().Value(3, 3) + volume * (x * x + y * y)
    assert shape.mass(STEEL) == pytest.approx(7850e-9 * volume, rel=0.01)
    assert shape.inertia(STEEL) == pytest.approx(7850e-15 * polar, rel=0.015)
    assert shape.unbalance(STEEL) / shape.mass(STEEL) == pytest.approx(complex(x, y), abs=0.03)
    assert shape.centre_height == pytest.approx(z, rel=0.01)


@pytest.mark.parametrize("name", SPECIMENS)
def test_every_face_is_fixed(name):
    piece, _, mesh = built(name)
    assert not loose_faces(piece.drawing, mesh)


def without_one_mark(drawing):
    """The drawing, less each dimension, defining callout or table in turn."""
    for k, view in enumerate(drawing.views):
        for field in ("dimensions", "callouts"):
            marks = getattr(view, field)
            for mark in marks:
                views = list(drawing.views)
                views[k] = replace(view, **{field: tuple(other for other in marks if other is not mark)})
                yield mark, replace(drawing, views=tuple(views))
    for table in drawing.tables:
        yield table, replace(drawing, tables=tuple(other for other in drawing.tables if other is not table))


@pytest.mark.parametrize("name", ["hub", "shaft", "washer", "arm"])
def test_the_proof_fails_when_any_dimension_is_taken_away(name):
    piece, _, mesh = built(name)
    needed = 0
    for mark, drawing in without_one_mark(piece.drawing):
        if hasattr(mark, "text") or mark.fixes:
            assert loose_faces(drawing, mesh), mark
            needed += 1
    assert needed >= 3


def test_a_length_that_is_not_printed_adds_up_those_that_are():
    steps = [Step(30, 30), Step(25, 78.5), Step(16, 23)]
    plain = Turning(steps).between(30, 108.5)
    assert (plain.least, plain.greatest) == pytest.approx((78.5 - 0.9, 78.5 + 0.9))  # 131.5 ±0.5, 30 ±0.2 and 23 ±0.2
    held = Turning(steps, spans=[Span(30, Size(78.5, (0, 0.1)))]).between(30, 108.5)
    assert (held.least, held.greatest) == (78.5, 78.6)


def test_no_chain_of_lengths_closes():
    for shape in SPECIMENS.values():
        if isinstance(shape, Turning):
            assert len(shape.links) == len({end for link in shape.links for end in link.ends}) - 1


def test_a_tapped_hole_is_cut_at_its_drill():
    piece = made("p", Plate(Rectangle(40, 20), 4, [Holes(tapped(metric(6)))]), STEEL)
    assert [hole.circle.radius for hole in piece.flat.holes] == [2.5]


@pytest.mark.parametrize("screw", [3, 4, 5, 6, 8, 10, 12, 16])
def test_screws_enter_at_the_worst_positions_of_both_holes(screw):
    assert screw_play(clearing(screw), tapped(metric(screw))).least == pytest.approx(0, abs=1e-9)
    assert screw_play(replace(clearing(screw), position=1), tapped(metric(screw))).least < 0


@pytest.mark.parametrize(
    ("outline", "depth", "needs_edm"),
    [
        (Rectangle(7, 18, 20j), 10, True),
        (Rectangle(7, 18, 20j, 3), 10, False),
        (Rectangle(7, 18, 20j, 0.5), 10, True),
        (slot(7, 18, 20), 40, False),
        (Rectangle(7, 100), 10, False),  # its corners lie outside the metal
    ],
)
def test_a_sheet_says_when_a_pocket_needs_edm(outline, depth, needs_edm):
    piece = made("p", Turning([Step(80, 50)], features=[Pocket(outline, depth)]), STEEL)
    assert any("EDM" in note for note in piece.drawing.notes) == needs_edm


def test_a_sheet_says_when_an_outline_needs_edm():
    corners = [0, 40, 40 + 10j, 10 + 10j, 10 + 30j, 30j]
    for radius in (0, 3):
        piece = made("p", Plate(Corners.rounded(corners, [0, 0, 0, radius, 0, 0]), 5), STEEL)
        assert any("EDM" in note for note in piece.drawing.notes) == (radius == 0)


def test_a_keyway_cannot_be_blind():
    with pytest.raises(ValueError, match="right through"):
        _ = Turning([Step(50, 40)], [Step(20, 25), Step(0)], [Keyway(20)]).body


def test_a_hub_goes_home_against_a_relieved_shoulder():
    for size in (8, 18, 20, 80, 85):
        shaft = Turning([Step(size + 10, 10), Step(Size(size, "k6"), 30)], start=-10)
        hub = Turning([Step(size + 20, 20)], Size(size, "H7"), [Holes(Hole(2), [size / 2 + 7])])
        assert [edge.kind for edge in shaft.edges if edge.corner.real == 0] == ["Relief"]
        assert cq.Solid(build_solid(shaft.body)).intersect(cq.Solid(build_solid(hub.body))).Volume() == pytest.approx(
            0, abs=1e-6
        )


def test_stock_has_an_allowance_on_every_face():
    for name in SPECIMENS:
        piece = built(name)[0]
        sizes = sorted(float(word.lstrip("Ø")) for word in piece.stock.split()[1::2])
        extents = np.diff(piece.body.extents, axis=0)[0]
        needed = sorted(extents if len(sizes) == 3 else (max(extents[:2]), extents[2]))
        assert all(size >= need for size, need in zip(sizes, needed, strict=True))
        assert sizes[-1] >= needed[-1] + 2
