"""The losses of the drive, and how warm they make its oil."""

from dataclasses import dataclass

from knitcad.calculation.worksheet import Worksheet
from knitcad.mechanics import drag
from knitcad.mechanics.wheel import Wheel
from knitcad.parts.worm_drive.duty import Duty, check_reserve
from knitcad.parts.worm_drive.housing import Housing
from knitcad.parts.worm_drive.supports import Supports
from knitcad.parts.worm_drive.teeth import thread_length
from knitcad.standards.worms import oil_for, oil_grade

ROOM_TEMPERATURE, HOTTEST_OIL = 30.0, 90.0  # °C. Assumed, for a mill and for polyglycol oil.
_LOADED_BEARINGS = 0.02  # of the power. Assumed.
_WETTED = 0.5  # of a worm's thread
_OIL_LIP, _DUST_LIP = 0.05, 0.005  # N of drag for each mm of a lip. Assumed.
_MOST_IDLE = 0.5  # of the power: the estimate may be half of the truth, and the motors must still turn the drive
_HALVINGS = 12  # of the oil's range, which finds its temperature to 0.02 K


@dataclass(frozen=True)
class _Bath:
    wheel: Wheel
    duty: Duty
    housing: Housing
    supports: Supports

    def idle_loss(self, temperature: float) -> float:
        """In W, with the oil at this temperature."""
        duty, housing, end = self.duty, self.housing, self.supports.end
        viscosity = drag.viscosity(oil_grade(duty.sliding), temperature)
        tips, tunnel = 2 * self.wheel.thread.tip_radius, housing.flange.bore.nominal
        of_worm = drag.churning(tips, _WETTED * thread_length(self.wheel), tunnel, duty.speed, viscosity)
        for bearing in (self.supports.pair, self.supports.pair, end.bearing):
            of_worm += drag.idle_bearing((bearing.bore + bearing.outer) / 2, duty.speed, viscosity)
        of_worm += drag.rubbing(end.seal.shaft, duty.speed, _OIL_LIP)
        # The wheel's bearing has two seals, and the lid's is no wider than the centre's flange.
        lips = (housing.slewing.bearing.bore, housing.slewing.bearing.outer, housing.rim.flange)
        return duty.worms * of_worm + sum(drag.rubbing(lip, duty.wheel_speed, _DUST_LIP) for lip in lips)

    def steady_temperature(self, loaded_loss: float, cooling: float) -> float:
        """At which the housing gives off all losses, with `cooling` in W/K. No higher than the oil bears."""
        cool, warm = ROOM_TEMPERATURE, HOTTEST_OIL
        for _ in range(_HALVINGS):
            middle = (cool + warm) / 2
            if loaded_loss + self.idle_loss(middle) > cooling * (middle - ROOM_TEMPERATURE):
                cool = middle
            else:
                warm = middle
        return warm


def oil_rise(sheet: Worksheet, wheel: Wheel, duty: Duty, housing: Housing, supports: Supports) -> float:
    """K, running at full power without end."""
    bath, power = _Bath(wheel, duty, housing, supports), 1e3 * duty.power
    area = sheet.computed("cooling_area", housing.cooling_area, "m²", "the sides, the top and half the underside")
    loaded, cooling = power * (1 - duty.efficiency + _LOADED_BEARINGS), sheet.settle("heat_transfer") * area
    idle = bath.idle_loss(bath.steady_temperature(loaded, cooling))
    sheet.computed("idle_loss", idle, "W", "churning, bearings and seals, when warm", "assumed")
    advice = "The motors would spend themselves on stirring the oil: reduce `worm_diameter` or `worm_speed`."
    sheet.at_most("idle_loss", idle, _MOST_IDLE * power, "W", advice)
    check_reserve(sheet, duty, idle)
    loss = sheet.computed("power_loss", loaded + idle, "W", "P·(1.02 − η) + the idle loss")
    sheet.computed("output_power", max(power - loss, 0) / 1e3, "kW", "what is left of P for the machine")
    rise = loss / cooling
    hot = sheet.computed("oil_temperature", ROOM_TEMPERATURE + rise, "°C", f"{ROOM_TEMPERATURE:g} °C + loss/(k·A)")
    advice = "The oil would overheat: enlarge `module`, add `starts`, or fit a fan and raise `heat_transfer`."
    sheet.at_most("oil_temperature", hot, HOTTEST_OIL, "°C", advice)
    sheet.computed("lubricant", oil_for(duty.sliding), "", "for this sliding speed", "chosen")
    sheet.computed("oil_volume", housing.oil_volume, "l", "up to the level plug")
    return min(rise, HOTTEST_OIL - ROOM_TEMPERATURE)
