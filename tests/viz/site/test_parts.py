"""Downloads, from a folder of wheels that stands for the registry."""

import hashlib
import zipfile

import pytest

from hyperscope.core import InputError
from hyperscope.viz.site.parts import Part, fetched

pytestmark = pytest.mark.slow


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    path = tmp_path / "some_part-1.0-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "some_part-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: some-part\nVersion: 1.0"
        )
        archive.writestr("some_part-1.0.dist-info/WHEEL", "Wheel-Version: 1.0")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    monkeypatch.setenv("HYPERSCOPE_CACHE", str(tmp_path / "cache"))
    return path


def test_a_part_is_kept_and_a_damaged_copy_is_fetched_again(wheel):
    content = wheel.read_bytes()
    part = Part(wheel.name, hashlib.sha256(content).hexdigest())
    fetched(part).write_bytes(b"damaged")
    assert fetched(part).read_bytes() == content
    wheel.unlink()
    assert fetched(part).read_bytes() == content
    fetched(part).unlink()
    with pytest.raises(InputError, match="could not download some_part"):
        fetched(part)


def test_a_file_with_another_hash_is_refused(wheel):
    with pytest.raises(InputError, match="not the file that Hyperscope was tested with"):
        fetched(Part(wheel.name, "0" * 64))
    assert list((wheel.parent / "cache").iterdir()) == []
