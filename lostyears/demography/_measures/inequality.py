"""The neighbours of the papers' measures: other ways to say how unequal lifespans are, and where they end."""

import numpy as np

from .._checks import plain
from .._engine.curve import at
from .._engine.integrals import area
from .._life_table import LifeTable, checked_table
from .lifespan import life_disparity, life_expectancy

_CHILDHOOD = 10  # deaths may peak before this age too, but that is not the mode that demographers mean


def gini(table: LifeTable) -> float:
    """1 - ∫ l² dx / e0: the mean gap between two lifespans, as a share of twice their mean.

    >>> round(gini(LifeTable.from_rates([0.02])), 9)
    0.5
    """
    curve = checked_table(table)._curve
    both_alive = np.vecdot(curve.survivors**2, area(curve.widths, 2 * curve.hazards))
    return plain(1 - both_alive / curve.expectancies[..., 0])


def keyfitz_entropy(table: LifeTable) -> float:
    """e† / e0: the percent by which e0 rises when every death rate falls by 1%.

    >>> round(keyfitz_entropy(LifeTable.from_rates([0.02])), 9)
    1.0
    """
    return life_disparity(table) / life_expectancy(table)


def median_age_at_death(table: LifeTable) -> float:
    """The age at which l(x) = 1/2.

    >>> round(median_age_at_death(LifeTable.from_rates([0.1])), 4)  # ln 2 / 0.1
    6.9315
    """
    return plain(checked_table(table)._curve.age_at(np.log([2.0]))[..., 0])


def interquartile_range(table: LifeTable) -> float:
    """The years between l(x) = 3/4 and l(x) = 1/4.

    >>> round(interquartile_range(LifeTable.from_rates([0.1])), 4)  # ln 3 / 0.1
    10.9861
    """
    first, third = checked_table(table)._curve.age_at(np.log([4 / 3, 4])).T
    return plain(third - first)


def modal_age_at_death(table: LifeTable) -> float:
    """The highest peak of deaths after childhood, or the first age if deaths only fall.

    The curve's own density steps at every knot, so this is the top of a parabola through the deaths per
    year in the peak age group and its two neighbours.

    >>> round(modal_age_at_death(LifeTable.from_lx([100, 90, 70, 30, 10], [0, 10, 20, 30, 40], open_rate=1)), 9)
    25.0
    """
    table = checked_table(table)
    step = np.diff(table._ages)[-1] if len(table._ages) > 1 else 1.0
    edges = np.append(table._ages, table._ages[-1] + step * np.arange(1, 31))
    deaths = -np.diff(np.exp(-table._curve.cumulative_at(edges))) / np.diff(edges)
    middles, inner = (edges[:-1] + edges[1:]) / 2, deaths[..., 1:-1]
    peaks = (inner > deaths[..., :-2] * (1 + 1e-9)) & (inner >= deaths[..., 2:])
    peaks &= middles[1:-1] >= min(_CHILDHOOD, table._ages[-1] / 4)
    around = (inner * peaks).argmax(axis=-1, keepdims=True) + np.arange(3)
    (first, second, third), found = middles[around].T, peaks.any(axis=-1)
    up, down = (np.diff(at(deaths, around)) / np.diff(middles[around])).T
    top = (first + second) / 2 + (third - first) / 2 * up / np.where(found, up - down, 1)
    return plain(np.where(found, top, table.start_age))


def threshold_age(table: LifeTable) -> float:
    """Saving a life before this age lowers life disparity, and after it raises it (Zhang and Vaupel 2009).

    More hazard at age a changes e† = ∫ l H dx by ∫ l (1 - H) dx from a on. This is the age where that is
    zero, or the first age if it is never positive.

    >>> round(threshold_age(LifeTable.from_rates([0.02])), 6)
    0.0
    """
    curve = checked_table(table)._curve
    pieces = curve.survivors * ((1 - curve.cumulative) * curve.areas - curve.hazards * curve.moments)
    beyond = np.cumsum(pieces[..., ::-1], axis=-1)[..., ::-1]
    positive = (beyond > 0) & (curve.cumulative < 1)
    # The last such piece, or else 0.
    k = (positive * np.arange(positive.shape[-1])).argmax(axis=-1, keepdims=True)
    hazard, so_far = at(curve.hazards, k), at(curve.cumulative, k)
    wanted, time = np.maximum(at(beyond, k), 0) / at(curve.survivors, k), np.zeros(k.shape)
    # Newton's method within the piece, where ∫ (1 - H) exp(-hazard t) dt has a closed form.
    for _ in range(50):
        alive = np.exp(-hazard * time)
        used = time * alive - so_far * area(time, hazard)
        step = (wanted - used) / (alive * (1 - so_far - hazard * time))
        time += step
        if step.max() < 1e-10:
            break
    return plain((at(curve.knots, k) + time)[..., 0])
