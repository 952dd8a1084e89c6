from plausible import drive


def design(d):
    keys = d.some(index=d.size(4, 12), angle=d.size(15, 300), hand="left")
    keys |= {"ends": d.pick("torsion_spring", "ends")} | ({"coils": d.size(1, 30)} if d.random() < 0.4 else {})
    if "index" not in keys and d.random() < 0.5:
        keys[d.choice(["inner_diameter", "outer_diameter"])] = d.size(15, 120)
    if d.random() > 0.3:
        return {"torque": d.size(0.02, 150), **keys}, {}
    motor = drive(d)
    rated = 9550 * motor["motor_power"] / motor["motor_speed"]
    return keys | d.some(preload=d.size(1.8 * rated, 2.2 * rated), speed=0), motor
