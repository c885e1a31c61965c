"""Files from the visitor. They come in pieces, since a large message would break the connection."""

import binascii
from base64 import b64decode
from collections.abc import Callable
from typing import Any, ClassVar

import param

from hyperscope.assets import ASSETS
from hyperscope.core.errors import quoted
from hyperscope.core.limits import MAX_FILE_BYTES
from hyperscope.core.networks.formats import Upload
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.components import Component, styles

_MOST = 2


class FileDrop(Component):
    """A box to choose files in or, with `everywhere`, an unseen one that takes drops on the whole page."""

    everywhere = param.Boolean(default=False)
    limit = param.Integer(default=MAX_FILE_BYTES)

    _esm = ASSETS / "page" / "drop.js"
    _stylesheets: ClassVar[list[Any]] = styles("drop")

    def __init__(self, explorer: Explorer, receive: Callable[[list[Upload]], object], **params: Any) -> None:
        super().__init__(sizing_mode=None if params else "stretch_width", **params)
        self._explorer, self._receive = explorer, receive
        self._files: list[tuple[str, bytearray]] = []

    def _handle_msg(self, data: object) -> None:
        match data:
            case {"offer": list(names), "large": large}:
                self._files = [(str(name)[:200], bytearray()) for name in names[:_MOST]]
                if len(names) > _MOST:
                    self._refuse(f"Give one or two files, not {len(names):,}: coordinates, edges or both.")
                elif large:
                    self._refuse(f"{quoted(large)} is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
            case {"file": int(number), "piece": str(piece)} if 0 <= number < len(self._files):
                try:
                    self._files[number][1].extend(b64decode(piece))
                except binascii.Error:
                    self._refuse("A file was damaged on its way. Try again.")
                if any(len(content) > MAX_FILE_BYTES for _, content in self._files):
                    self._refuse(f"A file is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
            case {"unreadable": name}:
                self._refuse(f"{quoted(name)} cannot be read. If it is a folder, give the files in it.")
            case {"done": True} if self._files:
                files, self._files = self._files, []
                self._receive([Upload(name, bytes(content)) for name, content in files])

    def _refuse(self, why: str) -> None:
        self._files, self._explorer.notice = [], f"Nothing was opened. {why}"
