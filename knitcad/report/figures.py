"""All that a part's calculation shows in the report."""

from knitcad.calculation.worksheet import Worksheet
from knitcad.model.assembly import Model
from knitcad.report.animations import as_html
from knitcad.report.plots import as_svg


def figures(sheet: Worksheet, model: Model | None = None) -> list[str]:
    """The markup of each animation, and then of each plot. Nothing of them is worked out until this is called."""
    moving = [as_html(source(model)) for source in sheet.animations] if model else []
    return moving + [as_svg(plot) for source in sheet.plots for plot in source()]
