"""The two pictures of a workspace."""

from functools import cached_property

from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.workspace import Workspace


class Scenes:
    """The scene of a workspace's grid, and that of its network."""

    def __init__(self, workspace: Workspace, on_server: bool = False) -> None:
        """On a server, layers that are slow to compute follow later, so that other visitors need not wait."""
        self.workspace = workspace
        self.grid = GridScene(workspace.explorer, workspace.start if on_server else None)

    @cached_property
    def network(self) -> NetworkScene:
        """The scene of the network, which is made when it is first needed."""
        return NetworkScene(self.workspace.explorer, self.workspace.metrics)

    @property
    def of_network(self) -> bool:
        """Whether the open tab shows the network, and not the tiling."""
        return bool(self.workspace.explorer.tab == "networks")
