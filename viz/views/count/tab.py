"""The Count tab, put together."""

import panel as pn

from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.views.count.controls import CountControls
from hyperscope.viz.views.count.questions_card import QuestionsCard
from hyperscope.viz.views.count.table_card import TableCard
from hyperscope.viz.views.count.template_card import TemplateCard
from hyperscope.viz.views.shared.widgets import Tab
from hyperscope.viz.workspace import Workspace


def count_tab(workspace: Workspace, hint: object, tools: object) -> Tab:
    """Return the parts of the Count tab. It shares `hint` and `tools` with the Explore tab."""
    counting = workspace.counting
    results = CountResults(counting, workspace.start)
    workspace.param.watch(lambda _: results.stop(), "closed")
    return Tab(
        hint=[hint],
        tools=[tools],
        cards=[
            pn.panel(TemplateCard(counting, results, workspace.count_example)),
            pn.panel(TableCard(counting, results)),
        ],
        notes=[pn.panel(QuestionsCard(counting, results))],
        controls=[pn.panel(CountControls(workspace))],
    )
