"""The whole page, built afresh for each visitor."""

import panel as pn
from panel.util.parameters import edit_readonly
from panel_material_ui.template.base import Page

from hyperscope.assets import ASSETS
from hyperscope.viz.scene.palette import DARK, LIGHT, Palette
from hyperscope.viz.state.explorer import TABS, Explorer
from hyperscope.viz.state.link import LINKED, read_link, write_link
from hyperscope.viz.state.networks.study import Document
from hyperscope.viz.views.components import AddressBar, FileDrop, Readout
from hyperscope.viz.views.inbox import Inbox
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.workspace import Workspace

_FRAME = {
    "& .header": {
        "boxShadow": "none",
        "backgroundColor": "#20262e",
        "backgroundImage": "none",
        "color": "#fff",
    },
    "& .MuiToolbar-root": {"minHeight": "48px"},
    "@media (max-width: 480px)": {"& .header .title, & .header h3": {"display": "none"}},
    "& .main-content, & .main-scroll": {"padding": 0},
}


def page(document: Document | None = None) -> Page:
    """With a `document`, the bare address opens that network."""
    explorer = Explorer()
    query = {name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()}
    read_link(explorer, query or ({"tab": "networks"} if document else {}))
    workspace = Workspace(explorer, document)
    link = pn.bind(lambda *_: write_link(explorer), *(explorer.param[name] for name in LINKED))
    frame = Page(
        title="Hyperscope",
        header=[
            _tabs(explorer),
            AddressBar(query=link),
            FileDrop(Inbox(explorer, workspace.receive).take),
        ],
        main=[pn.panel(workspace)],
        favicon=ASSETS / "icon.svg",
        busy_indicator=None,
        dark_theme=explorer.dark,
        theme_config={"light": _theme(LIGHT), "dark": _theme(DARK)},
        sx=_FRAME,
        raw_css=["#loader { background: none }"],
    )
    with edit_readonly(frame):
        frame.busy = False  # or else each event of any visitor makes Panel walk through this whole page
    frame.param.watch(lambda event: explorer.param.update(dark=event.new), "dark_theme")
    return frame


def _tabs(explorer: Explorer) -> Readout:
    def choose(tab: str) -> None:
        if tab in TABS.values():
            with pn.io.hold():
                explorer.tab = tab

    return Readout(
        {"tab": choose}, html=pn.bind(lambda tab: render("tabs", tabs=TABS, chosen=tab), explorer.param.tab)
    )


def _theme(palette: Palette) -> dict[str, object]:
    colors = palette.roles
    return {
        "palette": {
            "primary": {"main": colors["b"]},
            "background": {"default": colors["page"], "paper": colors["page"]},
        },
        "typography": {
            "fontFamily": "system-ui, sans-serif",
            "fontSize": 14,
            "button": {"textTransform": "none"},
        },
        "shape": {"borderRadius": 6},
    }
