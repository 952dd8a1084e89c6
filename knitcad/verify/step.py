"""STEP files read back."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from knitcad.errors import GeometryError
from knitcad.model.bodies import Body, WormWheel
from knitcad.solids.topology import Solid
from knitcad.verify.solid import one_valid_solid, verify_volume

T = TypeVar("T")
# Looking for these faults takes the kernel's reader over half of its time, and mending them can add edges of no length.
_SLOW_REPAIRS = ("SelfIntersection", "Lacking", "NotchedEdges", "IntersectingWires", "LoopWires", "SplitFace",
                 "SmallAreaWire", "Small", "ShellOrientation", "FaceOrientation", "VertexTolerance")  # fmt: skip
# These take a fifth of the rest. Only some solids with spline edges need them.
_SELDOM_NEEDED = ("SameParameter", "EdgeSameParameter", "Connected", "Degenerated", "Reorder", "Reversed2d", "Tail",
                  "RemovePCurve", "RemoveCurve3d", "AddCurve3d", "Orientation", "VertexPosition")  # fmt: skip


def _name(label: Any) -> str:
    name = TDataStd_Name()
    return name.Get().ToExtString() if label.FindAttribute(TDataStd_Name.GetID_s(), name) else ""


def _verify_name(label: Any, name: str) -> None:
    if (found := _name(label)) != name:
        raise GeometryError(f"its STEP file gives the name {name!r} as {found!r}")


def _root(path: Path, repairs_off: tuple[str, ...]) -> tuple[Any, Any]:
    """The document, which must outlive its labels, and its one top-level shape."""
    reader, document = STEPCAFControl_Reader(), TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
    roots, settings = TDF_LabelSequence(), Resource_DataMapOfAsciiStringAsciiString()
    for repair in repairs_off:
        settings.Bind(TCollection_AsciiString(f"FixShape.Fix{repair}Mode"), TCollection_AsciiString("0"))
    Interface_Static.SetRVal_s("read.encoderegularity.angle", 0)  # which edges are smooth matters to no check
    if reader.ReadFile(str(path)) == IFSelect_RetDone:
        if repairs_off:
            reader.SetShapeFixParameters(settings)
        if reader.Transfer(document):
            XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    if roots.Length() != 1:
        raise GeometryError("its STEP file cannot be read back")
    return document, roots.Value(1)


def _read_back(path: Path, verify: Callable[[Any], T]) -> T:
    """A file that passes without the slow repairs passes with them. Any other is read as a CAD program would."""
    for repairs_off in (_SLOW_REPAIRS + _SELDOM_NEEDED, _SLOW_REPAIRS):
        with suppress(GeometryError):
            _document, root = _root(path, repairs_off)
            return verify(root)
    _document, root = _root(path, ())
    return verify(root)


def verify_step(path: Path, body: Body, written: Solid, name: str) -> tuple[Solid, float]:
    """Returns the solid as read, and its volume."""

    def verify(root: Any) -> tuple[Solid, float]:
        solid = one_valid_solid(XCAFDoc_ShapeTool.GetShape_s(root))
        # The reader finds a flank's outline again only to a micron, and the kernel's integral multiplies that slit by
        # the wheel's radius. So a wheel is measured as written here, and as read on its mesh, which has no slits.
        volume = verify_volume(written if isinstance(body, WormWheel) else solid, body)
        _verify_name(root, name)
        return solid, volume

    return _read_back(path, verify)
