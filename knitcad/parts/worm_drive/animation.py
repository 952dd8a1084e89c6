"""What turns with each worm and with the wheel, and which way."""

from collections.abc import Sequence

from knitcad.elements.fittings import rotation
from knitcad.model.assembly import Piece, Spin
from knitcad.model.placing import place
from knitcad.parts.worm_drive.drive import WormDrive
from knitcad.parts.worm_drive.mounting_pieces import seat_frames

_WITH_A_WORM = ("worm", "key", "coupling", "lock_nut")
# The clutch is locked while the worms drive. The bearings and their inner clamps are left out: of those, some stand.
_WITH_THE_WHEEL = (
    "wheel", "centre", "screw", "washer", "outer_clamp", "table", "table_screw", "carrier", "carrier_screw",
    "hub", "ring", "ring_screw", "star", "roller", "plunger", "spring", "cover",
)  # fmt: skip


def spins(drive: WormDrive, pieces: Sequence[Piece]) -> tuple[Spin, Spin]:
    """The teeth move towards each worm's motor. Seen from there, a right-hand thread draws them on clockwise."""
    thread, names = drive.wheel.thread, [piece.name for piece in pieces]
    on_worms, on_wheel = (tuple(name for name in names if name in group) for group in (_WITH_A_WORM, _WITH_THE_WHEEL))
    worms = f"{'Each worm' if drive.worms > 1 else 'Worm'}, {rotation(thread.hand > 0)} from its motor"
    wheel, reduction = f"Wheel, {rotation(drive.clockwise)} from above", thread.starts / drive.wheel.teeth
    return (
        Spin(worms, on_worms, tuple(seat_frames(drive)), -thread.hand),
        Spin(wheel, on_wheel, (place(),), -reduction if drive.clockwise else reduction),
    )
