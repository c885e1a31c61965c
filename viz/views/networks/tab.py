"""The Networks tab, put together."""

import panel as pn

from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.views.networks.charts import ChartsCard
from hyperscope.viz.views.networks.comparison_card import ComparisonCard
from hyperscope.viz.views.networks.controls import NetworkControls
from hyperscope.viz.views.networks.node_card import NodeCard
from hyperscope.viz.views.networks.projection_card import ProjectionCard
from hyperscope.viz.views.networks.reading_card import ReadingCards
from hyperscope.viz.views.networks.source_controls import NetworkSourceControls
from hyperscope.viz.views.networks.summary_card import SummaryCard
from hyperscope.viz.views.networks.table_card import NodeTable
from hyperscope.viz.views.shared.hint import network_hint
from hyperscope.viz.views.shared.widgets import Tab
from hyperscope.viz.workspace import Workspace


def networks_tab(workspace: Workspace, scene: NetworkScene) -> Tab:
    """Return the parts of the Networks tab."""
    metrics = workspace.metrics
    files = ReadingCards(workspace.loader, workspace.launch)
    return Tab(
        hint=[network_hint(workspace.network_view)],
        tools=[pn.panel(NetworkSourceControls(workspace))],
        controls=[pn.panel(NetworkControls(scene, metrics))],
        cards=[
            files.refusal,
            pn.panel(SummaryCard(workspace.loader, metrics, workspace.launch)),
            pn.panel(ComparisonCard(metrics)),
            pn.panel(ProjectionCard(metrics.projector, workspace.start)),
        ],
        detail=[pn.panel(NodeCard(metrics))],
        notes=[
            files.reading,
            pn.panel(NodeTable(metrics)),
            pn.panel(ChartsCard(workspace.explorer, metrics)),
        ],
    )
