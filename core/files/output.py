"""Writing an output file without harming what stands at its path."""

import errno
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hyperscope.core.errors import InputError


def check_writable(path: Path, keep: Iterable[Path] = ()) -> None:
    """Refuse, before any long work, a path that cannot be written or is one of the files in `keep`."""
    with _refusing(path):
        if _checked_status(path, keep) is None:
            with _draft_beside(path.resolve(), mode=0o600):
                pass


def write_whole(path: Path, content: str | bytes, keep: Iterable[Path] = ()) -> None:
    """Write `content` to `path`, which must not be one of the files in `keep`. Text is written as UTF-8.

    A plain file is replaced in one step, so a failure leaves the old one whole. It keeps its mode and owner,
    and a symbolic link to it stays a link. What cannot be replaced without loss is written in place: a pipe,
    a device, a file with several names, and a file whose folder or owner allows no replacement.
    """
    data = content.encode() if isinstance(content, str) else content
    with _refusing(path):
        status = _checked_status(path, keep)
        if is_standard_output(path):  # opening it again would undo a shell's >>
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif status is None:
            _replace(path.resolve(), data, None)
        elif stat.S_ISREG(status.st_mode) and status.st_nlink == 1:
            try:
                _replace(path.resolve(), data, status)
            except PermissionError:
                path.write_bytes(data)
        else:
            path.write_bytes(data)


def is_standard_output(path: Path) -> bool:
    """Return whether `path` leads to this process's standard output, as /dev/stdout does."""
    try:
        status = path.stat()
        # Windows gives every pipe and device the number 0.
        return bool(status.st_ino) and os.path.samestat(status, os.fstat(sys.stdout.fileno()))
    except (OSError, ValueError):
        return False


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None


def _checked_status(path: Path, keep: Iterable[Path]) -> os.stat_result | None:
    """Return the status of what `path` leads to, or `None` if nothing is there yet."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if stat.S_ISREG(status.st_mode) and any(each.exists() and path.samefile(each) for each in keep):
        raise InputError(f"{path} is one of the files being read. Choose another name for the output.")
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return status


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    with _draft_beside(target, mode=0o600 if old else 0o666) as draft:
        if old:
            new = draft.stat()
            if sys.platform != "win32" and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                os.chown(draft, old.st_uid, old.st_gid)
            shutil.copystat(target, draft)
        draft.write_bytes(data)
        draft.replace(target)


@contextmanager
def _draft_beside(target: Path, mode: int) -> Iterator[Path]:
    """Make an empty file in the folder of `target`, and remove it afterwards if it is still there."""
    draft = target.with_name(f".hyperscope-{secrets.token_hex(6)}")
    draft.touch(mode, exist_ok=False)
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()
