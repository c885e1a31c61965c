"""The Explore tab, put together."""

import panel as pn

from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.views.explore.controls import ExploreControls
from hyperscope.viz.views.explore.grid_card import GridCard
from hyperscope.viz.views.explore.paint_card import PaintCard
from hyperscope.viz.views.explore.selection_card import SelectionCard
from hyperscope.viz.views.shared.widgets import Tab, card


def explore_tab(scene: GridScene, hint: object, tools: object) -> Tab:
    """Return the parts of the Explore tab. It shares `hint` and `tools` with the Count tab."""
    return Tab(
        hint=[hint],
        tools=[tools],
        cards=[card(SelectionCard(scene)), pn.panel(PaintCard(scene.explorer))],
        controls=[pn.panel(ExploreControls(scene))],
        notes=[card(GridCard(scene.explorer))],
    )
