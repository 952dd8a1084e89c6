"""The mass of a track from its main sizes, since describing every piece is too slow for `calc`."""

import math

from knitcad.parts.cam_track.blocks import Blocks
from knitcad.parts.cam_track.box import FOOT, RING, Box
from knitcad.parts.cam_track.carriage import Carriage, FlatBlock
from knitcad.parts.cam_track.plates import Plates
from knitcad.parts.cam_track.track import Track
from knitcad.standards import material

_CARRIAGE_RIM = 12.0  # mm of the carriage's plate above and below its cams


def _annulus(inner: float, outer: float) -> float:
    return math.pi * (outer**2 - inner**2)


def _cams(track: Track, height: float, thickness: float) -> float:
    """The volume of every track's cams: a band of this height, less the butt's channel."""
    return track.feeders * track.pitch * thickness * (height - 2 * track.channel.half_width)


def _boxes_and_ring(box: Box) -> float:
    walls = _annulus(box.inner, box.outer) * (box.top - box.bottom)
    feet = _annulus(box.outer, box.foot_outer) * FOOT
    return walls + feet + _annulus(box.ring_bore.nominal / 2, box.ring_outer) * RING


def estimated_mass(mounted: Plates | Blocks | Carriage | FlatBlock) -> float:
    """Screws and dowels are taken to fill their holes."""
    track, steel = mounted.track, material("steel")
    made_of = track.channel.made_of
    if isinstance(mounted, Blocks):
        wall = _annulus(mounted.face, mounted.face + mounted.thickness)
        return made_of.mass(wall * (mounted.top - mounted.base))
    height = mounted.top - mounted.bottom
    if isinstance(mounted, FlatBlock):
        return made_of.mass(track.pitch * height * mounted.thickness.nominal)
    cams = made_of.mass(len(track.pattern) * _cams(track, height, mounted.thickness.nominal))
    if isinstance(mounted, Plates):
        return cams + (steel.mass(_boxes_and_ring(mounted.box)) if mounted.box else 0.0)
    if not mounted.fixing:
        return cams
    plate = track.pitch * (height + 2 * _CARRIAGE_RIM)
    return cams + steel.mass(plate * mounted.plate_thickness.nominal)
