"""What becomes of a table's open group, and what the table says about it."""

from typing import Any

import numpy as np

from ._checks import InputError
from ._engine import tail
from ._engine.curve import Curve

# The shares of people above which a result rests on the open group: see the errors in docs/methods.md.
_MOST_WITH_A_TAIL, _MOST_WITHOUT = 0.7, 0.25
_ADVICE = "If you can, use data with age groups to a higher age."


class TailWarning(UserWarning):
    """So many reach the open group that the result rests on it. The table's notes say so too."""


def wants_tail(choice: Any, ax: Any) -> bool:
    if choice is not None and not (isinstance(choice, str) and choice == "constant"):
        raise InputError(
            f'Unknown tail {choice!r}. Give "constant", or leave it out for an open group that ages.'
        )
    return choice is None and not isinstance(ax, str)


def closed(curve: Curve, ageing: bool = True) -> list[tuple[Curve, str, str]]:
    """For each of its curves: the curve, with a tail if it is due one; a note; and a warning. Both may be empty."""
    age = curve.knots.item(-1)
    rising = tail.rises_into_old_age(curve) if ageing else np.zeros(curve.hazards.shape[:-1], dtype=bool)
    has_tail = bool(tail.FIRST_AGE <= age < tail.LAST_AGE and rising.any())
    if curve.hazards.ndim == 1:
        said = _said(age, curve.survivors.item(-1), curve.hazards.item(-1)) if rising else ("", "")
        return [(tail.with_tail(curve) if has_tail else curve, *said)]
    curves = curve.rows()
    if has_tail:
        ended = tail.with_tail(Curve(curve.knots[rising], curve.hazards[rising]))
        for row, each in zip(np.flatnonzero(rising), ended.rows(), strict=True):
            curves[row] = each
    ends = zip(rising.tolist(), curve.survivors[:, -1].tolist(), curve.hazards[:, -1].tolist(), strict=True)
    return [
        (each, *(_said(age, reaching, rate) if rises else ("", "")))
        for each, (rises, reaching, rate) in zip(curves, ends, strict=True)
    ]


def _said(age: float, reaching: float, rate: float) -> tuple[str, str]:
    """The note and the warning for an open group whose rate rises into old age."""
    if not tail.FIRST_AGE <= age < tail.LAST_AGE:
        return "", (reaching > _MOST_WITHOUT) * (
            f"{reaching:.0%} live to the open age of {age:g}, where the hazard is taken as constant. Nobody ages "
            f"there, so the spread of lifespans and the gains from saving lives come out too large. {_ADVICE}"
        )
    note = (
        f"Extended beyond the open age of {age:g}: people go on ageing there, under a logistic tail that keeps "
        f"the group's rate and its life expectancy of {1 / rate:.2f}."
    )
    return note, (reaching > _MOST_WITH_A_TAIL) * (
        f"{reaching:.0%} live to the open age of {age:g}, so the results rest on the tail that extends the data "
        f"beyond it. {_ADVICE}"
    )
