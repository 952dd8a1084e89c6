"""Measure knitcad against its targets, and print a table. Times are ratios within this one run.

python benchmarks/run.py [--rivals PYTHON] [--only WORDS] [GROUP]...
"""

import argparse
import compileall
import itertools
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

import editing
from measure import command, gigabytes, seconds

import knitcad

EXAMPLES = Path(__file__).parent.parent / "examples"
SINGLES = ("cam", "spiral_published", "torsion_published")


# A fresh process times itself, so that nothing is cached. The time takes in scipy's import, where the rod needs it.
ROD = """
import sys, time
from knitcad.mechanics.rod.winding import Rod
thickness, width, arbor, outer, length, torque = map(float, sys.argv[1:])
start = time.perf_counter()
rod = Rod(arbor, outer, thickness, length, 206 * width * thickness**3 / 12)
angles, torques = rod.curve(torque)
rod.wound(angles[-1] * torque / torques[-1])
print(time.perf_counter() - start)
"""


def import_cadquery():
    subprocess.run([sys.executable, "-c", "import cadquery"], check=True)


def rod_seconds(*sizes):
    return float(subprocess.run([sys.executable, "-c", ROD, *map(str, sizes)], capture_output=True, check=True).stdout)


def calc_seconds(kind, part, overload):
    """The template's drive is the KO-2's."""
    changes = ("--set", "drive.drive_stiffness=800", "--set", f"{part}.max_overload={overload}")
    return seconds(partial(command, "calc", kind, *changes), 1)


SPRING_ROWS = {
    "rod, 1.5 coils": (partial(rod_seconds, 5, 25, 60, 90, 356, 85.46), "0.5"),
    "rod, 6 coils that lock": (partial(rod_seconds, 7, 48, 105, 234, 3252, 450), "0.5"),
    "rod, 11 coils": (partial(rod_seconds, 2.8, 60, 60, 171, 4043, 66.23), "0.5"),
    "rod, 98 coils": (partial(rod_seconds, 0.5, 10, 20, 200, 34_000, 0.082), "0.5"),
    "`calc` spring_coupling, KO-2 at 800 N·m/rad": (partial(calc_seconds, "spring_coupling", "coupling", 3), "1"),
    "`calc` spiral_drive, KO-2 at 800 N·m/rad": (partial(calc_seconds, "spiral_drive", "damper", 2.5), "1"),
}


class Bench:
    def __init__(self, scratch, rivals, only):
        self.scratch, self.rivals, self.only, self.count = scratch, rivals, only, itertools.count()
        self.unit = seconds(import_cadquery, 5)

    def folder(self):
        return self.scratch / str(next(self.count))

    def build(self, design, *options, repeats=3):
        return seconds(self.building(design, *options), repeats)

    def ratio(self, name, time, target):
        return name, f"{time / self.unit:.2f} ×", target

    def by_turns(self, name, action, target):
        """A shared machine's speed drifts within minutes. So each run is held against the imports just round it."""
        units, times = [seconds(import_cadquery, 1)], []
        for _ in range(3):
            times.append(seconds(action, 1))
            units.append(seconds(import_cadquery, 1))
        ratios = [time / statistics.mean(pair) for time, pair in zip(times, itertools.pairwise(units), strict=True)]
        return name, f"{statistics.median(ratios):.2f} × ({min(ratios):.2f} to {max(ratios):.2f})", target

    def building(self, design, *options):
        return lambda: command("build", design, "-o", self.folder(), *options)

    def parts(self):
        for name in SINGLES:
            design = EXAMPLES / f"{name}.toml"
            yield self.ratio(f"`calc` {name}", seconds(partial(command, "calc", design)), "0.25")
            yield self.ratio(f"`build` {name}", self.build(design), "2.5")
            yield f"`build` {name}, memory", f"{gigabytes('build', design, '-o', self.folder()):.2f} GB", "1"
        time = seconds(partial(command, "calc", EXAMPLES / "spiral_sized.toml"))
        yield self.ratio("`calc` spiral_sized", time, "1")

    def springs(self):
        """Each row is measured only if `--only` leaves it in."""
        for name, (measured, target) in SPRING_ROWS.items():
            if self.only in name:
                yield self.ratio(name, statistics.median(measured() for _ in range(3)), target)

    def sweeps(self):
        def sweep(count):
            command("sweep", EXAMPLES / "starts.toml", "--vary", f"ko2.stiffnesses=0.1:20:{count}", "-o", self.folder())

        few, many = seconds(partial(sweep, 1000)), seconds(partial(sweep, 10_000), 1)
        yield self.ratio("`sweep` of 1000 two-mass starts", few, "5")
        yield "10 000 points over 1000", f"{many / few:.1f}", "10"

    def ko2(self):
        yield self.by_turns("`build ko2`", self.building("ko2"), "7")
        yield self.by_turns("`calc ko2`", partial(command, "calc", "ko2"), "0.75")
        yield "`build ko2`, memory", f"{gigabytes('build', 'ko2', '-o', self.folder()):.2f} GB", "2"
        log = command("build", "ko2", "-o", (out := self.folder()), "--timings").stderr
        yield self.ratio("`build ko2`, unchanged", seconds(partial(command, "build", "ko2", "-o", out)), "0.2")
        time = seconds(partial(command, "build", "ko2", "-o", out, "--set", "track.stroke=9"), 1)
        yield self.ratio("`build ko2`, with the track changed", time, "")
        yield "`ko2` report.html", f"{(out / 'report.html').stat().st_size / 1e6:.1f} MB", "15"
        for spent, stage in re.findall(r"(\d+\.\d\d) s  (.*)", log)[:9]:
            yield self.ratio(f"`build ko2`, summed over the cores: {stage}", float(spent), "")

    def spawned(self):
        """As on Windows and macOS."""
        with mock.patch.dict(os.environ, KNITCAD_WORKERS="spawn"):
            yield self.ratio("`build ko2`, spawned workers", self.build("ko2", repeats=1), "")
            memory = gigabytes("build", "ko2", "-o", self.folder())
            yield "`build ko2`, spawned workers, memory", f"{memory:.2f} GB", "2"

    def cuts(self):
        for name in ("cam", "worn_cam", "spur_gear", "flat_bed"):
            yield self.by_turns(f"`build {name} --formats dxf`", self.building(name, "--formats", "dxf"), "0.5")

    def tracks(self):
        design = EXAMPLES / "four_tracks.toml"
        yield self.ratio("`build` four_tracks", self.build(design), "4")
        yield "`build` four_tracks, memory", f"{gigabytes('build', design, '-o', self.folder()):.2f} GB", "1"

    def scaling(self):
        def design(count, **keys):
            table = "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
            (path := self.folder().with_suffix(".toml")).write_text(
                "".join(f"[parts.p{k}]\n{table}" for k in range(count))
            )
            return path

        coil = {"kind": "torsion_spring", "torque": 1, "wire_diameter": 3, "mean_diameter": 30}
        strip = {"kind": "spiral_spring", "torque": 0.1, "thickness": 0.5, "width": 10, "inner_diameter": 20}
        for name, small, make in (
            ("cams", 5, lambda n: design(n, kind="cam", stroke=12, holes=2)),
            ("gear teeth", 40, lambda n: design(1, kind="spur_gear", module=2, teeth=n)),
            ("wheel teeth", 30, lambda n: design(1, kind="worm_drive", module=4, teeth=n, worm_diameter=50)),
            ("coils of wire", 20, lambda n: design(1, **coil, coils=n)),
            (
                "coils of strip",
                8,
                lambda n: design(1, **strip, outer_diameter=20 + 3 * n, strip_length=n * (63 + 4.7 * n)),
            ),
        ):
            few, many = (self.build(make(count), repeats=1) for count in (small, 10 * small))
            yield f"`build` of {10 * small} {name} over {small}", f"{many / few:.1f}", "12"

    def editor(self):
        for name, case in editing.CASES.items():
            if self.only in (row := f"editor, {name}: numbers, geometry, and the CPU time for both"):
                yield row, ", ".join(f"{time:.2f} s" for time in editing.measured(case)), "1 s for the geometry"

    def others(self):
        if not self.rivals:
            return
        chain = {"inertias": [0.31, 0.0106, 0.0624, 0.02, 0.1], "stiffnesses": [4320, 18570, 900, 2500],
                 "damping": [0] * 4, "resistances": [0] * 5, "motor_torque": 136.56, "duration": 0.3}  # fmt: skip
        script = [self.rivals, Path(__file__).with_name("rivals.py")]
        theirs = json.loads(subprocess.run(script, input=json.dumps(chain), text=True, stdout=subprocess.PIPE).stdout)
        start = knitcad.load({"parts": {"p": {"kind": "startup", **chain}}})
        ours = knitcad.calculate(start).parts["p"].values["peak_torques"].value
        apart = max(abs(a / b - 1) for a, b in zip(ours, theirs["peaks"], strict=True))
        yield "five-mass chain: peaks against opentorsion's", f"{apart:.0e}", "1e-6"
        time = seconds(partial(knitcad.calculate, start))
        yield (
            "the same: time over opentorsion's",
            f"{time / theirs['start']:.3f} ({time:.3f} s, {theirs['start']:.2f} s)",
            "",
        )

        from knitcad.parts import KINDS
        from knitcad.pipeline.calculate import work_out
        from knitcad.solids.build import build_solid

        keys = {"kind": "worm_drive", "module": 5, "teeth": 160, "starts": 2, "worm_diameter": 62.5, "face_width": 50}
        drive = knitcad.load({"parts": {"p": keys}})
        wheel = KINDS["worm_drive"].model(work_out(drive, "p").sized).piece("wheel").body
        time = seconds(partial(build_solid, wheel))
        name = "800 mm, 160-tooth wheel: solid, over py-gearworks' helical gear"
        yield name, f"{time / theirs['gear']:.2f} ({time:.2f} s, {theirs['gear']:.2f} s)", "1"
        knitcad.build(drive, out := self.folder(), formats=["step"])
        yield "the same: STEP file", f"{(out / 'step/p-wheel.step').stat().st_size / 1e6:.1f} MB", "10"


def main():
    groups = ["parts", "springs", "sweeps", "ko2", "spawned", "cuts", "tracks", "scaling", "editor", "others"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rivals", metavar="PYTHON", help="a Python that has opentorsion and py-gearworks")
    parser.add_argument("--only", default="", metavar="WORDS", help="only the rows with these words in their names")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=" ".join(groups))
    args = parser.parse_args()
    # An installed package has its bytecode, as cadquery has. A source tree may not.
    compileall.compile_dir(Path(knitcad.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), args.rivals, args.only)
        print(
            f"× is the time of `import cadquery`: {bench.unit:.2f} s.\n\n| What | Measured | At most |\n|---|---|---|"
        )
        for group in args.groups or groups:
            for row in getattr(bench, group)():
                if args.only in row[0]:
                    print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
