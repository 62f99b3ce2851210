"""What is worked out ahead of a slider changes when the work is done, and nothing that is shown."""

import random

import pytest

import lostyears as ly


def moved(view, **changes):
    view.set_state({"settings": view.settings | changes})
    return view.frame


def computed_by(explorer, name):
    seen, compute = [], explorer._compute
    explorer._compute = lambda **at: seen.append(at[name]) or compute(**at)
    return seen


@pytest.mark.parametrize("given", [{}, {"country": "Kenya"}])
def test_a_walk_shows_what_each_position_shows_alone(given):
    walked, direct = ly.explore.saved_lives(**given), ly.explore.saved_lives(**given)
    view, dice = walked.widget(), random.Random(1)
    others = [{"share": 0.5}, {"share": 0.55}, {"units": "Percent"}, {"units": "Counts"}]
    for _ in range(30):
        level = min(max(round(view.settings["level"] + dice.choice([0.05, 0.05, -0.05]), 2), 0.5), 1.5)
        frame = moved(view, **dice.choice(others) if dice.random() < 0.3 else {"level": level})
        direct.set(**view.settings)
        assert frame | {"took": 0} == direct._frame() | {"took": 0}
        assert walked.numbers.equals(direct.numbers)
        if view.ahead:
            direct.set(**view.ahead["settings"])
            assert view.ahead == direct._frame()


def test_each_notch_is_worked_out_once_and_a_jump_starts_nothing():
    explorer = ly.explore.saved_lives(ly.gompertz(), level=1.3)
    view, seen = explorer.widget(), computed_by(explorer, "level")
    moved(view, level=1.35)
    assert seen == [1.35, 1.4]
    assert view.ahead["settings"] == view.settings | {"level": 1.4}
    for level in [1.4, 1.45, 1.5, 0.7]:
        moved(view, level=level)
    assert seen == [1.35, 1.4, 1.45, 1.5, 1.45, 0.7]
    assert not view.ahead


def test_a_failure_ahead_shows_only_on_arrival():
    explorer = ly.explore.stationarity(ly.gompertz())
    view, compute = explorer.widget(), explorer._compute
    explorer._compute = lambda **at: 1 / 0 if at["years"] == 2 else compute(**at)
    assert "error" not in moved(view, years=1)
    assert "ZeroDivisionError" in moved(view, years=2)["error"]


def test_a_function_of_ones_own_is_called_only_where_the_reader_goes():
    explorer = ly.explore.interact(lambda age=1: ly.gompertz().to_frame().lx * age, age=(0, 9))
    view, seen = explorer.widget(), computed_by(explorer, "age")
    moved(view, age=2)
    assert seen == [2]
