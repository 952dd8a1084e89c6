"""What the views show, measured on the DXF as it is read back."""

import io

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.lldxf.tagger import ascii_tags_loader
from ezdxf.path import make_path

from knitcad.drawings.pen import Pen
from knitcad.drawings.projection import Projection
from knitcad.drawings.sheet import draw_sheet
from knitcad.drawings.shown import Hull, Shown
from knitcad.drawings.strokes import Circle, Polyline
from knitcad.drawings.title_block import Title
from knitcad.machining import Step, Turning
from knitcad.model.bodies import Turned
from knitcad.model.drawing import Detail, Dimension, Drawing, View, diameter, length
from knitcad.model.placing import place
from knitcad.model.sizes import Size
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate

TITLE = Title("design", "piece", "piece-01", "Part drawing", "Steel", "", 1, 1, ())


def tube(bore, outer, width):
    return Hull(tessellate(build_solid(Turned.stepped(0, (outer, width), bore=bore)), 0.01))


def drawn(view, *bodies):
    data = draw_sheet(Drawing((view,)), list(bodies), TITLE).pen.dxf_bytes()
    return ezdxf.read(io.StringIO(data.decode())).modelspace()


def hatched_areas(space):
    rings = ([vertex[:2] for vertex in path.vertices] for hatch in space.query("HATCH") for path in hatch.paths)
    return sorted(shapely.Polygon(ring).area for ring in rings)


def lines(space, layer):
    entities = space.query(f"LWPOLYLINE CIRCLE[layer=='{layer}']")
    return [shapely.LineString([point.vec2 for point in make_path(each).flattening(0.01)]) for each in entities]


def test_a_detail_shows_what_its_circle_holds_at_the_scale_that_it_names():
    corner = Detail(30 + 60j, 8, "The edge", dimensions=(length(25, 30, 60, "top"),))
    space = drawn(View("side", cut=0.0, details=(corner,)), Shown(0, tube(80, 120, 30), place()))
    texts = [text.plain_text() for text in space.query("TEXT")]
    assert {"D", "D (5:1)  The edge", "1:1 on A3"} <= set(texts)
    assert hatched_areas(space) == pytest.approx([20 * 30, 20 * 30, np.pi * (5 * 8) ** 2 / 4], rel=0.002)
    assert {8, 40} <= {circle.dxf.radius for circle in space.query("CIRCLE")}
    assert [each.dxf.text for each in space.query("DIMENSION")] == ["5"]


def test_a_bearing_is_crossed_and_not_hatched():
    bearing = Shown(1, tube(40, 80, 18), place(), is_envelope=True, symbol="bearing")
    space = drawn(View("side", cut=0.0), bearing, Shown(2, tube(80, 120, 18), place()))
    assert hatched_areas(space) == pytest.approx([20 * 18] * 2, rel=0.002)
    strokes = [line for line in lines(space, "OUTLINE") if round(line.length, 1) in (0.6 * 20, round(0.6 * 18, 1))]
    crossings = shapely.get_coordinates([a & b for a in strokes for b in strokes if a.crosses(b)])
    assert np.ptp(crossings, axis=0) == pytest.approx([0, 60], abs=0.01)


@pytest.mark.parametrize(
    "view",
    [
        View("side", (diameter(80, 15, "inside"),), 0.0, axes=(0j,)),
        View("plan", (Dimension(2 - 40j, 2 + 40j, "inside", "Ø<> H7"),), axes=(0j,), pitch_circles=((0j, 5),)),
    ],
)
def test_no_centre_line_strikes_a_label(view):
    space = drawn(view, Shown(0, tube(80, 120, 30), place()))
    [label] = [part for part in space.query("DIMENSION")[0].virtual_entities() if part.dxftype() == "MTEXT"]
    (x, y, _), height = label.dxf.insert, label.dxf.char_height
    letters = shapely.box(x - height / 2, y - height, x + height / 2, y + height)
    assert 0 < letters.distance(shapely.union_all(lines(space, "CENTRE"))) < height


def test_a_tube_behind_another_shows_only_beyond_it():
    near, far = Shown(0, tube(10, 60, 5), place(z=20)), Shown(0, tube(10, 60, 5), place(x=40))
    lengths = sorted(shapely.length(Projection([near, far], View("plan")).picture(0.02).lines))
    beyond = 60 * (np.pi - np.arccos(20 / 30))
    assert lengths == pytest.approx([10 * np.pi, 10 * np.pi, beyond, 60 * np.pi], rel=0.002)


def test_the_file_gives_no_handle_twice_and_measures_as_it_prints():
    view = View("side", (diameter(80, 0, "left"), length(0, 3.5, -60)), 0.0)
    data = draw_sheet(Drawing((view,)), [Shown(0, tube(80, 120, 3.5), place())], TITLE).pen.dxf_bytes().decode()
    tags = list(ascii_tags_loader(io.StringIO(data)))
    seed, *handles = (int(tag.value, 16) for tag in tags if tag.code in (5, 105))
    assert len(set(handles)) == len(handles)
    assert seed > max(handles)
    for dimension in ezdxf.read(io.StringIO(data)).modelspace().query("DIMENSION"):
        [label] = dimension.get_geometry_block().query("MTEXT")
        assert label.text == dimension.dxf.text.replace("<>", f"{dimension.get_measurement():g}")


@pytest.mark.parametrize(
    ("angles", "kind"), [(np.linspace(0, 360, 37), Circle), ([*range(9), *range(9, -1, -1)], Polyline)]
)
def test_a_closed_line_is_a_circle_only_if_it_goes_round(angles, kind):
    pen, points = Pen("sheet", 1, 420 + 297j), (100 * np.exp(1j * np.radians(angles))).round(6)
    pen.lines(np.array([shapely.linestrings(points.real, points.imag)]), 0, "OUTLINE")
    assert [type(stroke) for stroke in pen.strokes] == [kind]


@pytest.mark.parametrize(("bore", "outer", "details"), [(30, 80, 0), (500, 540, 1)])
def test_a_bores_leader_reaches_it_without_crossing_the_section(bore, outer, details):
    [view] = Turning([Step(outer, 25)], Size(bore, "H7")).marks().views()
    space = drawn(view, Shown(0, tube(bore, outer, 25), place()))
    metal = shapely.MultiPolygon(
        [shapely.Polygon([at[:2] for at in path.vertices]) for hatch in space.query("HATCH") for path in hatch.paths]
    )
    assert len(metal.geoms) == 2 + details
    [leader] = [line for line in lines(space, "THIN") if shapely.Point(line.coords[0]).dwithin(metal, 0.05)]
    assert leader.intersection(metal).length < 0.1
    assert leader.dwithin(max(metal.geoms, key=lambda wall: (round(wall.area), wall.bounds[1])), 0.05)


def test_a_pin_flush_with_its_hole_keeps_its_circle():
    space = drawn(View("plan"), Shown(1, tube(2, 160, 5), place()), Shown(2, tube(0, 2, 5), place()))
    assert {1, 80} <= {round(circle.dxf.radius, 2) for circle in space.query("CIRCLE[layer=='OUTLINE']")}
