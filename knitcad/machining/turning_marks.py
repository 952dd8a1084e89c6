"""The dimensions, datums, run-outs and roughness of a turned piece's steps and faces."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from knitcad.machining.edges import Stretch, is_groove
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.steps import FINE_TURNED, GROUND, Face
from knitcad.model.drawing import Callout, Detail, Dimension, Frame, Ruled, Side, Table, Zone, diameter, length, measure
from knitcad.model.fits import loosest_band
from knitcad.model.sizes import as_size, text
from knitcad.standards.limits import grade_width

if TYPE_CHECKING:
    from knitcad.machining.turning import Turning

_NARROW = 0.04  # of the piece's length: a shorter step has no room for a dimension line across it
_CLOSE, _GROUND_BAND = 0.2, 0.05  # bands of a length whose faces are finish-turned, and ground
_ALONG_STEP, _UP_FACE = 0.7, 0.6  # where a leader points: off the middle, where dimensions and holes lie
_INTO_BORE = 0.5  # of its radius: the furthest that a leader leaves the wall, to stay clear of the diameter's label
_LARGE_RING = 200.0  # mm of diameter from which a piece is drawn at less than full size
_SLENDER = 0.2  # of that diameter: the section of a smaller wall cannot be read at the piece's scale
_LOOKS_LEVEL, _HUB_ACROSS = 1.0, 80.0  # mm between two faces; mm of paper for the detail that tells them apart
_DISC = 0.5  # a seat shorter than this share of its diameter cannot hold a piece square: a face does


def usual_runout(diameter: float, grade: int = 7) -> float:
    """What a lathe holds in a second setting, as a round figure."""
    return max(loosest_band(grade_width(diameter, grade)), 0.01)


class TurningMarks:
    def __init__(self, turning: "Turning") -> None:
        self.turning = turning
        self.stretches = [stretch for stretch in (*turning.outside, *turning.inside) if stretch.step.radius]
        self.levels = sorted({end for link in turning.links for end in link.ends})

    @cached_property
    def _datum_steps(self) -> dict[str, Stretch]:
        """As described; else the closest bore; else the outermost two ground seats, or the longest seat."""
        if named := {stretch.step.datum: stretch for stretch in self.stretches if stretch.step.datum}:
            return named
        seats = [stretch for stretch in self.stretches if stretch.step.is_seat]
        bores = [stretch for stretch in seats if stretch.is_bore]
        journals = [stretch for stretch in seats if stretch.step.is_within(6)]
        if not bores and len(journals) > 1:
            return {"A": journals[0], "B": journals[-1]}
        if not seats and not self.turning.features and not any(s.step.contour for s in self.stretches):
            return {}
        return {"A": max(bores or seats or self.stretches, key=lambda s: (s.length, s.is_bore))}

    @cached_property
    def _faces(self) -> dict[float, Face]:
        """Those described, those at the ends of a closely held length, and the shoulders of datum seats."""
        faces: dict[float, Face] = {}
        grooves = [(stretch.bottom, stretch.top) for stretch in self.stretches if self._is_groove(stretch)]
        for stretch in self._datum_steps.values():
            for edge in self.turning.edges:
                if edge.kind == "Relief" and edge.corner in (
                    complex(z, stretch.step.radius) for z in (stretch.bottom, stretch.top)
                ):
                    faces[edge.corner.real] = Face(edge.corner.real, FINE_TURNED)
        for link in self.turning.links:
            if link.size.tolerance and link.size.width <= _CLOSE:
                for z in (z for z in link.ends if not any(z in groove for groove in grooves)):
                    faces[z] = Face(z, GROUND if link.size.width <= _GROUND_BAND else FINE_TURNED)
        faces |= {round(face.z, 6): face for face in self.turning.faces}
        return {z: face for z, face in faces.items() if self.turning.flats(z)}

    def _flat(self, z: float) -> tuple[float, float, int]:
        return max(self.turning.flats(z), key=lambda flat: flat[1] ** 2 - flat[0] ** 2)

    @cached_property
    def _datum_face(self) -> float | None:
        steps = list(self._datum_steps.values())
        if not self._faces or len(steps) > 1 or any(s.length >= _DISC * s.step.size.nominal for s in steps):
            return None
        return max(sorted(self._faces), key=lambda z: self._flat(z)[1] ** 2 - self._flat(z)[0] ** 2)

    @property
    def _face_letter(self) -> str:
        return next(letter for letter in "ABC" if letter not in self._datum_steps)

    @property
    def _datums(self) -> tuple[str, ...]:
        axis = ("–".join(sorted(self._datum_steps)),) if self._datum_steps else ()
        return axis if self._datum_face is None else (self._face_letter, *axis)

    def _wall(self, stretch: Stretch) -> tuple[list[Stretch], int, int]:
        """The steps of its own wall, its place among them, and 1 if more radius is more metal there, else −1."""
        wall = self.turning.inside if stretch.is_bore else self.turning.outside
        return wall, wall.index(stretch), -1 if stretch.is_bore else 1

    def _is_groove(self, stretch: Stretch) -> bool:
        wall, k, _ = self._wall(stretch)
        return is_groove(wall, k)

    def _side_for(self, stretch: Stretch) -> Side:
        """A diameter is led out to an end of the view if no metal stands in the way."""
        if not self.turning.is_hollow and not stretch.step.contour:
            return "inside"
        wall, k, way = self._wall(stretch)
        left, right = (
            all(way * (s.step.radius - stretch.step.radius) <= 0 for s in run) for run in (wall[:k], wall[k + 1 :])
        )
        if left and right:
            below, above = stretch.bottom - self.turning.bottom, self.turning.top - stretch.top
            return "left" if below < above or (below == above and stretch.is_bore) else "right"
        if left or right:
            return "left" if left else "right"
        return "inside"

    def _diameter(self, stretch: Stretch) -> Dimension:
        step, side = stretch.step, self._side_for(stretch)
        z = {"left": stretch.bottom, "right": stretch.top}.get(side, stretch.middle)
        letter = next((letter for letter, each in self._datum_steps.items() if each is stretch), "")
        dimension = replace(diameter(step.size, z, side), datum=letter)
        if step.thread:
            pitch = step.thread.name.removeprefix(f"M{step.thread.diameter:g}")
            bore = Zone((step.radius, step.radius), (stretch.bottom, stretch.top))
            words = f"M<>{pitch}-{'6H' if stretch.is_bore else '6g'}"
            return replace(diameter(step.thread.diameter, z, side), text=words, size=None, datum=letter, fixes=(bore,))
        return dimension

    def _frames(self, stretch: Stretch) -> tuple[Frame, ...]:
        step, is_datum = stretch.step, stretch in self._datum_steps.values()
        if is_datum and len(self._datum_steps) == 1:
            if self._datum_face is None or not step.is_seat:
                return step.frames
            return (Frame("squareness", usual_runout(stretch.length), (self._face_letter,)), *step.frames)
        runout = step.runout
        if runout is None and step.is_seat and step.is_within(8):
            runout = usual_runout(step.size.nominal, 6 if is_datum else 7 if step.is_within(7) else 8)
        return (Frame("run-out", runout, self._datums), *step.frames) if runout and self._datums else step.frames

    def _mark_step(self, marks: Marks, stretch: Stretch) -> None:
        step = stretch.step
        frames, is_datum = self._frames(stretch), stretch in self._datum_steps.values()
        is_narrow = self._side_for(stretch) == "inside" and stretch.length < _NARROW * self.turning.length
        if self._is_groove(stretch) or (is_narrow and not is_datum and not step.thread):
            floor = Zone((step.radius, step.radius), (stretch.bottom, stretch.top))
            at = complex(stretch.middle, step.radius)
            marks.side.callouts.append(
                Callout(at, (f"Ø{step.size}",), step.roughness, frames, sizes=(step.size,), fixes=(floor,))
            )
            return
        marks.side.dimensions.append(self._diameter(stretch))
        if step.contour:
            step.contour.mark(marks, marks.plan, (Ruled(step.contour.loop.curves),))
        if step.contour and (step.roughness or frames):
            middles = (complex(curve.at(0.5)) for curve in step.contour.loop.curves)
            at = max(middles, key=lambda point: (round(abs(point), 3), point.imag))
            marks.plan.callouts.append(Callout(at, finish=step.roughness, frames=frames))
        elif step.roughness or frames:
            marks.side.callouts.append(replace(self._pointing_at(stretch), finish=step.roughness, frames=frames))

    def _pointing_at(self, stretch: Stretch) -> Callout:
        """A leader comes from outside the metal, so it reaches a bore through its mouth, where that is open.

        It points at the lower wall if a keyway breaks the upper one.
        """
        radius, side = stretch.step.radius, self._side_for(stretch)
        if not stretch.is_bore or side == "inside":
            return Callout(
                complex(stretch.bottom + _ALONG_STEP * stretch.length, -radius if stretch.is_bore else radius)
            )
        way, end, mouth = (
            (-1, stretch.bottom, self.turning.bottom) if side == "left" else (1, stretch.top, self.turning.top)
        )
        z = end - way * min((1 - _ALONG_STEP) * stretch.length, radius)
        below_wall = radius - min(abs(mouth - z), _INTO_BORE * radius)
        is_broken = any(feature.breaks_bore for feature in self.turning.features)
        return Callout(complex(z, -radius if is_broken else radius), lean=way, via=complex(mouth, below_wall))

    def _mark_face(self, marks: Marks, face: Face) -> None:
        inner, outer, way = self._flat(round(face.z, 6))
        is_datum = round(face.z, 6) == self._datum_face
        flatness = face.flatness or (usual_runout(2 * outer) if is_datum else None)
        frames = [Frame("flatness", flatness)] if flatness else []
        if self._datums and not is_datum:
            tolerance = face.runout or usual_runout(2 * outer)
            if self._datum_face is None:
                frames.append(Frame("run-out", tolerance, self._datums))
            else:
                frames.append(Frame("parallelism", tolerance, (self._face_letter,)))
        at = complex(face.z, inner + _UP_FACE * (outer - inner))
        letter = self._face_letter if is_datum else ""
        marks.side.callouts.append(Callout(at, finish=face.finish, frames=tuple(frames), datum=letter, lean=way))

    def _lengths(self) -> list[Dimension]:
        def lowest(z: float) -> complex:
            return complex(z, -max((outer for _, outer, _ in self.turning.flats(z)), default=self.turning.walls(z)[1]))

        found = [
            measure(link.size, lowest(link.ends[0]), lowest(link.ends[1]), "bottom") for link in self.turning.links
        ]
        whole = (self.turning.bottom, self.turning.top)
        if all(link.ends != whole for link in self.turning.links):
            found.append(replace(length(*whole, 0), start=lowest(whole[0]), end=lowest(whole[1]), text="(<>)"))
        return found

    def _mark_edges(self, marks: Marks) -> None:
        """The commonest size of each kind goes in a table, and any other on a leader."""
        rows, zones = [], []
        for kind in dict.fromkeys(edge.kind for edge in self.turning.edges):
            edges = [edge for edge in self.turning.edges if edge.kind == kind]
            counts = Counter(edge.words for edge in edges)
            usual = counts.most_common(1)[0][0]
            rows.append((f"{kind}s not marked" if len(counts) > 1 else f"{kind}s", usual))
            for edge in edges:
                if edge.words == usual:
                    zones.append(edge.zone)
                else:
                    at = (edge.points[0] + edge.points[-1]) / 2
                    marks.side.callouts.append(Callout(at, (edge.words,), fixes=(edge.zone,)))
        if rows:
            marks.tables.append(Table("Edges", tuple(rows), tuple(zones)))

    def _mark_recesses(self, marks: Marks) -> None:
        for recess in self.turning.recesses:
            void, side = self.turning.void(recess), ("right" if recess.from_top else "left")
            mouth, floor = (void.top, void.bottom) if recess.from_top else (void.bottom, void.top)
            known = {stretch.step.size for stretch in self.stretches}
            for size in (as_size(recess.inner), as_size(recess.outer)):
                if size not in known:
                    marks.side.dimensions.append(diameter(size, mouth, "right" if side == "right" else "left"))
            if radius := recess.fillet:
                heights = (floor - radius, floor + radius)
                corners = (
                    Zone((void.inner, void.inner + radius), heights),
                    Zone((void.outer - radius, void.outer), heights),
                )
                lean = 1 if recess.from_top else -1
                at = complex(floor + lean * 0.3 * radius, void.inner + 0.3 * radius)
                marks.side.callouts.append(Callout(at, (f"R{text(radius)}, both corners",), lean=lean, fixes=corners))

    def _wall_detail(self) -> list[Detail]:
        """Of a large ring whose section is more than a plain rectangle, or of a disc's hub if two faces look level."""
        rings = self.turning.rings
        low = complex(self.turning.bottom, min(ring.inner for ring in rings))
        high = complex(self.turning.top, max(ring.outer for ring in rings))
        diameter, diagonal = 2 * high.imag, abs(high - low)
        is_plain = len(self.stretches) <= 2 and not self.turning.edges and not self.turning.recesses
        if is_plain or diameter < _LARGE_RING:
            return []
        if diagonal <= _SLENDER * diameter:
            return [Detail.covering(low, high)]
        has_close_faces = any(above - below < _LOOKS_LEVEL for below, above in pairwise(sorted(self._faces)))
        thickness = (high - low).real
        if has_close_faces and thickness < _SLENDER * diameter:
            return [Detail.covering(low, low + complex(thickness, thickness / 2), "Hub", _HUB_ACROSS)]
        return []

    def marks(self) -> Marks:
        side = ViewMarks("side", 0.0) if self.turning.is_hollow else ViewMarks("top")
        marks = Marks(side, self._datums, self.levels)
        for stretch in self.stretches:
            self._mark_step(marks, stretch)
        side.dimensions += self._lengths()
        for face in self._faces.values():
            self._mark_face(marks, face)
        self._mark_recesses(marks)
        self._mark_edges(marks)
        side.details += self._wall_detail()
        if len(self._datum_steps) > 1 and not self.turning.is_hollow:
            marks.notes.append("Finish the seats between centres. Centre holes to ISO 6411, form A, may remain.")
        return marks
