"""Edits of a design's text. Each result is read back by tomllib, which shares nothing with the editor's own reading."""

import random
import tomllib

import pytest

from knitcad.editor import form, roster, statements
from knitcad.editor.changes import Changes
from knitcad.editor.document import Document
from knitcad.errors import DesignError
from knitcad.parts import KINDS
from knitcad.pipeline.sources import templates

HEADED = '''# top
name = """Two # lines
[parts.not] = one"""

[parts."a.b"]  # first
kind = 'cam'
Stroke = 12      # measured

# about the second
[parts.c]
kind = "cam"  # it is
stroke = 9
# the end'''
DOTTED = '[parts]\n"a.b".kind = "cam"\n"a.b".stroke = 12 # measured\nc.kind = "cam"\nc.stroke = 9\n'
BRACED = '[Parts]\n"a.b" = { kind = "cam", stroke = 12 } # measured\nc = { kind = "cam", stroke = 9 }\n'
STYLES = {"headed": HEADED, "dotted": DOTTED, "braced": BRACED}

TRACK = """[parts.t]
kind = "cam_track"
cylinder_diameter = 450
latch_length = 8
segments = [  # one feeder
    # to clear
    { motion = "rise", height = 11 },  # up
    { motion = "fall", height = "1.1 cm" },  # down
    { motion = "dwell" }  # rest
]
"""


def changes(text, **request):
    return Changes.of(Document("cam"), {"text": text, **request})


def given(design):
    return {name: part.inputs.given for name, part in design.parts.items()}


def field(text, key):
    return next(each for each in form.groups(text)[0]["fields"] if each["key"] == key)


def cells(*rows):
    return [{"cells": list(row), "comments": []} for row in rows]


def problems(text, **request):
    with pytest.raises(DesignError) as error:
        changes(text, **request).applied()
    return dict(error.value.problems)


def keeps_comments(before, after):
    return all(comment in after for comment in statements.comments_in(before))


@pytest.mark.parametrize("text", [*STYLES.values(), TRACK])
def test_statements_join_into_the_same_text(text):
    assert statements.joined(statements.split(text)) == text.removesuffix("\n") + "\n"


@pytest.mark.parametrize("style", STYLES)
def test_any_run_of_edits_gives_what_a_dictionary_would(style):
    text, chance = STYLES[style], random.Random(1)
    expected = {"a.b": {"stroke": 12}, "c": {"stroke": 9}}
    typings = {"length": {"20": 20, "2 cm": 20, "": None}, "law": {"3-4-5": "3-4-5", "": None}, "stroke": {"7,5": 7.5}}
    for _ in range(40):
        part, key = chance.choice(list(expected)), chance.choice(list(typings))
        typed, value = chance.choice(list(typings[key].items()))
        text, design = changes(text, edits={f"{part}.{key}": typed, "shop.kerf": "0.1", "name": "7"}).applied()
        expected[part] = {k: v for k, v in (expected[part] | {key: value}).items() if v is not None}
        assert (given(design), design.shop["kerf"], design.name) == (expected, 0.1, "7")
    assert keeps_comments(STYLES[style], text)


@pytest.mark.parametrize("typed", ["12 # a", '1\nkind = "pulley"', '"', "[", "{ a = 1 }", "\\"])
def test_nothing_that_is_typed_leaves_its_key(typed):
    assert list(problems(HEADED, edits={"c.stroke": typed})) == ["parts.c.stroke"]


@pytest.mark.parametrize("style", STYLES)
def test_a_removed_part_comes_back_after_saving_with_what_was_typed_in_it(style):
    text, design = changes(STYLES[style], edits={"c.length": "20"}, removed=["c"]).applied()
    assert (list(design.parts), roster.restorable(text)) == (["a.b"], ["c"])
    assert keeps_comments(STYLES[style], text)
    text, _ = changes(text, edits={"a.b.length": "30"}).applied()
    text, design = changes(text, restored=["c"]).applied()
    assert given(design) == {"a.b": {"stroke": 12, "length": 30}, "c": {"stroke": 9, "length": 20}}
    assert roster.MARK not in text


def test_a_part_is_not_put_back_where_it_would_take_the_keys_of_another():
    text = roster.removed(HEADED, "c") + "length = 20\n"
    assert "text editor" in problems(text, restored=["c"])["parts"]


def test_a_new_part_may_take_the_name_of_a_removed_one():
    text, design = changes(roster.removed(HEADED, "c"), added=[{"name": "c", "starter": "pulley"}]).applied()
    assert design.parts["c"].kind == "pulley"
    assert changes(roster.removed(text, "c"), restored=["c"]).applied()[1].parts["c"].kind == "pulley"
    assert keeps_comments(HEADED, text)


@pytest.mark.parametrize("starter", roster.starters())
def test_an_added_part_is_its_templates(starter):
    text, design = changes(HEADED, added=[{"name": 'нова "1"', "starter": starter}]).applied()
    document = Document(starter)
    model = document.design(document.open().text)
    [part] = model.parts.values()
    assert (design.parts['нова "1"'].inputs.given, design.drive.given) == (part.inputs.given, model.drive.given)
    assert text.startswith(HEADED)


def test_an_example_drive_counts_as_assumed_until_it_is_typed_over():
    added = [{"name": "n", "starter": "spiral_spring"}]
    design = changes(HEADED, added=added, edits={"drive.load_torque": "20"}).applied()[1]
    assert {key for _, key in design.assumed} == set(design.drive.given) - {"load_torque"} != set()


def test_every_kind_can_be_added():
    assert set(KINDS) <= set(roster.starters()) < set(templates())


def test_an_added_part_uses_the_designs_own_drive():
    text = HEADED + "\n[drive]\ncylinder_diameter = 300\n"
    design = changes(text, added=[{"name": "n", "starter": "cam"}]).applied()[1]
    assert "cylinder_diameter" not in design.parts["n"].inputs
    assert design.drive.given == {"cylinder_diameter": 300}


@pytest.mark.parametrize("name", ["", " ", "C", "Shop", "a\nb", "x" * 501])
def test_a_name_that_cannot_be_used_is_refused(name):
    assert "name" in problems(HEADED, added=[{"name": name, "starter": "cam"}])["parts"]


def test_comments_move_with_their_rows_and_outlast_them():
    up, down, rest = field(TRACK, "segments")["rows"]
    assert (up["comments"], down["cells"][:2]) == (["# to clear", "# up"], ["fall", "1.1 cm"])
    text, _ = changes(TRACK, edits={"t.segments": [rest, up, down]}).applied()
    old, new = (tomllib.loads(each)["parts"]["t"]["segments"] for each in (TRACK, text))
    assert new == [old[2], old[0], old[1]]
    assert field(text, "segments")["rows"] == [rest, up, down]
    for rows in ([up, down], []):
        assert keeps_comments(TRACK, changes(text, edits={"t.segments": rows}).applied()[0])


def test_segments_under_headings_of_their_own():
    text = TRACK[: TRACK.index("segments")]
    text += '[[parts.t.segments]]\nmotion = "rise" # up\nheight = 9\n[[parts.t.segments]]\nmotion = "fall"\n'
    rows = field(text, "segments")["rows"]
    rows[0]["cells"][1] = "10"
    new, _ = changes(text, edits={"t.feeders": "8", "t.segments": rows}).applied()
    table = tomllib.loads(new)["parts"]["t"]
    assert (table["feeders"], table["segments"]) == (8, [{"motion": "rise", "height": 10}, {"motion": "fall"}])
    assert keeps_comments(text, new)


def test_a_list_that_no_table_could_show_is_left_as_text():
    shown = field(TRACK.replace("height = 11", "hieght = 11"), "segments")
    assert shown["rows"] is None
    assert "hieght = 11" in shown["text"]


@pytest.mark.parametrize("name", templates())
def test_every_field_and_table_sent_back_as_shown_changes_nothing(name):
    document = Document(name)
    text = document.open().text
    fields = {f"{group['name']}.{each['key']}": each for group in document.groups(text) for each in group["fields"]}
    as_text = {target: each["text"] for target, each in fields.items()}
    as_tables = {target: each["rows"] for target, each in fields.items() if "rows" in each}
    before = document.design(text)
    for edits in (as_text, as_tables):
        after = document.design(document.edited(text, edits))
        assert (given(after), after.drive.given) == (given(before), before.drive.given)


def test_each_fault_is_named_by_its_cell_or_row():
    rows = field(TRACK, "segments")["rows"]
    rows[1]["cells"][1] = "-3"
    edits = {"t.segments": rows, "t.pattern": cells("KT", "", "KX", ["K", "", "T"]),
             "drive.torque_curve": cells(["0", "4O"], ["", "3"])}  # fmt: skip
    found = problems(TRACK, edits=edits)
    assert {"parts.t.segments[2].height", "parts.t.pattern[3].2"} <= set(found)
    assert {"drive.torque_curve[1].torque", "drive.torque_curve[2].speed"} <= set(found)
    assert "drive.torque_curve" not in found
    assert list(problems(TRACK, edits={"t.pattern": cells("KT", "", "KX")})) == ["parts.t.pattern[2]"]
