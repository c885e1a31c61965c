"""What is wrong with the place of the selected node, worked out in the background."""

from contextlib import suppress
from functools import partial

import param

from hyperscope.core.networks.diagnosis import Diagnosis, diagnose
from hyperscope.core.networks.likelihood import Embedding
from hyperscope.viz.jobs import JobRunner, OvertimeError, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.view import NetworkViewState


class Diagnoser(Observable):
    """Keeps the diagnosis of the one selected node up to date."""

    diagnosis = param.ClassSelector(class_=Diagnosis, default=None)

    def __init__(self, network_view: NetworkViewState, start: Starter) -> None:
        super().__init__()
        self.jobs = JobRunner()
        self._network_view = network_view
        self._start = start
        self._asked: tuple[Embedding, int, float, float] | None = None

    def follow(self, curve: tuple[float, float] | None) -> None:
        """Take up the present map and selection. `curve` is the map's radius and temperature, once known."""
        view = self._network_view
        asked = None
        if curve and len(view.selection) == 1:
            asked = view.current.embedding, view.selection[0], *curve
        before, self._asked = self._asked, asked
        self.jobs.stop()
        # If only the curve was fitted again, the old diagnosis stays on show meanwhile.
        if not (asked and before and asked[0] is before[0] and asked[1] == before[1]):
            self.diagnosis = None
        if asked:
            self._start(self._diagnose)

    async def _diagnose(self) -> None:
        if self._asked:
            with suppress(StoppedError, OvertimeError):
                self.diagnosis = await self.jobs.run("Judging the node", partial(diagnose, *self._asked))
