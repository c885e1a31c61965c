"""The commands that read a network."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hyperscope.core import measure, read_network
from hyperscope.core.files.text import write_whole
from hyperscope.core.networks.layouts import LAYOUTS
from hyperscope.core.networks.writer import coordinates_csv

_LINES = {
    "nodes": ("nodes", ",", ""),
    "edges": ("edges", ",", ""),
    "auc": ("AUC", ".3f", "the chance that an edge is shorter than a non-edge"),
    "log_likelihood": ("log-likelihood", ",.1f", "of the edges, under the best link curve"),
    "radius": ("R", ".2f", "the distance at which that curve links half the pairs"),
    "temperature": ("T", ".3f", "how gradually it falls"),
    "map": ("mAP", ".3f", "1 if each node's neighbours are its nearest nodes"),
    "mean_rank": ("mean rank", ",.1f", "of a neighbour among the non-neighbours; 1 at best"),
    "greedy_success": ("greedy success", ".3f", "the share of routes that arrive"),
    "greedy_stretch": ("greedy stretch", ".3f", "their hops over the fewest possible"),
}
_READING = [
    click.argument("files", metavar="FILE [FILE]", nargs=-1, required=True, type=click.Path(path_type=Path)),
    click.option("--layout", help=f"The columns of the coordinates, after any name: {'; '.join(LAYOUTS)}."),
    click.option("--degrees/--radians", default=None, help="The unit of the angles."),
    click.option(
        "--curvature", metavar="C", type=float, default=1, help="The coordinates are at curvature -C."
    ),
    click.option("--mu", type=float, help="The model's μ, which turns hidden degrees into radii."),
]


def _reads_network(command: Callable[..., None]) -> Callable[..., None]:
    for decorate in reversed(_READING):
        command = decorate(command)
    return command


@click.command()
@_reads_network
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def inspect(files: tuple[Path, ...], as_json: bool, **options: Any) -> None:
    """Say how well coordinates fit edges. Give either or both, in any order."""
    network = read_network(*files, **options)
    figures = measure(network)
    if as_json:
        click.echo(json.dumps(figures | {"notes": network.notes}))
        return
    for key, (label, form, meaning) in _LINES.items():
        if figures[key] is not None:
            sampled = " (from a sample)" * (key in figures["sampled"])
            click.echo(f"{label:<15}{figures[key]:>12{form}}  {meaning}{sampled}".rstrip())
    click.echo("\n".join(["", *network.notes]))


@click.command()
@_reads_network
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The CSV file to write.")
def convert(files: tuple[Path, ...], output: Path, **options: Any) -> None:
    """Write the coordinates as name,r,theta. The edges help to decide how they are read."""
    network = read_network(*files, **options)
    write_whole(output, coordinates_csv(network), keep=files)
    click.echo("\n".join([*network.notes, f"Wrote {len(network.names):,} nodes to {output}."]))
