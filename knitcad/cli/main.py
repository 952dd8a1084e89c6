"""Arguments, and the exit codes."""

import argparse
import contextlib
import gc
import math
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

import knitcad
from knitcad import stopwatch
from knitcad.cli.console import use_stand_ins, width
from knitcad.cli.progress import Progress
from knitcad.cli.terminal import SCREEN, show
from knitcad.design.loader import Design, typed_value
from knitcad.design.params import suggest
from knitcad.errors import DesignError, KnitcadError
from knitcad.pipeline import sources, templates
from knitcad.pipeline.build import FORMATS

_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # at the usual 700, much of the time of importing goes in looking for garbage
_EXITS = "exit codes: 0 every check passes; 1 a check fails; 2 the input is wrong; 3 something could not be built"


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _design(args: argparse.Namespace) -> Design:
    overrides = {}
    for text in args.set:
        # A part's name may hold "=", so the value starts at the first one that follows a dotted key.
        cut = text.find("=", max(text.find("."), 0))
        if cut < 0 or "." not in text[:cut]:
            raise DesignError(args.design, [(f"--set {text}", "write PART.KEY=VALUE, such as damper.turns=8")])
        overrides[text[:cut]] = typed_value(text[cut + 1 :])
    return knitcad.load(args.design, overrides)


def _folder(args: argparse.Namespace) -> Path:
    return Path(args.out) if args.out else Path("outputs", sources.find(args.design).stem)


def _templates(args: argparse.Namespace) -> int:
    for name, path in sources.templates().items():
        print(f"{name:<17}{templates.summary(path)}")
    return 0


def _new(args: argparse.Namespace) -> int:
    if (path := sources.template(args.template)) is None:
        raise DesignError(
            args.template, [("", f"there is no such template: {suggest(args.template, sources.templates())}")]
        )
    target, text = Path(args.file or path.name), templates.commented(path)
    created = False
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("x", encoding="utf-8") as file:
            created = True
            file.write(text)
    except OSError as error:
        if created:
            target.unlink()
        fault = (
            "exists, and is never overwritten"
            if isinstance(error, FileExistsError)
            else f"cannot be written ({error.strerror})"
        )
        raise DesignError(str(target), [("", f"{fault}: give another name")]) from None
    print(f"Wrote {target}")
    return 0


def _calc(args: argparse.Namespace) -> int:
    if len((design := _design(args)).parts) == 1:
        results = knitcad.calculate(design)
    else:
        from knitcad.pipeline.parallel import calculate_on_all_cores

        results = calculate_on_all_cores(design)
    if args.json:
        sys.stdout.write(results.to_json())
    else:
        show(design, results, args.full)
    return results.exit_code


def _build(args: argparse.Namespace) -> int:
    design, folder, progress = _design(args), _folder(args), Progress(keeps_steps=args.full)
    try:
        results = knitcad.build(design, folder, only=args.only, formats=args.formats, progress=progress)
    finally:
        progress.erase()
    where = f"Files are in {folder}" + ("; open report.html first." if (folder / "report.html").exists() else ".")
    show(design, results, args.full, SCREEN - progress.lines - math.ceil(len(where) / width()))
    print(where)
    for part in results.parts.values():
        if part.error:
            _say(f"{design.source}: {part.error}. No file is written for this part: try sizes a little different.")
    if args.timings:
        for stage, seconds in sorted(stopwatch.spent.items(), key=lambda entry: -entry[1]):
            _say(f"{seconds:7.2f} s  {stage}")
    return results.exit_code


def _sweep(args: argparse.Namespace) -> int:
    from knitcad.pipeline.sweep import sweep

    rows = sweep(_design(args), args.vary, folder := _folder(args), _say)
    passing, invalid = sum(row["ok"] for row in rows), sum(bool(row["error"]) for row in rows)
    print(f"{len(rows)} points: {passing} pass, {len(rows) - passing - invalid} fail a check, {invalid} are invalid.")
    print(f"Wrote {folder / 'sweep.csv'} and {folder / 'sweep.png'}")
    return 0


def _serve(args: argparse.Namespace) -> int:
    from knitcad.editor.server import serve

    serve(args.design, Path(args.out) if args.out else None, args.port)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="knitcad", description="Sizes, checks and draws parts for knitting machines.", epilog=_EXITS
    )
    parser.add_argument("--version", action="version", version=f"knitcad {knitcad.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    made = {}
    for name, action, text in (
        ("templates", _templates, "list the templates"),
        ("new", _new, "write a commented design file"),
        ("calc", _calc, "size and check the parts, and show what they achieve"),
        ("build", _build, "write STEP, DXF, STL, drawings and the report"),
        ("sweep", _sweep, "calculate over a range of values"),
        ("serve", _serve, "edit a design in the browser"),
    ):
        made[name] = command = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        command.set_defaults(action=action)
        if name in ("calc", "build", "sweep"):
            command.add_argument("design", metavar="DESIGN", help="a design file, or a template's name")
        if name in ("calc", "build", "sweep"):
            command.add_argument("--set", action="append", default=[], metavar="PART.KEY=VALUE", help="override a key")
        if name in ("calc", "build"):
            command.add_argument("--full", action="store_true", help="print every value, check, fit and note")
        if name in ("build", "sweep", "serve"):
            command.add_argument(
                "-o", "--out", metavar="DIR", help="output folder (default: outputs/ and the design's stem)"
            )
    made["new"].add_argument("template", metavar="TEMPLATE")
    made["new"].add_argument("file", metavar="FILE", nargs="?", help="default: TEMPLATE.toml")
    made["calc"].add_argument("--json", action="store_true", help="print results.json")
    made["build"].add_argument("--only", action="append", metavar="PART", help="build this part, and leave the others")
    made["build"].add_argument("--formats", metavar="LIST", help=f"some of {','.join(FORMATS)}")
    made["build"].add_argument("--timings", action="store_true", help="show the time of each stage, over all cores")
    made["sweep"].add_argument("--vary", action="extend", nargs="+", required=True, metavar="PART.KEY=FROM:TO:COUNT")
    made["serve"].add_argument(
        "design", metavar="DESIGN", nargs="?", help="a design file, or a template's name (default: the gallery)"
    )
    made["serve"].add_argument(
        "--port", type=int, default=8765, metavar="N", help="default: 8765; 0 takes any free one"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(arguments)
    try:
        return args.action(args)
    except KnitcadError as error:
        _say(str(error))
        return error.exit_code
    except KeyboardInterrupt:
        _say("Stopped. No half-written file is left.")
        return 130


def run() -> None:
    """The console script."""
    use_stand_ins()
    # The matrices are small and the jobs already fill the cores, so threads inside numpy would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        code = main()
    except BrokenPipeError:
        code = 141
    except Exception as error:
        if os.environ.get("KNITCAD_DEBUG"):
            raise
        _say(f"knitcad has a fault ({type(error).__name__}: {error}). Run it with KNITCAD_DEBUG=1 to see where.")
        code = 3
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    # Everything is on disk by now, and unloading the kernel in an orderly way would take half a second more.
    os._exit(code)
