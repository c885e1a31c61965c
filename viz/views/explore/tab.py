"""The Explore tab, put together."""

from functools import cache

import panel as pn

from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.views.explore.controls import ExploreControls
from hyperscope.viz.views.explore.grid_card import GridCard
from hyperscope.viz.views.explore.paint_card import PaintCard
from hyperscope.viz.views.explore.selection_card import SelectionCard
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.drawing_tools import MeasuresCard, Toolbox
from hyperscope.viz.views.shared.grid_chooser import GridChooser
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import Tab, card, section, stack


def explore_tab(scene: GridScene, hint: object, tools: object) -> Tab:
    """Return the parts of the Explore tab. It shares `hint` and `tools` with the Count tab.

    What is folded away is not built until it is asked for.
    """
    explorer = scene.explorer
    chooser = GridChooser(explorer)
    more = HtmlPane(
        {"more": lambda _: explorer.param.update(expanded=not explorer.expanded)},
        html=pn.bind(lambda expanded: render("explore/more", expanded=expanded), explorer.param.expanded),
    )
    controls, cards, notes = stack(), stack(gap=12), stack()

    @cache
    def build() -> None:
        legend = HtmlPane(
            html=pn.bind(lambda each: render("explore/legend", legend=each), scene.param.legend)
        )
        controls.objects = [pn.panel(ExploreControls(scene, chooser, legend))]
        cards.append(pn.panel(PaintCard(explorer)))
        notes.objects = [card(GridCard(explorer))]

    def fold(*_: object) -> None:
        with pn.io.hold():
            if explorer.expanded:
                build()
            for part in (controls, notes, *cards.objects[1:]):
                part.visible = explorer.expanded

    cards.append(card(SelectionCard(scene)))
    fold()
    explorer.param.watch(fold, "expanded")
    return Tab(
        hint=[hint],
        tools=[stack(section("Tiling", chooser.name_box()), stack(Toolbox(explorer), more, gap=0)), tools],
        cards=[pn.panel(MeasuresCard(explorer)), cards],
        controls=[controls],
        notes=[notes],
    )
