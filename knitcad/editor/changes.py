"""All that a page has changed since it opened its design. It is kept as changes, to be laid over a newer file too."""

import tomllib
from dataclasses import dataclass
from typing import Any

from knitcad.design.loader import Design
from knitcad.editor import edits, grids, roster
from knitcad.editor.document import Document
from knitcad.errors import DesignError

ROSTER = "parts"  # the key of a problem with adding, removing or putting back


@dataclass(frozen=True)
class Changes:
    document: Document
    opened: str
    typed: edits.Edits
    added: list[dict[str, str]]  # each with its `name` and its `starter`
    restored: list[str]
    removed: list[str]

    @classmethod
    def of(cls, document: Document, request: dict[str, Any]) -> "Changes":
        lists = (request.get(key, []) for key in ("added", "restored", "removed"))
        return cls(document, document.strict(request["text"]), request.get("edits", {}), *lists)

    def _refused(self, error: ValueError) -> DesignError:
        return DesignError(str(self.document.path), [(ROSTER, str(error))])

    def with_every_part(self) -> str:
        """The text that the form is made from. Parts that are to be removed are still in it, to take their edits."""
        text = self.opened
        try:
            for name in self.restored:
                text = roster.restored(text, name)
            for part in self.added:
                text = roster.added(text, part["name"], part["starter"])
        except ValueError as error:
            raise self._refused(error) from None
        return text

    def without_removed(self, text: str) -> str:
        try:
            for name in self.removed:
                text = roster.removed(text, name)
        except ValueError as error:
            raise self._refused(error) from None
        return text

    def place(self, target: str) -> edits.Place:
        return edits.place_of(tomllib.loads(self.with_every_part()), target, str(self.document.path))

    def applied(self) -> tuple[str, Design]:
        """The text to save, and its design. Raises DesignError with each fault at its field, row or cell."""
        whole, source = self.with_every_part(), str(self.document.path)
        text = self.without_removed(self.document.edited(whole, self.typed))
        kept = {target: typed for target, typed in self.typed.items() if target.rpartition(".")[0] not in self.removed}
        problems = edits.cell_problems(whole, kept, source)
        try:
            design = self.document.design(text)
        except DesignError as error:
            explained = {key.rpartition("[")[0] for key, _ in problems}
            problems += [grids.at_its_row(problem) for problem in error.problems if problem[0] not in explained]
        if problems:
            raise DesignError(source, problems)
        return text, design
