"""A solid against its recipe. Validity alone proves little: a fragment left by a failed boolean is valid too."""

import math
from functools import cache, partial

from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from knitcad.errors import GeometryError
from knitcad.model.bodies import Body, Worm, WormWheel, volumes
from knitcad.solids import topology
from knitcad.solids.topology import Shape, Solid

VOLUME_TOLERANCE = 3e-4
_CLOSE_ERROR = 1e-5


def one_valid_solid(shape: Shape) -> Solid:
    solid = topology.one_solid(shape)
    if not topology.is_valid(shape):
        raise GeometryError("the kernel finds it invalid")
    return solid


def _volume(solid: Solid, error: float | None) -> float:
    """By the kernel's adaptive integration to this relative error, or with None by its fixed one."""
    measured = GProp_GProps()
    if error is None:
        BRepGProp.VolumeProperties_s(solid, measured)
    else:
        BRepGProp.VolumeProperties_s(solid, measured, error)
    return float(measured.Mass())


def verify_volume(solid: Solid, body: Body) -> float:
    """Returns the calculated volume that the solid bears out."""
    # On the flanks of a worm or a wheel the kernel's adaptive integration is as close as its fixed one, and quicker.
    # The fixed one can be 0.05 % out where two large bores cross, so a miss is measured again, more closely.
    measured = cache(partial(_volume, solid))
    errors = (0.01 if isinstance(body, Worm | WormWheel) else None, _CLOSE_ERROR)
    for calculated in volumes(body):
        if any(math.isclose(measured(error), calculated, rel_tol=VOLUME_TOLERANCE) for error in errors):
            return calculated
    raise GeometryError(f"its volume is {measured(_CLOSE_ERROR):.6g} mm³, but was calculated as {body.volume:.6g} mm³")


def verify_solid(shape: Shape, body: Body) -> Solid:
    verify_volume(solid := one_valid_solid(shape), body)
    return solid
