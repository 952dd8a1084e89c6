"""STEP (AP214) in mm, with names and colours."""

import io
import re
from typing import Any

import cadquery as cq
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
from knitcad.solids.occ import location

# Past this many faces the curves in each face's own (u, v) are left out.
# Readers work them out again, and the file halves.
_TRACED_FACES = 600
_POINT = re.compile(rb" = CARTESIAN_POINT(\('',[^)]*\))")
_SPARE = re.compile(rb"(?<=\.\d{8})\d+(?=[,)])|\s+")
_BACKSLASH = "\x7f"  # stands in for those of an escape, which the writer would double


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

    def add(self, solid: cq.Solid, name: str, index: int) -> Any:
        label = _named(self.shapes.AddShape(solid.wrapped, False), name)
        colours = XCAFDoc_DocumentTool.ColorTool_s(self.document.Main())
        colours.SetColor(label, Quantity_Color(*rgb(index), Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        self.faces = max(self.faces, len(solid.Faces()))
        return label

    def to_bytes(self) -> bytes:
        prepare()
        writer, stream = STEPCAFControl_Writer(), io.BytesIO()
        Interface_Static.SetCVal_s("write.step.unit", "MM")
        Interface_Static.SetIVal_s("write.surfacecurve.mode", int(self.faces <= _TRACED_FACES))
        if not writer.Transfer(self.document) or writer.WriteStream(stream) != IFSelect_RetDone:
            raise GeometryError("the kernel could not write it as STEP")
        data = stream.getvalue().replace(_BACKSLASH.encode(), b"\\")
        return data if self.faces <= _TRACED_FACES else _POINT.sub(_shortened, data)


def _shortened(point: re.Match[bytes]) -> bytes:
    """Without spaces, or digits past 1e-8 mm, which is a tenth of the kernel's own precision."""
    return b"=CARTESIAN_POINT" + _SPARE.sub(b"", point[1])


def _escaped(letters: re.Match[str]) -> str:
    """As ISO 10303-21 spells what is not ASCII. The kernel would write UTF-8, which most CAD programs garble."""
    size = 4 if letters[1] else 2
    return _BACKSLASH.join(("", f"X{size}", letters[0].encode(f"utf-{8 * size}-be").hex().upper(), "X0", ""))


def _named(label: Any, name: str) -> Any:
    spelled = re.sub("([\U00010000-\U0010ffff]+)|[\x80-\uffff]+", _escaped, one_line(name))
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(spelled))
    return label


def piece_step(solid: cq.Solid, name: str, index: int) -> bytes:
    document = _Document()
    document.add(solid, name, index)
    return document.to_bytes()


def assembly_step(model: Model, solids: dict[str, cq.Solid], name: str) -> bytes:
    """Each piece is written once, and placed as often as it is used."""
    document = _Document()
    root = _named(document.shapes.NewShape(), name)
    for index, piece in enumerate(model.pieces):
        label = document.add(solids[piece.name], piece.name, index)
        for instance, matrix in zip(piece.instance_names(), piece.places, strict=True):
            _named(document.shapes.AddComponent(root, label, location(matrix).wrapped), instance)
    document.shapes.UpdateAssemblies()
    return document.to_bytes()
