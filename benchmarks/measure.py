"""Time and memory of whole commands."""

import contextlib
import subprocess
import sys
import time
from pathlib import Path

KNITCAD = [sys.executable, "-m", "knitcad"]


def seconds(action, repeats=3):
    """The median time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return sorted(times)[repeats // 2]


def command(*arguments):
    done = subprocess.run([*KNITCAD, *map(str, arguments)], capture_output=True, text=True)
    if done.returncode > 1:
        sys.exit(done.stderr)
    return done


def _shared_out(pid):
    """Bytes held by a process and its children, with each shared page counted once."""
    with contextlib.suppress(OSError, StopIteration):
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = 1024 * next(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
        return own + sum(map(_shared_out, Path(f"/proc/{pid}/task/{pid}/children").read_text().split()))
    return 0


def gigabytes(*arguments):
    """The peak, sampled ten times a second. Linux only."""
    process = subprocess.Popen([*KNITCAD, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        peak = max(peak, _shared_out(process.pid))
        time.sleep(0.1)
    return peak / 1e9
