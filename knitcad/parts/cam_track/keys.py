"""The keys of a cam track."""

from knitcad.design.params import Inputs, Param, Problems, borrowed, choice, integer
from knitcad.mechanics.cam_laws import STANDARD_LAWS
from knitcad.parts.cam import keys as cam

MAX_FEEDERS = 200
MAX_SEGMENTS = 40
PIECES = ("upper", "lower")

SEGMENT = (
    choice("motion", "What the needle does.", ("rise", "dwell", "fall")),
    Param("height", "Travel of a rise or a fall; stroke, or what closes the path, if left out.", "mm", 0.05, 200),
    Param("length", "Length along the cylinder's surface; a share of the room if left out.", "mm", 0.2, 10_000),
    Param("angle", "The same length, as an angle of the cylinder.", "deg", 0.01, 360),
    choice("law", "Law of motion; one that joins its neighbours smoothly if left out.",
           ("shockless", *STANDARD_LAWS, "linear")),
    *borrowed(cam.PARAMS, "steepness"),
)  # fmt: skip

PARAMS = (
    *borrowed(cam.PARAMS, "cylinder_diameter cylinder_speed"),
    integer(
        "feeders", "Times that the path repeats round the cylinder; the most that fit if left out.", 1, MAX_FEEDERS
    ),
    Param("stroke", "Travel of the needle. Alone, it gives a dwell, a rise, a fall and a dwell.", "mm", 0.5, 200),
    Param("segments", "One feeder's path, counterclockwise seen from above.", form="tables", fields=SEGMENT),
    Param("butt_radius", "Half the height of the needle's butt. Assumed.", "mm", 0.2, 20, 1.5),
    Param("clearance", "Total play of the butt between the cams. Assumed.", "mm", 0.02, 5, 0.2),
    *borrowed(cam.PARAMS, "max_angle thickness back cylinder_gap"),
    integer("holes", "Mounting holes in each cam.", 0, 60),
    *borrowed(cam.PARAMS, "hole_diameter"),
    Param("friction", "Of the butt on the cam, and of the needle in its trick. Assumed.", "", 0.01, 0.6, 0.15),
    Param("needle_mass", "Mass of one needle. Assumed.", "kg", 1e-5, 1, 0.0007),
    Param("max_acceleration", "Most that a needle may be accelerated. Assumed.", "m/s²", 1, 1e6, 1000.0),
    Param("max_jump", "Step in acceleration allowed at a joint, as a share of the peak acceleration.", "", 0, 2, 0.01),
)


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if "cylinder_diameter" not in inputs and "cylinder_diameter" not in drive:
        yield "cylinder_diameter", "is missing: give it here or in [drive]"
    if "segments" not in inputs:
        if "stroke" not in inputs:
            yield "stroke", "is missing: give it, or the segments of the path"
        return
    segments = inputs["segments"]
    if len(segments) > MAX_SEGMENTS:
        yield "segments", f"has {len(segments)} entries: give at most {MAX_SEGMENTS}"
    moves = [segment for segment in segments if segment["motion"] in ("rise", "fall")]
    if not moves:
        yield "segments", "never moves the needle: add a rise and a fall"
    elif "stroke" not in inputs and len({move["motion"] for move in moves if "height" not in move}) > 1:
        yield "stroke", "is missing: give it, or the height of each rise and fall"
    for number, segment in enumerate(segments, 1):
        where = f"segments[{number}]"
        if "motion" not in segment:
            yield f"{where}.motion", "is missing: use rise, dwell or fall"
        if segment.has("length", "angle"):
            yield f"{where}.angle", "contradicts length: keep one"
        for key in ("height", "law", "steepness"):
            if segment["motion"] == "dwell" and key in segment:
                yield f"{where}.{key}", "has no meaning in a dwell: remove it"
        if "steepness" in segment and segment["law"] not in (None, "shockless"):
            yield f"{where}.steepness", "belongs to the shockless law: remove it"
