"""Controls joined to a chart."""

import json
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, Self
from weakref import WeakSet

import pandas as pd
from altair.utils.schemapi import debug_mode

from ..charts._data import Source, Tables
from ..demography import InputError, known
from . import _export
from ._controls import Control, Slider, described
from ._display import for_site, shown, still, stills_wanted
from ._grid import grid
from ._widget import LiveChart, packed

_REMEMBERED = 16  # states of the menus
_BYTES_IN_A_FILE, _BYTES_ON_A_PAGE, _MOST_FRAMES = 2_000_000, 800_000, 1500


@dataclass(frozen=True)
class Step:
    """What one position of the controls shows."""

    tables: Tables
    readout: str
    numbers: dict[str, float]
    details: list[dict[str, Any]] = field(default_factory=list)  # see front/details.js
    alone: dict[str, str] = field(default_factory=dict)  # the readout for a panel shown without these others
    aside: str = ""  # ends any of the readouts


def _nothing(*_given: Any) -> dict[str, Any]:
    return {}


class Explorer:
    """A live chart with its controls, made by an `ly.explore` function. Show it as a cell's last line."""

    def __init__(
        self,
        controls: list[Control],
        step: Callable[..., Step],
        draw: Callable[[Source, Tables, dict[str, Any]], Any],
        *,
        backdrop: Callable[[Tables, dict[str, Any]], Tables] = _nothing,
        panels: Sequence[str] = (),
        own: Callable[[dict[str, Any]], dict[str, Any]] = _nothing,
        costly: bool = False,
    ) -> None:
        """`step` takes the settings by name. `draw` takes the data, the starting tables and the settings.

        `backdrop` takes the last two, and gives the tables that only a menu changes, such as an outline or the
        end of an axis. Both find the `panels` to show among the settings. `own` gives the sliders that a menu moves.
        A `costly` step is sent one notch ahead of a slider that is moving notch by notch.
        """
        self._compute, self._draw, self._backdrop, self._own = step, draw, backdrop, own
        self._panels = self._panels_shown = list(panels)
        self._costly = costly
        self._hidden: set[str] = set()
        self._ask: Callable[[pd.Series], dict[str, Any]] | None = None
        self._followers: list[Callable[[], None]] = []
        self._widgets: WeakSet[LiveChart] = WeakSet()
        self._begin(controls)

    def _begin(self, controls: list[Control]) -> None:
        self._controls = {control.name: control for control in controls}
        self._start = {control.name: control.checked(control.value) for control in controls}
        self._settings: dict[str, Any] = self._start
        self._step = self._compute(**self._start)
        self._ahead: tuple[dict[str, Any], Step] | None = None
        # By the state of the menus.
        self._backdrops: dict[tuple[Any, ...], tuple[Tables, Tables]] = {}
        self._specs: dict[tuple[Any, ...], dict[str, Any]] = {}

    @cached_property
    def _step(self) -> Step:
        return self._compute(**self._settings)

    @property
    def numbers(self) -> pd.Series:
        """The figures behind the picture as it stands."""
        return pd.Series(self._step.numbers, dtype=float)

    @property
    def readout(self) -> str:
        """The picture as it stands, in a sentence."""
        return self._said(self._step)

    def _said(self, step: Step) -> str:
        own = [step.alone[name] for name in self._panels_shown if name in step.alone]
        return (own[0] if len(own) == 1 else step.readout) + step.aside

    @property
    def settings(self) -> dict[str, Any]:
        """Where each control stands."""
        return dict(self._settings)

    @property
    def chart(self) -> Any:
        """The picture as it stands, as a plain Altair chart."""
        return self._drawn(Source(self._step.tables | self._resting(self._settings)[1]), self._settings)

    def showing(
        self, panels: Iterable[str] | str | None = None, controls: Iterable[str] | str | None = None
    ) -> Self:
        """A copy that shows only these panels, or these controls, by name. The other controls stay as they are set."""
        other = copy(self)
        other._widgets, other._specs, other._followers = WeakSet(), {}, []
        if panels is not None:
            if not self._panels:
                raise InputError("This explorer has one panel, so there are none to choose from.")
            other._panels_shown = [known(name, self._panels, "panel") for name in _listed(panels)]
            if not other._panels_shown:
                raise InputError(f"Choose at least one panel, from: {', '.join(self._panels)}.")
        if controls is not None:
            other._hidden = set(self._controls) - {
                known(name, self._controls, "control") for name in _listed(controls)
            }
            other._start = self._start | {name: self._settings[name] for name in other._hidden}
        other._backdrops = {}
        return other

    def set(self, **settings: Any) -> None:
        """Move controls from Python."""
        self._move(settings)
        self._publish()

    def reset(self) -> None:
        """Put every control back where it started."""
        self.set(**self._start)

    def widget(self) -> Any:
        """A view of this explorer that can go in an ipywidgets box."""
        return self._widget()

    def link(self, name: str, widget: Any) -> Self:
        """Keep a control and an ipywidgets slider or menu at one value, whichever is moved."""
        name = known(name, self._controls, "control")
        if not hasattr(widget, "observe") or not hasattr(widget, "value"):
            raise InputError(f"link takes a widget that has a value, such as a FloatSlider, not {widget!r}.")
        control = self._controls[name]

        def lead(change: Any) -> None:
            value = (
                min(max(change.new, control.low), control.high) if isinstance(control, Slider) else change.new
            )
            if not following:
                self.set(**{name: value})

        def follow() -> None:
            following.append(True)  # the widget may round the value, which must not come back
            try:
                widget.value = self._settings[name]
            finally:
                following.clear()

        following: list[bool] = []
        follow()
        widget.observe(lead, "value")
        self._followers.append(follow)
        return self

    def save(self, path: str | Path, title: str = "Explorer", overwrite: bool = False) -> None:
        """Write one HTML file that works offline, with no Python, starting from the present settings.

        Its states are computed now, so its sliders may take longer steps, and a long menu may stay as it is set.
        """
        file = Path(path)
        if file.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{file.name} must end in .html. For a picture, use .chart.save instead.")
        content = _export.page(title, self._fragment(_BYTES_IN_A_FILE))
        try:
            with file.open("w" if overwrite else "x", encoding="utf-8") as stream:
                stream.write(content)
        except FileExistsError:
            raise InputError(f"{file} exists. Choose another name, or pass overwrite=True.") from None
        except OSError as error:
            raise InputError(f"Cannot write {file}: {error.strerror}.") from None

    def _fragment(self, most_bytes: int = _BYTES_ON_A_PAGE) -> str:
        specs: list[dict[str, Any]] = []

        def frame(changes: dict[str, Any]) -> dict[str, Any]:
            settings = self._reached(changes) | changes
            try:
                found = self._frame_of(self._compute(**settings), settings)
            except InputError as error:
                return frame({}) | {"settings": settings, "error": str(error)}
            if (spec := self._spec(settings)) not in specs:
                specs.append(spec)
            return found | {"spec": specs.index(spec)}

        controls, start = self._exported_controls(), frame({})
        others = (
            frame({each["name"]: each["values"][0 if each["values"][0] != each["value"] else -1]})
            for each in (grid([control], self._settings, _MOST_FRAMES)[0] for control in controls)
        )
        alone = len(_export.packed([start]))
        cost = max([len(_export.packed([start, other])) - alone for other in others], default=1)
        kept = grid(controls, self._settings, min(most_bytes // max(cost, 1), _MOST_FRAMES))
        del specs[1:]
        names = [each["name"] for each in kept]
        frames = [
            frame(dict(zip(names, at, strict=True))) for at in product(*(each["values"] for each in kept))
        ]
        return _export.fragment(specs, frames, kept, self.readout)

    def _exported_controls(self) -> list[Control]:
        return [
            each
            for each in self._shown_controls()
            if isinstance(each, Slider) or len(getattr(each, "options", "")) > 1
        ]

    def _asking(self, ask: Callable[[pd.Series], dict[str, Any]]) -> Self:
        """A copy with a question under it. `ask` gives the card for a state: see front/answers.js."""
        other = self.showing()
        other._ask = ask
        return other

    def _state_at(self, changes: dict[str, Any]) -> pd.Series:
        settings = self._reached(changes)
        return _state(self._compute(**settings) if changes else self._step, settings)

    def _checked(self, changes: dict[str, Any]) -> dict[str, Any]:
        settings = dict(self._settings)
        for name, value in changes.items():
            control = self._controls[known(name, self._controls, "control")]
            settings[control.name] = control.checked(value)
        return settings

    def _reached(self, changes: dict[str, Any]) -> dict[str, Any]:
        """The settings after these changes, with the sliders that follow a menu."""
        settings = self._checked(changes)
        if self._menus(settings) == self._menus(self._settings):
            return settings
        moved = {name for name, value in settings.items() if value != self._settings[name]}
        return settings | {name: value for name, value in self._own(settings).items() if name not in moved}

    def _move(self, changes: dict[str, Any]) -> None:
        settings = self._reached(changes)
        step = self._ahead[1] if self._ahead and self._ahead[0] == settings else self._compute(**settings)
        if self._widgets:
            self._spec(settings)  # here, so that a failure to draw leaves the explorer as it was
        self._settings, self._step = settings, step

    def _menus(self, settings: dict[str, Any]) -> dict[str, Any]:
        return {name: settings[name] for name, each in self._controls.items() if not isinstance(each, Slider)}

    def _at_rest(self, settings: dict[str, Any]) -> dict[str, Any]:
        return self._start | self._menus(settings) | self._own(settings)

    def _resting(self, settings: dict[str, Any]) -> tuple[Tables, Tables]:
        """Under these menus: the tables at the sliders' start, and the backdrop."""
        key = tuple(self._menus(settings).values())
        if key not in self._backdrops:
            rest = self._at_rest(settings)
            start = (self._step if rest == self._settings else self._compute(**rest)).tables
            self._backdrops = dict(list(self._backdrops.items())[-_REMEMBERED:])
            self._backdrops[key] = start, self._backdrop(start, rest | {"panels": self._panels_shown})
        return self._backdrops[key]

    def _drawn(self, source: Source, settings: dict[str, Any]) -> Any:
        # Altair would check each part of the chart as it is made, which is most of the work.
        with debug_mode(False):
            return self._draw(
                source, self._resting(settings)[0], self._at_rest(settings) | {"panels": self._panels_shown}
            )

    def _spec(self, settings: dict[str, Any]) -> dict[str, Any]:
        key = tuple(
            settings[name] for name, each in self._controls.items() if getattr(each, "redraws", False)
        )
        if key not in self._specs:
            with debug_mode(False):
                spec = self._drawn(Source(), settings).to_dict(validate=False)
            self._specs[key] = spec | {"usermeta": spec.get("usermeta", {}) | {"tables": _named_in(spec)}}
        return self._specs[key]

    def _frame(self) -> dict[str, Any]:
        return self._frame_of(self._step, self._settings)

    def _frame_of(self, step: Step, settings: dict[str, Any]) -> dict[str, Any]:
        tables, drawn = step.tables | self._resting(settings)[1], self._spec(settings)["usermeta"]["tables"]
        return {
            "tables": packed({name: tables[name] for name in [*drawn, "values"] if name in tables}),
            "settings": settings,
            "readout": self._said(step),
            "details": step.details,
        } | ({"question": self._ask(_state(step, settings))} if self._ask else {})

    def _publish(self, took: float = 0) -> None:
        """`took` is Python's milliseconds, by which the browser tells a slow kernel from a slow link."""
        for follow in self._followers:
            follow()
        if not self._widgets:
            return
        frame, spec, controls = self._frame() | {"took": took}, self._spec(self._settings), self._described()
        for widget in list(self._widgets):
            with widget.hold_sync():
                widget.controls, widget.settings = controls, self._settings
                widget.spec, widget.frame, widget.ahead = spec, frame, {}

    def _follow(self, change: Any) -> None:
        widget = change.owner
        if change.new == json.loads(json.dumps(self._settings)) and "error" not in widget.frame:
            return
        with self._reporting_to(widget):
            start, before = time.perf_counter(), self._settings
            self._move(change.new)
            self._publish(1000 * (time.perf_counter() - start))
            if self._costly:
                self._look_ahead(before, widget)

    def _look_ahead(self, before: dict[str, Any], widget: LiveChart) -> None:
        """Arrow keys, Play and a slow hand go on as they began, and the kernel is idle while the browser draws."""
        moved = [each for name, each in self._controls.items() if self._settings[name] != before[name]]
        if len(moved) != 1 or not isinstance(slider := moved[0], Slider):
            return
        if (onward := slider.onward(before[slider.name], self._settings[slider.name])) is None:
            return
        with suppress(Exception):  # shown if the reader does go there
            settings = self._reached({slider.name: onward})
            step = self._compute(**settings)
            self._ahead, widget.ahead = (settings, step), self._frame_of(step, settings)

    @contextmanager
    def _reporting_to(self, widget: LiveChart, prefix: str = "") -> Iterator[None]:
        """Show an error beside the controls: in a widget's callback it would vanish into a log."""
        try:
            yield
        except Exception as error:
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            widget.frame = self._frame() | {"error": f"{prefix}{kind}{error}"}

    def _described(self) -> list[dict[str, Any]]:
        return [described(each) | {"value": self._start[each.name]} for each in self._shown_controls()]

    def _shown_controls(self) -> list[Control]:
        return [control for name, control in self._controls.items() if name not in self._hidden]

    def _widget(self) -> LiveChart:
        state = {"controls": self._described(), "settings": self._settings, "frame": self._frame()}
        widget = LiveChart(spec=self._spec(self._settings), **state)
        widget.observe(self._follow, "settings")
        widget.observe(self._let_go, "comm")
        self._widgets.add(widget)
        return widget

    def _let_go(self, closing: Any) -> None:
        """IPython keeps every cell's result. So once off the screen, hold nothing that can be made again."""
        self._widgets.discard(closing.owner)
        if not self._widgets:
            self._backdrops, self._specs, self._ahead = {}, {}, None
            vars(self).pop("_step", None)

    def _repr_mimebundle_(self, **_options: Any) -> Any:
        if for_site():
            return {"text/plain": self.readout, "text/html": self._fragment()}
        if stills_wanted():
            labels = ", ".join(control["label"].lower() for control in self._described())
            labels += ", and a Check button" * bool(self._ask)
            footnote = f"{self.readout}\nThis is a still picture. Run the cell to get the controls: {labels}."
            return still(self.chart.to_dict(validate=False), self.readout, footnote)
        return shown(self._widget(), self.readout)

    def __repr__(self) -> str:
        return self.readout


def _state(step: Step, settings: dict[str, Any]) -> pd.Series:
    return pd.Series(settings | step.numbers, dtype=object)


def _listed(names: Iterable[str] | str) -> list[str]:
    return list(dict.fromkeys([names] if isinstance(names, str) else names))


def _named_in(spec: dict[str, Any]) -> list[str]:
    """The datasets that a chart refers to, and does not hold."""
    names = re.findall(r'"data": \{"name": "(\w+)"', json.dumps({**spec, "datasets": None}))
    return [name for name in dict.fromkeys(names) if name not in spec.get("datasets", {})]
