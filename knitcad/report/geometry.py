"""Meshes and cut paths in the compact forms that the page reads."""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping

import numpy as np

from knitcad.export.labels import colour
from knitcad.mechanics import Array
from knitcad.model.assembly import Model, Piece
from knitcad.model.mesh import Mesh
from knitcad.profiles.curves import Arc, Curve
from knitcad.profiles.profile import Profile


def _packed(numbers: Array) -> str:
    """Differences of whole numbers, one byte plane after another: both make them deflate well."""
    steps = np.diff(numbers.astype("<i4"), prepend=np.int32(0))
    folded = ((steps << 1) ^ (steps >> 31)).astype("<u4")
    return base64.b64encode(zlib.compress(folded.view(np.uint8).reshape(-1, 4).T.tobytes(), 4)).decode()


def _geometry(mesh: Mesh) -> dict[str, object]:
    # Each face gets vertices of its own, so that shading is smooth within it and breaks at its edges.
    count = len(mesh.vertices)
    codes, triangles = np.unique(mesh.faces[:, None].astype(np.int64) * count + mesh.triangles, return_inverse=True)
    source = codes % count
    first = np.zeros(count, int)
    first[source] = np.arange(len(source))
    lines = [chain.repeat(2)[1:-1] for chain in mesh.edges]
    triangles = triangles.reshape(-1, 3)
    triangles = np.take_along_axis(triangles, (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    grain = mesh.tolerance / 8
    return {
        "grain": grain,
        "points": _packed(np.rint(mesh.vertices[source].T / grain).ravel()),
        "triangles": _packed(triangles[np.argsort(triangles[:, 0], kind="stable")].ravel()),
        "edges": _packed(first[np.concatenate(lines or [np.empty(0, int)])].ravel()),
    }


def _rows(places: Iterable[Array]) -> list[list[float]]:
    return [at.round(9).ravel().tolist() for at in places]


def _spin(model: Model, piece: Piece) -> dict[str, object]:
    for spin in model.spins:
        if piece.name in spin.pieces:
            return {"spin": {"words": spin.words, "ratio": spin.ratio, "axes": _rows(spin.axes)}}
    return {}


def scene(model: Model, meshes: Mapping[str, Mesh]) -> str:
    """JSON that holds no name from the design file, and so is safe inside a script element."""
    pieces = [
        {"name": piece.name, "colour": colour(index), "places": _rows(piece.places)}
        | _spin(model, piece)
        | _geometry(meshes[piece.name])
        for index, piece in enumerate(model.pieces)
    ]
    return json.dumps(pieces, separators=(",", ":"))


def _stroke(curve: Curve) -> str:
    if isinstance(curve, Arc):
        arc = f"A{curve.radius:.4f} {curve.radius:.4f} 0 0 {int(curve.sweep < 0)} "
        return "".join(arc + _point(curve.at(t)) for t in np.linspace(0, 1, int(abs(curve.sweep) / 2) + 2)[1:])
    return "".join("L" + _point(point) for point in curve.at(curve.steps(0.002)[1:]))


def _point(point: complex) -> str:
    return f"{point.real:.3f} {-point.imag:.3f}"


def cut_picture(profile: Profile) -> str:
    low, high = profile.bounds
    size = high - low
    margin = 0.03 * max(size.real, size.imag)
    path = "".join(f"M{_point(loop.curves[0].start)}{''.join(map(_stroke, loop.curves))}Z" for loop in profile.loops)
    box = f"{low.real - margin:.3f} {-high.imag - margin:.3f} {size.real + 2 * margin:.3f} {size.imag + 2 * margin:.3f}"
    return f'<svg viewBox="{box}" role="img"><path d="{path}"/></svg><span>{size.real:.2f} × {size.imag:.2f} mm</span>'
