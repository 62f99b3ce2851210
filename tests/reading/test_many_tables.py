"""The tables of one file are built together, and each must come out as it does alone."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import lostyears as ly

YEARS = range(1900, 1975)  # more than are built at once


def one_table(men, year, columns):
    """They differ in level, in where they end, and in having ages at which nobody dies."""
    rates = men.mx.to_numpy()[: [111, 86, 101][year % 3]] * (2.5 - (year - 1900) / 40)
    if year % 4 == 0:
        rates[5 + year % 7] = 0
    return ly.LifeTable.from_rates(rates).to_frame()[columns].reset_index().assign(Year=year)


@pytest.mark.parametrize("columns", [["mx"], ["qx"], ["mx", "qx", "ax", "lx", "ex"]])
def test_together_as_alone(saved, men, columns):
    warnings.simplefilter("ignore")  # they are compared in the notes
    frames = {year: one_table(men, year, columns) for year in YEARS}
    together = ly.read_tables(saved(pd.concat(frames.values(), ignore_index=True)))
    assert len(together) == len(YEARS)
    for table, frame in list(zip(together.values(), frames.values(), strict=True))[::5]:
        alone = ly.read_table(saved(frame))
        pd.testing.assert_frame_equal(table.to_frame(), alone.to_frame(), rtol=1e-10)
        assert np.allclose(ly.summary(table), ly.summary(alone), rtol=1e-9)
        assert [note for note in table.notes if "one of the file's" not in note] == list(alone.notes)


def test_a_damaged_table_leaves_the_others(saved, men):
    frames = [men[["age", "qx"]].assign(Year=year) for year in (2000, 2001, 2002)]
    frames[1].loc[40, "qx"] = -0.1
    with pytest.warns(UserWarning, match="2001"):
        tables = ly.read_tables(saved(pd.concat(frames, ignore_index=True)))
    assert list(tables) == [2000, 2002]
    assert [ly.life_expectancy(each) for each in tables.values()] == pytest.approx([men.ex[0]] * 2, abs=0.02)


def test_a_pickled_table_leaves_the_others_behind(saved, men):
    frames = [one_table(men, year, ["mx"]) for year in YEARS[2::3]]
    first = next(iter(ly.read_tables(saved(pd.concat(frames, ignore_index=True))).values()))
    stored = pickle.dumps(first)
    assert len(stored) < 1.5 * len(pickle.dumps(ly.read_table(saved(frames[0]))))
    assert ly.life_expectancy(pickle.loads(stored)) == pytest.approx(ly.life_expectancy(first), rel=1e-12)


@pytest.mark.parametrize("sep", [",", ";", "\t"])
def test_plain_text_reads_as_quoted_text_does(saved, men, sep):
    frame = pd.concat([one_table(men, year, ["mx", "ex"]) for year in (1902, 1905)]).assign(Note="")
    plain, quoted = (ly.read_tables(saved(frame.to_csv(sep=sep, index=False, quoting=q))) for q in (0, 1))
    assert list(plain) == list(quoted)
    pd.testing.assert_frame_equal(ly.summary(plain), ly.summary(quoted), check_exact=True)
