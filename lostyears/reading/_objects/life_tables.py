"""Columns become a LifeTable, with the table's own arithmetic as the judge of each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...demography import Floats, InputError, Intervals, LifeTable, life_expectancy
from .._causes import cause_of
from .._frame import CHOSEN, NUMBER, UNNAMED
from .._numbers import median
from . import sense
from .account import Account, listed
from .deaths import death_columns, sounds_like_a_cause
from .rows import Aligned, Column, aligned, best, complete, with_roles_settled
from .scales import scale_of

_SUFFICIENT = "mx, qx, px, lx, dx, or deaths with exposure"


class Draft(NamedTuple):
    """A table short of its curve, which is quicker to make for many at once."""

    intervals: Intervals
    check: Callable[[LifeTable], None]  # judges the finished table, and completes the account


def draft_of(account: Account, sex: str | None, tail: str | None, has_people: bool) -> Draft | None:
    """The table from chances or rates, or None if it is to come from counts."""
    found = account.table
    roles, chosen = found.roles(), {each.role for each in found.present.values() if each.doubt == CHOSEN}
    counts = bool(death_columns(found, is_paired=has_people and "exposure" not in roles))
    # Counts come before rates, but rates by cause beside their counts imply the exposure.
    by_counts = counts and "mx" not in chosen and (has_people or (bool(found.causes) and "deaths" in roles))
    if by_counts and (found.causes or roles <= {"deaths", "exposure", "mx"}):
        return None
    trial = Account(found)
    rows = with_roles_settled(aligned(trial, of_all_causes := _of_all_causes(trial)))
    roles = {column.role for column in rows.columns}
    wanted = chosen & {"qx", "px", "lx", "mx", "deaths"} or roles
    if wanted & {"qx", "px", "lx"} or ("dx" in roles and "mx" not in roles and not has_people):
        draft = _from_chances(rows, sex, chosen, tail)
    elif by_counts or ("mx" not in roles and ("deaths" in roles or roles == {"exposure"})):
        return None
    elif "mx" in roles:
        draft = _from_rates(rows, sex, tail)
    else:
        raise InputError(
            f"A life table needs {_SUFFICIENT}, and the headings {listed(repr(each.heading) for each in rows.columns)} "
            'do not show one. Name a column by heading or number, as in columns={"qx": "my heading"} (--columns '
            'qx=HEADING). The heading "*" stands for every such column.'
        )

    def check(table: LifeTable) -> None:
        if not (ex := best(rows, "ex")):
            draft.check(table)
        account.notes, account.unplaced = trial.notes, trial.unplaced
        check_against_print(table, account, ex)
        said = " ".join(account.notes)
        headings = [repr(each.heading) for each in found.quantities]
        used = np.array([heading in said and f"{heading} is set" not in said for heading in headings])
        account.enter(used.take(found.rows["quantity"]) & of_all_causes, f"Used, at {len(rows.ages)} ages")

    return Draft(draft.intervals, check)


def _of_all_causes(account: Account) -> np.ndarray | bool:
    table = account.table
    if not table.causes:
        return True
    present = np.unique(table.rows["cause"][table.rows["mark"] == NUMBER])
    totals = [k for k in present if k < 0 or table.causes[k].is_total]
    if not totals and (
        table.needs_total or len(present) > 1 or sounds_like_a_cause(table.causes[present[0]])
    ):
        raise InputError(
            f"These are rates for {listed(table.causes[k].name for k in present)} alone, with no total of all causes. "
            "Download all causes too, in the same file."
        )
    if not totals:
        account.warn(
            f"The file's only cause, {table.causes[present[0]].name!r}, is taken to mean all causes."
        )
    return np.asarray(table.rows["cause"] == (totals or present)[0])


def _from_chances(rows: Aligned, sex: str | None, chosen: set[str | None], tail: str | None) -> Draft:
    ages, lx = rows.ages, best(rows, "lx", unique=best(rows, "qx") is None)
    qx, error, used = _chances(rows, lx, chosen)
    size = len(qx)
    if rows.gap and used != [lx]:
        raise InputError(rows.gap)
    open_rate = _open_rate(rows, size - 1, lx, says_open=qx[-1] == 1 or (rows.is_open and size == len(ages)))
    if open_rate or (rows.is_open and size == len(ages)) or np.isnan(qx[-1]):
        qx[-1] = 1
    ax = _printed_ax(rows, qx[:-1], error[:-1], lx)
    if ax is not None and (np.isnan(ax).any() or qx[-1] < 1):
        usual = LifeTable.from_qx(qx, ages[:size], None, sex, 1, "constant")._groups.ax[:-1]
        ax = np.append(ax, np.nan)[: len(usual)]
        ax = np.where(np.isnan(ax), usual, ax)

    def check(table: LifeTable) -> None:
        sense.check_stop(table, rows.is_open, rows.account)
        read_as = f"{used[0] and used[0].heading!r} as {used[0] and used[0].role}"
        sense.check_level(table, read_as, rows.account, True)

    return Draft(Intervals.of_chances(qx, ages[:size], ax, sex, open_rate, tail), check)


def _chances(
    rows: Aligned, lx: Column | None, chosen: set[str | None]
) -> tuple[Floats, Floats, list[Column | None]]:
    """qx, up to the last row that has one; its rounding error; and the columns that it comes from."""
    printed = best(rows, "qx", unique=lx is None) or best(rows, "px", unique=lx is None)
    if lx is None and printed is None and (dx := best(rows, "dx", unique=True)):
        lx = dx._replace(values=np.cumsum(complete(dx, rows)[::-1])[::-1])
    if printed and lx and chosen & {"qx", "px", "lx"}:
        printed, lx = (None, lx) if "lx" in chosen else (printed, lx)
    size = max(_up_to_last(np.isfinite(each.values)) for each in (printed, lx) if each)
    implied = _implied_by(lx, size)
    if printed is None:
        assert lx is not None
        alive = _falling(lx, rows, size)
        rows.account.note(f"Chances of dying come from {lx.heading!r}, read as {lx.role}.")
        return np.where(alive > 0, implied.qx, 1), implied.error, [lx]
    qx, error = _as_printed(printed, rows, size, implied.qx if lx else None)
    if lx and not chosen & {"qx", "px"}:
        clash = np.abs(qx - implied.qx) > 2 * (error + implied.error) + 0.03 * implied.qx
        finer = (implied.error < error / 2) | np.isnan(qx)
        if clash.any():
            finer = finer | clash if _lx_prevails(printed, lx, implied.qx, clash, rows) else finer & ~clash
            if rows.gap and np.isfinite(implied.qx[:-1]).all():  # survivors bridge a missing row
                return np.append(implied.qx[:-1], qx[-1]), implied.error, [lx]
        finer &= implied.qx >= 0
        qx, error = np.where(finer, implied.qx, qx), np.where(finer, implied.error, error)
    ended = int((qx >= 1).argmax())
    size = ended + 1 if qx[ended] == 1 else size
    complete(printed._replace(values=qx), rows, size - 1)
    return qx[:size], error[:size], [printed]


def _up_to_last(wanted: np.ndarray) -> int:
    """How many rows reach to the last wanted one, and at least 1."""
    rows = wanted.nonzero()[0]
    return int(rows[-1]) + 1 if len(rows) else 1


class _Chances(NamedTuple):
    qx: Floats
    error: Floats  # from rounding


def _implied_by(lx: Column | None, size: int) -> _Chances:
    if lx is None:
        return _Chances(np.full(size, np.nan), np.full(size, np.inf))
    alive, qx = np.where(lx.values[:size] > 0, lx.values[:size], np.nan), np.full(size, np.nan)
    qx[:-1] = 1 - lx.values[1:size] / alive[:-1]
    return _Chances(qx, np.fmin(lx.digit / alive, np.inf))


def _falling(lx: Column, rows: Aligned, size: int) -> Floats:
    alive = complete(lx, rows, size)
    rises = np.append(not alive[0], np.diff(alive) > 0)
    if rises.any():
        k = rises.argmax()
        raise InputError(
            f"{lx.heading!r} cannot be survivors: it does not fall at age {rows.ages[k]:g} (line {lx.lines[k]})."
        )
    return alive


def _as_printed(printed: Column, rows: Aligned, size: int, implied: Floats | None) -> _Chances:
    surviving = printed.role == "px"
    if surviving and implied is not None:
        implied = 1 - implied
    scale = (
        1.0
        if surviving and np.nanmax(printed.values) <= 1
        else scale_of(printed.quantity, printed.values, rows.ages, implied)
    )
    per = f" per {scale:,.0f}" if scale > 1 else ""
    rows.account.note(f"Chances of dying come from {printed.heading!r}, read as {printed.role}{per}.")
    values = printed.values[:size] / scale
    return _Chances(1 - values if surviving else values, np.full(size, printed.digit / scale))


def _lx_prevails(printed: Column, lx: Column, implied: Floats, clash: np.ndarray, rows: Aligned) -> bool:
    """One mistyped lx spoils two chances; more clashes than that put the blame on the printed ones."""
    trusted = bool((implied[np.isfinite(implied)] >= 0).all() and clash.sum() > 2)
    rows.account.warn(
        f"{printed.heading!r} and {lx.heading!r} disagree at {clash.sum()} ages, "
        f"first at {rows.ages[clash.argmax()]:g}. "
        f'{(lx if trusted else printed).heading!r} is used there; columns={{"qx": ...}} or {{"lx": ...}} chooses.'
    )
    return trusted


def _open_rate(rows: Aligned, last: int, lx: Column | None, says_open: bool) -> float | None:
    """The rate beyond the last row, from what the file prints there."""
    options = []
    if says_open and (mx := best(rows, "mx")) and not (mx.values >= 7).any() and mx.values[last] > 0:
        options.append((mx.values[last], mx))
    for column in filter(None, [best(rows, "Tx"), best(rows, "Lx") if says_open else None]):
        if lx and lx.values[last] > 100 * lx.digit and column.values[last] > 0:
            options.append((lx.values[last] / column.values[last], column))
    if (ex := best(rows, "ex")) and ex.values[last] > 0:
        options = [each for each in options if abs(1 / each[0] - ex.values[last]) <= ex.digit] + [
            (1 / ex.values[last], ex)
        ]
    if not options:
        return None
    rate, column = options[0]
    rows.account.note(
        f"Closed at age {rows.ages[last]:g} with a rate of {rate:.4g}, from {column.heading!r} there."
    )
    return float(rate)


def _printed_ax(rows: Aligned, qx: Floats, error: Floats, lx: Column | None) -> Floats | None:
    """ax as printed, or as Lx or mx imply it. NaN where rounding hides it; None if the file cannot tell."""
    size = len(qx)
    widths = rows.ages[1 : size + 1] - rows.ages[:size]

    def implied(years: Floats, years_error: Floats, column: Column) -> Floats | None:
        dying = np.where(qx > 0, qx, np.nan)
        ax = (years - widths * (1 - qx)) / dying
        known = (years_error + widths * error) / dying < 0.05 * widths
        fits = known & (ax > 0) & (ax < widths)
        if fits.sum() < 0.8 * known.sum() or np.nanmedian(np.abs(np.append(years / widths - 1, 0))) > 0.6:
            rows.account.note(
                f"{column.heading!r} is set aside: it does not fit this table as {column.role}."
            )
            return None
        rows.account.note(f"ax comes from {column.heading!r}, where its digits allow.")
        return np.where(fits, ax, np.nan)

    if (printed := _fitting_ax(rows, widths)) is not None:
        return printed
    years = best(rows, "Lx")
    if lx and years:
        alive = np.where(lx.values[:size] > 0, lx.values[:size], np.nan)
        if (
            ax := implied(years.values[:size] / alive, (years.digit + widths * lx.digit) / alive, years)
        ) is not None:
            return ax
    if (mx := best(rows, "mx")) and size:
        scale = scale_of(mx.quantity, mx.values, rows.ages, qx / widths)
        rates = np.where(mx.values[:size] > 0, mx.values[:size] / scale, np.nan)
        return implied(qx / rates, (error + qx * mx.digit / scale / rates) / rates, mx)
    return None


def _fitting_ax(rows: Aligned, widths: Floats) -> Floats | None:
    column = best(rows, "ax")
    if column is None or not len(widths):
        return None
    ax, wide = column.values[: len(widths)], widths > 1
    as_share = np.count_nonzero(wide) > 2 and not (ax[wide] > 1).any()
    ax = ax * widths if as_share else ax
    inside = (ax >= 0) & (ax <= widths)
    # An annuity's value, also written a(x), exceeds the interval; an insurance's, A(x), climbs from near 0.
    if (
        np.count_nonzero(inside) < 0.8 * len(ax)
        or (not 0.4 < median((ax / widths)[inside]) < 0.6 and len(ax) > 5)
        or (column.doubt == 2 and best(rows, "Lx"))
    ):
        rows.account.note(f"{column.heading!r} is set aside: it does not fit this table as ax.")
        return None
    rows.account.note(
        f"ax comes from the column {column.heading!r}"
        + ", as a share of each interval" * bool(as_share)
        + "."
    )
    return np.where(inside, ax, np.nan)


def _from_rates(rows: Aligned, sex: str | None, tail: str | None) -> Draft:
    mx = best(rows, "mx", unique=True)
    assert mx is not None
    if mx.doubt != UNNAMED and sounds_like_a_cause(cause_of(mx.heading)):
        raise InputError(
            f"{mx.heading!r} is the rate of one cause. A life table needs the rate of all causes."
        )
    if rows.gap:
        raise InputError(rows.gap)
    size = _up_to_last(mx.values > 0)
    too_few_people = np.isnan(mx.values[:size]) & (rows.ages[:size] >= 100)
    if too_few_people.any():
        size = _up_to_last(mx.values[: too_few_people.argmax()] > 0)
    scale = scale_of(mx.quantity, mx.values, rows.ages)
    rates, ages = complete(mx, rows, size) / scale, rows.ages[:size]
    rows.account.note(f"Death rates are {mx.heading!r}" + f", per {scale:,.0f}" * (scale > 1) + ".")
    rows.account.note(f"Closed at age {ages[-1]:g} with its rate of {rates[-1]:.4g}.")
    ax = _fitting_ax(rows, np.diff(ages))
    if ax is not None and not (ax * rates[:-1] <= 1).all():
        ax = np.where(
            ax * rates[:-1] <= 1, ax, LifeTable.from_rates(rates, ages, None, sex, "constant")._groups.ax[:-1]
        )

    def check(table: LifeTable) -> None:
        sense.check_end(table, rows.end if size == len(rows.ages) else rows.ages[size], rows.account)
        sense.check_level(table, f"{mx.heading!r} as death rates per {scale:,.0f}", rows.account)

    return Draft(Intervals.of_rates(rates, ages, ax, sex, tail), check)


def check_against_print(table: LifeTable, account: Account, ex: Column | None = None) -> None:
    if not any(note.startswith("ax ") for note in account.notes):
        account.note("The time lived in an age group by those who die in it (ax) is by the default rules.")
    if ex is None and (printed := account.table.having("ex")).any():
        ex = best(aligned(Account(account.table), printed), "ex")
    if ex is None:
        return
    computed, first = life_expectancy(table), ex.values[0]
    printed_as = f"Life expectancy at age {table.start_age:g} is printed as {first:g}"
    if abs(first - computed) <= 0.1 + ex.digit / 2:
        account.note(f"{printed_as} ({ex.heading!r}) and recomputed as {computed:.2f}.")
        return
    sense.check_level(table, "these columns", account, is_life_table=True)
    if np.isfinite(first):
        account.warn(f"{printed_as} and recomputed as {computed:.2f}.")
