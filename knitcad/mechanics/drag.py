"""What oil and seals take from a turning shaft, whatever its load. Sizes in mm, speeds in rpm, powers in W."""

import math

_DENSITY = 1050.0  # kg/m³, of polyglycol
_THINNING = 0.172  # a polyglycol's viscosity at 100 °C, over that at 40 °C. Assumed.
_SKIN_FRICTION = 0.01  # of a toothed surface that throws oil about. Assumed.
_OIL_BATH = 3.0  # Palmgren's f₀, of a ball bearing whose lowest ball dips in oil


def _walther(viscosity: float) -> float:
    return math.log(math.log(viscosity + 0.7))


def viscosity(grade: float, temperature: float) -> float:
    """In mm²/s at a temperature in °C, on Walther's straight line through 40 and 100 °C.

    >>> round(viscosity(320, 40)), round(viscosity(320, 100))
    (320, 55)
    """
    share = math.log((temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    return math.exp(math.exp((1 - share) * _walther(grade) + share * _walther(_THINNING * grade))) - 0.7


def _omega(speed: float) -> float:
    return speed * math.pi / 30


def churning(diameter: float, length: float, tunnel: float, speed: float, viscosity: float) -> float:
    """Of a cylinder in a full tunnel: Couette's shear, and a drag that rises as the square of the speed."""
    radius, long, omega = diameter / 2e3, length / 1e3, _omega(speed)
    area, surface_speed = 2 * math.pi * radius * long, omega * radius
    shear = 2 * _DENSITY * viscosity * 1e-6 * omega / (1 - (diameter / tunnel) ** 2)
    return (shear + _SKIN_FRICTION * _DENSITY * surface_speed**2 / 2) * area * surface_speed


def idle_bearing(mean_diameter: float, speed: float, viscosity: float) -> float:
    """Palmgren's M₀ = 10⁻⁷·f₀·(ν·n)^⅔·d³, in N·mm."""
    return 1e-10 * _OIL_BATH * (viscosity * speed) ** (2 / 3) * mean_diameter**3 * _omega(speed)


def rubbing(diameter: float, speed: float, drag: float) -> float:
    """Of a lip that drags by so many N for each mm of its length."""
    return drag * math.pi * diameter * _omega(speed) * diameter / 2e3
