"""Item numbers on an assembly's sheet, in a row on each side of a view."""

from collections.abc import Iterator

from knitcad.drawings.pen import Pen
from knitcad.drawings.projection import Handle

RADIUS, PITCH = 3.6, 9.0
Targets = dict[int, list[complex]]
Leader = tuple[complex, complex]  # from its target to its balloon, about the view's origin


def targets(views: list[list[Handle]]) -> list[Targets]:
    """Where each item can be pointed at, in the last view that cuts it: the thick of a cut face, or else a line."""
    found: dict[int, dict[tuple[bool, int], list[complex]]] = {}
    for view, handles in enumerate(views):
        for item, is_cut, point in handles:
            found.setdefault(item, {}).setdefault((is_cut, view), []).append(point)
    return [{item: ways[max(ways)] for item, ways in found.items() if max(ways)[1] == k} for k in range(len(views))]


def _row(
    pen: Pen,
    row: dict[int, complex],
    limits: tuple[float, float],
    level: float,
    axes: tuple[complex, complex],
    origin: complex,
) -> Iterator[Leader]:
    """In the order of their targets, so that the leaders seldom cross."""
    along, out = axes
    order = sorted(row, key=lambda item: (row[item] / along).real)
    wanted = [(row[item] / along).real for item in order]
    up, down = list(wanted), list(wanted)
    for k in range(1, len(order)):
        up[k], down[-k - 1] = max(up[k], up[k - 1] + PITCH), min(down[-k - 1], down[-k] - PITCH)
    for k, item in enumerate(order):
        spot = min(max((up[k] + down[k]) / 2, limits[0] + k * PITCH), limits[1] - (len(order) - 1 - k) * PITCH)
        centre, target = origin + along * spot + out * level, origin + row[item]
        pen.circle(centre, RADIUS)
        pen.circle(target, 0.3, "OUTLINE")
        pen.line([target, centre + RADIUS * (target - centre) / abs(target - centre)])
        pen.text(str(item), centre - 1.4j, 2.8, "centre")
        yield row[item], centre - origin


def draw(pen: Pen, pointing: Targets, box: tuple[complex, complex], origin: complex, level_rows: bool) -> list[Leader]:
    """`box` is on paper, and has room at its edges for the two rows."""
    along, out = (1, 1j) if level_rows else (1j, 1)
    low, high = ((corner / out).real for corner in box)
    limits = ((box[0] / along).real + RADIUS, (box[1] / along).real - RADIUS)
    room = int((limits[1] - limits[0]) / PITCH) + 1
    rows: tuple[dict[int, complex], dict[int, complex]] = ({}, {})
    # Items with the least choice go first. Each takes the nearer row, unless that one is much fuller.
    for item in sorted(pointing, key=lambda item: len(pointing[item])):
        choices = [
            (abs((point / out).real - edge) + 2 * PITCH * len(rows[side]), side, k, point)
            for side, edge in enumerate((low, high))
            if len(rows[side]) < room
            for k, point in enumerate(pen.scale * point for point in pointing[item])
        ]
        _, side, _, point = min(choices)
        rows[side][item] = point
    levels = (low + RADIUS + 1, high - RADIUS - 1)
    return [
        leader
        for row, level in zip(rows, levels, strict=True)
        for leader in _row(pen, row, limits, level, (along, out), origin)
    ]
