"""The keys of a cam track."""

from dataclasses import replace

from knitcad.design.params import Inputs, Param, Problems, choice, grouped, integer
from knitcad.elements.cams import keys as cams
from knitcad.mechanics.knitting import loop_length, needle_pitch

MAX_FEEDERS = 200
MAX_SEGMENTS = 40
MAX_TRACKS = 5
KNIT, TUCK, MISS = "K", "T", "M"
PREFIXES = {KNIT: "", TUCK: "tuck_", MISS: "miss_"}  # of the names of their cams
PRINTED = ("PETG", "PLA", "ABS", "nylon")
KNITTING_ACCELERATION = 5000.0  # m/s²: the needles of machines that work reach thousands; assumed
_SAME_LOOP = 0.01  # of its length

PIECES = (
    *(prefix + cam for prefix in PREFIXES.values() for cam in ("upper", "lower", "stitch")),
    *("box", "slide", "ring", "cylinder", "carriage", "bed", "block"),
    *(f"block_{number}" for number in range(2, MAX_FEEDERS + 1)),
    *("cam_screw", "slide_screw", "clamp_screw", "washer", "setting_screw", "box_screw", "ring_screw", "block_screw"),
    *("stop_screw", "locknut", "shim"),
    *("dowel", "guide_dowel", "box_dowel"),
)

_LAW = choice(
    "law",
    "Law of motion; shock-free wherever its joints can be matched, if left out.",
    (*cams.LAWS, "linear"),
    label="Law of motion",
)

SEGMENT = (
    choice("motion", "What the needle does.", ("rise", "dwell", "fall")),
    Param("height", "Travel of a rise or a fall; stroke, or what closes the path, if left out.", "mm", 0.05, 200),
    Param("length", "Length along the cylinder's surface; a share of the room if left out.", "mm", 0.2, 10_000),
    Param("angle", "The same length, as an angle of the cylinder.", "deg", 0.01, 360),
    _LAW,
    *cams.FLANK_PARAMS,
)

NEEDLE = (
    Param("latch_length", "From the needle's head to the tip of its open latch. The path is chosen from it, or "
          "checked against it.", "mm", 1, 100),
    Param("hook_length", "From the head to the hook's tip; assumed from the latch if left out.", "mm", 0.2, 50),
    Param("hook_wire", "Thickness of the hook at the head; assumed from the latch if left out.", "mm", 0.05, 10,
          label="Hook wire thickness"),
    Param("loop_rise", "How far the old loop can ride up with the needle; assumed, for sinkers, if left out.",
          "mm", 0, 50, label="Rise of the old loop"),
    Param("yarn_diameter", "Diameter of the yarn; assumed from the gauge or the hook if left out.", "mm", 0.01, 20),
    Param("stitch_length", "Yarn in one loop. It needs gauge.", "mm", 0.2, 300),
    Param("stitch_depth", "How far the inside of the hook sinks below the knock-over plane.", "mm", 0.1, 100),
    Param("tuck_height", "Height of a tuck above rest; the middle of what tucks if left out.", "mm", 0.2, 100),
)  # fmt: skip

_ACCELERATION_HELP = (
    f"Most that a needle may be accelerated. Assumed: {KNITTING_ACCELERATION:g} where latch_length is given, and no "
    "limit on a straight flank."
)

PARAMS = grouped(
    "Machine",
    choice("bed", "What the needles lie in.", ("cylinder", "flat"), "cylinder", label="Needle bed"),
    *cams.CYLINDER_PARAMS,
    Param("carriage_speed", "Speed of a flat bed's carriage.", "m/s", 0.001, 20),
    Param("gauge", "Needles to the inch.", "", 0.5, 100),
    integer("feeders", "Repeats of the path round the cylinder; the most that fit if left out.", 1, MAX_FEEDERS),
    Param("pattern", 'For each track from the top, K, T or M at each feeder, repeated: ["KT", "TK"].', form="words",
          label="Knit, tuck and miss pattern"),
    "Needle and stitch",
    *NEEDLE,
    Param("stitch_range", "Whole travel of the stitch cam, centred on stitch_depth; 0 fixes it.", "mm", 0, 50),
    "Path",
    Param("stroke", "Travel of the needle. Alone, it gives a dwell, a rise, a fall and a dwell.", "mm", 0.5, 200),
    Param("segments", "One feeder's path from rest, counterclockwise seen from above.", form="tables", fields=SEGMENT,
          label="Segments of the path"),
    _LAW,
    *cams.FLANK_PARAMS,
    Param("entry_angle", "Slope of the lead-ins, and of the stitch cam's flare. Assumed.", "deg", 5, 45, 25.0),
    "Butt",
    Param("butt_radius", "Half the height of the needle's butt. Assumed.", "mm", 0.2, 20, 1.5,
          label="Half height of the butt"),
    *cams.BUTT_PARAMS,
    Param("butt_length", "How far a butt stands out of the bed; assumed from its height if left out.", "mm", 0.2, 50),
    Param("clearance", "Total play of the butt between the cams. Assumed; more if printed.", "mm", 0.02, 5, 0.2,
          label="Play of the butt"),
    "Cams and their mounting",
    choice("construction", "Cams on a carrier, or one grooved piece; groove if printed.", ("plates", "groove")),
    choice("material", "Of the cams: hardened steel, or a plastic to print.", ("steel", *PRINTED), "steel",
           {"100Cr6": "steel", "PA": "nylon", "PA12": "nylon"}),
    integer("blocks", "Grooved pieces round the cylinder, or 1 for a ring; one a feeder if left out.", 1, MAX_FEEDERS,
            label="Number of grooved blocks"),
    Param("printer_bed", "Side of the printer's square bed, on which each printed piece must lie.", "mm", 20, 5000,
          label="Size of the printer's bed"),
    Param("thickness", "Thickness of the cams, from their face to their back.", "mm", 0.3, 100, 4.0,
          label="Cam thickness"),
    Param("back", "Metal between a flank and the back edge, at its narrowest.", "mm", 0.5, 300,
          label="Metal behind the flank"),
    Param("track_pitch", "From one track's butt to the next, along the needle; the least if left out.", "mm", 2, 300),
    Param("rest_height", "Of the top butt's middle at rest, above the face that the track is bolted to; the least "
          "if left out.", "mm", 1, 1000, label="Butt height at rest"),
    integer("holes", "Screws in each fixed cam or block. With 0, the cams come bare.", 0, 60,
            label="Screws in each cam"),
    Param("hole_diameter", "Diameter of the clearance holes of those screws.", "mm", 1, 30),
    *(replace(p, help=_ACCELERATION_HELP) if p.key == "max_acceleration" else p for p in cams.MOTION_PARAMS),
    "Limits",
    Param("max_jump", "Step in acceleration allowed at a joint, as a share of the peak acceleration.", "", 0, 2, 0.01,
          label="Limit on a step in acceleration"),
    Param("max_speed_jump", "Step in the needle's speed allowed at the point of a nose, as a share of the bed's "
          "speed. Assumed.", "", 0.01, 2, 0.3, label="Limit on a step in speed"),
)  # fmt: skip


def is_flat(inputs: Inputs) -> bool:
    return bool(inputs["bed"] == "flat")


def is_grooved(inputs: Inputs) -> bool:
    if "construction" in inputs:
        return bool(inputs["construction"] == "groove")
    return inputs["material"] in PRINTED or "blocks" in inputs


def rows_of(inputs: Inputs) -> tuple[str, ...]:
    """The pattern in capitals, without the spaces that may group its letters."""
    typed = inputs["pattern"]
    return tuple("".join(row.split()).upper() for row in typed) if isinstance(typed, tuple) else (KNIT,)


def _segment_conflicts(inputs: Inputs) -> Problems:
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
        elif "angle" in segment and is_flat(inputs):
            yield f"{where}.angle", "is an angle of a cylinder: give length, or flank_angle for the slope"
        if segment["motion"] != "dwell":
            yield from ((f"{where}.{key}", fault) for key, fault in cams.flank_conflicts(segment))
            continue
        for key in ("height", "law", "steepness", *cams.STRAIGHT_KEYS):
            if key in segment:
                yield f"{where}.{key}", "has no meaning in a dwell: remove it"


def _needle_conflicts(inputs: Inputs) -> Problems:
    if "latch_length" not in inputs:
        if needing := [param.key for param in NEEDLE if param.key in inputs]:
            yield "latch_length", f"is missing: {needing[0]} needs it. Measure from the head to the open latch's tip"
        elif TUCK in "".join(rows_of(inputs)):
            yield "latch_length", "is missing: the height of a tuck follows from it"
        elif "stroke" not in inputs and "segments" not in inputs:
            yield "stroke", "is missing: give it, or the needle's latch_length, or the segments of the path"
        return
    for key in ("hook_length", "hook_wire"):
        if key in inputs and inputs[key] >= inputs["latch_length"]:
            yield key, "is no less than latch_length: measure both from the top of the head"
    if "stitch_length" not in inputs:
        return
    if "gauge" not in inputs:
        yield "gauge", "is missing: stitch_length needs the needles' pitch. Give it, or give stitch_depth instead"
    elif inputs["stitch_length"] <= (pitch := needle_pitch(inputs["gauge"])):
        yield "stitch_length", f"does not reach from one needle to the next: give more than {pitch:.3g} mm"
    elif "stitch_depth" in inputs:
        length = loop_length(inputs["stitch_depth"], pitch)
        if abs(length / inputs["stitch_length"] - 1) > _SAME_LOOP:
            yield "stitch_depth", f"draws a loop of {length:.3g} mm, which contradicts stitch_length: keep one"


def _pattern_conflicts(inputs: Inputs) -> Problems:
    rows = rows_of(inputs)
    if len(rows) > MAX_TRACKS:
        yield "pattern", f"has {len(rows)} tracks: give at most {MAX_TRACKS}"
    for number, row in enumerate(rows, 1):
        if not row or set(row) - set(PREFIXES):
            yield (
                "pattern",
                f"track {number} is not made of K, T and M: give a letter a feeder, for knit, tuck and miss",
            )
        elif len(row) > (feeders := inputs["feeders"] or MAX_FEEDERS):
            yield "pattern", f"track {number} has {len(row)} letters for {feeders} feeders: give no more than that"
    if KNIT not in "".join(rows):
        yield "pattern", "never knits: give some feeder a K"


def _bed_conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if not is_flat(inputs):
        if "cylinder_diameter" not in inputs and "cylinder_diameter" not in drive:
            yield "cylinder_diameter", 'is missing: give it here or in [drive], or give bed = "flat"'
        if "carriage_speed" in inputs:
            yield "carriage_speed", 'belongs to a flat bed: give bed = "flat", or cylinder_speed instead'
        if inputs.has("blocks", "feeders") and inputs["feeders"] % inputs["blocks"] > 0:
            yield "blocks", f"does not share out {inputs['feeders']} feeders: give a number that divides them"
        return
    for key in ("cylinder_diameter", "blocks", "track_pitch", "rest_height"):
        if key in inputs:
            yield key, "has no meaning on a flat bed: remove it"
    if "cylinder_speed" in inputs:
        yield "cylinder_speed", "has no meaning on a flat bed: give carriage_speed"
    if (inputs["feeders"] or 1) > 1:
        yield "feeders", "must be 1 on a flat bed, whose carriage has one knitting system: remove it"
    if rows_of(inputs) != (KNIT,):
        yield "pattern", "needs a cylinder: a flat bed's carriage knits every needle, so remove it"
    if (inputs["stitch_range"] or 0) > 0:
        if "segments" in inputs or "latch_length" not in inputs:
            fix = "give latch_length and no segments, or give 0"
            yield "stitch_range", f"needs a path that is chosen from the needle, on a flat bed: {fix}"
        elif names_smooth_law(inputs):
            yield "stitch_range", "needs straight flanks, along which a flat bed's stitch cams slide: give 0, or no law"


def names_smooth_law(inputs: Inputs) -> bool:
    return ("law" in inputs or "steepness" in inputs) and not cams.is_straight(inputs)


def _form_conflicts(inputs: Inputs) -> Problems:
    if "printer_bed" in inputs and inputs["material"] not in PRINTED:
        yield "printer_bed", "belongs to printed cams: remove it, or give a plastic as material"
    if is_grooved(inputs):
        if (inputs["stitch_range"] or 0) > 0:
            yield "stitch_range", 'cannot be had from one grooved piece: give 0, or construction = "plates" in steel'
        return
    if inputs["material"] in PRINTED:
        yield "material", 'cannot hold the threads and dowels of plates: give steel, or construction = "groove"'
    if "blocks" in inputs:
        yield "blocks", 'counts grooved pieces: remove it, or give construction = "groove"'
    if inputs["holes"] == 0 and (inputs["stitch_range"] or 0) > 0:
        yield "holes", "leaves the stitch cam no slide: remove it, or give stitch_range = 0"


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from _bed_conflicts(inputs, drive)
    yield from _needle_conflicts(inputs)
    yield from _pattern_conflicts(inputs)
    yield from _form_conflicts(inputs)
    yield from cams.flank_conflicts(inputs)
    yield from cams.butt_conflicts(inputs)
    if isinstance(inputs["segments"], tuple):
        yield from _segment_conflicts(inputs)
