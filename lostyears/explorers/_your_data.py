"""Drop a file, and see what was understood."""

import io
import os
from typing import Any

from ..charts import survival
from ..charts._names import MEASURE_TITLES, figure
from ..demography import InputError, LifeTable, life_expectancy, summary
from ..sources import load_table
from ..sources._reading.api import built, tables_in
from ..sources._reading.cells import MAX_BYTES, name_of
from ..sources._reading.choosing import varying
from ..sources._reading.columns import Found
from ..sources._reading.tables import table_of
from ._controls import Control, FilePicker, Menu
from ._explorer import Explorer, Step
from ._widget import LiveChart

_PICKERS = [
    FilePicker("source", "Choose or drop a file", MAX_BYTES),
    FilePicker("exposure", "Exposure, if it is a second file", MAX_BYTES),
]
_UNNAMED = "(none)"


def your_data(
    source: Any = None, *, exposure: Any = None, columns: dict[str, Any] | None = None
) -> "FileExplorer":
    """Upload a file, or start from one as `ly.read_table` takes it. The chosen table is `.table`."""
    return FileExplorer(source, exposure, columns)


class FileExplorer(Explorer):
    """An explorer whose menus come from the file it was given."""

    def __init__(self, source: Any, exposure: Any, columns: dict[str, Any] | None) -> None:
        self._columns, self._files = columns, {"source": source, "exposure": exposure}
        self._arriving: list[bytes] = []
        self._waiting: dict[str, Any] = {}
        self._found = [] if source is None else self._read(self._files)
        super().__init__(self._menus_of_file(), self._show, self._curve)

    @property
    def table(self) -> LifeTable:
        """The table on screen."""
        return self._table

    def _read(self, files: dict[str, Any]) -> list[Found]:
        """The file's tables, from the first that can be built; or the reason why none can."""
        for file in files.values():
            if isinstance(file, io.BytesIO):
                file.seek(0)
        found, failures = tables_in(files["source"], self._columns, files["exposure"]), []
        for first, each in enumerate(found):
            try:
                built(each, table_of, "")
                return found[first:] + found[:first]
            except InputError as error:
                failures.append((sum(bool(column.role) for column in each.columns), error))
        raise max(failures, key=lambda failure: failure[0])[1]

    def _menus_of_file(self) -> list[Control]:
        menus: list[Control] = []
        for name in varying([each.keys for each in self._found]):
            options = list(dict.fromkeys(_option(each, name) for each in self._found))
            menus.append(Menu(name, name[:1].upper() + name[1:], options[0], options))
        return menus

    def _move(self, changes: dict[str, Any]) -> None:
        """Not every combination exists, so the menus that were not touched give way."""
        wanted = self._checked(changes)
        moved = {name for name, value in wanted.items() if value != self._settings[name]}

        def fit(found: Found) -> int:
            return sum(
                (100 if name in moved else 1) * (_option(found, name) == wanted[name]) for name in wanted
            )

        super()._move({name: _option(max(self._found, key=fit), name) for name in wanted})

    def _show(self, /, **settings: str) -> Step:
        understood: list[dict[str, Any]] = []
        if self._found:
            found = next(
                each for each in self._found if all(_option(each, k) == v for k, v in settings.items())
            )
            table, code = (
                built(found, table_of, name_of(self._files["source"])).result,
                self._code(found, settings),
            )
            readout = (
                f"{table.label}: life expectancy at age {table.start_age:g} is {life_expectancy(table):.2f}."
            )
            understood = [{"heading": "What was understood", "items": list(table.notes), "above": True}]
        else:
            table, code = load_table("us", year=2019), 'table = ly.load_table("us", year=2019)'
            readout, understood = (
                "Drop a life table, or deaths with exposure, here. Until then: the United States.",
                [],
            )
        self._table, measures = table, summary(table)
        figures = [[MEASURE_TITLES[str(name)], figure(value)] for name, value in measures.items()]
        details: list[dict[str, Any]] = [
            {"heading": "Measures", "rows": figures},
            {"heading": "The same in Python", "code": f"{code}\nly.summary(table)"},
        ]
        return Step(
            {}, readout, {str(name): value for name, value in measures.items()}, [*understood, *details]
        )

    def _curve(self, *_unused: Any) -> Any:
        return survival(self._table)

    def _code(self, found: Found, settings: dict[str, str]) -> str:
        def spelt(file: Any) -> str:
            path = os.fspath(file) if isinstance(file, str | os.PathLike) else name_of(file)
            return repr(path) if path else "your_data"

        keys = {name: found.keys[name] for name in settings if name in found.keys}
        arguments = {name: keys.pop(name, None) for name in ("year", "sex")} | {
            "where": keys,
            "columns": self._columns,
        }
        words = [
            spelt(self._files["source"]),
            *(f"{name}={value!r}" for name, value in arguments.items() if value),
        ]
        if self._files["exposure"] is not None:
            words.append(f"exposure={spelt(self._files['exposure'])}")
        uploaded = isinstance(self._files["source"], io.BytesIO)
        return (
            "# with the file in this notebook's folder\n" * uploaded
            + f"table = ly.read_table({', '.join(words)})"
        )

    def _described(self) -> list[dict[str, Any]]:
        pickers = [picker.described(name_of(self._files[picker.name])) for picker in _PICKERS]
        return [*pickers, *super()._described()]

    def _widget(self) -> LiveChart:
        widget = super()._widget()
        widget.on_msg(self._receive)
        return widget

    def _receive(self, widget: LiveChart, message: dict[str, Any], buffers: list[memoryview]) -> None:
        """Files come in parts, because Jupyter's server drops a connection that sends over 10 MB at once."""
        self._arriving = [*(self._arriving if message["part"] else []), *map(bytes, buffers)]
        if message["last"]:
            file, self._arriving = io.BytesIO(b"".join(self._arriving)), []
            file.name = message["name"]
            with self._reporting_to(widget, f"{message['name']}: "):
                self._open(message["picker"], file)

    def _open(self, picker: str, file: io.BytesIO) -> None:
        """A file that fails is kept, since the other of a pair may come next; the screen keeps the last good one."""
        if picker == "exposure":
            files = {"source": self._waiting.get("source") or self._files["source"], "exposure": file}
        else:  # an exposure carries over only if it came first, with no deaths yet
            files = {
                "source": file,
                "exposure": None if self._waiting.get("source") else self._waiting.get("exposure"),
            }
        self._waiting = files
        if files["source"] is None:
            raise InputError("That is the exposure. Now choose the file of deaths.")
        self._found, self._files, self._waiting = self._read(files), files, {}
        self._begin(self._menus_of_file())
        self._publish()


def _option(found: Found, name: str) -> str:
    return str(found.keys.get(name, _UNNAMED))
