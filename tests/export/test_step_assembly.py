"""The joined STEP file of an assembly, against the kernel's reader and against damage."""

import re

import cadquery as cq
import numpy as np
import pytest

import knitcad
from knitcad.errors import GeometryError
from knitcad.export.step_assembly import assembly_step
from knitcad.pipeline.calculate import work_out
from knitcad.verify.step_assembly import verify_assembly_step


def parts_of(built, template):
    folder, results = built(template)
    [name] = results.parts
    model = work_out(knitcad.load(template), name).model
    files = {piece.name: (folder / f"step/{name}-{piece.name}.step").read_bytes() for piece in model.pieces}
    return folder / f"step/{name}.step", model, files


@pytest.mark.parametrize("template", ["roller_clutch", "spring_coupling", "flat_bed"])
def test_the_kernel_finds_every_instance_whole_and_in_its_place(built, template):
    path, model, _ = parts_of(built, template)
    children = {child.name: child for child in cq.Assembly.importStep(str(path)).children}
    assert len(children) == sum(len(piece.places) for piece in model.pieces)
    for piece in model.pieces:
        for name, at in zip(piece.instance_names(), piece.places, strict=True):
            move = children[name].loc.wrapped.Transformation()
            assert np.allclose([[move.Value(i, j) for j in (1, 2, 3, 4)] for i in (1, 2, 3)], at[:3], atol=1e-6)
        assert children[name].obj.isValid()
        assert children[name].obj.Volume() == pytest.approx(piece.body.volume, rel=1e-3)


def test_entities_are_numbered_through_whatever_the_names(built, tmp_path):
    _, model, files = parts_of(built, "roller_clutch")
    files = {name: re.sub(rb"(?<== PRODUCT\(')", b"#12; (", file) for name, file in files.items()}
    (path := tmp_path / "a.step").write_bytes(data := assembly_step(model, files, "it's #3; клин"))
    verify_assembly_step(path, model, files, "it's #3; клин")
    numbers = [int(number) for number in re.findall(rb"\n#(\d+) ?=", data)]
    assert numbers == list(range(1, len(numbers) + 1))


@pytest.mark.parametrize(
    ("sound", "damaged", "fault"),
    [
        (b"'roller-2'", b"'roller-1'", "does not hold"),
        (b"CARTESIAN_POINT('',(", b"CARTESIAN_POINT('',(0.5,0.,0.));\n#999999 = CARTESIAN_POINT('',(", "out of place"),
        (b"ADVANCED_FACE(", b"FACE(", "damaged"),
        (b"\n#40 =", b"\n#41 =", "cannot be read"),
        (b"END-ISO-10303-21;", b"", "cannot be read"),
    ],
)
def test_damage_is_found(built, tmp_path, sound, damaged, fault):
    path, model, files = parts_of(built, "roller_clutch")
    (copy := tmp_path / "a.step").write_bytes(path.read_bytes().replace(sound, damaged, 1))
    with pytest.raises(GeometryError, match=fault):
        verify_assembly_step(copy, model, files, path.stem)
