"""Written files, read by programs that did not write them."""

import csv
import itertools
import json
import math
import re
import subprocess

import cadquery as cq
import ezdxf
import pytest
import shapely
import trimesh
from ezdxf.lldxf.tagger import ascii_tags_loader
from helpers import BUILT_TEMPLATES, CAM, contents, design, model, tool
from pypdf import PdfReader

import knitcad
from knitcad.export.step import piece_step
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.plan import plan
from knitcad.solids.build import build_solid
from knitcad.verify.shrinking import manifold


def gdal_polygon(path):
    command = [tool("ogr2ogr"), "--config", "OGR_ARC_STEPSIZE", "0.5", "-f", "GeoJSON", "/vsistdout/", path]
    features = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["features"]
    lines = [shapely.force_2d(shapely.geometry.shape(feature["geometry"])) for feature in features]
    rings = shapely.get_parts(shapely.line_merge(shapely.set_precision(shapely.MultiLineString(lines), 1e-6)))
    assert all(ring.is_closed for ring in rings)
    outer, *holes = sorted(rings, key=lambda ring: -shapely.Polygon(ring).area)
    return shapely.Polygon(outer, holes)


@pytest.mark.parametrize("template", BUILT_TEMPLATES)
def test_a_template_builds_and_other_programs_read_it(built, template):
    folder, results = built(template)
    assert results.exit_code == 0
    listed = {name for part in results.parts.values() for name in part.files}
    sheets = [name for name in listed if name.endswith(".pdf")]
    assert set(contents(folder)) == listed | {"report.html", "results.json", "bom.csv"} | (
        {"drawings.pdf"} if sheets else set()
    )
    if sheets:
        assert len(PdfReader(folder / "drawings.pdf").pages) == len(sheets)
    loaded = knitcad.load(template)
    for name in (name for name, part in results.parts.items() if any("dxf/" in file for file in part.files)):
        each = plan(loaded, work_out(loaded, name), frozenset())
        for piece in (piece for piece in each.model.pieces if piece.flat):
            polygon = gdal_polygon(folder / each.path("dxf", piece))
            assert polygon.is_valid
            assert polygon.area == pytest.approx(piece.flat.area, abs=0.01 * polygon.length)
            # A strip's blank, a curved cam's development and a groove's template have another shape than the solid.
            notes = " ".join(piece.drawing.notes)
            if "finished outline" in notes or (piece.is_template and "groove's outline" not in notes):
                mesh = trimesh.load_mesh(folder / each.path("stl", piece))
                shadow = manifold(mesh.vertices, mesh.faces).project()
                assert polygon.bounds == pytest.approx(shadow.bounds(), abs=0.015), piece.name
                assert polygon.area == pytest.approx(shadow.area(), abs=0.01 * polygon.length), piece.name


@pytest.mark.parametrize(
    ("shop", "entities", "scale"),
    [
        ({}, {"POLYLINE", "CIRCLE"}, 1),
        ({"dxf_version": "r12"}, {"POLYLINE", "CIRCLE"}, 1),
        ({"dxf_units": "in", "dxf_version": "R2000"}, {"POLYLINE", "CIRCLE"}, 25.4),
        ({"dxf_curves": "splines"}, {"SPLINE", "LINE", "CIRCLE"}, 1),
        ({"kerf": 0.2, "dxf_curves": "splines"}, {"SPLINE", "LINE", "ARC", "CIRCLE"}, 1),
        ({"kerf": 0.2, "dxf_version": "R12", "dxf_units": "in"}, {"POLYLINE", "CIRCLE"}, 25.4),
    ],
)
def test_shop_options(tmp_path, shop, entities, scale):
    cam = design("cam", shop=shop, stroke=12, length=20, back=10, holes=2, hole_diameter=4)
    assert knitcad.build(cam, tmp_path, formats=["dxf"]).ok
    document, polygon = ezdxf.readfile(tmp_path / "dxf/p.dxf"), gdal_polygon(tmp_path / "dxf/p.dxf")
    assert {entity.dxftype() for entity in document.modelspace()} == entities
    assert document.header["$INSUNITS"] == (4 if scale == 1 else 1)
    assert document.header["$MEASUREMENT"] == (1 if scale == 1 else 0)
    half = shop.get("kerf", 0) / 2
    assert [scale * x for x in polygon.bounds] == pytest.approx([-half, -half, 20 + half, 22 + half], abs=0.005)
    # The flank halves its box, whatever the law.
    area = 20 * 16 - 2 * math.pi * 4 + half * scale * polygon.length
    assert scale**2 * polygon.area == pytest.approx(area, abs=0.15)


@pytest.mark.parametrize("curves", ["arcs", "splines"])
def test_a_long_lead_in_is_cut_in_chords(tmp_path, curves):
    keys = {"stroke": 2, "law": "modified_sine", "butt_height": 1, "butt_thickness": 0.8, "lead_in": 200}
    cam = design("cam", shop={"dxf_curves": curves}, **keys)
    [flat] = (piece.flat for piece in work_out(cam, "p").model.pieces)
    assert max(getattr(curve, "radius", 0) for curve in flat.outer.curves) > 10_000
    assert not knitcad.build(cam, tmp_path, formats=["dxf"]).parts["p"].error
    polygon = gdal_polygon(tmp_path / "dxf/p.dxf")
    assert polygon.area == pytest.approx(flat.area, abs=0.005 * polygon.length)


def test_a_coarse_tolerance_does_not_cut_through_thin_strip(tmp_path, capfd):
    shop = {"tolerance": 0.5, "kerf": 0.35, "dxf_version": "R12"}
    keys = {"thickness": 0.5, "width": 9, "strip_length": 1500, "inner_diameter": 20, "outer_diameter": 47}
    assert (
        not knitcad.build(design("spiral_spring", shop=shop, torque=0.1, **keys), tmp_path, formats=["dxf"])
        .parts["p"]
        .error
    )
    assert gdal_polygon(tmp_path / "dxf/p.dxf").is_valid
    assert capfd.readouterr() == ("", "")


def test_an_assembly_has_named_coloured_instances(built):
    folder, results = built("roller_clutch")
    [(name, part)] = results.parts.items()
    rollers, path = part.values["rollers"].value, folder / f"step/{name}.step"
    assembly, text = cq.Assembly.importStep(str(path)), path.read_text()
    assert sum(child.name.startswith("roller") for child in assembly.children) == rollers
    assert (text.count("MANIFOLD_SOLID_BREP"), text.count("COLOUR_RGB")) == (5, 5)
    assert "SI_UNIT(.MILLI.,.METRE.)" in text
    mesh = trimesh.load_mesh(folder / f"stl/{name}.stl")
    assert (mesh.is_watertight, mesh.body_count) == (True, 2 * rollers + 4)
    with (folder / "bom.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert sum(int(row["quantity"]) for row in rows) == 2 * rollers + 4
    assert sum(float(row["mass_total_kg"]) for row in rows) == pytest.approx(mesh.volume * 7.85e-6, rel=2e-3)


def test_a_large_wheel_with_a_wide_face_is_under_10_mb():
    wheel = model("worm_drive", module=5, teeth=160, starts=4, worm_diameter=50, face_width=50).piece("wheel")
    assert len(piece_step(build_solid(wheel.body), "wheel", 0)) < 10e6


def step_name(path):
    """The product's name, decoded as ISO 10303-21 lays down."""
    text = path.read_text(encoding="ascii")
    raw = re.search(r"PRODUCT\(\s*'((?:[^']|'')*)'", text)[1].replace("''", "'")

    def decoded(match):
        return bytes.fromhex(match[2]).decode(f"utf-{8 * int(match[1])}-be") if match[1] else "\\"

    return re.sub(r"\\X([24])\\([0-9A-F]+)\\X0\\|\\\\", decoded, raw)


@pytest.mark.parametrize("version", ["R12", "R2000", "R2010"])
def test_any_name_gives_safe_files_and_survives(tmp_path, version):
    names = ["клин №1", "../../up", "CON", "it's \\ a 5° 針 🧶", "=1+1", "я" * 200, "Cam", "cam", "a', x^2"]
    odd = knitcad.load({"shop": {"dxf_version": version}, "parts": dict.fromkeys(names, CAM)})
    results = knitcad.build(odd, out := tmp_path / "a" / "b", formats=["step", "dxf"])
    assert all(name.startswith("a/b/") for name in contents(tmp_path))
    assert len({file.casefold() for part in results.parts.values() for file in part.files}) == 3 * len(names)
    for name, part in results.parts.items():
        assert step_name(out / part.files[0]) == name
        with (out / part.files[1]).open(encoding="utf-8" if version == "R2010" else "ascii") as file:
            tags = ascii_tags_loader(file, skip_comments=False)
            comment = "".join(tag.value for tag in itertools.takewhile(lambda tag: tag.code == 999, tags))
        assert ezdxf.decode_dxf_unicode(comment).encode("utf-16", "surrogatepass") == name.encode("utf-16")
    assert "\n'=1+1," in (out / "bom.csv").read_text(encoding="utf-8-sig")


def test_cam_coordinates(tmp_path):
    knitcad.build(design("cam", stroke=12, length=12, steepness=1.5, cylinder_diameter=450), tmp_path, formats=["dxf"])
    with (tmp_path / "points/p.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if float(row["x_mm"]) == 3)
    assert float(row["y_mm"]) == pytest.approx(12 * 0.8496094, abs=1e-6)
    assert float(row["angle_deg"]) == pytest.approx(math.degrees(3 / 225))
