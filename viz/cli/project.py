"""The command that projects an embedding to the plane."""

import json
from pathlib import Path
from typing import Any

import click

from hyperscope.core import Network, read_network
from hyperscope.core.files.output import check_writable, write_whole
from hyperscope.core.networks.projection import pictured, projectable, refined_projection
from hyperscope.core.networks.projection_quality import projection_quality
from hyperscope.core.networks.writer import coordinates_csv
from hyperscope.core.progress import part
from hyperscope.viz.cli.networks import reading_options
from hyperscope.viz.cli.terminal import echo_report, json_option, progress_bar

_WORDS = {
    "neighbor_recall": ("recall", "the share of each point's 10 nearest that stay so"),
    "trustworthiness": ("trustworthiness", "1 if no far point is drawn among a point's 10 nearest"),
    "distortion": ("distortion", "the relative error of the distances, at the best scale"),
    "hierarchy": ("hierarchy", "1 if the distances from the mean keep their order"),
}
_UNCHANGED = {"neighbor_recall": 1.0, "trustworthiness": 1.0, "distortion": 0.0, "hierarchy": 1.0}


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@reading_options
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The CSV file to write.")
@click.option("--seed", type=int, default=0, help="Another seed gives another result.")
@json_option
def project(files: tuple[Path, ...], output: Path, seed: int, as_json: bool, **options: Any) -> None:
    """Project an embedding of any dimension to the plane, and say what the picture keeps."""
    check_writable(output, keep=files)
    network = read_network(*files, **options)
    with progress_bar("Projecting"):
        flat, metrics, sampled = _projected(network, seed)
    write_whole(output, coordinates_csv(flat), keep=files)
    notes = flat.notes + ["The points lie in the plane already, and were not moved."] * (flat is network)
    if as_json:
        sizes = {"nodes": len(network.names), "dimension": network.dimension}
        echo_report(json.dumps(sizes | metrics | {"sampled": sampled, "notes": notes}), output)
        return
    lines = [
        f"{label:<17}{metrics[key]:>6.3f}  {meaning}{' (from a sample)' * (key in sampled)}"
        for key, (label, meaning) in _WORDS.items()
    ]
    echo_report("\n".join([*lines, "", *notes, f"Wrote {len(flat.names):,} nodes to {output}."]), output)


def _projected(network: Network, seed: int) -> tuple[Network, dict[str, float], list[str]]:
    """Return the network in the plane, the metrics of that picture, and which of them were sampled."""
    coordinates = projectable(network)
    if coordinates.dimension == 2:
        return network, _UNCHANGED, []
    with part(0, 0.85):
        picture = refined_projection(coordinates, seed)
    with part(0.85, 1):
        quality = projection_quality(coordinates, picture)
    return pictured(network, picture), quality.metrics, quality.sampled
