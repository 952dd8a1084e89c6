import math


def _measured(d, stroke):
    """A wave, a V with a worn nose, or half of either, as calipers give it."""
    length, count, whole = stroke * d.size(4, 7), d.randint(4, 60), d.choice([0.5, 1])
    nose, way = d.size(0.01, 0.2), d.choice([1, 1, -1])
    shape = d.choice([lambda x: math.cos(math.tau * x) / 2, lambda x: math.hypot(2 * x - 1, nose)])
    shares = [k / (count - 1) for k in range(count)]
    points = [[length * share, way * stroke * shape(whole * share) + d.gauss(0, 0.01)] for share in shares]
    return {"points": [[round(x, 2), round(y, 2)] for x, y in points], **d.some(nose_allowance=d.size(0.05, 0.5))}


def design(d):
    stroke = d.size(2, 60)
    if d.random() < 0.3:
        flank = _measured(d, stroke)
    elif d.random() < 0.35:
        radii = {key: stroke * d.size(0.1, 0.6) for key in ("start_radius", "end_radius")}
        flank = {"stroke": stroke, "law": "straight", **d.some(flank_angle=d.size(25, 55), **radii)}
    else:
        flank = {"stroke": stroke, **d.some(length=stroke * d.size(1, 5), law=d.pick("cam", "law"))}
    flat = {
        "butt_height": d.size(2, 5),
        **d.some(butt_thickness=d.size(0.4, 1.4), butt_corner_radius=d.size(0.03, 0.2)),
    }
    butt = d.choice([{}, {"butt_radius": stroke * d.size(0.02, 0.2)}, flat, flat])
    speed = d.choice([d.size(0.3, 1.8), f"{d.randint(10, 40)} rpm"])
    keys = d.some(holes=d.randint(0, 3), wrap=True, direction="raising", thickness=d.size(1, 15), cylinder_speed=speed,
                  rotation=d.pick("cam", "rotation"), butt_overhang=d.size(0.5, 2))  # fmt: skip
    return {**flank, **butt, "cylinder_diameter": d.size(90, 1000), **keys}, {}
