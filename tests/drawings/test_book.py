import subprocess

from helpers import tool
from pypdf import PdfReader

from knitcad.drawings.book import joined
from knitcad.drawings.pdf import pdf_bytes
from knitcad.drawings.pen import Pen
from knitcad.drawings.sheet import Sheet

NAMES = [("cam", "cam"), ("cam", "cam-box Ø8"), ("Клин", "Клин"), ("gear", "gear ±1"), ("Ключ", "Ключ")]


def test_a_book_has_every_sheet_under_its_bookmark_and_each_font_once(tmp_path):
    sheets = []
    for k, (part, label) in enumerate(NAMES):
        pen = Pen(label, 1, (200 + k) + 100j)
        pen.text(label, 20 + 20j)
        (path := tmp_path / f"{k}.pdf").write_bytes(pdf_bytes(Sheet(pen), label))
        sheets.append((part, label, path))
    (path := tmp_path / "book.pdf").write_bytes(data := joined("Машина", sheets))

    printed = subprocess.run([tool("pdftotext"), path, "-"], capture_output=True, encoding="utf-8")
    assert not printed.stderr
    assert [page.strip() for page in printed.stdout.split("\f")[:-1]] == [label for _, label in NAMES]
    book = PdfReader(path)
    marks = [
        (part.title, mark.title, book.get_destination_page_number(mark))
        for part, within in zip(book.outline[::2], book.outline[1::2], strict=True)
        for mark in within
    ]
    assert marks == [(part, label, k) for k, (part, label) in enumerate(NAMES)]
    assert book.metadata.title == "Машина"
    assert data.count(b"/FontFile2") == 3  # one for all the Latin sheets, and one for each set of Cyrillic letters
    assert joined("Машина", sheets) == data
