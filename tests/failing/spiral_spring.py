from published import KO2_DRIVE

PASSING = {
    "torque": 4.5,
    "thickness": 1.5,
    "width": 20,
    "inner_diameter": 30,
    "outer_diameter": 150,
    "strip_length": 2500,
}
FAILING = [
    ({"peak_torque": 10}, "bending_stress fatigue"),
    ({"peak_torque": 7}, "fatigue"),
    ({"outer_diameter": 77}, "room_to_wind coil_gap"),
    ({"strip_length": 300}, "free_coils"),
    ({"strip_length": 90_000}, "coil_limit"),
    ({"inner_diameter": 10}, "arbor"),
    ({"strip_length": 300, "outer_diameter": 90, "torque": 26.5}, "coils_lock"),
    ({"inner_diameter": 12}, "arbor_lip"),
    ({"torque": 22, "outer_diameter": 300}, "seat_pressure"),
    ({"thickness": 4, "material": "C75S"}, "steel_range"),
    (
        {"thickness": 0.5, "inner_diameter": 4, "outer_diameter": 3000, "strip_length": 8000, "torque": 0.5},
        "rod_converges",
    ),
    ({"strip_length": 400, "outer_diameter": 90, "torque": 24.5}, "end_bond"),
    (
        {"thickness": 5, "width": 5, "inner_diameter": 60, "outer_diameter": 400, "strip_length": 1200, "torque": 110},
        "end_screws",
    ),
    ({"width": 1.2}, "flat_strip"),
    ({"turns": 5}, "wind_up"),
    (
        dict.fromkeys(PASSING) | {"drive": KO2_DRIVE, "max_overload": 3, "thickness": 3, "width": 40},
        "long_wind_up",
    ),
    ({"drive": KO2_DRIVE, "max_overload": 1.1}, "overload"),
    ({"drive": KO2_DRIVE | {"load_torque": 60}}, "motor_starts"),
]
