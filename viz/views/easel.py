"""The one canvas of a page. The visitor's scenes and a lesson's take turns on it."""

import panel as pn
import param

from hyperscope.viz.scene.networks.scene import LAYERS as NETWORK_LAYERS
from hyperscope.viz.scene.scene import LAYERS
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.views.components import Canvas
from hyperscope.viz.views.disk import Disk
from hyperscope.viz.views.networks.picture import Picture


class Easel:
    def __init__(self, scenes: Scenes) -> None:
        self.canvas, self.scenes = Canvas(sizing_mode="stretch_both"), scenes
        self.covered = False
        """Whether a lesson has put something else in front of the canvas."""
        self._watchers: dict[param.Parameterized, param.parameterized.Watcher] = {}
        self.canvas.on_msg(lambda event: self._receive(event.data))
        self.show(scenes)

    def show(self, scenes: Scenes) -> None:
        """Call it again when their tab changes."""
        explorer, study = scenes.workspace.explorer, scenes.workspace.study
        with pn.io.hold():
            if scenes is not self.scenes:
                while self._watchers:
                    scene, watcher = self._watchers.popitem()
                    scene.param.unwatch(watcher)
                explorer.fly(explorer.camera)  # the browser has forgotten where it was
                study.look(study.outlook)
            self.scenes, self.covered = scenes, False
            self._follow(scenes.tiling, LAYERS)
            if scenes.of_network:
                self._follow(scenes.network, NETWORK_LAYERS)
            self.canvas.subject = "network" if scenes.of_network else "tiling"

    def _follow(self, scene: param.Parameterized, layers: tuple[str, ...]) -> None:
        if scene not in self._watchers:
            update = self.canvas.param.update
            update({name: getattr(scene, name) for name in layers})
            self._watchers[scene] = scene.param.watch(
                lambda *events: update({event.name: event.new for event in events}), list(layers)
            )

    def _receive(self, message: object) -> None:
        workspace = self.scenes.workspace
        if isinstance(message, dict) and isinstance(message.get("sync"), int):
            self.canvas.synced = message["sync"]
        elif self.scenes.of_network:
            Picture(workspace.findings, self.scenes.network.serial).receive(message)
        else:
            Disk(workspace.explorer, lambda number: self.canvas.param.update(confirmed=number)).receive(
                message
            )
