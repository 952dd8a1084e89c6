"""What the pen draws, as LibreCAD and PDF readers show it."""

import subprocess

import ezdxf
import pytest
import shapely
from helpers import CAM, librecad_picture, tool
from scipy import ndimage

import knitcad
from knitcad.drawings.dimensioning import HEIGHT, Placed
from knitcad.drawings.pen import Pen
from knitcad.model.drawing import length

PAPER = 200 + 100j


def marks(pen, folder):
    """The width and height in paper mm of each separate mark that LibreCAD makes, from left to right."""
    pen.box(0, PAPER)
    (folder / "sheet.dxf").write_bytes(pen.dxf_bytes())
    blots, _ = ndimage.label(librecad_picture(folder / "sheet.dxf", folder), [[1, 1, 1]] * 3)
    boxes = sorted(ndimage.find_objects(blots), key=lambda box: box[1].start)
    frame, *sizes = (complex(across.stop - across.start, down.stop - down.start) for down, across in boxes)
    return [size * PAPER.real / frame.real for size in sizes]


@pytest.mark.parametrize("scale", [0.1, 10])
def test_librecad_letters_a_dimension_at_its_height_on_paper(tmp_path, scale):
    pen = Pen("sheet", scale, PAPER)
    pen.dimension(Placed(length(50 / scale, 150 / scale, 30 / scale, text="H"), False, 60, 100), 0)
    _lines, letter = marks(pen, tmp_path)
    assert letter.imag == pytest.approx(HEIGHT, abs=0.5)


def test_librecad_breaks_a_centre_line_into_dashes(tmp_path):
    pen = Pen("sheet", 1, PAPER)
    pen.line([20 + 50j, 180 + 50j], "CENTRE")
    assert len(marks(pen, tmp_path)) > 4


def test_librecad_hatches_a_cut_face(tmp_path):
    pen = Pen("sheet", 1, PAPER)
    pen.hatch(shapely.box(50, 30, 150, 70), 0, 0)
    assert len(marks(pen, tmp_path)) > 30


def test_librecad_has_the_letters(tmp_path):
    """For a letter that its font lacks it draws a small diamond, a fifth as wide as a capital is high."""
    pen, letters = Pen("sheet", 1, PAPER), "ЖДШØ×−"
    for place, letter in enumerate(letters, 1):
        pen.text(letter, 25 * place + 50j, 10)
    sizes = marks(pen, tmp_path)
    assert len(sizes) == len(letters)
    assert min(size.real for size in sizes) > 3.5


def test_a_name_with_chinese_and_a_caret_is_kept(tmp_path):
    name = "凸轮 x^2"
    knitcad.build(knitcad.load({"parts": {name: CAM}}), tmp_path, formats=["drawings"])
    texts = ezdxf.readfile(tmp_path / f"drawings/{name}.dxf").modelspace().query("TEXT")
    assert name in [text.plain_text() for text in texts]
    path = tmp_path / f"drawings/{name}.pdf"
    printed = subprocess.run([tool("pdftotext"), path, "-"], capture_output=True, encoding="utf-8").stdout
    assert "x^2" in printed
    assert "U+51F8 U+8F6E" in printed
    assert b"/STSong-Light" in path.read_bytes()
