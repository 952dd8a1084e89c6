"""The summary of a start-up calculation."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.calculation.results import amount, brief
from knitcad.parts.startup import keys

GLOSSARY = Glossary(__file__, keys.PARAMS)


def _highest_peak(found: Findings) -> list[str]:
    if not (peaks := found["peak_torques"]):
        return []
    link = peaks.index(max(peaks))
    text = f"A start peaks at {amount(peaks[link], 'N·m')}"
    if len(peaks) > 1:
        text += f" in link {link + 1} of {len(peaks)}"
    if (overloads := found["overloads"]) and overloads[link]:
        text += f", {brief(overloads[link])} × the load beyond it"
    return [text + "."]


def answer(found: Findings, sized: None) -> Answer:
    achieves = _highest_peak(found) + found.each("The drive runs up to {running_speed}.")
    inertias = found["inertias"] or []
    sizes = [f"{len(inertias)} masses of {amount(sum(inertias), 'kg·m²')} in all"]
    not_checked = ["the strength of any piece", "braking and jogging"]
    return Answer(achieves, sizes, found.unless("max_overload", "the peak, as no max_overload is given") + not_checked)
