import ast
import subprocess
import sys

from helpers import ROOT

from knitcad.parts import KEYS, KINDS

LAYERS = ("errors", "stopwatch", "design", "standards", "mechanics", "profiles", "model", "machining",
          "calculation",
          "elements", "parts", "solids", "verify", "export", "drawings", "report", "pipeline",
          "editor", "cli")  # fmt: skip
KERNEL_USERS = ("solids/", "verify/", "export/step.py", "pipeline/objects.py")


def imports():
    for path in (ROOT / "knitcad").rglob("*.py"):
        name = path.relative_to(ROOT / "knitcad").as_posix()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from ((name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((name, alias.name) for alias in node.names)


def test_imports_point_against_the_flow_of_data():
    own = [(file, module) for file, module in imports() if module.startswith("knitcad.") and "/" in file]
    assert len(own) > 100
    assert not [(f, m) for f, m in own if LAYERS.index(m.split(".")[1]) > LAYERS.index(f.split("/")[0])]


def test_the_kernel_stays_in_its_room():
    users = {file for file, module in imports() if module.split(".")[0] in ("cadquery", "OCP")}
    assert users
    assert all(file.startswith(KERNEL_USERS) for file in users)


def test_only_the_parts_package_knows_a_kind():
    kinds = tuple(f"knitcad.parts.{kind}" for kind in KINDS)
    assert not [file for file, module in imports() if module.startswith(kinds) and not file.startswith("parts/")]


def test_calc_loads_no_heavy_library():
    script = """
import sys
from knitcad.cli.main import main
from knitcad.pipeline.sources import templates
assert not any(main(["calc", name]) for name in templates())
sys.exit(" ".join({"cadquery", "OCP", "matplotlib", "trimesh", "ezdxf", "scipy"} & set(sys.modules)) or 0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_command_can_limit_numpys_threads_before_numpy_loads():
    script = "import sys, knitcad.cli.main; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_design_is_read_by_the_keys_of_its_kinds_alone():
    for name, kind in KINDS.items():
        assert (KEYS[name].params, KEYS[name].pieces, KEYS[name].conflicts) == (
            kind.params,
            kind.pieces,
            kind.conflicts,
        )
    script = "import sys, knitcad; knitcad.load('ko2'); sys.exit(any(m.endswith('.sizing') for m in sys.modules))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
