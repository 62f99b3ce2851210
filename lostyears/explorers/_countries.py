"""Any explorer, for any country of the data set `world`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..charts._data import Source, Tables
from ..demography import InputError, known
from ..sources import WORLD_YEARS, country_aliases, country_named, world_members, world_places
from ._controls import Control, Menu
from ._explorer import Explorer, Step

PEOPLE = {"male": "men", "female": "women", "total": "people"}
_SEXES = {"female": "Women", "male": "Men", "total": "Both"}


def country_menu(country: str) -> Menu:
    return Menu(
        "country",
        "Country",
        country,
        world_places(),
        redraws=False,
        meant=country_named,
        aliases=country_aliases(),
    )


def sex_menu(sex: str | None, redraws: bool = False) -> Menu:
    return Menu("sex", "Sex", "total" if sex is None else sex, list(_SEXES), list(_SEXES.values()), redraws)


def only_with_country(country: str | None, year: Any, sex: Any, *given: Any) -> None:
    if country is None and not (year is None and sex is None):
        raise InputError("year= and sex= pick among a country's tables, so give country= too.")
    if country is not None and any(each is not None for each in given):
        raise InputError("Give either your own data or country=, not both.")
    if words := [each for each in given if isinstance(each, str)]:
        raise InputError(f"Expected a LifeTable or a Population. For a country, write country={words[0]!r}.")


def of_tables(
    make: Callable[..., Explorer], country: str, year: int | None, sex: str | None, **starts: Any
) -> Explorer:
    """`make` takes a table and, for the first country, the controls' `starts`."""
    menus = [country_menu(country), _year_menu(year), sex_menu(sex)]
    return AcrossCountries(
        menus, lambda country, year, sex: world_members("table", sex, country, year)[0], make, starts
    )


def of_people(
    make: Callable[..., Explorer], country: str, year: int | None, sex: str | None, **starts: Any
) -> Explorer:
    """As `of_tables`, with a population of both sexes: there is no other."""
    known("total" if sex is None else sex, _SEXES, "sex")

    def people(country: str, year: int) -> Any:
        return world_members("population", "total", country, year)[0]

    def aside(subject: Any) -> str:
        doubts = [
            note.removeprefix("Warning:")
            for note in subject.notes
            if "rounding" in note and "Warning" in note
        ]
        rough = " So small a country's counts by age are rough." * bool(doubts)
        return f" (These data have no causes and no split by sex.{rough})"

    return AcrossCountries([country_menu(country), _year_menu(year)], people, make, starts, aside)


def _year_menu(year: int | None) -> Menu:
    return Menu("year", "Year", WORLD_YEARS[-1] if year is None else year, list(WORLD_YEARS), redraws=False)


class AcrossCountries(Explorer):
    """The menus pick a subject, and that subject's own explorer answers. One chart serves them all."""

    def __init__(
        self,
        menus: list[Menu],
        subject: Callable[..., Any],
        make: Callable[..., Explorer],
        starts: dict[str, Any],
        aside: Callable[[Any], str] = lambda _: "",
    ) -> None:
        names, first = [menu.name for menu in menus], tuple(menu.checked(menu.value) for menu in menus)

        @lru_cache(maxsize=8)
        def made(place: tuple[Any, ...]) -> tuple[Explorer, str]:
            found = subject(*place)
            return make(found, **starts if place == first else {}), aside(found)

        def inner(settings: dict[str, Any]) -> tuple[Explorer, str]:
            return made(tuple(settings[name] for name in names))

        def rest(settings: dict[str, Any]) -> dict[str, Any]:
            return {name: value for name, value in settings.items() if name not in names}

        def step(**settings: Any) -> Step:
            explorer, said = inner(settings)
            found = (
                explorer._step if rest(settings) == explorer._start else explorer._compute(**rest(settings))
            )
            return replace(found, aside=said)

        def draw(source: Source, start: Tables, settings: dict[str, Any]) -> Any:
            return inner(settings)[0]._draw(source, start, rest(settings))

        def backdrop(start: Tables, settings: dict[str, Any]) -> Tables:
            return inner(settings)[0]._backdrop(start, rest(settings))

        def own(settings: dict[str, Any]) -> dict[str, Any]:
            explorer = inner(settings)[0]
            return {
                name: explorer._start[name]
                for name, each in explorer._controls.items()
                if getattr(each, "own", False)
            }

        one = made(first)[0]
        controls: list[Control] = [*menus, *one._controls.values()]
        super().__init__(
            controls, step, draw, backdrop=backdrop, panels=one._panels, own=own, costly=one._costly
        )
