_MOTIONS = ("rise fall", "rise dwell fall dwell", "fall rise dwell", "dwell rise fall rise fall")
_PATTERNS = (["KT"], ["KM", "MK"], ["KTM", "MKT", "K"], ["KKTM", "KM", "TK", "MMK", "K"])


def _straight(d, height):
    radii = {key: round(height * d.size(0.1, 0.4), 2) for key in ("start_radius", "end_radius")}
    return {"law": "straight", **d.some(flank_angle=d.size(30, 55), **radii)}


def _typed(d):
    diameter, stroke = d.size(90, 1000), d.size(3, 16)
    flat = {
        "butt_height": d.size(2, 5),
        **d.some(butt_thickness=d.size(0.4, 1.4), butt_corner_radius=d.size(0.03, 0.2)),
    }
    keys = {"cylinder_diameter": diameter, "stroke": stroke, **d.some(cylinder_speed=d.size(0.3, 1.5))}
    keys |= d.choice([{}, {"butt_radius": d.size(0.5, 2.5)}, flat])
    keys |= d.some(feeders=max(round(diameter / stroke * d.size(0.03, 0.7)), 1))
    keys |= d.choice([{}, {}, {"construction": "groove"}, {"pattern": ["KM", "MK"]}])

    def flank():
        return d.choice([{}, {}, {"law": d.pick("cam", "law")}, _straight(d, stroke)])

    if d.random() < 0.6:
        keys["segments"] = [{"motion": m, **({} if m == "dwell" else flank())} for m in d.choice(_MOTIONS).split()]
    return keys


def _needle(d, latch):
    gauge = round(d.size(120, 200) / latch**1.1, 1)
    keys = {"latch_length": latch, "butt_height": round(1.5 + latch * d.size(0.1, 0.18), 2), "gauge": gauge}
    shares = {"hook_length": d.size(0.18, 0.25), "hook_wire": d.size(0.04, 0.06), "loop_rise": d.size(0.05, 0.15),
              "butt_thickness": d.size(0.05, 0.08)}  # fmt: skip
    keys |= d.some(**{key: round(latch * share, 2) for key, share in shares.items()})
    keys |= d.some(yarn_diameter=round(d.size(2.5, 5) / gauge, 2))
    length, depth = round(d.size(60, 90) / gauge, 1), round(d.size(28, 42) / gauge, 2)
    return keys | d.choice([{}, {"stitch_length": length}, {"stitch_depth": depth}])


def _path(d, latch):
    """Mostly left to be chosen."""
    crest, depth = round(latch * d.size(1.3, 1.6), 1), round(latch * d.size(0.15, 0.25), 1)
    moves = [("fall", depth), ("rise", crest + depth), ("dwell", 0), ("fall", crest + depth), ("rise", depth)]
    segments = [{"motion": motion} | ({"height": height} if height else {}) for motion, height in moves]
    typed = {"segments": [*segments, {"motion": "dwell"}], **d.some(law="straight")}
    return d.choice([{"law": d.choice(["cycloidal", "shockless"])}, _straight(d, latch), typed, {}, {}, {}, {}, {}])


def _form(d, gauge):
    printed = {"construction": "groove", "material": d.choice(["PETG", "PLA", "ABS", "nylon"])}
    plates = d.some(construction="plates", stitch_range=round(d.size(6, 20) / gauge, 1))
    return d.choice([plates, plates, {"construction": "groove"}, printed | d.some(printer_bed=d.choice([220, 350]))])


def _knitting(d):
    latch = d.size(6, 22)
    keys = _needle(d, latch) | _path(d, latch)
    keys |= _form(d, keys["gauge"])
    if d.random() < 0.25:
        return keys | {"bed": "flat"} | d.some(carriage_speed=d.size(0.2, 0.9))
    diameter = d.size(90, 800)
    speed = d.choice([d.size(0.2, 0.9), f"{d.size(4000, 17000) / diameter:.0f} rpm"])
    keys |= {"cylinder_diameter": diameter} | d.some(cylinder_speed=speed)
    keys |= d.some(feeders=max(round(diameter / latch * d.size(0.05, 0.7)), 1))
    if keys.get("construction") == "groove" and d.random() < 0.25:
        keys["blocks"] = d.choice([1, 2])
    return keys | ({"pattern": d.choice(_PATTERNS)} if d.random() < 0.35 else {})


def design(d):
    return _typed(d) if d.random() < 0.3 else _knitting(d), {}
