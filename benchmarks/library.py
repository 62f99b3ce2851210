"""The mathematics, `lostyears summary` and the import, each beside a plain alternative."""

import os
import subprocess
import sys
import time
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
import pyliferisk
from common import ROOT, header, judged, row

import lostyears as ly

ROWS = ly.load_table("us", 2010, "male").to_frame()
MX, AX, AGES = ROWS.mx.to_numpy(), ROWS.ax.to_numpy(), np.arange(len(ROWS))
SIX = [
    ly.life_expectancy,
    ly.lifespan_sd,
    ly.life_disparity,
    ly.average_lifespan_of_living,
    ly.premature_years_lost,
    ly.temporary_life_disparity,
]


def six_measures() -> list[float]:
    table = ly.LifeTable.from_rates(MX, ax=AX)
    return [measure(table) for measure in SIX]


def six_in_pandas() -> list[float]:
    """The usual discrete versions, a column at a time."""
    t = pd.DataFrame({"mx": MX, "ax": AX})
    t["qx"] = (t.mx / (1 + (1 - t.ax) * t.mx)).where(t.index < t.index[-1], 1)
    t["lx"] = (1 - t.qx).cumprod().shift(fill_value=1)
    t["dx"] = t.lx * t.qx
    t["Lx"] = t.lx - (1 - t.ax) * t.dx
    t["Tx"] = t.Lx[::-1].cumsum()
    t["ex"] = t.Tx / t.lx
    e0, at_death = t.ex[0], t.index + t.ax
    variance, left = (t.dx * (at_death - e0) ** 2).sum(), np.interp(at_death, t.index, t.ex)
    beyond = np.interp(e0, t.index, t.Tx)
    early = t.dx * (left - beyond / (t.lx - t.dx / 2))
    return [e0, variance**0.5, (t.dx * left).sum(), e0 + variance / e0, beyond, early[at_death < e0].sum()]


def every_expectancy() -> np.ndarray:
    return ly.LifeTable.from_rates(MX, ax="constant").expectancy(AGES)


def every_expectancy_in_pyliferisk() -> list[float]:
    table = pyliferisk.MortalityTable(lx=[], qx=(-1000 * np.expm1(-MX)).tolist())
    return [pyliferisk.ex(table, age) for age in range(len(MX))]


def best(*calls) -> list[float]:
    """Seconds a call, taking turns so that a busy moment hits all alike."""
    return np.min([[timeit.timeit(call, number=50) / 50 for call in calls] for _ in range(15)], axis=0)


def whole_processes(*commands: list[str], repeats: int) -> list[float]:
    def run(command: list[str]) -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, *command], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start

    return np.min([[run(command) for command in commands] for _ in range(repeats)], axis=0)


def processor_time(command: list[str]) -> float:
    """Seconds on all cores together."""
    before = sum(os.times()[2:4])
    whole_processes(command, repeats=3)
    return (sum(os.times()[2:4]) - before) / 3


def state_tables() -> None:
    folder = Path(os.environ.get("LOSTYEARS_DATA") or ROOT.parent / "shared" / "sources") / "usmdb"
    files = sorted(map(str, folder.glob("*.csv")))
    if not files:
        row("`lostyears summary`", "skipped: set LOSTYEARS_DATA to the fetched files", "", "", "")
        return
    command = ["-m", "lostyears", "summary", "--csv"]
    plain = ["-c", "import sys, pandas; [pandas.read_csv(file) for file in sys.argv[1:]]"]
    ours, theirs = whole_processes(command + files, plain + files, repeats=3)
    ratio = judged(f"{ours / theirs:.1f} times", ours <= 5 * theirs)
    row(
        "`lostyears summary`, 3,009 tables", f"{ours:.1f} s", f"`read_csv`, {theirs:.2f} s", ratio, "within 5"
    )
    ours_used, theirs_used = map(processor_time, (command + files, plain + files))
    ratio = f"{ours_used / theirs_used:.1f} times"
    row("The same, in processor time", f"{ours_used:.1f} s", f"{theirs_used:.2f} s", ratio, "")
    (larger,) = whole_processes(command + files * 10, repeats=1)
    row(
        "The same, ten times over",
        f"{larger:.0f} s",
        "once",
        judged(f"{larger / ours:.1f} times", larger <= 11 * ours),
        "linear",
    )


if __name__ == "__main__":
    assert np.allclose(six_measures(), six_in_pandas(), atol=0.03)
    assert np.allclose(every_expectancy()[:90], every_expectancy_in_pyliferisk()[:90], atol=0.03)
    header("What", "lostyears", "Beside", "Ratio", "Target")
    for what, rival, target, calls in [
        ("A table and six measures", "pandas", 3, (six_measures, six_in_pandas)),
        ("e(x) at every age", "pyliferisk", 1, (every_expectancy, every_expectancy_in_pyliferisk)),
    ]:
        ours, theirs = best(*calls)
        ratio = judged(f"{theirs / ours:.1f} times as fast", theirs >= target * ours)
        row(what, f"{ours * 1e6:.0f} µs", f"{rival}, {theirs * 1e6:.0f} µs", ratio, f"over {target}")
    ours, theirs = whole_processes(["-c", "import lostyears"], ["-c", "import pandas"], repeats=9)
    ratio = judged(f"{ours / theirs:.2f} times", ours <= 1.25 * theirs)
    row("`import lostyears`", f"{ours:.2f} s", f"pandas, {theirs:.2f} s", ratio, "within 1.25")
    state_tables()
