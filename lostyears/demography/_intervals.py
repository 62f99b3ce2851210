"""A table's rows, checked and completed, as the curve needs them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Floats, InputError, age_grid, column, floats, number, refuse, sex_name
from ._engine import age_groups
from ._open_group import wants_tail

Ax = ArrayLike | str | None


class Intervals(NamedTuple):
    """The arguments of `of_rates` and `of_chances` are those of LifeTable's `from_rates` and `from_qx`."""

    ages: Floats
    decay: Floats  # the hazard summed over each closed interval
    ax: Floats  # NaN for a constant hazard
    open_rate: float
    sex: str | None
    ageing: bool  # whether the open group may get a tail
    notes: tuple[str, ...] = ()

    @classmethod
    def of_rates(
        cls, mx: ArrayLike, ages: ArrayLike | None, ax: Ax, sex: str | None, tail: str | None
    ) -> "Intervals":
        grid, sex = age_grid(ages, mx, "mx"), sex_name(sex)
        rates = column(mx, grid, "The rate mx")
        refuse(rates > 1e12, grid, "The rate mx at age {age} is too large to be deaths per person-year.")
        waits = age_groups.given_ax(ax, grid, rates)
        if waits is None:
            waits = age_groups.default_ax(rates[:-1], grid, sex)
        decay = age_groups.decay_of_rates(rates[:-1], grid, waits)
        return cls(grid, decay, waits, deadly(rates[-1], grid), sex, wants_tail(tail, ax))

    @classmethod
    def of_chances(
        cls,
        qx: ArrayLike,
        ages: ArrayLike | None,
        ax: Ax,
        sex: str | None,
        open_rate: float | None,
        tail: str | None,
    ) -> "Intervals":
        grid, sex = age_grid(ages, qx, "qx"), sex_name(sex)
        chances = floats(qx, "qx")
        if chances.ndim == 1 and (blank := np.isnan(chances)).any():  # as is usual once all have died
            chances[blank & (np.cumsum(chances == 1) > 0)] = 1
        chances = column(chances, grid, "qx")
        refuse(chances > 1, grid, "qx is above 1 at age {age}. If it is per thousand, divide by 1,000.")
        if chances[-1] < 1:
            grid = np.append(grid, 2 * grid[-1] - grid[-2] if len(grid) > 1 else grid[0] + 1)
            chances = np.append(chances, 1)
        last = int((chances == 1).argmax())  # nobody lives to any later group
        notes = []
        if (chances[last:] < 1).any():
            notes.append(f"qx is 1 at age {grid[last]:g}, so the later ages are left out.")
        waits = age_groups.given_ax(ax, grid, chances * (grid <= grid[last]))
        if open_rate is None and waits is not None and np.shape(ax) == grid.shape:  # type: ignore[arg-type]
            open_ax = floats(ax, "ax")[-1]
            open_rate = 1 / open_ax if 0 < open_ax < np.inf else None

        groups = min(last + 1, len(grid) - 1)
        grid, chances = grid[: groups + 1], chances[:groups]
        waits = age_groups.default_ax_of_chances(chances, grid, sex) if waits is None else waits[:groups]
        if all_die := groups and chances[-1] == 1:
            waits[-1] = (grid[-1] - grid[-2]) / 2 if np.isnan(waits[-1]) else waits[-1]
        if open_rate is None:
            rates = age_groups.rates_of_chances(chances, np.diff(grid), waits)
            open_rate = rates[-1] if all_die else age_groups.closing_rate(rates, grid)
            if not all_die:
                notes.append(
                    f"Closed at age {grid[-1]:g} with a rate of {open_rate:.4g}: "
                    "the last 20 years' rates, extrapolated by Gompertz's law."
                )
        open_rate = deadly(number(open_rate, "open_rate", 0, 1e12), grid)
        decay = age_groups.decay_of_chances(chances)
        return cls(grid, decay, waits, open_rate, sex, wants_tail(tail, ax), tuple(notes))


def deadly(open_rate: float, ages: Floats) -> float:
    if open_rate < 1e-30:
        raise InputError(
            f"The rate at the open age {ages[-1]:g} is zero, so nobody there would ever die. "
            "Merge the last age groups until the last has deaths."
        )
    return open_rate
