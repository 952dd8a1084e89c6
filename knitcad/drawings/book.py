"""All the sheets of a design in one PDF, joined from their own files, so that none is drawn again."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter


def _identity(font: Any) -> object:
    """Two fonts are the same if they have one name and give the same letters the same codes."""
    return font["/BaseFont"], font["/ToUnicode"].get_data() if "/ToUnicode" in font else None


def joined(title: str, sheets: Iterable[tuple[str, str, Path]]) -> bytes:
    """Each sheet is its part's name, its own label and its PDF file. Both become bookmarks, in the order given."""
    book = PdfWriter()
    parts: dict[str, Any] = {}
    fonts: dict[object, Any] = {}
    for part, label, path in sheets:
        source: Any = PdfReader(path).pages[0]
        own_fonts = source["/Resources"]["/Font"]
        identities = {name: _identity(own_fonts[name]) for name in own_fonts}
        for name, identity in identities.items():
            own_fonts[name] = fonts.get(identity, own_fonts.raw_get(name))
        page: Any = book.add_page(source)
        fonts |= {identity: page["/Resources"]["/Font"].raw_get(name) for name, identity in identities.items()}
        if part not in parts:
            parts[part] = book.add_outline_item(title=part, page_number=page)
        book.add_outline_item(title=label, page_number=page, parent=parts[part])
    book.add_metadata({"/Title": title})
    book.page_mode = "/UseOutlines"
    stream = io.BytesIO()
    book.write(stream)
    return stream.getvalue()
