"""Files from the visitor. They come in pieces, since a large message would break the connection."""

import binascii
from base64 import b64decode
from collections.abc import Callable

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.text import Upload
from hyperscope.core.limits import check_file_size
from hyperscope.viz.sharing.file import is_workspace
from hyperscope.viz.state.explorer import Explorer

_MOST = 50


class UploadReceiver:
    """Puts together what `assets/page/upload.js` sends."""

    def __init__(
        self, explorer: Explorer, receive: Callable[[list[Upload]], object], takes_workspaces: bool = False
    ) -> None:
        self._explorer, self._receive, self._takes_workspaces = explorer, receive, takes_workspaces
        self._files: list[tuple[str, bytearray]] = []

    def take(self, message: object) -> None:
        """Act on one message of an upload. After the last, hand the files to `receive`."""
        match message:
            case {"offer": list(names)}:
                self._files = [(str(name)[:200], bytearray()) for name in names[:_MOST]]
                if len(names) > _MOST:
                    self._refuse(
                        f"Give up to {_MOST} files at once, not {len(names):,}, or pack them as a zip file."
                    )
            case {"file": int(number), "size": int(size), "piece": str(piece)} if (
                0 <= number < len(self._files)
            ):
                name, content = self._files[number]
                try:
                    content.extend(b64decode(piece))
                    workspace = self._takes_workspaces and is_workspace(Upload(name, bytes(content[:100])))
                    check_file_size(max(size, len(content)), quoted(name), workspace)
                    together = sum(len(each) for _, each in self._files)
                    check_file_size(together, "The size of these files together", is_workspace=True)
                except InputError as error:
                    self._refuse(str(error))
                except (binascii.Error, ValueError):
                    self._refuse(f"{quoted(name)} was damaged on its way. Try again.")
            case {"unreadable": name}:
                self._refuse(f"{quoted(name)} cannot be read. If it is a folder, give the files in it.")
            case {"done": True} if self._files:
                files = self._files
                self._files = []
                self._receive([Upload(name, bytes(content)) for name, content in files])

    def _refuse(self, why: str) -> None:
        self._files = []
        self._explorer.notice = f"Nothing was opened. {why}"
