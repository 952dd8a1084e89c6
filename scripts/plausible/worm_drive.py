from plausible import drive


def _sizes(d):
    module = d.choice([2, 2.5, 3.15, 4, 5, 6.3, 8, 10, 12.5])
    keys = {"module": module, "teeth": round(d.size(28, 120)), "starts": d.randint(1, 4)}
    return keys | d.some(
        worm_diameter=round(module * d.size(8, 20), 1),
        backlash=module * d.choice([0.02, 0.04, 0.06]),
        profile_shift=d.choice([-0.5, 0.25, 0.8]),
    )


def _machine(d):
    """Half of them say how hard the machine runs."""
    motor = drive(d) | {"motor_speed": d.choice([710, 950, 1420])}
    rated = 9549 * motor["motor_power"] / motor["motor_speed"]
    return motor | d.some(load_torque=round(rated * d.uniform(0.5, 1), 2))


def design(d):
    keys = {"form": d.pick("worm_drive", "form"), "clutch": d.random() < 0.3, **d.some(worms=1)}
    keys |= d.choice([{}, {"hand": "left"}, {"rotation": d.pick("worm_drive", "rotation")}])
    motor = _machine(d) if d.random() < 0.25 else {}
    if not motor:
        keys |= {"power": d.size(0.1, 8), "worm_speed": d.choice([710, 950, 1420])}
    if d.random() < 0.15:
        keys |= {"wheel_material": d.pick("worm_drive", "wheel_material"), **d.some(heat_transfer=30)}
    if d.random() < 0.4:
        weight = d.size(800, 8000)
        keys |= {"supported_weight": weight, **d.some(fabric_tension=round(weight / 6))}
    if d.random() < 0.2:
        keys |= d.some(friction=d.size(0.02, 0.06), carrier_length=d.size(40, 120))
        if not motor:
            keys |= d.some(peak_torque=round(9549 * keys["power"] / keys["worm_speed"] * d.uniform(2, 5), 2))
    if d.random() < 0.35:
        return keys | _sizes(d), motor
    wheel = d.size(100, 1000)
    size = d.choice([{}, {"min_wheel_diameter": wheel}, {"min_bore": wheel / 2}, {"centre_distance": round(wheel / 2)}])
    return keys | {"wheel_speed": d.size(15, 120), **size}, motor
