"""What `saved_lives` gives: the lives saved and the years won, to be seen in four ways."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._checks import Floats, InputError, age_grid, floats, refuse, whole
from ._engine.flow import Flow, Grid
from ._labelled import Labelled


@dataclass(frozen=True, eq=False, repr=False)
class SavedLives(Labelled):
    """The lives saved and the years won, from four perspectives.

    Each perspective is a DataFrame with a row for each whole year up to an open `top`, and a column for
    each `band` years of the other axis, named by where the band starts.
    """

    _flows: tuple[Flow, ...]  # one for each curve that the saved live under
    _open_age: float = np.inf  # the table's; the curve may have knots beyond it
    _extended_from: float = np.inf
    _grids: dict[tuple[str, int], Grid] = field(default_factory=dict, init=False)

    @property
    def lives(self) -> float:
        """∫ D(a) da: equation 7."""
        return float(sum(flow.pieces.lives.sum() for flow in self._flows))

    @property
    def years(self) -> float:
        """∫ D(a) e(a) da: equation 3."""
        return float(sum(flow.won.sum() for flow in self._flows))

    def means(self) -> pd.Series:
        """Table 2's columns: two means over the lives, then two over the years. NaN if none are saved."""
        lives, years = self.lives or np.nan, self.years or np.nan
        at_death, at_saving, lived = np.sum([flow.summed_ages() for flow in self._flows], axis=0)
        means = {"age_at_death": at_death / lives, "years_left": years / lives}
        means |= {"age_at_saving": at_saving / years, "age_lived": lived / years}
        return pd.Series(means, name=self._title or None)

    def by_age(self, band: int = 10, top: int = 110) -> pd.DataFrame:
        """Lives by age at death, banded by years left: equation 4, Figure 3a."""
        return self._lives_grid(top).banded("age", "years_left", band)

    def by_years_left(self, band: int = 10, top: int = 110) -> pd.DataFrame:
        """Lives by years left, banded by age at death: equation 5, Figure 3b."""
        return self._lives_grid(top).transposed().banded("years_left", "age", band)

    def years_by_age_saved(self, band: int = 10, top: int = 110) -> pd.DataFrame:
        """Years by age at saving, banded by the age at which they are lived: equation 3, Figure 4a."""
        return self._years_grid(top).banded("age_saved", "age_lived", band)

    def years_by_age_lived(self, band: int = 10, top: int = 110) -> pd.DataFrame:
        """Years by the age at which they are lived, banded by age at saving: equation 6, Figure 4b."""
        return self._years_grid(top).transposed().banded("age_lived", "age_saved", band)

    def weighted(self, profile: pd.Series | ArrayLike | Callable[[Floats], ArrayLike]) -> float:
        """The won years, each times a yearly amount at the age it is lived, such as births or income.

        A Series is indexed by the starts of its age groups, and a list runs from age 0. The last group is
        as wide as the one before, or open if it reaches the table's own open age; outside, the amount is
        zero. A function of age is read at the middle of each year.
        """
        if callable(profile):
            ages = np.arange(np.ceil(self._flows[0].before.knots[-1]) + 100)
            profile = pd.Series(np.vectorize(profile, otypes=[float])(ages + 0.5), index=ages)
        ages = age_grid(profile.index if isinstance(profile, pd.Series) else None, profile, "profile")
        amounts = floats(profile, "profile")
        if amounts.shape != ages.shape:
            raise InputError("profile must be one column with an amount for each age.")
        refuse(~np.isfinite(amounts), ages, "profile is missing at age {age}. Put 0 if that is meant.")
        if ages[-1] < self._open_age:
            ages = np.append(ages, 2 * ages[-1] - ages[-2] if len(ages) > 1 else ages[0] + 1)
        total = 0.0
        for flow in (each.cut(ages) for each in self._flows):
            total += (
                flow.lived @ np.append(amounts, 0)[np.searchsorted(ages, flow.before.knots, side="right") - 1]
            )
        return float(total)

    def _lives_grid(self, top: int) -> Grid:
        return self._summed(Flow.lives_grid, top)

    def _years_grid(self, top: int) -> Grid:
        return self._summed(Flow.years_grid, top)

    def _summed(self, grid: Callable[[Flow, int], Grid], top: int) -> Grid:
        key = grid.__name__, whole(top, "top", 1, 1000)
        if key not in self._grids:  # each serves two perspectives
            first, *others = (grid(flow, key[1]) for flow in self._flows)
            self._grids[key] = first._replace(totals=sum((each.totals for each in others), first.totals))
        return self._grids[key]

    def _headline(self) -> str:
        return f"{self.lives:,.0f} lives saved, {self.years:,.0f} years won"

    def _preview(self) -> pd.DataFrame:
        return self.means().to_frame("mean")
