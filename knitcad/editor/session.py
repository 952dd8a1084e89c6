"""What the editor's pages can ask for. Every request carries its design's text, so the server keeps no edits."""

import threading
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from knitcad.calculation.results import PartResult, Results, figure
from knitcad.design.loader import Design
from knitcad.design.points import file_points
from knitcad.editor import form, grids, kernel, roster, shelf
from knitcad.editor.changes import Changes
from knitcad.editor.document import Document, Draft
from knitcad.editor.sizer import Sizer, Stale, stamp
from knitcad.editor.views import Views
from knitcad.errors import DesignError, KnitcadError
from knitcad.pipeline import sources, templates
from knitcad.report.page import Visuals, anchor, part_section, verdict

Message = dict[str, Any]
_STARTED_ROOT = "/files/"
_WHOLE_DESIGN = ("report.html", "drawings.pdf", "results.json", "bom.csv")


def _pictures(views: Views, visuals: Visuals) -> Message:
    """A section that holds nothing else, for the page to take them from."""
    part = views.design.parts[views.name]
    return {"html": part_section(part, PartResult(part.kind), [], visuals)}


class Session:
    def __init__(self, designs: shelf.Shelf) -> None:
        self.shelf, self.sizer, self.kernel = designs, Sizer(), kernel.Kernel()
        self.roots: dict[str, Path] = {}  # the output folders that may be served, by the start of their addresses
        if designs.started:
            self.roots[_STARTED_ROOT] = designs.outputs(designs.started)
        self._saving = threading.Lock()
        editing = (self.gallery, self.open, self.form, self.rows, self.save)
        showing = (self.calc, self.scene, self.cuts, self.preview, self.plots, self.build)
        self.actions: dict[str, Callable[[Message], Message]] = {each.__name__: each for each in (*editing, *showing)}

    def answer(self, action: str, request: Message) -> Message:
        try:
            return self.actions[action](request)
        except Stale:
            return {"stale": True}
        except DesignError as error:
            return {"problems": error.problems}
        except KnitcadError as error:
            return {"problems": [("", str(error))]}

    def _document(self, request: Message) -> Document:
        return self.shelf.document(request.get("design", {}))

    def _changes(self, request: Message) -> Changes:
        return Changes.of(self._document(request), request)

    def _design(self, request: Message) -> Design:
        return self._changes(request).applied()[1]

    def _views(self, request: Message) -> Views:
        return Views(self.sizer, self.kernel, request.get("page", ""), self._design(request), request["part"])

    def gallery(self, request: Message) -> Message:
        cards = [shelf.card(name, path) for name, path in sources.templates().items()]
        return {"templates": cards, "files": self.shelf.files(), "folder": str(self.shelf.home.absolute())}

    def _opened(self, document: Document, draft: Draft) -> Message:
        return {
            **asdict(draft),
            "file": str(document.path),
            "name": document.path.name,
            "folder": str(document.folder.path),
            "groups": document.groups(draft.text),
            "starters": {name: templates.summary(path) for name, path in roster.starters().items()},
        }

    def open(self, request: Message) -> Message:
        document = self._document(request)
        return self._opened(document, document.open())

    def form(self, request: Message) -> Message:
        """With the parts that have been added or put back, and before any edit."""
        changes = self._changes(request)
        text = changes.with_every_part()
        changes.without_removed(text)  # so that a part which cannot be removed is refused at once
        return {"title": form.title(text), "groups": form.groups(text), "restorable": roster.restorable(text)}

    def rows(self, request: Message) -> Message:
        """For a table: what was `pasted` into it, or the points of a `file`."""
        changes = self._changes(request)
        place = changes.place(request["target"])
        try:
            if "file" in request:
                return asdict(grids.point_cells(file_points(request["file"], changes.document.folder)))
            return asdict(grids.pasted(request["pasted"], place.param))
        except ValueError as error:
            fault = str(error) if "file" in request else f"Nothing was pasted. What you copied: {error}"
            return {"problems": [(place.path, fault)]}

    def calc(self, request: Message) -> Message:
        design, page, parts, results = self._design(request), request.get("page", ""), [], {}
        self.sizer.want(page, design)
        for name, part in design.parts.items():
            results[name] = result = self.sizer.worked(page, design, name).result
            values = {key: figure(found.value) for key, found in result.values.items()}
            html = part_section(part, result, [], Visuals())
            parts.append(
                {"name": name, "id": anchor(name), "stamp": stamp(design, name), "values": values, "html": html}
            )
        return {"verdict": verdict(design, Results(design.name, results)), "parts": parts}

    def scene(self, request: Message) -> Message:
        views = self._views(request)
        return _pictures(views, Visuals(scene=views.scene()))

    def cuts(self, request: Message) -> Message:
        views = self._views(request)
        return _pictures(views, Visuals(cuts=views.cuts()))

    def preview(self, request: Message) -> Message:
        views = self._views(request)
        return _pictures(views, Visuals(scene=views.scene(), cuts=views.cuts()))

    def plots(self, request: Message) -> Message:
        views = self._views(request)
        return _pictures(views, Visuals(plots=views.plots()))

    def build(self, request: Message) -> Message:
        document, design = self._document(request), self._design(request)
        folder = self.shelf.outputs(document)
        results = self.kernel.call(kernel.files, design, folder)
        root = _STARTED_ROOT if document is self.shelf.started else f"/outputs/{document.path.stem}/"
        self.roots[root] = folder
        files = [file for file in _WHOLE_DESIGN if (folder / file).is_file()]
        files += [file for part in results.parts.values() for file in part.files]
        return {"files": files, "root": root, "verdict": verdict(design, results), "folder": str(folder)}

    def save(self, request: Message) -> Message:
        """Over the design's own file, or under a `name`. A file of that name goes only if `replace` is its version."""
        changes = self._changes(request)
        text, source = changes.applied()[0], changes.document
        if "name" in request:
            return self._save_as(source, text, request["name"].strip(), request.get("replace", ""))
        with self._saving:
            draft = source.save(text, request["version"])
        if draft is None:
            fix = "has changed on disk, and is not overwritten. Reload to put your edits on top of it, then save."
            return {"problems": [("", f"{source.path} {fix}")], "conflict": True}
        return self._opened(source, draft)

    def _save_as(self, source: Document, text: str, name: str, replace: str) -> Message:
        target = self.shelf.file(name if name.casefold().endswith(shelf.SUFFIX) else name + shelf.SUFFIX)
        with self._saving:
            draft = target.save(text, replace)
            if draft is None:
                fault = f"{target.path.name} exists already: give another name, or replace it"
                return {"problems": [(shelf.FILE_NAME, fault)], "exists": target.version_on_disk()}
            if source is self.shelf.started and source.template:
                self.shelf.started = target
        return self._opened(target, draft)
