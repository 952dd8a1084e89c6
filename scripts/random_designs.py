"""Build seeded random designs of every kind, and count how they end.

    python scripts/random_designs.py [--count 100] [--first 0] [--kind KIND]... [--calc] [--jobs N]

Even seeds are plausible designs, with some keys left out. Odd seeds take such a design and set up to three keys
anywhere in their declared ranges. A design that is wrong as input is drawn again. Every fourth one, of both sorts,
gets drawings and a report too. The exit code is 1 if any design ends in a fault.
"""

import argparse
import json
import multiprocessing
import os
import sys
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

from plausible import Dice

import knitcad
from knitcad.parts import KINDS
from knitcad.pipeline import jobs
from knitcad.pipeline.build import FORMATS

OUTCOMES = ("passes", "fails a check", "refused", "fault")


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
        keys, motor = import_module(f"plausible.{kind}").design(d)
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
        with tempfile.TemporaryDirectory() as folder:
            formats = None if seed % 8 < 2 else ["step", "dxf", "stl"]
            results = knitcad.calculate(design) if calc_only else knitcad.build(design, folder, formats=formats)
        json.loads(results.to_json())
        part = results.parts["p"]
        # Pieces that do not fit although the calculation passed are knitcad's fault, not the design's.
        misfits = part.failed if part.failed and knitcad.calculate(design).ok else []
    except Exception:
        return "fault", time.perf_counter() - start, traceback.format_exc(-2)
    reason = part.error or "; ".join(f"{check.name}: {check.advice}" for check in misfits)
    refused = any("no geometry" in note for note in part.notes)
    outcome = "fault" if reason else "refused" if refused else "passes" if part.ok else "fails a check"
    return outcome, time.perf_counter() - start, reason


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--kind", action="append", choices=KINDS)
    parser.add_argument("--calc", action="store_true", help="calculate only")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="designs at a time")
    args = parser.parse_args()
    jobs.load(FORMATS)
    faults = 0
    print(f"| kind | {' | '.join(OUTCOMES)} | slowest, s |\n|{'---|' * 6}")
    with ProcessPoolExecutor(args.jobs, multiprocessing.get_context("fork")) as pool:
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
