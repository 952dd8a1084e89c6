"""File names for parts: safe on every system, and distinct even where letter case is ignored."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping, Sequence

_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)", re.I)
_MAX_BYTES = 100


def safe_stem(name: str) -> str:
    """
    >>> safe_stem("../a:b"), safe_stem("CON"), safe_stem("пружина 1")
    ('_a_b', '_CON', 'пружина 1')
    """
    letters = (c if c.isprintable() and c not in '<>:"/\\|?*' else "_" for c in unicodedata.normalize("NFC", name))
    stem = "".join(letters).encode()[:_MAX_BYTES].decode(errors="ignore").strip(" .") or "part"
    return "_" + stem if _RESERVED.match(stem) else stem


def file_stems(pieces: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """A stem for each part, given the pieces that it may have. Names that are safe as they stand are served first."""
    stems: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(pieces, key=lambda name: (safe_stem(name) != name, len(name), name)):
        stem = safe_stem(name)
        while taken & (claims := {text.casefold() for text in (stem, *(f"{stem}-{p}" for p in pieces[name]))}):
            stem += "_" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:6]
        taken |= claims
        stems[name] = stem
    return stems
