import re
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.spatial import Delaunay

from knitcad.calculation.worksheet import Plot, Series
from knitcad.report.contours import outlines_above
from knitcad.report.plots import as_svg


def ticks(picture, coordinate):
    """Each number along an axis, and where it stands."""
    anchor = "middle" if coordinate == "x" else "end"
    texts = [text for text in picture.iter("text") if text.get("text-anchor") == anchor and text.text[-1].isdigit()]
    return np.array([(float(text.text.replace("−", "-")), float(text.get(coordinate))) for text in texts]).T


@pytest.mark.parametrize("seed", range(20))
def test_a_curve_read_off_against_the_printed_numbers_gives_its_values(seed):
    random, is_log = np.random.default_rng(seed), bool(seed % 2)
    x = np.sort(10 ** (random.uniform(-6, 6) + random.uniform(0.1, 5) * random.random(9)))
    y = 10 ** random.uniform(-7, 9) * (random.normal(size=9) + random.uniform(-30, 30))
    picture = ElementTree.fromstring(as_svg(Plot("a < b", "x", "y", (Series("", x, y),), log_x=is_log)))
    drawn = np.array(re.findall(r"[ML](\S+) ([^ML]+)", list(picture.iter("path"))[-1].get("d")), float).T
    for values, coordinate, places in zip((x, y), "xy", drawn, strict=True):
        numbers, where = ticks(picture, coordinate)
        scale = np.log if is_log and coordinate == "x" else np.asarray
        assert 2 <= len(numbers) <= 9
        expected = where[0] + (scale(values) - scale(numbers[0])) / np.ptp(scale(numbers)) * (where[-1] - where[0])
        assert places == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("y", [[0, 0, 0], [5, 5, 5], [1, np.inf, 2], [np.nan] * 3])
def test_a_level_or_broken_curve_is_still_drawn(y):
    picture = as_svg(Plot("", "", "", (Series("one", [1, 2, 3], y), Series("two", [2], y[:1], "point"))))
    assert not re.search("nan|inf", picture)
    assert ">two<" in picture


def test_the_outline_above_a_level_has_the_area_of_the_closed_form():
    x, y = (axis.ravel() for axis in np.mgrid[-1:1:41j, -1:1:41j])
    triangles = Delaunay(np.c_[x, y]).simplices
    loops = outlines_above(x + 1j * y, triangles, np.hypot(x, y), 0.777)
    areas = sorted(abs((loop[:-1].conj() @ loop[1:]).imag) / 2 for loop in loops)
    assert areas == pytest.approx([np.pi * 0.777**2, 4], rel=2e-3)
    assert outlines_above(x + 1j * y, triangles, np.hypot(x, y), 2) == []
