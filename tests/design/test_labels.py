import pytest

from knitcad.design.loader import TABLES
from knitcad.design.params import Param, borrowed, by_group, grouped
from knitcad.parts import KINDS


@pytest.mark.parametrize("table", [*TABLES, *(name for name, kind in KINDS.items() if kind.glossary)])
def test_every_key_has_a_heading_and_a_label_of_its_own(table):
    params = TABLES.get(table) or KINDS[table].params
    assert [param.key for param in params if not param.group] == []
    assert len({param.label for param in params}) == len(params)
    assert [param.key for param in params if {"max", "min"} & set(param.label.lower().split())] == []


def test_a_borrowed_key_is_labelled_for_its_piece_and_takes_the_new_heading():
    spring = grouped("Room", Param("max_width", "", label="Width limit"))
    [param] = grouped("Spring", *borrowed(spring, "max_width", "spring_"))
    assert (param.key, param.label, param.group) == ("spring_max_width", "Spring width limit", "Spring")


def test_a_kind_needs_no_labels_or_headings():
    [(heading, [param])] = by_group([Param("outer_diameter", "")]).items()
    assert (heading, param.label) == ("Keys", "Outer diameter")
