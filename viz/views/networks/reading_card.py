"""How a network's files were read, with the controls that change it."""

from collections.abc import Awaitable, Callable
from functools import partial

from hyperscope.core.files.numbers import read_number
from hyperscope.core.networks.reading.layouts import LAYOUTS
from hyperscope.core.networks.reading.points import PointOptions
from hyperscope.core.networks.reading.roles import ROLES
from hyperscope.viz.state.networks.files import NetworkFiles
from hyperscope.viz.state.networks.loader import NetworkLoader
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import card

_UNITS = {"degrees": True, "radians": False}
_MOST_COLUMNS = 12
_MOST_TABLES = 12


class ReadingCards:
    """Two cards: one on the open network's files, and one on files that wait for an answer."""

    def __init__(
        self, loader: NetworkLoader, launch: Callable[[Callable[[], Awaitable[None]]], None]
    ) -> None:
        self._loader, self._launch = loader, launch
        self._tries = 0
        actions: dict[str, Callable[[str], object]] = {
            "forget": lambda _: loader.param.update(refused=None),
            "role": partial(self._reread, _with_role),
            "header": partial(self._reread, _with_header),
            **{name: partial(self._reread, partial(_with_option, name)) for name in PointOptions._fields},
        }
        self._reading, self._refusal = HtmlPane(actions), HtmlPane(actions)
        self.reading, self.refusal = card(self._reading), card(self._refusal)
        loader.network_view.param.watch(lambda _: self._show(), "loaded", precedence=1)
        loader.param.watch(lambda _: self._show(), "refused")
        self._show()

    def _reread(self, change: Callable[[NetworkFiles, str], NetworkFiles | None], text: str) -> None:
        async def reread() -> None:
            try:
                await self._loader.reread(lambda files: change(files, text.strip()))
            finally:
                self._tries += 1  # so that the menus go back to the reading in use
                self._show()

        self._launch(reread)

    def _show(self) -> None:
        loaded, refused = self._loader.network_view.loaded, self._loader.refused
        values = {"layouts": LAYOUTS, "roles": ROLES, "shown": _shown_columns, "most": _MOST_TABLES}
        values |= {"loader": self._loader, "tries": self._tries}
        self._reading.html = render("networks/reading", loaded=loaded, **values)
        self._refusal.html = render("networks/refusal", source=refused, **values)
        self.reading.visible = bool(loaded and (loaded.network.notes or loaded.source.files))
        self.refusal.visible = refused is not None


def _with_option(name: str, files: NetworkFiles, text: str) -> NetworkFiles:
    value: object = text or None
    if text and name != "layout":
        value = _UNITS.get(text) if name == "degrees" else read_number(text)
    return files.with_options(**{name: value})


def _with_role(files: NetworkFiles, text: str) -> NetworkFiles | None:
    """Act on a choice such as "0 2 fact", unless it is about a table that is no longer there."""
    for table, preview in enumerate(files.tables):
        for column in range(len(preview.roles)):
            if (role := text.removeprefix(f"{table} {column} ")) != text and role in ROLES:
                return files.with_role(table, column, role)
    return None


def _with_header(files: NetworkFiles, text: str) -> NetworkFiles | None:
    for table, preview in enumerate(files.tables):
        if text == str(table):
            return files.with_header(table, not preview.has_header)
    return None


def _shown_columns(roles: list[str]) -> list[tuple[int | None, int]]:
    """Return the place of each column to show, or `None` and the length of a long run that is left out."""
    shown: list[tuple[int | None, int]] = []
    for place, role in enumerate(roles):
        inside_a_run = place >= 2 and set(roles[place - 2 : place + 2]) == {role} and place + 1 < len(roles)
        if len(roles) <= _MOST_COLUMNS and role != "coordinate":
            inside_a_run = False
        if not inside_a_run:
            shown.append((place, 1))
        elif shown[-1][0] is None:
            shown[-1] = None, shown[-1][1] + 1
        else:
            shown.append((None, 1))
    return shown
