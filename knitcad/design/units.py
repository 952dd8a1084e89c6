"""Quantities as people type them, converted once to the bare-number units."""

import math
import re
import unicodedata

_LBF = 4.4482216152605
_KGF = 9.80665
_RAD = 180 / math.pi

# For each bare-number unit: what it measures, and the factor of each group of spellings.
_UNITS: dict[str, tuple[str, dict[str, float]]] = {
    "mm": ("a length", {"mm мм millimetre millimeter": 1, "cm см": 10, "m м": 1000, "µm um мкм": 1e-3,
                        'in inch inches " дюйм дюйма': 25.4, "ft": 304.8, "thou mil": 0.0254}),
    "deg": ("an angle", {"deg degree ° град": 1, "rad radian рад": _RAD, "turn rev об оберт обертів": 360}),
    "turns": ("an angle", {"turn rev об оберт обертів": 1, "deg degree ° град": 1 / 360, "rad рад": _RAD / 360}),
    "N": ("a force", {"N Н newton": 1, "kN кН": 1e3, "daN даН": 10, "kgf кгс": _KGF, "lbf": _LBF}),
    "N·m": ("a torque", {"Nm Нм": 1, "Nmm Нмм": 1e-3, "Ncm Нсм": 1e-2, "kNm кНм": 1e3, "kgfm кгсм": _KGF,
                         "kgfcm кгссм": _KGF / 100, "lbfft ftlbf lbft ftlb": _LBF * 0.3048,
                         "lbfin inlbf lbin inlb": _LBF * 0.0254}),
    "MPa": ("a stress", {"MPa МПа N/mm2 Н/мм2": 1, "GPa ГПа": 1e3, "kPa кПа": 1e-3, "Pa Па N/m2 Н/м2": 1e-6,
                         "psi": _LBF / 645.16, "ksi": _LBF / 0.64516, "kgf/mm2 кгс/мм2": _KGF}),
    "kW": ("a power", {"kW кВт": 1, "W Вт": 1e-3, "hp": 0.745699872, "PS кс лс": 0.73549875}),
    "rpm": ("a speed of rotation", {"rpm r/min rev/min 1/min /min min-1 об/хв об/мин хв-1 мин-1": 1,
                                    "rad/s рад/с": 30 / math.pi, "rev/s rps об/с": 60}),
    "m/s": ("a surface speed", {"m/s м/с": 1, "mm/s мм/с": 1e-3, "m/min м/хв м/мин": 1 / 60, "ft/s": 0.3048,
                                "ft/min fpm": 0.00508, "in/s": 0.0254}),
    "m/s²": ("an acceleration", {"m/s2 м/с2": 1, "mm/s2 мм/с2": 1e-3, "g": _KGF}),
    "kg": ("a mass", {"kg кг": 1, "g г": 1e-3, "lb": 0.45359237}),
    "kg·m²": ("an inertia", {"kgm2 кгм2": 1, "kgcm2 кгсм2": 1e-4, "kgmm2 кгмм2": 1e-6, "gcm2 гсм2": 1e-7,
                             "lbft2": 0.0421401101, "lbin2": 2.926396534e-4}),
    "N·m/rad": ("a stiffness", {"Nm/rad Нм/рад": 1, "kNm/rad кНм/рад": 1e3, "Nmm/rad Нмм/рад": 1e-3,
                                "Nm/deg Nm/° Нм/град Нм/°": _RAD, "Nmm/deg Nmm/° Нмм/град": _RAD / 1e3}),
    "N·m·s/rad": ("a damping", {"Nms/rad Nms Нмс/рад Нмс": 1}),
    "s": ("a time", {"s sec second с сек": 1, "ms мс": 1e-3, "min хв мин": 60}),
    "": ("a plain number", {"%": 0.01}),
}  # fmt: skip

_NUMBER = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+(?![\d/])|\d+)?(?:[.,]\d+|\.)?)(e[+-]?\d+)?\s*(.*)", re.I | re.S)
_FRACTION = re.compile(r"(?:(\d+) )?(\d+)/([1-9]\d*)(?![\d.,])\s*(.*)", re.S)
_LOOKALIKES = (str.maketrans("hmckpao", "нмскрао"), str.maketrans("мскрао", "mckpao"))


def _fold(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("″", '"')).casefold().replace("−", "-")
    return re.sub(r"[\s·⋅•∙*×.^()]|-(?!1)", "", text)


_FACTORS = {
    unit: {_fold(name): factor for names, factor in groups.items() for name in names.split()}
    for unit, (_, groups) in _UNITS.items()
}


def spellings() -> dict[str, list[str]]:
    return {unit: " ".join(groups).split() for unit, (_, groups) in _UNITS.items() if unit}


def _factor(typed: str, unit: str) -> float | None:
    folded = _fold(typed)
    singular = folded.removesuffix("s") if len(folded) > 3 and "/" not in folded and folded != "kgfs" else folded
    spellings = (folded, singular, *(folded.translate(table) for table in _LOOKALIKES))
    return next((_FACTORS[unit][name] for name in spellings if name in _FACTORS[unit]), None)


def _unit_error(typed: str, unit: str) -> ValueError:
    meaning, groups = _UNITS[unit]
    other = next((_UNITS[name][0] for name in _UNITS if _factor(typed, name)), None)
    fault = f"'{typed}' measures {other}" if other else f"'{typed}' is not a known unit"
    fix = "use " + ", ".join(names.split()[0] for names in groups) if unit else "leave the unit out"
    return ValueError(f"{fault}, but this is {meaning}: {fix}")


def readings(text: str, unit: str) -> list[float]:
    """Every value that `text` can mean, in `unit`. There are two when a comma may mark decimals or thousands.

    >>> readings("2.5 in", "mm"), readings("26,5 Н·м", "N·m"), readings("1,500", "rpm")
    ([63.5], [26.5], [1.5, 1500.0])
    """
    plain = " ".join(text.replace("−", "-").split())
    if fraction := _FRACTION.fullmatch(plain):
        whole, top, bottom, typed = fraction.groups()
        values = [float(whole or 0) + float(top) / float(bottom)]
    else:
        match = _NUMBER.fullmatch(plain)
        if not match or not re.search(r"\d", match[1]) or re.match(r"[.,]\d", match[3]):
            raise ValueError(f"'{text}' is not a number: write it like 12.5" + (f' or "12.5 {unit}"' if unit else ""))
        digits, exponent, typed = match[1].replace(" ", ""), match[2] or "", match[3]
        values = [float(digits.replace(",", ".") + exponent)]
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits) and not exponent:
            values.append(float(digits.replace(",", "")))
    factor = _factor(typed, unit) if typed else 1.0
    if factor is None:
        raise _unit_error(typed, unit)
    # Rounding drops the last-bit noise of the conversion, so that "1.2 cm" and 12 give the same files.
    return values if factor == 1 else [float(f"{value * factor:.15g}") for value in values]
