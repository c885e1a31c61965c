"""The whole page, built afresh for each visitor."""

import asyncio

import panel as pn
from panel_material_ui.template.base import Page

from hyperscope.assets import ASSETS
from hyperscope.viz.lessons.lesson import Lessons
from hyperscope.viz.scene.style import DARK, LIGHT, Palette
from hyperscope.viz.sharing.parameters import Query
from hyperscope.viz.sharing.view import FIRST_SCREEN
from hyperscope.viz.state.explorer import TABS
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.views.autosave import Autosave
from hyperscope.viz.views.dashboard import Dashboard
from hyperscope.viz.views.share import ShareDialog
from hyperscope.viz.views.shared.components import FileDrop, HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.workspace import Workspace

_FRAME = {
    "& .header": {
        "boxShadow": "none",
        "backgroundColor": "#20262e",
        "backgroundImage": "none",
        "color": "#fff",
    },
    "& .MuiToolbar-root": {"minHeight": "48px"},
    "& .header .MuiLinearProgress-root": {"display": "none"},
    "@media (max-width: 640px)": {
        "& .header .title, & .header h3": {"display": "none"},
        "& .header .MuiToolbar-root": {"px": 0.5},
    },
    "& .main-content, & .main-scroll": {"padding": 0},
}


class PageFrame(Page):
    """The header and the theme round the dashboard."""

    workspace: Workspace

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        """The properties that the browser may write.

        Others, such as `logo`, are paths that the server then reads.
        """
        return ("dark_theme",)

    def __setattr__(self, name: str, value: object) -> None:
        """Set an attribute, but never tie `busy` to the flag that Panel shares among all visitors.

        Each event of any visitor would then walk through this page, even while another thread builds it.
        """
        if name != "busy":
            super().__setattr__(name, value)


def page(query: Query, lessons: Lessons, served: LoadedNetwork | None = None) -> PageFrame:
    """Return the page of a link's `query`. The bare address opens the network that is `served`, if any."""
    workspace = Workspace(pn.state.execute, served)
    explorer = workspace.explorer
    pn.state.on_session_destroyed(lambda _: _close(workspace))
    if query.get("tab") == "learn" and query.keys() <= {"tab", "lesson", "theme"}:
        query = {**FIRST_SCREEN, **query}  # it is what a pupil finds on leaving the lesson
    autosave = Autosave(workspace, query or ({"tab": "networks"} if served else FIRST_SCREEN))
    dashboard = Dashboard(workspace, lessons)
    share = ShareDialog(workspace, autosave, dashboard.canvas_controller)
    drop = FileDrop(UploadReceiver(explorer, share.receive, takes_workspaces=True).take)
    frame = PageFrame(  # type: ignore[no-untyped-call]
        title="Hyperscope",
        site_url="",  # as a link, the title would lead away from the visitor's work
        header=[_tabs(workspace), share, autosave.store, drop],
        main=[pn.panel(dashboard)],
        favicon=ASSETS / "icon.svg",
        busy_indicator=None,
        dark_theme=explorer.dark,
        theme_config={"light": _theme(LIGHT), "dark": _theme(DARK)},
        sx=_FRAME,
        raw_css=["#loader { background: none }"],
    )
    frame.workspace = workspace
    frame.param.watch(lambda event: explorer.param.update(dark=event.new), "dark_theme")
    explorer.param.watch(lambda event: frame.param.update(dark_theme=event.new), "dark")
    return frame


def _close(workspace: Workspace) -> None:
    """Mark a workspace as closed, a moment from now.

    Stopping a job updates its views, so wait until Panel has parted them from the destroyed page.
    """
    asyncio.get_running_loop().call_soon(setattr, workspace, "closed", True)


def _tabs(workspace: Workspace) -> HtmlPane:
    explorer = workspace.explorer

    def choose(tab: str) -> None:
        if tab in TABS.values():
            with pn.io.hold():
                explorer.tab = tab
            if workspace.ready:  # only here, since a link or a file must open as it was saved
                workspace.start(workspace.count_example.follow_tab)

    return HtmlPane(
        {"tab": choose}, html=pn.bind(lambda tab: render("tabs", tabs=TABS, chosen=tab), explorer.param.tab)
    )


def _theme(palette: Palette) -> dict[str, object]:
    colors = palette.roles
    return {
        "palette": {
            "primary": {"main": colors["b"]},
            "action": {"active": colors["muted"]},
            "background": {"default": colors["page"], "paper": colors["page"]},
        },
        "typography": {
            "fontFamily": "system-ui, sans-serif",
            "fontSize": 14,
            "button": {"textTransform": "none"},
        },
        "shape": {"borderRadius": 6},
    }
