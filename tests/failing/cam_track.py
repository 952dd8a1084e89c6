def segments(*rows):
    return {"segments": [{"motion": motion, **keys} for motion, keys in rows]}


PASSING = {"drive": {"cylinder_diameter": 450}, "feeders": 30, "stroke": 10}
NEEDLE = {"latch_length": 7, "hook_wire": 0.35, "yarn_diameter": 0.16, "butt_height": 3}
TUCKING = NEEDLE | {"pattern": ["KT", "TK"]}
PRINTED = {"material": "PLA", "feeders": 6}
KNITTING = segments(("dwell", {}), ("rise", {"height": 8.5}), ("fall", {"height": 9.5}), ("rise", {"height": 1}))
STRAIGHT = {"law": "straight", "flank_angle": 50}
SHARP = STRAIGHT | {"start_radius": 1, "end_radius": 1}
FAILING = [
    ({"feeders": 120}, "feeders_fit"),
    ({"cylinder_speed": 5}, "needle_acceleration"),
    ({"max_butt_force": 2}, "butt_force"),
    ({"holes": 9, "hole_diameter": 5}, "hole_wall"),
    ({"holes": 9, "hole_diameter": 5, "back": 8}, "screw_heads"),
    ({"cylinder_diameter": 40, "feeders": 1, "hole_diameter": 10}, "hole_size"),
    ({"hole_diameter": 1.5}, "screw_passes"),
    ({"hole_diameter": 5.5, "thickness": 3}, "cam_screw_engagement"),
    ({"cylinder_diameter": 200, "feeders": 200, "stroke": 0.5, "butt_radius": 0.2}, "box_width"),
    ({"feeders": 40, "clearance": 2, "entry_angle": 5}, "cam_length"),
    ({"cylinder_gap": 2, "butt_length": 3}, "butt_engaged"),
    ({"rest_height": 20}, "rest_height"),
    (segments(("rise", {"height": 10}), ("fall", {"height": 9})), "path_closes"),
    (segments(("rise", {"length": 4}), ("fall", {})), "peak_angle pressure_angle undercut"),
    (segments(("rise", STRAIGHT | {"start_radius": 40, "end_radius": 40}), ("fall", {})), "flank_fits"),
    (segments(("rise", {"law": "shockless"}), ("dwell", {}), ("fall", {})), "acceleration_jump"),
    (SHARP | {"butt_height": 3, "butt_thickness": 1.4} | segments(("rise", {}), ("fall", {})), "speed_jump"),
    ({"latch_length": 20}, "clears_latch"),
    (NEEDLE | segments(("rise", {}), ("fall", {})), "knocks_over"),
    (NEEDLE | KNITTING | {"stitch_depth": 3}, "stitch_depth"),
    (NEEDLE | segments(("rise", {}), ("fall", {})) | {"stitch_range": 1}, "stitch_entry"),
    (NEEDLE | {"cylinder_speed": 1.5, "entry_angle": 45, "max_butt_force": 8}, "entry_impact"),
    (NEEDLE | {"cylinder_diameter": 30, "feeders": 1, "stitch_range": 1}, "slide_width"),
    (NEEDLE | {"feeders": 4, "stitch_range": 50}, "knocks_over"),
    (NEEDLE | {"thickness": 4, "butt_length": 3.5}, "groove_floor"),
    (TUCKING | {"tuck_height": 4}, "tuck_opens_latch"),
    (TUCKING | {"tuck_height": 7}, "tuck_holds_loop"),
    (TUCKING | {"track_pitch": 12}, "tracks_fit"),
    (NEEDLE | {"pattern": "KTTTTT"}, "tucks_in_a_row"),
    (NEEDLE | {"bed": "flat", "feeders": 1, "hole_diameter": 6.6}, "clamp_size"),
    (PRINTED | {"cylinder_speed": 1.5}, "printed_speed"),
    (PRINTED | {"printer_bed": 150}, "fits_printer"),
    ({"feeders": 32, "blocks": 32, "pattern": ["K" * n + "M" * n for n in (1, 2, 4, 8, 16)]}, "block_kinds"),
    (PRINTED | {"holes": 1}, "block_held"),
    (PRINTED | {"blocks": 1} | segments(("rise", {}), ("fall", {})), "needle_gate"),
    (PRINTED | {"stroke": 0.5, "back": 0.5, "butt_radius": 0.3, "hole_diameter": 9}, "under_heads"),
]
