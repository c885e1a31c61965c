"""The whole page, built afresh for each visitor."""

import panel as pn
from panel.util.parameters import edit_readonly
from panel_material_ui.template.base import Page

from hyperscope.assets import ASSETS
from hyperscope.viz.scene.palette import DARK, LIGHT, Palette
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.link import LINKED, read_link, write_link
from hyperscope.viz.views.components import AddressBar
from hyperscope.viz.views.explore import Explore

_FRAME = {
    "& .header": {
        "boxShadow": "none",
        "backgroundColor": "#20262e",
        "backgroundImage": "none",
        "color": "#fff",
    },
    "& .MuiToolbar-root": {"minHeight": "48px"},
    "& .main-content, & .main-scroll": {"padding": 0},
}


def page() -> Page:
    explorer = Explorer()
    query = {name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()}
    read_link(explorer, query)
    explorer.dark = pn.config.theme == "dark"
    frame = Page(
        title="Hyperscope",
        header=[
            AddressBar(query=pn.bind(lambda *_: write_link(explorer), *(explorer.param[n] for n in LINKED)))
        ],
        main=[pn.panel(Explore(explorer))],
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
