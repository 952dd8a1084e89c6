"""The shortest way between two turned pieces, where chamfers and shoulders make it no single size."""

from collections.abc import Iterable

import shapely

from knitcad.model.assembly import Piece
from knitcad.model.bodies import Machined, Turned
from knitcad.profiles.curves import xy

_CHORD = 0.001


def _section(piece: Piece) -> shapely.Polygon:
    blank = piece.body.stock[0] if isinstance(piece.body, Machined) else piece.body
    assert isinstance(blank, Turned)
    return shapely.Polygon(xy(blank.loop.points(_CHORD) + piece.places[0][2, 3]))


def gap_between(pieces: Iterable[Piece], first: str, second: str) -> float:
    """Both stand upright on one axis."""
    sections = {piece.name: _section(piece) for piece in pieces if piece.name in (first, second)}
    return float(shapely.distance(sections[first], sections[second]))
