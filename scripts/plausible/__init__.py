"""A plausible random design of each kind: `design(dice)` gives the part's keys and its `[drive]`."""

import math
import random

from knitcad.parts import KINDS


class Dice(random.Random):
    def size(self, low, high):
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.3g}")

    def some(self, **keys):
        return {key: value for key, value in keys.items() if self.random() < 0.5}

    def pick(self, kind, key):
        return self.choice(next(param for param in KINDS[kind].params if param.key == key).choices)


def drive(d):
    power, speed = d.size(0.2, 8), d.choice([710, 950, 1420, 2850])
    inertia = 0.008 * power * 950 / speed * d.size(0.5, 2)
    return {
        "motor_power": power,
        "motor_speed": speed,
        "motor_inertia": inertia,
        "load_inertia": inertia * d.size(1, 10),
        **d.some(drive_stiffness=36 * 9550 * power / speed * d.size(0.5, 3)),
        **({"ramp_time": d.size(0.005, 0.3)} if d.random() < 0.2 else {}),
    }
