"""STEP (AP214) in mm, with names and colours."""

import io
import re

from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_BSplineSurface, GeomAbs_Circle, GeomAbs_Line, GeomAbs_Plane, GeomAbs_SurfaceOfExtrusion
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
from knitcad.export.labels import rgb, step_string
from knitcad.solids import topology
from knitcad.solids.topology import Face, Solid

# Past this many faces a file is made as small as it can be: with no traces, and no spare digits.
_MANY_FACES = 600
_POINT = re.compile(rb" = CARTESIAN_POINT(\('',[^)]*\))")
_SPARE = re.compile(rb"(?<=\.\d{8})\d+(?=[,)])|\s+")
# The kernel would write a name as UTF-8, which most CAD programs garble, and break a long one across lines, even
# inside an escape. So it is given this stand-in, which is replaced in what it has written.
_STAND_IN = "stand-in"


def prepare() -> None:
    """Set the translator up once, and stop it printing to standard output."""
    STEPCAFControl_Controller.Init_s()
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)


def _shortened(point: re.Match[bytes]) -> bytes:
    """Without spaces, or digits past 1e-8 mm, which is a tenth of the kernel's own precision."""
    return b"=CARTESIAN_POINT" + _SPARE.sub(b"", point[1])


def _needs_traces(face: Face) -> bool:
    """A trace is an edge's curve in a face's own (u, v). A reader works out simple ones exactly, but fits others."""
    surface = BRepAdaptor_Surface(face, False).GetType()
    if surface in (GeomAbs_Plane, GeomAbs_SurfaceOfExtrusion):
        return False
    curves = (BRepAdaptor_Curve(edge).GetType() for edge in topology.edges(face))
    return surface == GeomAbs_BSplineSurface or any(curve not in (GeomAbs_Line, GeomAbs_Circle) for curve in curves)


def piece_step(solid: Solid, name: str, index: int) -> bytes:
    document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
    label = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(solid, False)
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_STAND_IN))
    colour = Quantity_Color(*rgb(index), Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, colour, XCAFDoc_ColorSurf)
    faces = topology.faces(solid)
    is_large = len(faces) > _MANY_FACES
    is_traced = not is_large and any(map(_needs_traces, faces))
    prepare()
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", int(is_traced))
    if not writer.Transfer(document) or writer.WriteStream(stream) != IFSelect_RetDone:
        raise GeometryError("the kernel could not write it as STEP")
    data = _POINT.sub(_shortened, stream.getvalue()) if is_large else stream.getvalue()
    return data.replace(step_string(_STAND_IN).encode(), step_string(name).encode("ascii"))
