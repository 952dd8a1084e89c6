"""What the pages ask for, answered in this process."""

import numpy as np
import pytest
import trimesh

import knitcad
from knitcad.editor import kernel, sizer
from knitcad.editor.plates import plate_mesh
from knitcad.editor.session import Session
from knitcad.editor.shelf import Shelf
from knitcad.model.bodies import Machined, Prism
from knitcad.pipeline.calculate import work_out
from knitcad.profiles.profile import Profile, circle, rounded

CAM = '[parts.p]\nkind = "cam"\nstroke = 12\n'


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """Of an editor that was started with no design, and has no kernel."""
    (home := tmp_path / "home").mkdir()
    monkeypatch.chdir(home)
    monkeypatch.setattr(kernel, "Kernel", lambda: None)
    session = Session(Shelf(None, None))

    def answer(action, template="cam", **request):
        draft = {"design": {"template": template}}
        return session.answer(action, draft | {"text": session.answer("open", draft)["text"]} | request)

    return answer


def test_a_file_is_replaced_only_as_it_was_when_the_user_was_asked(ask, tmp_path):
    (path := tmp_path / "home/mine.toml").write_text("# mine")
    asked = ask("save", name="mine")["exists"]
    assert path.read_text() == "# mine"
    path.write_text("# newer")
    asked_again = ask("save", name="mine.toml", replace=asked)["exists"]
    assert path.read_text() == "# newer"
    assert "problems" not in ask("save", name="mine", replace=asked_again, edits={"stitch.stroke": "9"})
    assert knitcad.load(path).parts["stitch"].inputs["stroke"] == 9
    assert ask("gallery")["files"] == ["mine.toml"]


@pytest.mark.parametrize("name", ["../d", "..\\d", "a/b", ".d", "", "con", "a\0", "x" * 300, "link", "folder"])
def test_no_name_reaches_outside_the_folder(ask, tmp_path, name):
    (outside := tmp_path / "d.toml").write_text(CAM)
    (tmp_path / "home/link.toml").symlink_to(outside)
    (tmp_path / "home/folder.toml").mkdir()
    before = sorted(tmp_path.rglob("*"))
    for answer in (ask("save", name=name), ask("open", design={"file": f"{name}.toml"})):
        assert list(answer) == ["problems"]
    assert list(ask("open", design={"file": str(outside)})) == ["problems"]
    assert list(ask("open", design={"template": str(outside)})) == ["problems"]
    assert (sorted(tmp_path.rglob("*")), outside.read_text(), ask("gallery")["files"]) == (before, CAM, [])


def test_points_are_read_from_files_in_the_folder_only(ask, tmp_path):
    for folder in (tmp_path, tmp_path / "home"):
        (folder / "p.csv").write_text("x,y\n0,1\n5,3.5\n")
    assert ask("rows", target="stitch.points", file="p.csv")["rows"] == [["0", "1"], ["5", "3.5"]]
    assert "outside" in ask("rows", target="stitch.points", file="../p.csv")["problems"][0][1]


@pytest.mark.parametrize(
    ("target", "pasted", "rows"),
    [
        ("stitch.points", "0\t1,5\r\n2\tx\r\n", [["0", "1,5"], ["2", "x"]]),
        ("stitch.points", "0,15\n2,3.5\n", [["0", "15"], ["2", "3.5"]]),
        ("stitch.points", "1,5\n2,5\n", [["1,5"], ["2,5"]]),
        ("stitch.points", "1.5\n2.5\n", [["1.5"], ["2.5"]]),
        ("stitch.points", "No\ty, in\tx, in\n1\t1\t0\n2\t0.5\t2\n", [["0", "25.4"], ["50.8", "12.7"]]),
        ("drive.torque_curve", "Torque (lbf·ft)\tspeed\n30\t0\n", [["0", "30 lbf·ft"]]),
        ("track.segments", "rise\t11\ndwell\t\t3\n", [["rise", "11"], ["dwell", "", "3"]]),
        ("track.segments", "length;Motion\n3;dwell\n", [["dwell", "", "3", *[""] * 6]]),
        ("track.pattern", "K\tT\nT K M\n", [["K", "T"], ["T", "K", "M"]]),
    ],
)
def test_pasting(ask, target, pasted, rows):
    assert ask("rows", "cam_track" if "track" in target else "cam", target=target, pasted=pasted)["rows"] == rows


def test_a_pasted_column_is_never_dropped_unseen(ask):
    answer = ask("rows", "cam_track", target="track.segments", pasted="motion\twidth\nrise\t3\n")
    assert "'width'" in answer["problems"][0][1]


def test_a_part_is_sized_once_and_not_for_a_page_that_has_moved_on(ask, monkeypatch):
    sized = []
    monkeypatch.setattr(sizer, "work_out", lambda *arguments: sized.append(1) or work_out(*arguments))
    request = {"text": CAM, "page": "one", "part": "p"}
    answers = [ask(action, **request) for action in ("calc", "plots", "cuts", "calc")]
    assert (len(sized), ["<svg" in answer["html"] for answer in answers[1:3]]) == (1, [True, True])
    ask("calc", **request, edits={"p.stroke": "9"})
    assert ask("plots", **request) == {"stale": True}
    assert "html" in ask("plots", **request | {"page": "another"})


def test_a_search_is_given_up_when_its_page_moves_on(monkeypatch):
    books, spring = sizer.Sizer(), knitcad.load("spiral_spring")

    def overtaken(*arguments):
        books.want("page", knitcad.load("cam"))
        return work_out(*arguments)

    monkeypatch.setattr(sizer, "work_out", overtaken)
    books.want("page", spring)
    with pytest.raises(sizer.Stale):
        books.worked("page", spring, "damper")


def test_a_flat_piece_is_shown_as_a_closed_solid_with_its_volume_and_its_faces():
    plate = Prism(Profile(rounded([0, 30, 30 + 20j, 20j], [0, 5, 0, 8]), (circle(6, 10 + 8j),)), 1, 5)
    mesh = plate_mesh(Machined((plate,), (Prism(Profile(circle(4, 22 + 12j)), 0, 6),)))
    solid = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False)
    assert solid.is_volume
    assert solid.volume == pytest.approx(4 * (600 - (1 - np.pi / 4) * (25 + 64) - np.pi * (9 + 4)), rel=1e-3)
    assert len(set(mesh.faces)) == 6  # top, bottom, two holes, and the two walls between the sharp corners
