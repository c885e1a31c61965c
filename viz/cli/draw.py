"""The command that draws a figure without a browser."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.files.output import check_writable, write_whole
from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.viz.cli.networks import reading_options
from hyperscope.viz.cli.terminal import echo_report

_READING = ("layout", "degrees", "curvature", "mu", "roles")


@click.command()
@click.argument("sources", metavar="GRID-or-FILE…", nargs=-1, required=True)
@click.option(
    "-o", "--output", required=True, type=click.Path(path_type=Path), help="An .svg, .png or .html file."
)
@click.option("--width", metavar="PIXELS", type=int, help="By default 2400 for a PNG.")
@click.option("--theme", metavar="NAME", help="default or dark.")
@click.option("--select", metavar="V[,W]", help="Grid: one or two vertices, such as 7:12,8:40.")
@click.option("--at", metavar="V", help="Grid: the vertex at the centre.")
@click.option("--model", metavar="NAME", help=f"Grid: one of {', '.join(PLANE_MODELS)}.")
@click.option("--tiles", metavar="NAME", help="Grid: faces, triangles (its edges), dual or both.")
@click.option("--middle", metavar="NAME", help="Grid: whether a face, an edge or a vertex is at the centre.")
@click.option("--color", metavar="NAME", help="Grid: by type, shape, checker, ring, distance or none.")
@click.option("--layers", metavar="LIST", help="Grid: any of rings,tree,labels,mirrors.")
@click.option("--motif", metavar="MOTIF", help="Grid: a pattern, such as fish or flowers.")
@click.option("--repeat", metavar="NAME", help="Grid: reflections or rotations, for the motif.")
@click.option("--construction", metavar="ITEMS", help='Grid: such as "P@0:0;Q@2:1;a@segment,P,Q".')
@click.option("--paint", metavar="PAINT", help='Grid: such as "red@2:0-4,3:1;blue@1:0".')
@click.option("--map", metavar="NAME", help="Network: polar, disk, or tree for a hierarchy.")
@click.option("--shade", metavar="MEASURE", help="Network: such as misfit, degree, column:NAME or none.")
@click.option("--size", metavar="MEASURE", help="Network: the same, for the sizes of the nodes.")
@click.option("--center", metavar="NAME", help="Network: the node from which it is seen.")
@click.option("--labels", metavar="N", type=click.IntRange(0, 1000), help="Network: name up to N nodes.")
@reading_options
def draw(
    sources: tuple[str, ...], output: Path, width: int | None, labels: int | None, **options: Any
) -> None:
    """Draw a grid, the files of a network, or a saved workspace, as SVG or PNG, or a network as HTML."""
    if (kind := output.suffix.lower()) not in (".svg", ".png", ".html"):
        raise InputError(
            f"{quoted(output.name)} names no format. End it with .svg or .png, or .html for a network."
        )
    inputs = list(map(Path, sources))
    check_writable(output, keep=inputs)

    import asyncio  # the other commands need not wait for these

    from hyperscope.viz.cli.figure_request import requested_scenes
    from hyperscope.viz.figure.figure import WIDTH, capture, check_width

    if kind == ".html" and (width, labels) != (None, None):
        raise InputError(
            "--width and --labels are for SVG and PNG, since a page fits its window. Leave them out."
        )
    if width is not None:
        check_width(width)
    source_of = click.get_current_context().get_parameter_source
    query = {name: value for name, value in options.items() if source_of(name) != ParameterSource.DEFAULT}
    reading = {name: query.pop(name) for name in _READING if name in query}
    scenes, notes = asyncio.run(requested_scenes(sources, reading, query, labels, measured=kind == ".html"))
    content: str | bytes
    if kind == ".html":
        from hyperscope.viz.views.single_file import single_file_writer  # it compiles every template

        content = single_file_writer(scenes)()
        notes = [*notes, "The file holds the data: every name, link, place and column."]
    else:
        figure = capture(scenes, labels)
        content = figure.png(width or WIDTH) if kind == ".png" else figure.svg(width)
    write_whole(output, content, keep=inputs)
    echo_report("\n".join([*notes, f"Wrote {output}."]), output)
