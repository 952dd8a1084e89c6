from published import KO2_DRIVE

PASSING = {"torque": 60, "turns": 0.3}
_BEARINGS = ("output_bearing", "drive_bearing", "pinion_bearing", "pulley_bearing")
_FAST = {"drive": {"motor_power": 2.2, "motor_speed": 30000}, "belt_ratio": 0.3, "gear_ratio": 1.5}
_FAST |= {"pulley_diameter": 100, "belt_section": "SPZ", "shaft_diameter": 25, "module": 3, "face_width": 5}
_FAST |= {"clutch_race_diameter": 72, "clutch_bore": 20, "clutch_roller_diameter": 8, "clutch_roller_length": 30}
_FAST |= {"clutch_rollers": 8, "torque": 100}
_CLUTCH = {"clutch_race_diameter": 140, "clutch_roller_diameter": 16, "clutch_roller_length": 48}
_THIN = {"torque": 3000, "turns": 0.05, "shaft_diameter": 10, "clutch_bore": 10, **_CLUTCH}
_THIN |= {
    "spring_thickness": 14,
    "spring_width": 200,
    "spring_strip_length": 1058,
    "spring_inner_diameter": 168,
    "spring_outer_diameter": 260,
}
_STARTED = {"drive": KO2_DRIVE | {"drive_stiffness": 800}, "torque": None, "turns": None, "preload": 246}
_STARTED |= {"spring_thickness": 6, "spring_width": 70, "spring_strip_length": 533, "spring_inner_diameter": 84}
_LIGHT = KO2_DRIVE | {"drive_stiffness": 800, "load_inertia": 0.02}
FAILING = [
    (
        dict.fromkeys(PASSING)
        | {"torque": 18.7, "turns": 0.327, "preload": 28.05, "spring_thickness": 0.19, "starts": 2300}
        | {"shaft_diameter": 45},
        "preload_settles",
    ),
    (_STARTED | {"preload": 14400}, "preload_lifts"),
    (_STARTED | {"spring_outer_diameter": 132}, "spring_jam_stress"),
    (_STARTED | {"drive": _LIGHT, "preload": 200, "spring_width": 50, "spring_outer_diameter": 121}, "spring_jam_room"),
    (
        {"pinion_teeth": 18, "module": 1, "face_width": 5, "preload": 80},
        "gear_holds_spring gear_bending_stress pinion_contact_stress pinion_rim clutch_room stop_room",
    ),
    ({"torque": 2, "turns": 12, "backlash": 0}, "drawn_coils"),
    ({"pinion_teeth": 200}, "gear_teeth"),
    (
        _THIN,
        " ".join(
            [
                *(f"{shaft}_shaft_{check}" for shaft in ("drive", "intermediate") for check in ("stress", "fatigue")),
                *(f"{shaft}_shaft_{check}" for shaft in ("drive", "intermediate") for check in ("slope", "tooth_tilt")),
                "drive_shaft_start_fatigue intermediate_shaft_start_fatigue",
                *(f"{bearing}_{check}" for bearing in _BEARINGS for check in ("life", "static_load")),
                *(f"{key}_key_pressure" for key in ("drive", "output", "take_down", "pulley", "star")),
                "barrel_lining_pressure pinion_lining_pressure",
            ]
        ),
    ),
    (
        _FAST,
        " ".join(
            [
                "belt_speed pitch_line_speed unbalance_force",
                *(f"{bearing}_speed" for bearing in _BEARINGS),
                *(f"{piece}_lining_{check}" for piece in ("barrel", "pinion") for check in ("speed", "pv")),
            ]
        ),
    ),
    ({"clutch_bore": 8}, "intermediate_shaft"),
    ({"clutch_roller_length": 4, "clutch_race_diameter": 63}, "clutch_key_room"),
    ({"clutch_roller_length": 200}, "screw_engagement"),
    ({"spring_inner_diameter": 36, "shaft_diameter": 25}, "bush_wall bush_face spring_arbor_core"),
    (
        {"pulley_diameter": 30, "belt_section": "SPA", "pulley_grooves": 1},
        "belt_bend belt_pull belt_slip motor_shaft_load pulley_wall",
    ),
    (
        {"preload": 400, "torque": 300, "turns": 0.1, "stop_screw": 4},
        "stop_screw_length stop_arm_fatigue stop_peg_grip stop_peg_tilt stop_pressure",
    ),
    ({"preload": 62, "peak_torque": 200}, "on_stop stop_travel"),
]
