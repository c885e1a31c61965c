"""What a build puts into the site besides the program: prepared values, a teacher's lessons and a network."""

import json
from pathlib import Path

from hyperscope.core.limits import ResourceLimits
from hyperscope.viz import records
from hyperscope.viz.lessons.lesson import Lessons, built_in, lesson_files, read_lessons
from hyperscope.viz.lessons.trial import with_built_in
from hyperscope.viz.prepared import FOLDER, MAKERS
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

LIMITS = ResourceLimits(
    file_bytes=50_000_000,
    workspace_bytes=100_000_000,
    counter_bytes=400_000_000,
    nodes=200_000,
    edges=2_000_000,
    advice=" The installed version of Hyperscope takes more than a browser does.",
)
"""What fits into the memory that a browser gives to WebAssembly."""

_LESSONS, _NETWORK = "lessons", "network.json"


def prepared_files(lessons: Path | None, network: LoadedNetwork | None) -> dict[str, bytes]:
    """Return the files of `prepared.FOLDER`, by their paths in it."""
    import hyperscope.viz.views.page  # noqa: F401  # it brings in each module that has a prepared value

    files = {name: records.to_json(make()).encode() for name, make in MAKERS.items()}
    if lessons:
        files |= {f"{_LESSONS}/{path.name}": path.read_bytes() for path in lesson_files(lessons)}
    if network:
        files[_NETWORK] = records.to_json(records.write_network(network)).encode()
    return files


def built_lessons() -> Lessons:
    """Return the lessons of this site."""
    return with_built_in(read_lessons(FOLDER / _LESSONS)) if (FOLDER / _LESSONS).exists() else built_in()


def built_network() -> LoadedNetwork | None:
    """Return the network on which this site opens, if it has one."""
    if not (FOLDER / _NETWORK).exists():
        return None
    record = json.loads((FOLDER / _NETWORK).read_bytes())
    return records.read_network(records.validated(record, records.NetworkRecord, "network"))
