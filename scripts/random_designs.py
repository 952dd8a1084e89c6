"""Build seeded random designs of every kind, and count how they end.

    python scripts/random_designs.py [--count 200] [--first 0] [--kind KIND]... [--calc]

Even seeds are plausible designs, with some keys left out. Odd seeds take such a design and set up to three keys
anywhere in their declared ranges. A design that is wrong as input is drawn again. Every fourth one, of both sorts,
gets drawings and a report too. The exit code is 1 if any design ends in a fault.
"""

import argparse
import json
import math
import multiprocessing
import os
import random
import sys
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import knitcad
from knitcad.parts.registry import KINDS
from knitcad.solids.kernel import load_kernel

OUTCOMES = ("passes", "fails a check", "refused", "fault")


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
    }


def cam(d):
    stroke = d.size(2, 60)
    keys = d.some(length=stroke * d.size(1, 5), law=d.pick("cam", "law"), butt_radius=stroke * d.size(0.02, 0.2),
                  holes=d.randint(0, 3), wrap=True, direction="raising", thickness=d.size(1, 15))  # fmt: skip
    return {"stroke": stroke, "cylinder_diameter": d.size(90, 1000), **keys}, {}


def spiral_spring(d):
    keys = d.some(inner_diameter=d.size(20, 150), ends="plain", allowable_stress=d.size(700, 1500))
    if d.random() < 0.3:
        return {"max_overload": d.uniform(2.2, 3.4), **keys, **d.some(ratio=d.size(1, 6))}, drive(d)
    return {"torque": d.size(0.1, 200), "turns": d.size(0.3, 12), **keys, **d.some(width=d.size(8, 80))}, {}


def torsion_spring(d):
    keys = d.some(index=d.size(4, 12), angle=d.size(15, 300), hand="left")
    keys |= {"ends": d.pick("torsion_spring", "ends")} | ({"coils": d.size(1, 30)} if d.random() < 0.4 else {})
    return (keys, drive(d)) if d.random() < 0.3 else ({"torque": d.size(0.02, 150), **keys}, {})


def startup(d):
    masses = d.choice([2, 3, d.randint(4, 20)])
    keys = {
        "inertias": [d.size(0.003, 0.5) for _ in range(masses)],
        "stiffnesses": [d.size(1, 1e5) for _ in range(masses - 1)],
        "resistances": [0] + [d.size(1, 60) / masses for _ in range(masses - 1)],
    }
    keys |= d.some(motor_torque=d.size(20, 200), damping=d.size(0.001, 1), duration=d.size(0.05, 3), clutch=True)
    return keys, {"motor_power": d.size(1.5, 8), "motor_speed": 950}


def worm_drive(d):
    keys = {"form": d.pick("worm_drive", "form"), **d.some(hand="left", worms=1)}
    keys |= {"power": d.size(0.1, 8), "worm_speed": d.choice([710, 950, 1420]), "clutch": d.random() < 0.3}
    if d.random() < 0.4:
        return keys | {"wheel_speed": d.size(15, 120), **d.some(min_wheel_diameter=d.size(100, 1000))}, {}
    module = d.choice([2, 2.5, 3.15, 4, 5, 6.3, 8, 10, 12.5])
    keys |= {"module": module, "teeth": round(d.size(28, 120)), "starts": d.randint(1, 4)}
    return keys | d.some(
        worm_diameter=round(module * d.size(8, 20), 1), backlash=module * d.choice([0, 0.01, 0.06])
    ), {}


def roller_clutch(d):
    race = d.size(50, 800)
    keys = d.some(race_diameter=race, wedge_angle=d.uniform(5, 9), rotation="counterclockwise")
    if "race_diameter" in keys:
        keys |= d.some(roller_diameter=round(min(race / 8, 25) * d.size(0.6, 1.2), 1), rollers=d.randint(3, 9))
    return {"torque": (race / 100) ** 2 * d.size(5, 100), **keys}, {}


def spur_gear(d):
    keys = d.some(module=d.size(0.5, 12), profile_shift=d.uniform(-0.4, 0.7), pressure_angle=d.choice([14.5, 20, 25]))
    return {"teeth": round(d.size(8, 150)), **keys, **({} if "module" in keys else {"torque": d.size(0.5, 2000)})}, {}


def pulley(d):
    keys = d.some(
        diameter=d.size(60, 630), section=d.pick("pulley", "section"), grooves=d.randint(1, 6), bore=d.size(10, 50)
    )
    return {"power": d.size(0.1, 20), "speed": d.size(300, 3000), **keys}, {}


def spring_coupling(d):
    keys = d.some(angle=d.size(20, 90), rotation="counterclockwise", starts=10_000, pulley_diameter=d.size(100, 250))
    return (keys, drive(d)) if d.random() < 0.4 else ({"torque": d.size(1, 120), **keys}, {})


def spiral_drive(d):
    keys = d.some(gear_ratio=d.size(1.8, 6), belt_ratio=d.size(1, 3), rotation="clockwise")
    if d.random() < 0.4:
        return {"max_overload": d.uniform(2.3, 3.2), **keys}, drive(d)
    return {"torque": d.size(3, 500), "turns": d.size(0.3, 4), **keys}, {}


def cam_track(d):
    diameter, stroke = d.size(90, 1000), d.size(3, 16)
    keys = {
        "cylinder_diameter": diameter,
        "stroke": stroke,
        **d.some(butt_radius=d.size(0.5, 2.5), cylinder_speed=d.size(0.3, 1.5)),
    }
    keys |= d.some(feeders=max(round(diameter / stroke * d.size(0.03, 0.7)), 1))
    if d.random() < 0.6:
        motions = d.choice(
            ["rise fall", "rise dwell fall dwell", "fall rise dwell", "dwell rise fall rise fall"]
        ).split()
        keys["segments"] = [
            {"motion": m, **({} if m == "dwell" else d.some(law=d.pick("cam", "law")))} for m in motions
        ]
    return keys, {}


def anywhere(d, param):
    if param.form == "choice":
        return d.choice(param.choices)
    if param.form == "flag":
        return d.random() < 0.5
    if d.random() < 0.15:
        return d.choice([param.low, param.high])
    value = d.size(max(param.low, param.high / 1e5), param.high) if param.low >= 0 else d.uniform(param.low, param.high)
    return round(value) if param.form == "integer" else value


def draw(kind, seed):
    d = Dice(f"{kind} {seed}")
    simple = [param for param in KINDS[kind].params if param.form in ("number", "integer", "choice", "flag")]
    while True:
        keys, motor = globals()[kind](d)
        if seed % 2:
            keys |= {param.key: anywhere(d, param) for param in d.sample(simple, d.randint(1, 3))}
        tables = {"drive": motor, "parts": {"p": {"kind": kind, **keys}}}
        try:
            knitcad.load(tables)
        except knitcad.DesignError:
            continue
        return tables


def run(kind, seed, calc_only=False):
    """The outcome, the seconds, and for a fault its reason."""
    tables, start = draw(kind, seed), time.perf_counter()
    try:
        design = knitcad.load(tables)
        results = knitcad.calculate(design)
        json.loads(results.to_json())
        part = calculated = results.parts["p"]
        if not calc_only:
            with tempfile.TemporaryDirectory() as folder:
                formats = None if seed % 8 < 2 else ["step", "dxf", "stl"]
                part = knitcad.build(design, folder, formats=formats).parts["p"]
    except Exception:
        return "fault", time.perf_counter() - start, traceback.format_exc(-2)
    # Pieces that do not fit although the calculation passed are knitcad's fault, not the design's.
    reason = part.error or (calculated.ok and "; ".join(f"{check.name}: {check.advice}" for check in part.failed))
    refused = any("no geometry" in note for note in part.notes)
    outcome = "fault" if reason else "refused" if refused else "passes" if part.ok else "fails a check"
    return outcome, time.perf_counter() - start, reason


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--kind", action="append", choices=KINDS)
    parser.add_argument("--calc", action="store_true", help="calculate only")
    args = parser.parse_args()
    load_kernel()
    faults = 0
    print(f"| kind | {' | '.join(OUTCOMES)} | slowest, s |\n|{'---|' * 6}")
    with ProcessPoolExecutor(os.cpu_count(), multiprocessing.get_context("fork")) as pool:
        for kind in args.kind or KINDS:
            seeds, counts, slowest = range(args.first, args.first + args.count), Counter(), 0
            ends = pool.map(run, [kind] * len(seeds), seeds, [args.calc] * len(seeds))
            for seed, (outcome, seconds, reason) in zip(seeds, ends, strict=True):
                counts[outcome] += 1
                slowest = max(slowest, seconds)
                if reason:
                    print(f"{kind} {seed}: {reason}\n    {json.dumps(draw(kind, seed))}", file=sys.stderr, flush=True)
            faults += counts["fault"]
            print(f"| `{kind}` | {' | '.join(str(counts[name]) for name in OUTCOMES)} | {slowest:.0f} |", flush=True)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
