"""Sizes, checks and draws parts for knitting machines. The names below are the whole public interface."""

from knitcad.errors import DesignError, GeometryError, KnitcadError
from knitcad.pipeline.build import build
from knitcad.pipeline.calculate import calculate
from knitcad.pipeline.objects import solid
from knitcad.pipeline.sources import load

__version__ = "0.1.0"
__all__ = ["DesignError", "GeometryError", "KnitcadError", "build", "calculate", "load", "solid"]
