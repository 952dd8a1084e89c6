"""A sized worm drive."""

from dataclasses import dataclass

from knitcad.machining import Turning
from knitcad.mechanics.wheel import Wheel
from knitcad.parts.worm_drive.duty import Duty
from knitcad.parts.worm_drive.housing import Housing
from knitcad.parts.worm_drive.rim import Rim
from knitcad.parts.worm_drive.rotor import Rotor
from knitcad.parts.worm_drive.seats import MotorSeat
from knitcad.parts.worm_drive.shaft import Shaft, Stations
from knitcad.standards.worms import WheelMaterial


@dataclass(frozen=True)
class Mounting:
    """All that stands still, and what it holds of each worm."""

    duty: Duty
    housing: Housing
    lid: Turning
    stations: Stations
    thrust_seat: Turning
    thrust_cap: Turning
    motor_seat: MotorSeat
    post_load: float  # N


@dataclass(frozen=True)
class WormDrive:
    """With no power it has no mounting, and with no clutch either it has no rotor."""

    wheel: Wheel
    metal: WheelMaterial
    rim: Rim
    shaft: Shaft
    worms: int
    clockwise: bool
    rotor: Rotor | None = None
    mounting: Mounting | None = None
