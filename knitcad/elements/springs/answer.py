"""What a spring says of a start, alone or in a mechanism."""

from knitcad.calculation.answer import Findings
from knitcad.calculation.glossary import Glossary

SPRINGS = Glossary(__file__)
RESTS_ON = "drive_stiffness torque_curve spring_torque_curve starts tensile_strength spring_tensile_strength"


def start_of_spring(found: Findings) -> list[str]:
    return found.first(
        "A start peaks at {peak_torque} in the spring ({overload} × the load), and at {peak_torque_without_spring} "
        "with none.",
        found.carries + " {torque}, and is checked at {peak_torque}.",
    )


def start_of_mechanism(found: Findings) -> list[str]:
    with_device = (
        "A start peaks at {machine_peak_torque} ({machine_overload} × the load), against {peak_torque_without_device} "
        "with no device"
    )
    return found.first(
        with_device + " and {peak_torque_with_soft_starter} with a soft starter.",
        with_device + ".",
        found.carries + " {torque} at the spring, and is checked at {peak_torque}.",
    )


def start_not_checked(found: Findings) -> list[str]:
    is_simulated = "peak_torque_without_spring" in found or "peak_torque_without_device" in found
    return ["braking and jogging" if is_simulated else "the real peak, as no start is simulated"]
