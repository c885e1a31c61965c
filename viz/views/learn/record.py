"""The record of what a pupil has solved, to print or to download."""

import datetime

from hyperscope.viz.lessons.lesson import Lessons
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View
from hyperscope.viz.workspace import Workspace

_LONGEST_NAME = 100


class RecordDialog(View):
    """The button for the record, and the dialog that asks for the pupil's name. The name is not kept."""

    def __init__(self, workspace: Workspace, lessons: Lessons) -> None:
        super().__init__()
        self._workspace, self._lessons = workspace, lessons
        self._pupil = ""
        self._pane: HtmlPane = HtmlPane(
            {
                "record": lambda _: self._show(True),
                "close": lambda _: self._show(False),
                "pupil": lambda name: setattr(self, "_pupil", name.strip()[:_LONGEST_NAME]),
                "print": lambda _: self._pane.tell(print=self._record()),
                "download": lambda _: self._pane.download(
                    "record.html", self._record().encode(errors="replace")
                ),
            }
        )
        self._show(False)

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _values(self) -> dict[str, object]:
        solved = [name for name in self._lessons if name in self._workspace.solved]
        return {"lessons": list(self._lessons.values()), "solved": solved, "pupil": self._pupil}

    def _record(self) -> str:
        return render("learn/record", today=datetime.date.today(), **self._values())

    def _show(self, asked: bool) -> None:
        self._pane.html = render("learn/record_dialog", asked=asked, **self._values())
