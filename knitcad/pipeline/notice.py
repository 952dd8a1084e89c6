"""A build's progress is a stream of short texts, most of which only name the step that has just ended."""


class Notice(str):
    """One that the user must be able to read after the build."""
