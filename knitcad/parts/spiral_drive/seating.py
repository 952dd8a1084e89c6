"""Keys, and the seats that they need."""

from dataclasses import dataclass

from knitcad.elements.fittings import KEY_PRESSURE, pressure_on_key
from knitcad.machining import KeySeat
from knitcad.machining.edges import relief_width
from knitcad.standards import key_for, size_down, size_up

KEY_MARGIN = 2.0  # mm from a key's end to the end of its seat
_LAND = 1.0  # mm of whole seat between a relief and a keyseat, at least
_LONGEST_KEY = 2.5  # diameters: the far end of a longer key bears nothing


def past_relief(shaft: float) -> float:
    """From a shoulder to a keyseat. One that touched the shoulder's relief would leave a knife edge."""
    return max(2 * KEY_MARGIN, relief_width(shaft) + _LAND)


def bearing_needed(torque: float, shaft: float, limit: float = KEY_PRESSURE) -> float:
    """The straight length of key that bears a torque."""
    return pressure_on_key(torque, shaft, 1) / limit


def key_length(torque: float, shaft: float, limit: float = KEY_PRESSURE) -> float:
    """The shortest standard key, with round ends, that bears a torque, or else the longest that is of use."""
    width = key_for(shaft).width
    needed = size_up("key_lengths", max(bearing_needed(torque, shaft, limit), width) + width)
    return min(needed, size_down("key_lengths", _LONGEST_KEY * shaft))


def seat_under(bearing: float) -> float:
    """The largest standard shaft over which a bearing slides, leaving a shoulder."""
    return size_down("shafts", bearing - 2)


@dataclass(frozen=True)
class KeyedSeat:
    """For a pinion or a pulley on the end of a shaft."""

    diameter: float
    key: float

    @classmethod
    def for_torque(cls, diameter: float, torque: float, limit: float = KEY_PRESSURE) -> "KeyedSeat":
        return cls(diameter, key_length(torque, diameter, limit))

    @property
    def length(self) -> float:
        """One end has the shoulder's relief, and the other a chamfer."""
        return max(past_relief(self.diameter) + self.key + KEY_MARGIN, self.diameter)

    @property
    def bearing_length(self) -> float:
        return self.key - key_for(self.diameter).width

    def keyseat(self, end: float, way: int) -> KeySeat:
        """`end` is the height of the shaft's end, from which the seat runs up (1) or down (−1)."""
        return KeySeat(self.diameter, round(end + way * (KEY_MARGIN + self.key / 2), 6), self.key)
