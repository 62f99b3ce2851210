"""An explorer's controls, as data. The browser draws them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import isclose
from typing import Any

from ..demography import known, number, whole


@dataclass(frozen=True)
class Slider:
    """Shown as `prefix`, the value times `scale`, and `suffix`."""

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float
    suffix: str = ""
    prefix: str = ""
    scale: float = 1
    whole: bool = False
    plays: bool = False  # it is time, and has a Play button
    own: bool = False  # it starts at the subject's own value, and follows a change of country

    def checked(self, value: Any) -> float:
        return (whole if self.whole else number)(value, self.name, self.low, self.high)

    def onward(self, before: float, now: float) -> float | None:
        """After a move of one notch, the next in that direction, or back from an end."""
        if not isclose(abs(now - before), self.step):
            return None
        further = round(2 * now - before, 9)
        return further if self.low <= further <= self.high else before


@dataclass(frozen=True)
class Menu:
    """A choice of what to look at. Unlike a slider it may change the axes."""

    name: str
    label: str
    value: Any
    options: list[Any]
    titles: list[str] | None = None  # what to show for each option
    redraws: bool = True  # it needs another chart, not only other data
    meant: Callable[[Any], Any] | None = None  # finds the option from looser words
    aliases: list[str] | None = None  # other words for each option, which make it a box to type in

    def checked(self, value: Any) -> Any:
        if self.meant:
            return self.meant(value)
        spelt = {str(option): option for option in self.options}
        plain = int(value) if isinstance(value, float) and value.is_integer() else value
        return spelt[known(value if str(value) in spelt else plain, spelt, self.name)]


@dataclass(frozen=True)
class Ticks:
    """Any number of choices from a list that can be searched."""

    name: str
    label: str
    value: tuple[str, ...]
    ticks: list[str]
    redraws: bool = True

    def checked(self, value: Any) -> tuple[str, ...]:
        many = isinstance(value, Iterable) and not isinstance(value, str)
        return tuple(dict.fromkeys(map(str, value if many else [] if value is None else [value])))


@dataclass(frozen=True)
class FilePicker:
    name: str
    label: str
    limit: int  # bytes

    def described(self, chosen: str) -> dict[str, Any]:
        return vars(self) | {"chosen": chosen}


Control = Slider | Menu | Ticks


def described(control: Control) -> dict[str, Any]:
    fields = {name: value for name, value in vars(control).items() if name != "meant"}
    return fields | {"value": control.checked(control.value)}
