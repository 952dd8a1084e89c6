"""An output folder changes whole or not at all, and one from the first release still opens."""

import errno
import json
import os
import zipfile
from pathlib import Path

import pytest
from helpers import CAM, contents

import knitcad
from knitcad.pipeline.folder import OutputFolder
from knitcad.pipeline.manifest import Records

OLD = {"dxf/a.dxf": b"old a", "dxf/gone.dxf": b"old gone", "bom.csv": b"old bill", "results.json": b"old results"}
NEW = {"dxf/a.dxf": b"new a", "step/b.step": b"new b", "bom.csv": b"new bill", "results.json": b"new results"}


def commit(root, files):
    with OutputFolder(root, print) as folder:
        folder.open()
        for name, data in files.items():
            folder.stage.write(name, data)
        gone = [name for name in folder.owned if name not in files]
        folder.commit(folder.stage.sealed(files), gone, Records())


def hold_open(patch, path):
    """As Windows does: the file can be read, but not replaced, renamed or removed."""

    def refusing(call):
        def refuse(*paths, **options):
            if path in map(Path, paths):
                raise PermissionError(errno.EACCES, "Permission denied")
            return call(*paths, **options)

        return refuse

    for name in ("replace", "rename", "unlink"):
        patch.setattr(os, name, refusing(getattr(os, name)))


def no_link(*_):
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("held", OLD)
def test_a_file_held_open_leaves_the_old_set_whole(tmp_path, monkeypatch, held, has_links):
    commit(tmp_path, OLD)
    manifest = (tmp_path / ".knitcad/manifest").read_bytes()
    with monkeypatch.context() as patch, pytest.raises(knitcad.KnitcadError, match=f"close {Path(held).name}"):
        hold_open(patch, tmp_path / held)
        if not has_links:
            patch.setattr(os, "link", no_link)
        commit(tmp_path, NEW)
    assert contents(tmp_path) == OLD
    assert not (tmp_path / "step").exists()
    assert (tmp_path / ".knitcad/manifest").read_bytes() == manifest
    commit(tmp_path, NEW)
    assert contents(tmp_path) == NEW


@pytest.mark.parametrize("stop", range(6))
def test_ctrl_c_at_any_rename_leaves_the_old_set_whole(tmp_path, monkeypatch, stop):
    commit(tmp_path, OLD)
    calls, replace = iter(range(100)), os.replace

    def interrupted(*paths):
        replace(*paths)
        if next(calls) == stop:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        commit(tmp_path, NEW)
    assert contents(tmp_path) == OLD


def test_a_rebuild_names_the_open_file(tmp_path, monkeypatch):
    knitcad.build(knitcad.load({"parts": {"a": CAM}}), tmp_path, formats=["dxf"])
    before = contents(tmp_path)
    hold_open(monkeypatch, tmp_path / "bom.csv")
    with pytest.raises(knitcad.KnitcadError, match=r"close bom\.csv"):
        knitcad.build(knitcad.load({"parts": {"a": CAM | {"stroke": 9}}}), tmp_path, formats=["dxf"])
    assert contents(tmp_path) == before


def test_a_folder_of_the_first_release_opens_and_rebuilds(tmp_path):
    """folder1.zip is what knitcad 0.1.0 wrote for two cams, a and b, with --formats dxf."""
    with zipfile.ZipFile(Path(__file__).with_name("folder1.zip")) as archive:
        archive.extractall(tmp_path)
    before = contents(tmp_path)
    assert knitcad.build(knitcad.load({"parts": {"a": CAM, "b": CAM}}), tmp_path, only=["a"], formats=["dxf"]).ok
    assert contents(tmp_path)["dxf/b.dxf"] == before["dxf/b.dxf"]
    assert knitcad.build(knitcad.load({"parts": {"a": CAM}}), tmp_path, formats=["dxf"]).ok
    assert set(contents(tmp_path)) == {"dxf/a.dxf", "points/a.csv", "bom.csv", "results.json"}
    assert list(json.loads((tmp_path / "results.json").read_text())["parts"]) == ["a"]
    assert not (tmp_path / ".knitcad/edited").exists()
