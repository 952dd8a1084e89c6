"""Runs in an environment of its own, with opentorsion and py-gearworks. Reads a chain as JSON, and prints JSON."""

import json
import math
import sys
import time

import numpy as np
import opentorsion as ot
import py_gearworks


def best(action):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result


def start(chain, steps):
    """The torque in each link at every step."""
    links = enumerate(zip(chain["stiffnesses"], chain["damping"], strict=True))
    shafts = [ot.Shaft(k, k + 1, None, None, k=stiffness, I=0, c=damping) for k, (stiffness, damping) in links]
    assembly = ot.Assembly(shafts, disk_elements=[ot.Disk(k, inertia) for k, inertia in enumerate(chain["inertias"])])
    load = ot.TransientExcitation(len(chain["inertias"]), np.linspace(0, chain["duration"], steps + 1))
    load.add_transient(0, np.full(steps + 1, chain["motor_torque"]))
    return assembly.dsim(load)[0]


def gear():
    return py_gearworks.HelicalGear(160, module=5, height=50, helix_angle=math.radians(9)).build_part()


if __name__ == "__main__":
    chain = json.load(sys.stdin)
    # It finds a peak only as closely as its steps allow: these are enough for 1e-6.
    seconds, torques = best(lambda: start(chain, 200_000))
    print(json.dumps({"peaks": np.abs(torques).max(axis=1).tolist(), "start": seconds, "gear": best(gear)[0]}))
