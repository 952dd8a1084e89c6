"""What a track relies on in its needles, as a table for its assembly's sheet."""

from knitcad.model.drawing import Rows, Table
from knitcad.model.sizes import text
from knitcad.parts.cam_track.channel import BUTT_WEAR
from knitcad.parts.cam_track.track import Track


def _limits(track: Track, track_pitch: float) -> Rows:
    """Each size's name, its limits, and the key that gives it."""
    channel, butt, knitting = track.channel, track.channel.butt, track.knitting
    rows = [
        ("Butt height", f"{text(butt.height - BUTT_WEAR)} to {text(butt.height)}", "butt_height"),
        ("Butt thickness", f"at most {text(butt.thickness)}", "butt_thickness"),
        ("Butt stands out", f"{text(channel.least_butt_length)} to {text(channel.butt_length)}", "butt_length"),
    ]
    if len(track.pattern) > 1:
        below = ", ".join(text(k * track_pitch) for k in range(1, len(track.pattern)))
        rows.append(("Butts below the top one", below, "track_pitch"))
    if knitting:
        rows.append(("Head to open latch", text(knitting.latch), "latch_length"))
        rows.append(("Hook wire", text(knitting.wire), "hook_wire"))
    return tuple(rows)


def needle_table(track: Track, track_pitch: float = 0.0) -> Table:
    known = track.known | ({"butt_height"} if "butt_radius" in track.known else set())
    rows = ((name, size, "given" if key in known else "ASSUMED") for name, size, key in _limits(track, track_pitch))
    return Table("Measure the needles before cutting", (("Size", "mm", "Source"), *rows))


def height_words(track: Track, what: str, distance: float) -> str:
    """Where a face must lie. The needle is the datum, since the cams decide where a butt rests."""
    level = "level with the knock-over plane" if track.knitting else "at the height at which its path starts"
    which = "a butt of the top track" if len(track.pattern) > 1 else "its butt"
    source = "" if not track.radius or "rest_height" in track.known else " That height is assumed: check the machine."
    return (
        f"Hold a needle with its head {level}. {what} must lie {text(distance)} "
        f"±{text(track.channel.accuracy.seating)} below the middle of {which}.{source}"
    )
