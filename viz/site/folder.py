"""Writing a site into a folder, in place of the one before. Nothing else in the folder is touched."""

import json
from contextlib import suppress
from pathlib import Path

from hyperscope.core import InputError
from hyperscope.core.files.output import check_writable, write_whole
from hyperscope.viz.site.archives import Files

_LISTING = ".hyperscope-site.json"  # the paths of the files that a build wrote


def check_folder(folder: Path, paths: list[str]) -> None:
    """Refuse a folder that cannot be written, or where one of these paths is a file of someone else's."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be made: {error.strerror}. Choose another.") from None
    check_writable(folder / _LISTING)
    ours = _written_before(folder)
    for path in paths:
        if path not in ours and (folder / path).exists() and (folder / path).stat().st_size:
            raise InputError(
                f"{folder / path} is not from a Hyperscope site, and would be replaced. "
                "Choose another folder, or move that file."
            )


def write_site(folder: Path, files: Files) -> None:
    """Write the files in order, and then delete those that only the site before had."""
    check_folder(folder, list(files))
    before = _written_before(folder)
    write_whole(folder / _LISTING, json.dumps(sorted({*before, *files})))  # in case this is interrupted
    for path, content in files.items():
        with suppress(OSError):  # writing the file then says why
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
        write_whole(folder / path, content)
    for path in before - files.keys():
        with suppress(OSError):
            (folder / path).unlink(missing_ok=True)
            for parent in Path(path).parents[:-1]:
                (folder / parent).rmdir()  # only if it is empty
    write_whole(folder / _LISTING, json.dumps(sorted(files)))


def _written_before(folder: Path) -> set[str]:
    """Return the paths that the folder's listing has, but none that leads out of the folder."""
    try:
        paths = set(map(str, json.loads((folder / _LISTING).read_bytes())))
    except (OSError, ValueError, TypeError):
        return set()
    return {path for path in paths if (folder / path).resolve().is_relative_to(folder.resolve())}
