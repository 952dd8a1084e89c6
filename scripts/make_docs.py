"""Write the pages that come from the code: docs/reference.md and docs/validation.md.

python scripts/make_docs.py
"""

import json
import re
from pathlib import Path

from published import CASES

import knitcad
from knitcad.design.loader import TABLES
from knitcad.design.params import by_group
from knitcad.design.symbols import symbols
from knitcad.design.units import MEASURES
from knitcad.parts import KINDS

DOCS = Path(__file__).parent.parent / "docs"
NOTICE = "<!-- Written by scripts/make_docs.py. Change the script or the declarations, and run it. -->"
GROUPS = {
    "cam": ("Cams", "The article stops at β = 10/7. Its own condition, that jerk keeps its sign, holds up to 3/2."),
    "spiral": (
        "Spiral spring",
        "The article checks neither stress nor room to wind. Its spring carries about three times what spring steel "
        "bears, and goes solid after 4 of its 11 turns.",
    ),
    "rod": (
        "Spiral spring as a rod",
        "Thickness × width, arbor and drum, length and torque, with E = 206 000 and plain, clamped ends. *Right* is "
        "from a separate model of a rod with contact, good to about 1 %, and these figures are held to 2 %. "
        "[Spiral springs](spiral-spring.md) has the method.",
    ),
    "torsion": (
        "Torsion spring",
        "The article rounds E/2π down when it counts coils, and its body length is short. It checks the running "
        "torque only: at the peak of a start the spring fails.",
    ),
    "start": (
        "Start-up loads",
        "The printed OV-7 peaks could not be reproduced. Its inputs were read from damaged text, the third inertia "
        "least surely, and no reading that was tried gives them. The modal solution and the simulation agree with "
        "each other. The KO-2's motor curve is an assumed shape through the published torques.",
    ),
    "preload": (
        "Preload and soft starters",
        "The KO-2 drive, with 0.020 kg·m² on the device's driving side and J on its driven side, a preload T₀ in N·m, "
        "and the spring's rate C and the drive's stiffness in N·m/rad. [Starts](starts.md) has the method. The "
        "device's figures have three digits, and are held to 0.5 %.",
    ),
    "worm": (
        "Worm drive and clutch",
        "The article has no worked example, so the sizes are those of `examples/worm.toml`. Its expression for the "
        "clutch's pressure is √2 below Hertz's. knitcad reports both, and checks Hertz's.",
    ),
}


def table(heading, rows):
    lines = ["| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def keys(params):
    rows = []
    for heading, group in by_group(params).items():
        if group[0].group:
            rows.append((f"**{heading}**", "", "", "", ""))
        for param in group:
            default = "" if param.default is None else json.dumps(param.default)
            rows.append((f"`{param.key}`", param.label, param.allowed, default, param.help))
    yield table(("Key", "Label", "Range", "Default", "Meaning"), rows)
    for param in params:
        if param.fields:
            yield f"Each entry of `{param.key}`:"
            yield from keys(param.fields)


def reference():
    yield "# Reference"
    yield (
        "Every key of a design file. A key with no default is chosen, taken from `[drive]`, or asked for. The values "
        "and checks listed are those of each kind's template. Other keys bring in more, and a build adds the "
        "[checks of an assembly](verification.md#assemblies)."
    )
    for name, params in TABLES.items():
        yield f"## [{name}]"
        yield from keys(params)
    for name, kind in KINDS.items():
        [part] = knitcad.calculate(knitcad.load(name)).parts.values()
        found = [key for key in part.values if key not in {param.key for param in kind.params}]
        yield from (f"## {name}", kind.summary, *keys(kind.params))
        for title, words in (
            ("Further values", found),
            ("Checks", [c.name for c in part.checks]),
            ("Pieces", list(dict.fromkeys(re.sub(r"_\d+$", "_N", piece) for piece in kind.pieces))),
        ):
            if words:
                yield f"{title}: {', '.join(f'`{word}`' for word in words)}."
    yield "## Units"
    yield table(
        ("A bare number is in", "A string may use, for example"),
        [(unit, measure.examples) for unit, measure in MEASURES.items() if unit],
    )
    yield "A unit is [any product or quotient](usage.md#units) of these symbols. Synonyms stand together."
    yield "; ".join(" ".join(f"`{name}`" for name in names.split()) for names in symbols()) + "."


def validation():
    yield "# Validation"
    yield (
        "*Printed* is the source's own figure. *Right* was worked out without knitcad, and the tests hold *computed* "
        "to it within its last digit and within 0.1 %, unless a section says otherwise. The design files are in "
        "`examples/`. [Verification](verification.md) covers the geometry."
    )
    for group, (title, remark) in GROUPS.items():
        rows = []
        for case in (case for case in CASES if case.group == group):
            for key, printed, right in case.rows:
                value, unit = case.computed(key)
                rows.append((case.title, f"`{key}`", unit, printed, right, f"{value:z.6g}"))
        yield from (f"## {title}", remark, table(("Case", "Value", "Unit", "Printed", "Right", "Computed"), rows))


def pages():
    return {DOCS / f"{page.__name__}.md": "\n\n".join([NOTICE, *page()]) + "\n" for page in (reference, validation)}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
