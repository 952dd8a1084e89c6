"""The failures that reach a user as a message, never as a traceback."""

from collections.abc import Iterable


class KnitcadError(Exception):
    """Base of every error that knitcad raises on purpose."""

    exit_code = 3


class DesignError(KnitcadError):
    """The input is wrong. `problems` holds a (key, what to do) pair for every fault found."""

    exit_code = 2

    def __init__(self, source: str, problems: Iterable[tuple[str, str]]) -> None:
        self.source = source
        self.problems = list(problems)
        super().__init__(source, self.problems)

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, (self.source, key, text))) for key, text in self.problems)


class GeometryError(KnitcadError):
    """A solid or a cut path could not be built, or did not pass verification."""
