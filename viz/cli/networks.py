"""The commands on networks."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

from hyperscope.core import Dhrg, InputError, grid, read_network
from hyperscope.core.errors import quoted
from hyperscope.core.files.output import check_writable, write_whole
from hyperscope.core.grids.names import DEFAULT_GRID
from hyperscope.core.networks.classes import ClassAgreement
from hyperscope.core.networks.hierarchy import find_hierarchy
from hyperscope.core.networks.measures import measure_with_classes
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.prediction import Prediction, predict_held_out
from hyperscope.core.networks.reading.layouts import LAYOUTS
from hyperscope.core.networks.reading.roles import ROLES
from hyperscope.core.networks.search.base import Search
from hyperscope.core.networks.search.inference import Inference
from hyperscope.core.networks.search.local_search import LocalSearch, improvable
from hyperscope.core.networks.writer import coordinates_csv, edges_text
from hyperscope.viz.cli.terminal import echo_report, json_option, progress_bar
from hyperscope.viz.wording import METRIC_WORDS, hierarchy_in_words, prediction_in_words

_READING = [
    click.option("--layout", help=f"The model, or the columns of the coordinates: {'; '.join(LAYOUTS)}."),
    click.option("--degrees/--radians", default=None, help="The unit of the angles."),
    click.option("--curvature", metavar="C", type=float, help="The coordinates are at curvature -C."),
    click.option("--mu", type=float, help="The model's μ, which turns hidden degrees into radii."),
    click.option(
        "--roles",
        metavar="FILE=ROLE,…",
        multiple=True,
        callback=lambda _context, _option, texts: _roles(texts),
        help=f"What the columns of a file are, as in classes.txt=name,fact. The roles: {', '.join(ROLES)}.",
    ),
]


def _roles(texts: tuple[str, ...]) -> dict[str, str] | None:
    """Return the argument `roles` of `read_network` for the texts given to --roles."""
    for text in texts:
        if "=" not in text:
            raise InputError(f"{quoted(text)} names no file. Give roles as in --roles classes.txt=name,fact.")
    return {text.rpartition("=")[0]: text.rpartition("=")[2] for text in texts} or None


_output = click.option(
    "-o", "--output", required=True, type=click.Path(path_type=Path), help="The CSV file to write."
)
_grid = click.option(
    "--grid", "grid_name", metavar="GRID", default=DEFAULT_GRID, help=f"By default {DEFAULT_GRID}."
)
_seed = click.option("--seed", type=int, default=0, help="Another seed gives another result.")
_files = click.argument("files", metavar="FILE…", nargs=-1, required=True, type=click.Path(path_type=Path))


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of `read_network`."""
    for decorate in reversed(_READING):
        command = decorate(command)
    return command


@click.command()
@_files
@reading_options
@json_option
def inspect(files: tuple[Path, ...], as_json: bool, **options: Any) -> None:
    """Say how well coordinates fit edges and classes. Give the files in any order."""
    network = read_network(*files, **options)
    scores, agreement = measure_with_classes(network)
    if as_json:
        click.echo(json.dumps(scores | {"notes": network.notes}))
        return
    for key, (label, form, meaning) in METRIC_WORDS.items():
        if scores[key] is not None:
            sampled = " (from a sample)" * (key in scores["sampled"])
            click.echo(f"{label:<15}{scores[key]:>12{form}}  {meaning}{sampled}".rstrip())
    if (network.dimension or 0) > 2:
        click.echo(f"\nDistances were measured in all {network.dimension} dimensions.")
    if hierarchy := find_hierarchy(len(network.names), network.edges, network.arcs):
        click.echo(f"\n{hierarchy_in_words(hierarchy, network.names)}")
    if agreement:
        click.echo("\n".join(["", *_class_verdict(network, scores["class_column"], agreement)]))
    click.echo("\n".join(["", *network.notes]))


def _class_verdict(network: Network, column: str, agreement: ClassAgreement) -> list[str]:
    """Return sentences on how well the classes keep together, and on the five points that agree least."""
    lines = [
        f"A point's nearest neighbours share its {quoted(column)} {agreement.score:.1%} of the time"
        f"{' (from a sample)' * agreement.sampled}, against {agreement.chance:.1%} by chance."
    ]
    least = [
        f"{quoted(network.names[node])} ({network.attributes[column][node]}, {agreement.by_node[node]:.0%})"
        for node in np.argsort(agreement.by_node, kind="stable")[:5]
        if agreement.by_node[node] < 1
    ]
    if least:
        lines.append(f"These agree least: {', '.join(least)}.")
    return lines


@click.command()
@_files
@reading_options
@_output
def convert(files: tuple[Path, ...], output: Path, **options: Any) -> None:
    """Write the coordinates as name,r,theta, or above the plane as name,r,u1,u2,…"""
    network = read_network(*files, **options)
    write_whole(output, coordinates_csv(network), keep=files)
    echo_report("\n".join([*network.notes, f"Wrote {len(network.names):,} nodes to {output}."]), output)


@click.command()
@_files
@reading_options
@_output
@_grid
@_seed
@json_option
def improve(
    files: tuple[Path, ...], output: Path, grid_name: str, seed: int, as_json: bool, **options: Any
) -> None:
    """Move the nodes to fit the edges better. Ctrl+C stops it and keeps the gains."""
    check_writable(output, keep=files)
    network = improvable(read_network(*files, **options))
    _search(LocalSearch(network, grid(grid_name), seed), list(network.notes), {}, output, as_json)


@click.command()
@click.argument("edges", type=click.Path(path_type=Path))
@_output
@_grid
@_seed
@click.option(
    "--hold-out", is_flag=True, help="First check how well a tenth of the edges is predicted by the rest."
)
@json_option
def embed(edges: Path, output: Path, grid_name: str, seed: int, hold_out: bool, as_json: bool) -> None:
    """Find coordinates for a plain graph. Ctrl+C stops it and keeps the gains."""
    check_writable(output, keep=[edges])
    network = read_network(edges)
    if network.r is not None and not len(network.edges):
        raise InputError(
            f"{edges.name} holds coordinates, not edges. Give a graph, with two nodes to a line."
        )
    notes, checks = list(network.notes), dict.fromkeys(Prediction._fields)
    if hold_out:
        with progress_bar("Predicting"):
            prediction = predict_held_out(network, grid(grid_name), seed)
        notes += [prediction_in_words(prediction), "The map that was written uses all the edges."]
        checks = prediction._asdict()
    _search(Inference(network, grid(grid_name), seed), notes, checks, output, as_json)


@click.command()
@click.option("-n", "count", metavar="N", type=int, required=True, help="The number of nodes.")
@click.option("--degree", metavar="K", type=float, required=True, help="The expected mean degree.")
@click.option(
    "--temperature", metavar="T", type=float, default=0.5, help="By default 0.5; 0 links by a step."
)
@click.option("--exponent", type=float, default=2.5, help="That of the degrees' power law. By default 2.5.")
@_grid
@click.option("--seed", metavar="S", type=int, help="Repeats a graph. By default each is new.")
@click.option("-o", "--output", metavar="NAME", required=True, help="Writes NAME.csv and NAME.edges.")
@json_option
def generate(
    count: int, grid_name: str, seed: int | None, output: str, as_json: bool, **shape: float
) -> None:
    """Draw a random hyperbolic graph, with its coordinates."""
    paths = [Path(f"{output.removesuffix('.csv')}.{suffix}") for suffix in ("csv", "edges")]
    for path in paths:
        check_writable(path)
    network = Dhrg.tuned(grid(grid_name), count, **shape).sample(seed)
    for path, text in zip(paths, [coordinates_csv(network), edges_text(network)], strict=True):
        write_whole(path, text)
    summary = f"Wrote {count:,} nodes to {paths[0]} and {len(network.edges):,} edges to {paths[1]}."
    echo_report(json.dumps({"nodes": count, "edges": len(network.edges)}) if as_json else summary, *paths)


def _search(search: Search, notes: list[str], checks: dict[str, Any], output: Path, as_json: bool) -> None:
    """Run a search, write its map, and report on it. `checks` are more keys for the JSON."""
    try:
        with progress_bar("Searching"):
            search.run()
    except KeyboardInterrupt:
        notes.append("The search was stopped early, and its gains were kept.")
    network = search.result()
    write_whole(output, coordinates_csv(network))
    before, after = search.before, search.after
    if as_json:
        sizes = {"nodes": len(network.names), "edges": len(network.edges)}
        results = {"log_likelihood_before": before, "log_likelihood": after, "notes": notes}
        echo_report(json.dumps(sizes | results | checks), output)
        return
    if before is not None and after is not None:
        notes.append(f"The log-likelihood went from {before:,.1f} to {after:,.1f}.")
    echo_report("\n".join([*notes, f"Wrote {len(network.names):,} nodes to {output}."]), output)
