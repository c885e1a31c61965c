"""All of one visitor's work."""

from collections.abc import Awaitable, Callable

import param

from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.records import restorable
from hyperscope.viz.state.count_example import CountExample
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.loader import NetworkLoader
from hyperscope.viz.state.networks.view import NetworkViewState


class Workspace(Observable):
    """One visitor's state and results. `start` sets their work going on the event loop."""

    lesson = param.String(default="", doc="The name of the lesson that is open.")
    solved = param.List(default=[], item_type=str, doc="The names of the lessons whose tasks were done.")
    ready = param.Boolean(default=False, doc="Whether the link or the kept work has been taken up.")
    closed = param.Boolean(default=False, doc="The visitor has left, so all work for them should stop.")

    def __init__(self, start: Starter, served: LoadedNetwork | None = None) -> None:
        """`served` is the network that the server was given."""
        super().__init__()
        self.start = start
        self.served = served
        self.explorer = Explorer()
        self.network_view = NetworkViewState()
        self.counting = CountState(self.explorer)
        self.count_example = CountExample(self.counting)
        self.loader = NetworkLoader(self.network_view, served, restorable)
        self.metrics = NetworkMetrics(self.network_view, start)
        self.explorer.param.watch(lambda _: self._open_some_network(), "tab")

    def launch(self, work: Callable[[], Awaitable[object]]) -> None:
        """Set work going. If it is refused, the visitor is told why."""

        async def reported() -> None:
            self.explorer.notice = ""
            with self.explorer.reporting():
                await work()

        self.start(reported)

    @param.depends("ready", watch=True)
    def _open_some_network(self) -> None:
        async def open_one() -> None:
            if not (self.network_view.loaded or self.loader.jobs.what):
                await self.loader.open()

        if self.ready and self.explorer.tab == "networks":
            self.start(open_one)

    @param.depends("closed", watch=True)
    def _stop(self) -> None:
        self.explorer.painting.stop()
        for jobs in (self.loader.jobs, *self.metrics.runners):
            jobs.stop()
