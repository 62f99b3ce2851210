"""Integrals of exponentials over one piece of the curve, accurate for tiny and huge rates alike."""

from functools import cache
from math import factorial

import numpy as np

from .._checks import Floats

# exp(-750) is exactly 0 in floating point, so integrating to 750 / rate is integrating to infinity.
FOREVER = 750.0


def area(width: Floats, rate: Floats) -> Floats:
    """∫ exp(-rate t) dt from 0 to width: the years lived in a piece by one who enters it."""
    decay = np.maximum(rate * width, 1e-200)
    return width * (-np.expm1(-decay) / decay)


def moment(width: Floats, rate: Floats) -> Floats:
    """∫ t exp(-rate t) dt from 0 to width."""
    decay = rate * width
    z = np.minimum(decay, 0.03)  # below this the closed form cancels, and its series is exact
    series = 1 / 2 - z * (1 / 3 - z * (1 / 8 - z * (1 / 30 - z * (1 / 144 - z * (1 / 840 - z / 5760)))))
    z = np.maximum(decay, 0.03)
    closed = (-np.expm1(-z) / z - np.exp(-z)) / z
    return width**2 * np.where(decay < 0.03, series, closed)


def staged(width: Floats, *rates: Floats | float) -> Floats:
    """∫ exp(-r1 t1 - r2 t2 - ...) over every way to cut the width into stages t1, t2, ...

    A saved life has stages: before the saving, after it, and (rate 0) the rest of the piece.
    Giving a rate twice weights the integral by the length of that stage.
    """
    decays = np.sort([rate * width for rate in rates], axis=0)
    return width ** (len(rates) - 1) * _divided_difference(decays)


def _divided_difference(decays: Floats) -> Floats:
    """The divided difference of exp at -decays, whose rows rise."""
    spread = decays[-1] - decays[0]
    if len(decays) == 2:
        return np.exp(-decays[0]) * area(np.ones(1), spread)
    result = np.empty(decays.shape[1])
    far = spread > 0.25
    if far.any():
        wide = decays[:, far]
        result[far] = (_divided_difference(wide[:-1]) - _divided_difference(wide[1:])) / spread[far]
    if not far.all():  # close points would cancel, so sum the Taylor series around the first
        close = decays[:, ~far]
        offsets = close[0] - close[1:]
        terms, total = np.ones_like(offsets), np.zeros(close.shape[1])
        for order in range(len(offsets), len(offsets) + 12):
            total += terms[-1] / factorial(order)
            terms = (terms * offsets).cumsum(axis=0)
        result[~far] = np.exp(-close[0]) * total
    return result


def sampled(width: Floats, rate: Floats) -> tuple[Floats, Floats]:
    """Times t, and weights that turn any smooth f(t) into ∫ f(t) exp(-rate t) dt, a row for each piece.

    Gauss-Legendre's rule, for the one integrand with no closed form: discounted years. It is exact to rounding.
    """
    nodes, weights = _gauss_legendre()
    reach = np.minimum(width, 36 / np.maximum(rate, 1e-200))[:, None]  # exp(-36) is lost in rounding
    times = reach * (1 + nodes) / 2
    return times, reach * weights / 2 * np.exp(-rate[:, None] * times)


@cache
def _gauss_legendre() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(32)
