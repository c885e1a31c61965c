"""The two pictures of a workspace."""

from functools import cached_property

from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.scene.scene import Scene
from hyperscope.viz.state.workspace import Workspace


class Scenes:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.tiling = workspace, Scene(workspace.explorer)

    @cached_property
    def network(self) -> NetworkScene:
        return NetworkScene(self.workspace.explorer, self.workspace.findings)

    @property
    def of_network(self) -> bool:
        """Whether the open tab shows the network, and not the tiling."""
        return bool(self.workspace.explorer.tab == "networks")
