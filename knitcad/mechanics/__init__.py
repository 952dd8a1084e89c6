"""Formulas: pure functions of numbers. Lengths are in mm, stresses in MPa and angles in radians unless stated."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# Sizing evaluates a formula on every candidate at once, so most take a float or an array of them alike.
Num: TypeAlias = Any
