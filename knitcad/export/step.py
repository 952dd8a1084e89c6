"""STEP (AP214) in mm, with names and colours."""

import io
import re
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from knitcad.errors import GeometryError
from knitcad.export.labels import one_line, rgb
from knitcad.model.assembly import Model
from knitcad.solids import topology
from knitcad.solids.occ import location
from knitcad.solids.topology import Solid

# Past this many faces the curves in each face's own (u, v) are left out.
# Readers work them out again, and the file halves.
_TRACED_FACES = 600
_POINT = re.compile(rb" = CARTESIAN_POINT(\('',[^)]*\))")
_SPARE = re.compile(rb"(?<=\.\d{8})\d+(?=[,)])|\s+")
# The kernel would write a name as UTF-8, which most CAD programs garble, and break a long one across lines, even
# inside an escape. So it is given a short stand-in for each, which is replaced in what it has written.
_STAND_IN = re.compile(rb"'name#(\d+)'")
# Letters past U+FFFF, or others that are not plain ASCII. Readers stumble over a doubled apostrophe or backslash.
_ESCAPED = re.compile(r"([\U00010000-\U0010ffff]+)|['\\\x80-\uffff]+")


def prepare() -> None:
    """Set the translator up once, and stop it printing to standard output."""
    STEPCAFControl_Controller.Init_s()
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)


class _Document:
    def __init__(self) -> None:
        self.document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self.faces = 0
        self.names: list[str] = []

    def named(self, label: Any, name: str) -> Any:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"name#{len(self.names)}"))
        self.names.append(name)
        return label

    def add(self, solid: Solid, name: str, index: int) -> Any:
        label = self.named(self.shapes.AddShape(solid, False), name)
        colours = XCAFDoc_DocumentTool.ColorTool_s(self.document.Main())
        colours.SetColor(label, Quantity_Color(*rgb(index), Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        self.faces = max(self.faces, len(topology.faces(solid)))
        return label

    def to_bytes(self) -> bytes:
        prepare()
        writer, stream = STEPCAFControl_Writer(), io.BytesIO()
        Interface_Static.SetCVal_s("write.step.unit", "MM")
        Interface_Static.SetIVal_s("write.surfacecurve.mode", int(self.faces <= _TRACED_FACES))
        if not writer.Transfer(self.document) or writer.WriteStream(stream) != IFSelect_RetDone:
            raise GeometryError("the kernel could not write it as STEP")
        data = stream.getvalue()
        if self.faces > _TRACED_FACES:
            data = _POINT.sub(_shortened, data)
        return _STAND_IN.sub(lambda stand_in: _string(self.names[int(stand_in[1])]), data)


def _shortened(point: re.Match[bytes]) -> bytes:
    """Without spaces, or digits past 1e-8 mm, which is a tenth of the kernel's own precision."""
    return b"=CARTESIAN_POINT" + _SPARE.sub(b"", point[1])


def _escape(letters: re.Match[str]) -> str:
    size = 4 if letters[1] else 2
    return f"\\X{size}\\{letters[0].encode(f'utf-{8 * size}-be').hex().upper()}\\X0\\"


def _string(name: str) -> bytes:
    """As ISO 10303-21 spells it."""
    return f"'{_ESCAPED.sub(_escape, one_line(name))}'".encode("ascii")


def piece_step(solid: Solid, name: str, index: int) -> bytes:
    document = _Document()
    document.add(solid, name, index)
    return document.to_bytes()


def assembly_step(model: Model, solids: dict[str, Solid], name: str) -> bytes:
    """Each piece is written once, and placed as often as it is used."""
    document = _Document()
    root = document.named(document.shapes.NewShape(), name)
    for index, piece in enumerate(model.pieces):
        label = document.add(solids[piece.name], piece.name, index)
        for instance, matrix in zip(piece.instance_names(), piece.places, strict=True):
            document.named(document.shapes.AddComponent(root, label, location(matrix)), instance)
    document.shapes.UpdateAssemblies()
    return document.to_bytes()
