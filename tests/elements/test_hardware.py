"""Every bought part has a sound envelope, and fits the seat that it asks for."""

from pytest import approx

from knitcad.calculation.results import PartResult
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import hardware, seats
from knitcad.machining import KeySeat, screw_play
from knitcad.model.placing import place
from knitcad.model.sizes import Size
from knitcad.standards import series
from knitcad.standards.bearings import bearings
from knitcad.standards.bushes import bushes, bushes_on
from knitcad.standards.circlips import circlips
from knitcad.standards.screws import screw_within, screws

AT = [place()]


def test_every_size_fits_its_seat():
    sheet = Worksheet(None, None, PartResult("test"))
    for bearing in bearings():
        seats.fit_bearing(sheet, bearing.number, bearing, "shaft", "housing")
    for bush in bushes():
        seats.fit_journal(sheet, bush.designation, ("bush", "shaft"), bush, seats.journal(bush, 10).size)
    for shaft in series("shafts"):
        seats.fit_key(sheet, f"key {shaft}", KeySeat(shaft, 0, 50), "hub")
    assert len(sheet.result.fits) > 300
    assert not [fit for fit in sheet.result.fits if not fit.ok]


def test_a_journal_that_is_not_under_size_seizes():
    sheet, bush = Worksheet(None, None, PartResult("test")), bushes_on(25)[0]
    play = seats.journal_play(bush, Size(25, "f7"))
    assert (play.least, play.greatest) == approx((28 - 2 * 1.505 - 24.98, 28.021 - 2 * 1.475 - 24.959))
    assert not seats.fit_journal(sheet, "journal", ("bush", "shaft"), bush, Size(25, "h6"))


def test_screws_enter_their_holes_and_circlips_their_grooves():
    for screw in screws("socket"):
        assert screw_play(seats.screw_hole(screw, sunk=True), seats.tapped_hole(screw, 10)).least >= 0
    for clip in (*circlips("shaft").values(), *circlips("bore").values()):
        assert (seats.circlip_groove(clip).length - seats.circlip_thickness(clip)).least > 0


def test_envelopes_have_their_catalogue_sizes():
    for bearing in bearings():
        low, high = hardware.bearing_piece("", bearing, AT).body.extents
        assert high - low == approx([bearing.outer, bearing.outer, bearing.width])
    for head, height in (("hexagon", 35.3), ("socket", 38), ("countersunk", 30)):
        low, high = hardware.screw_piece("", screw_within(8, head), 30, AT).body.extents
        assert (low[2], high[2] - low[2]) == approx((-30, height))
