"""The summary of a cam track."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.calculation.results import brief
from knitcad.elements.answer import ELEMENTS
from knitcad.elements.cams import answer as cams
from knitcad.parts.cam_track import keys
from knitcad.parts.cam_track.mass import estimated_mass
from knitcad.parts.cam_track.sizing import Mounted

GLOSSARY = Glossary(__file__, keys.PARAMS, (cams.CAMS, ELEMENTS))
_NEEDLE_AND_LOOP = "latch_length gauge stitch_length hook_length loop_rise yarn_diameter stitch_depth"
_RESTS_ON = f"{_NEEDLE_AND_LOOP} butt_height butt_radius butt_length clearance {cams.RESTS_ON}"


def _stitch(found: Findings) -> list[str]:
    lengths = found["stitch_lengths"]
    if lengths and found["stitch_range"]:
        return [f"Stitch length {brief(min(lengths))} to {brief(max(lengths))} mm."]
    if found["stitch_range"]:
        return found.first(
            "Stitch depth {stitch_depth}, set over {stitch_range}.", "The stitch is set over {stitch_range}."
        )
    return found.first("Stitch length fixed at {stitch_length}.", "Stitch depth fixed at {stitch_depth}.")


def answer(found: Findings, mounted: Mounted | None) -> Answer:
    achieves = [*_stitch(found), *cams.top_speed(found), *found.each("Stroke {stroke}, at up to {peak_angle}.")]
    sizes = found.first(
        "Ø{outer_diameter:bare} × {overall_height}",
        "cams {carriage_length} long",
        "round a cylinder of Ø{cylinder_diameter}",
    )
    if found["bed"] != "flat":
        sizes += found.each(
            "{feeders} feeders" if found["feeders"] != 1 else "1 feeder", "{tracks} tracks", "{needles} needles"
        )
    not_checked = [
        *found.unless("latch_length", "whether the path knits, as no needle is given"),
        *cams.not_checked(found),
    ]
    mass = estimated_mass(mounted) if mounted else None
    return Answer(achieves, sizes, not_checked, mass, "estimated", _RESTS_ON)
