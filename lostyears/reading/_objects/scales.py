"""Is a column per 1, per 1,000 or per 100,000?"""

import math

import numpy as np

from ...demography import Floats, InputError
from .._frame import Quantity
from .._numbers import median

_USUAL = (1.0, 1e2, 1e3, 1e4, 1e5, 1e6)


def nearest_power(ratio: float) -> float:
    return min(_USUAL, key=lambda power: abs(math.log(max(ratio, 1e-9) / power)))


def against_old_age(per_year: Floats, ages: Floats) -> float | None:
    """How many times the rates at ages 65 to 95 are those of a middling human population.

    Real ones are within a factor of three of it, which is enough to tell powers of ten apart.
    """
    middles = ages + np.minimum(np.diff(ages, append=np.inf), 10) / 2
    old = (middles >= 65) & (middles <= 95) & (per_year > 0)
    return median(per_year[old] / (0.08 * np.exp(0.09 * (middles[old] - 80)))) if old.any() else None


def scale_of(column: Quantity, values: Floats, ages: Floats, wanted: Floats | None = None) -> float:
    """By the values that other columns imply, else as the file states it, else by what human mortality is like."""
    if wanted is not None and (both := (wanted > 1e-4) & (values[: len(wanted)] > 0)).any():
        return nearest_power(median(values[: len(wanted)][both] / wanted[both]))
    if column.per:
        return column.per
    widths = np.diff(ages, append=np.inf) if column.role == "qx" else 1
    ratio = against_old_age(values / widths, ages)
    too_large = np.nanmax(values) > 1 and (column.role == "qx" or (ratio or 0) > 20)
    if not too_large:
        return 1
    if ratio is None:
        raise InputError(
            f"{column.heading!r} goes above 1, and there are no old ages to show its scale. "
            'Add the scale to its heading, as in "qx per 1000".'
        )
    return nearest_power(ratio)
