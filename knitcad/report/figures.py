"""All that a part's calculation shows in the report."""

from knitcad.calculation.worksheet import Worksheet
from knitcad.report.plots import as_svg


def figures(sheet: Worksheet) -> list[str]:
    """The markup of each figure. Nothing of them is worked out until this is called."""
    return [as_svg(plot) for source in sheet.plots for plot in source()]
