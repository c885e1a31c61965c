import json

import pytest

from hyperscope.core import InputError
from hyperscope.viz.site.folder import write_site


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.name != ".hyperscope-site.json")
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in paths}


def test_a_site_replaces_the_one_before_and_nothing_else(tmp_path):
    write_site(tmp_path, {"a/b/old": b"1", "both/old": b"2", "index.html": b"3"})
    (tmp_path / "both" / "mine").write_bytes(b"4")
    write_site(tmp_path, {"c/new": b"5", "index.html": b"6"})
    assert contents(tmp_path) == {
        "both": False,
        "both/mine": b"4",
        "c": False,
        "c/new": b"5",
        "index.html": b"6",
    }


@pytest.mark.parametrize("path", ["index.html", "manual/index.html"])
def test_a_file_of_someone_elses_is_never_replaced(tmp_path, path):
    (tmp_path / "manual").mkdir()
    (tmp_path / path).write_bytes(b"mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="not from a Hyperscope site"):
        write_site(tmp_path, {"first": b"1", "manual/index.html": b"2", "index.html": b"3"})
    assert contents(tmp_path) == before


def test_a_listing_cannot_lead_out_of_the_folder(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "mine").write_text("kept")
    (tmp_path / "site" / ".hyperscope-site.json").write_text(json.dumps(["../mine", str(tmp_path / "mine")]))
    write_site(tmp_path / "site", {"index.html": b""})
    assert (tmp_path / "mine").read_text() == "kept"


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be made"):
        write_site(tmp_path / "file", {"index.html": b""})
