"""The `[drive]` and `[shop]` tables."""

from knitcad.design.params import Inputs, Param, Problems, choice, grouped

DRIVE = grouped(
    "Motor",
    Param("motor_power", "Rated power of the motor.", "kW", 0.001, 1000),
    Param("motor_speed", "Rated speed of the motor.", "rpm", 1, 30000),
    Param("starting_torque", "Motor torque at rest; 2.2 times the rated torque if left out.", "N·m", 0.001, 1e6),
    Param("breakdown_torque", "Highest torque of the motor; the starting torque if left out.", "N·m", 0.001, 1e6),
    Param("synchronous_speed", "No-load speed; the next 50 or 60 Hz speed if left out.", "rpm", 1, 36000),
    Param("torque_curve", "Motor torque against speed, linear between and beyond the points.", form="curve",
          label="Motor torque curve"),
    "Load and start",
    Param("load_torque", "Running torque of the machine, reduced to the motor shaft.", "N·m", 0.001, 1e6,
          label="Running torque of the machine"),
    Param("motor_inertia", "Inertia on the motor's side, at its shaft; a mechanism adds its own.", "kg·m²", 1e-6, 1e4),
    Param("load_inertia", "Inertia of the machine, reduced to the motor shaft.", "kg·m²", 1e-6, 1e4,
          label="Machine inertia"),
    Param("drive_stiffness", "All between a soft-start device and the load, at the motor shaft; assumed if left out.",
          "N·m/rad", 0.01, 1e8),
    Param("ramp_time", "A soft starter raises the motor's torque linearly over this time.", "s", 0, 60, 0.0,
          label="Soft starter's ramp time"),
    "Needle cylinder",
    Param("cylinder_diameter", "Diameter of the needle cylinder.", "mm", 20, 3000),
    Param("cylinder_speed", 'Surface speed of the needle cylinder, or as "36 rpm".', "m/s", 0.001, 20),
)  # fmt: skip

SHOP = grouped(
    "Cut files",
    Param("kerf", "Width of the cut. The DXF path moves half of it into the waste.", "mm", 0, 5, 0.0),
    Param("tolerance", "Greatest distance of a DXF arc from the true curve.", "mm", 0.0001, 0.5, 0.005,
          label="Tolerance of arcs"),
    choice("dxf_curves", "How the DXF holds curves.", ("arcs", "splines"), "arcs", label="DXF curves"),
    choice("dxf_version", "Version of the cut files.", ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"),
           "R2010", label="DXF version"),
    choice("dxf_units", "Units of the cut files.", ("mm", "in"), "mm", label="DXF units"),
)  # fmt: skip


def drive_conflicts(drive: Inputs) -> Problems:
    for key, other in (("motor_inertia", "load_inertia"), ("load_inertia", "motor_inertia")):
        if key in drive and other not in drive:
            yield other, f"is missing: a start is simulated from both inertias, so give it or remove {key}"
    if drive.has("synchronous_speed", "motor_speed") and drive["synchronous_speed"] <= drive["motor_speed"]:
        yield "synchronous_speed", "must be above motor_speed: raise it or leave it out"
    if drive.has("breakdown_torque", "starting_torque") and drive["breakdown_torque"] < drive["starting_torque"]:
        yield "breakdown_torque", "is the motor's highest torque: give at least starting_torque"
    if drive.has("torque_curve", "starting_torque"):
        (n0, t0), (n1, t1) = drive["torque_curve"][:2]
        at_rest = t0 - n0 * (t1 - t0) / (n1 - n0)
        if abs(at_rest - drive["starting_torque"]) > 0.01 * drive["starting_torque"]:
            yield "starting_torque", f"contradicts torque_curve, which gives {at_rest:.4g} N·m at rest: keep one"


def shop_conflicts(shop: Inputs) -> Problems:
    if shop["dxf_version"] == "R12" and shop["dxf_curves"] == "splines":
        yield "dxf_curves", 'R12 has no splines: use "arcs", or a later dxf_version'
