"""The roller overrunning clutch. Torque is in N·m; the wedge angle α is usually 6° to 8°."""

import math

from knitcad.mechanics import Num


def flat_distance(race: Num, roller: Num, angle: float) -> Num:
    """From the axis to a flat of the star: (R − d/2)·cos α − d/2, for diameters `race` and `roller`.

    >>> round(flat_distance(100, 12, math.radians(7)), 3)
    37.672
    """
    return (race - roller) / 2 * math.cos(angle) - roller / 2


def roller_force(torque: float, rollers: Num, race: Num, angle: float) -> Num:
    """N = T/(K·R·tan(α/2)).

    >>> round(roller_force(100, 5, 100, math.radians(7)))
    6540
    """
    return 2e3 * torque / (rollers * race * math.tan(angle / 2))


def contact_pressure(force: Num, modulus: float, length: Num, roller: Num) -> Num:
    """Hertz, for a roller on a flat of the same steel: 0.418·√(2NE/(l·d)).

    >>> round(contact_pressure(6540, 210000, 18, 12))
    1491
    """
    return 0.418 * (2 * force * modulus / (length * roller)) ** 0.5


def ring_stress(force: Num, rollers: Num, radius: Num, wall: Num, width: Num) -> Num:
    """Hoop plus bending stress of a thin ring of mean `radius` under K even radial loads, at a load.

    With θ = π/K the tension is N/(2 tan θ) and the moment N·R·(1/θ − 1/tan θ)/2.

    >>> round(ring_stress(1000, 2, 50, 5, 10))
    382
    """
    half = math.pi / rollers
    moment = force * radius * (1 / half - 1 / math.tan(half)) / 2
    return force / (2 * math.tan(half) * wall * width) + 6 * moment / (width * wall**2)
