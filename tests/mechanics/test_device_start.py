"""The stepped start of a drive with a device, against closed forms, the exact chain and plain small steps."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from published import KO2_CURVE

from knitcad.elements.drive import constant
from knitcad.mechanics.chain import Chain
from knitcad.mechanics.device_chain import DeviceChain
from knitcad.mechanics.device_start import MAX_STEPS, PHASE, simulate_device
from knitcad.mechanics.motor import RPM, nameplate_curve, torque_at
from knitcad.mechanics.simulation import simulate

CURVE = tuple(map(tuple, KO2_CURVE))
KO2 = DeviceChain(CURVE, 0.02, ((0, 44), (1, 64)), 0.002, 800, 0.072, 22.1)
SOFT = replace(KO2, spring=((0, 38), (1, 40)))


def random_device(seed):
    dice = random.Random(seed)

    def between(low, high):
        return math.exp(dice.uniform(math.log(low), math.log(high)))

    starting = between(1.6, 2.6) * 22.1
    curve = nameplate_curve(22.1, dice.uniform(880, 970), 1000, starting, starting * between(1, 1.3))
    preload = dice.choice([0, between(24, 55), between(35, 50)])
    return DeviceChain(
        curve,
        motor_inertia=between(0.008, 0.04),
        spring=((0, preload), (1, preload + between(2, 150))),
        driven_inertia=between(0.0005, 0.006),
        drive_stiffness=between(200, 3000),
        load_inertia=between(0.02, 0.2),
        load=between(5, 24),
        clutched_inertia=dice.choice([0, between(0.001, 0.006)]),
        ramp_time=dice.choice([0, 0, between(0.01, 0.3)]),
    )


def small_steps(chain, duration, step=1e-5):
    """Euler's method on four bodies, with an impulse wherever two of them are found to be in each other's way."""
    has_clutch = chain.clutched_inertia > 0
    inertias = [chain.motor_inertia, chain.clutched_inertia, chain.driven_inertia]
    if not has_clutch:
        inertias[:2] = [chain.motor_inertia / 2] * 2
    speeds, load = [0.0, 0.0, 0.0], 0.0
    travel = twist = machine_peak = greatest_travel = hardest = 0.0

    def collide(bodies, others, restitution):
        one, other = (sum(inertias[k] for k in group) for group in (bodies, others))
        impulse = (1 + restitution) * (speeds[bodies[0]] - speeds[others[0]]) * one * other / (one + other)
        for k in bodies:
            speeds[k] -= impulse / one
        for k in others:
            speeds[k] += impulse / other

    for count in range(round(duration / step)):
        share = min(count * step / chain.ramp_time, 1) if chain.ramp_time else 1
        spring, machine = torque_at(chain.spring, travel), chain.drive_stiffness * twist
        nets = (share * torque_at(chain.curve, speeds[0] / RPM), -spring, spring - machine)
        for k in range(3):
            speeds[k] += step * nets[k] / inertias[k]
        load += step * machine / chain.load_inertia
        load = math.copysign(max(abs(load) - step * chain.load / chain.load_inertia, 0), load)
        driving = [1]
        if not has_clutch or speeds[0] > speeds[1]:
            collide([0], [1], 0)
            driving = [0, 1]
        closing = speeds[2] - speeds[1]
        if chain.preload and travel <= 0 and closing > 0:
            is_impact = closing > 5 * step * chain.preload * (1 / inertias[1] + 1 / inertias[2])
            hardest = max(hardest, closing) if is_impact else hardest
            collide([1] if has_clutch else driving, [2], 0.5 if is_impact else 0)
        if travel >= chain.far_stop and closing < 0:
            collide(driving, [2], 0.5)
        travel += step * (speeds[1] - speeds[2])
        twist += step * (speeds[2] - load)
        machine_peak, greatest_travel = max(machine_peak, abs(machine)), max(greatest_travel, travel)
    return machine_peak, greatest_travel, hardest


@pytest.mark.parametrize(
    ("chain", "duration"),
    [
        (KO2, 0.45),
        (replace(KO2, ramp_time=0.015), 0.2),
        (replace(KO2, spring=((0, 30), (0.5, 33), (0.8, 45), (0.9, 70))), 0.5),
        (replace(SOFT, far_stop=1.0), 0.15),
        (SOFT, 0.6),
        (replace(SOFT, motor_inertia=0.016, clutched_inertia=0.004), 0.6),
        (random_device(29), 0.6),
    ],
    ids=["preloaded", "ramp", "stiffening", "far stop", "late return", "late return behind a clutch", "rebound"],
)
def test_agrees_with_small_steps(chain, duration):
    # A late return meets the driven side's ringing at some phase, which only fine steps hold for hundreds of swings.
    start = simulate_device(chain, duration, phase=0.1 if duration > 0.5 else PHASE)
    machine_peak, travel, impact_speed = small_steps(chain, duration)
    assert start.machine_peak == pytest.approx(machine_peak, rel=0.02)
    assert start.greatest_travel == pytest.approx(travel, rel=0.02)
    assert start.impact.speed == pytest.approx(impact_speed, rel=0.05, abs=0.5)


@pytest.mark.parametrize("ramp_time", [0, 0.05, 0.6])
@pytest.mark.parametrize("stiffness", [1.5, 20, 200])
def test_with_no_preload_it_is_the_exact_chain_of_three_masses(stiffness, ramp_time):
    stepped = simulate_device(replace(KO2, spring=((0, 0), (1, stiffness)), ramp_time=ramp_time))
    exact = simulate(Chain((0.02, 0.002, 0.072), (stiffness, 800), (0, 0, 22.1), CURVE, ramp_time=ramp_time), 3)
    assert [stiffness * stepped.greatest_travel, stepped.machine_peak] == pytest.approx(exact.peaks, rel=0.005)


def test_a_preload_above_every_torque_makes_the_device_rigid():
    start = simulate_device(replace(KO2, spring=((0, 200), (1, 220))))
    assert start.greatest_travel == start.impact.energy == 0
    assert start.machine_peak == pytest.approx(
        simulate(Chain((0.022, 0.072), (800,), (0, 22.1), CURVE)).peaks[0], 0.005
    )


def test_against_a_held_load_the_motors_work_goes_into_the_spring():
    held = DeviceChain(constant(30), 0.02, ((0, 10), (1, 20), (2, 70)), 0.001, 1e5, 1, 1e4)
    # 30·x = 15 + 20(x − 1) + 25(x − 1)²
    assert simulate_device(held, 0.2).greatest_travel == pytest.approx(2, rel=0.002)
    # At the far stop the motor has gained 30 − 15 J, of which the light driven side's share is relative motion.
    impact = simulate_device(replace(held, far_stop=1), 0.05).far_impact
    assert impact.speed == pytest.approx(math.sqrt(2 * 15 / 0.02), rel=0.01)
    assert impact.energy == pytest.approx(15 * 0.001 / 0.021, rel=0.02)


def test_the_return_to_the_stop_after_the_run_up_can_be_the_peak():
    assert simulate_device(SOFT).machine_peak > 1.5 * simulate_device(SOFT, 0.3).machine_peak


def test_a_preloaded_spring_ends_on_its_stop_and_never_passes_it():
    history = np.array(simulate_device(KO2, 1.5, record=True).history)
    _, motor, load, spring, machine = history.T
    assert spring.min() == spring[-1] == 44
    assert (motor[-1] / RPM, load[-1] / RPM, machine[-1]) == pytest.approx((950, 950, 22.1), rel=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_a_longer_run_finds_no_higher_peak(seed):
    chain = random_device(seed)
    start = simulate_device(chain)
    assert start.finished
    longer = simulate_device(chain, 3 * start.time)
    assert longer.machine_peak <= 1.005 * start.machine_peak
    assert longer.greatest_travel <= 1.005 * start.greatest_travel
    assert longer.impact.speed <= 1.005 * start.impact.speed


def test_finer_steps_seldom_move_the_peak():
    def error(chain):
        return abs(simulate_device(chain).machine_peak / simulate_device(chain, phase=0.04).machine_peak - 1)

    median, most = np.percentile([error(random_device(seed)) for seed in range(60)], [50, 95])
    assert median < 0.001
    assert most < 0.02


def test_a_weak_motor_never_moves_the_load():
    start = simulate_device(replace(KO2, curve=constant(10)), record=True)
    assert start.finished
    assert start.machine_peak == pytest.approx(20, rel=0.005)
    assert not any(sample.load_speed for sample in start.history)


def test_a_run_up_that_is_far_too_long_to_finish_is_given_up_early():
    chain = random_device(1)
    assert 0 < chain.least_run_up_time < simulate_device(chain).time
    endless = replace(chain, motor_inertia=1e4)
    start = simulate_device(endless)
    assert not start.finished
    assert start.time * endless.fastest_rate / PHASE < MAX_STEPS / 10
